import fc from "fast-check";
import { expect, test } from "vitest";
import { identify } from "../../../firmware/identity/commands.js";
import { InputError } from "../../../lib/input-error.js";
import { Station } from "../../support/station.js";
import { ask, askText } from "./ask.js";

const QUESTIONS = [
  "p25 KS2XBL",
  "p25 BEE00 14C 1234567",
  "p25 sne 90 0 123",
  "p25 suid 47D8965C12D687",
  "p25 nac 65C avoid 65C sites 15",
  "p25 series 3D",
  "p25 rad50 value 100",
  "sitor 364 775 427",
  "sitor QCXT",
  "mpt 2F09 lz 1 la 2",
  "mpt decimal 12041",
  "mpt national 0 node 12 site 13 lab 1",
  "mpt national 0 zone 1 lz 2 la 5 area 9 rest 1",
  "mpt table regional 0",
  "mpt free regional 0 1",
  "mpt radio regional 0 french",
  "mpt number 243-2001-322",
  "mpt 43/124 fleet 2001 unit digits 3",
  "mpt channel 288 at 423.6 step 12.5 offset -10",
  "mpt frequency 423.6 plan regionet43",
  "mpt plans",
].map((question) => question.split(" "));

test.each([
  ["", "missing: give p25, sitor or mpt"],
  ["dmr 1", 'must be p25, sitor or mpt, not "dmr"'],
  ["p25", "Give a call sign"],
  ["mpt --json", "Give a system code"],
])("refuses %j", (question, message) => {
  expect(() => askText(question)).toThrow(message);
});

test("--json works wherever it stands", () => {
  for (const question of ["--json sitor 32610", "sitor --json 32610", "sitor 32610 --json"]) {
    expect(askText(question).map((line) => JSON.parse(line))).toEqual([ask("sitor 32610")]);
  }
});

test("the console gives the same lines, as text or as JSON", () => {
  const text = new Station();
  const events = new Station({ events: "json" });
  for (const words of [...QUESTIONS, ["mpt", "table", "national", "1"]]) {
    const line = `id ${words.join(" ")}`;
    const json = [...identify(words, true)];
    expect(text.ask(line)).toEqual(askText(words));
    expect(text.ask(`${line} --json`)).toEqual(json);
    expect(events.ask(line)).toEqual(json);
  }
});

test("the console keeps a quoted triplet whole, and reports bad input as an error", () => {
  const station = new Station({ events: "json" });
  expect(JSON.parse(station.ask('id p25 sne 90 0 " H?"')[0]).triplet).toBe(" H?");
  expect(station.ask("id mpt 8000")).toEqual(['ERROR: System code must be 0000 to 7FFF in hex, not "8000"']);
  expect(station.ask("help id").join()).toContain("id mpt plans");
});

test("any words give an InputError at once, or short lines of ASCII", () => {
  const awkward = ["", " ", "-1", "0", "1e3", "0x", "/", "9".repeat(400), "constructor", "\u001b[2J", '"'];
  const word = fc.oneof(
    fc.constantFrom(...QUESTIONS.flat(), ...awkward),
    fc.string({ unit: "binary" }),
    fc.nat(600).map(String),
  );
  const edit = fc.tuple(fc.nat(12), fc.nat(1), fc.array(word, { maxLength: 1 }));
  let answered = 0;
  fc.assert(
    fc.property(
      fc.constantFrom(...QUESTIONS),
      fc.array(edit, { maxLength: 3 }),
      fc.boolean(),
      (question, edits, json) => {
        const words = [...question];
        for (const [at, removed, added] of edits) words.splice(at, removed, ...added);
        let lines: Iterable<string>;
        try {
          lines = identify(words, json);
          answered++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          lines = [error.message];
        }
        const lineIsGood = (line) =>
          /^[ -~]{1,1500}$/.test(line) && !/undefined|NaN|Infinity|\[object|:null/.test(line);
        expect([...lines].filter((line) => !lineIsGood(line))).toEqual([]);
      },
    ),
    { seed: 1, numRuns: 5000 },
  );
  expect(answered).toBeGreaterThan(1000);
});
