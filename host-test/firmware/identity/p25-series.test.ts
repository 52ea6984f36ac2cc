import { expect, test } from "vitest";
import { tripletValue } from "../../../lib/identity/rad50.js";
import { lacksShared, sharedText } from "../../support/shared.js";
import { ask, askRows, askText, warningsOf } from "./ask.js";

test.skipIf(lacksShared())("every row of Annex A", () => {
  const lines = sharedText("vectors/itu-call-sign-series.csv").trim().split(/\r?\n/).slice(1);
  const rows = lines.map((line) => /^(...),(...),"?(.*?)"?,(.?),(\d+)$/.exec(line).slice(1));
  expect(rows).toHaveLength(313);
  expect(askRows("p25 series").map((row) => row.series)).toEqual(rows.map(([first, last]) => `${first}-${last}`));
  for (const [first, last, country, flag, value] of rows) {
    const seriesStatus = { "&": "provisional", "*": "organisation", "#": "unallocated" }[flag] ?? "allocated";
    const expected = { series: `${first}-${last}`, country, seriesStatus };
    expect(tripletValue(first)).toBe(Number(value));
    const prefixes = flag === "+" ? [first, last] : [first, last, `${last.slice(0, 2)}9`];
    for (const prefix of prefixes) expect(ask(`p25 series ${prefix}`)).toMatchObject(expected);
  }
});

test.each([
  ["KZ2A", "United States of America"],
  ["W1AW", "United States of America"],
  ["G4ABC", "United Kingdom"],
  ["2E0ABC", "United Kingdom"],
  ["DR1A", "Germany, Fed. Rep. of"],
  ["DS1A", "Korea, Rep. of"],
  ["SSM1", "Egypt, Arab Rep. of"],
  ["SSN1", "Sudan, Rep. of"],
  ["SS1A", "Egypt, Arab Rep. of or Sudan, Rep. of"],
])("%s belongs to %s", (callSign, country) => {
  expect(ask(`p25 ${callSign}`).country).toBe(country);
});

test.each(["H5A", "S4A", "U5A", "A1A"])("%s is in no series", (callSign) => {
  expect(ask(`p25 ${callSign}`).country).toBeUndefined();
  expect(warningsOf(`p25 ${callSign}`)).toContain("no ITU series");
});

test.each([
  ["E73X", "Palestinian Authority", "Bosnia and Herzegovina"],
  ["XX9A", "Portugal", "China (Macao)"],
  ["YU1A", "Yugoslavia, Fed. Rep. of", "Serbia"],
  ["4O3A", "Yugoslavia, Fed. Rep. of", "Montenegro"],
  ["4N1A", "Yugoslavia, Fed. Rep. of", "no longer listed"],
  ["Z81X", "(Not Allocated)", "South Sudan"],
  ["3DA0X", "Swaziland, Kingd. of", "Eswatini"],
  ["3D2X", "Swaziland, Kingd. of or Fiji, Rep. of", "Eswatini or Fiji, Rep. of"],
  ["3DN1", "Fiji, Rep. of", undefined],
])("%s was %s and is now %s", (callSign, country, countryNow) => {
  const answer = ask(`p25 ${callSign}`);
  expect([answer.country, answer.countryNow]).toEqual([country, countryNow]);
});

test("the table shows later changes beside the 1995 holder", () => {
  expect(askText("p25 series")).toContain("XXA-XXZ  Portugal; XXA-XXZ now: China (Macao)");
});
