import fc from "fast-check";
import { expect, test } from "vitest";
import { digits } from "../../../lib/format.js";
import {
  callBlocks,
  checksumSignals,
  IDENTIFICATION_SIGNALS,
  numberOfSignals,
  signalsOfNumber,
} from "../../../lib/identity/m491.js";

const TABLE_ROW_1234 = "BQKM XUKM XQEM XQKO BUKM BQEM BQKO XUEM XUKO XQEO".split(" ");

test.each([
  ["1234", "XQKM"],
  ["32610", "QCXT"],
  ["0000", "VVVV"],
  ["9999", "SSSS"],
  ["99999", "SSAA"],
  ["1090", "XVSV"],
  ["3220", "KQQV"],
  ...TABLE_ROW_1234.map((signals, first) => [`${first}1234`, signals]),
])("%s is %s", (number, signals) => {
  expect(signalsOfNumber(number)).toBe(signals);
  expect(numberOfSignals(signals)).toBe(number);
});

test.each([
  ["364775427", "PEARDBY", "ZER"],
  ["000000000", "VVVVVVV", "VVV"],
  ["000001234", "VVVVKXO", "VKD"],
  ["002320204", "VVOTVTM", "OMO"],
  ["999999999", "IUSAAAA", "RYZ"],
])("%s is %s, with checksum %s", (number, signals, checksum) => {
  expect(signalsOfNumber(number)).toBe(signals);
  expect(numberOfSignals(signals)).toBe(number);
  expect(checksumSignals(signals)).toBe(checksum);
});

test("KQVZRSE has checksum PED", () => {
  expect(checksumSignals("KQVZRSE")).toBe("PED");
});

test("all 110,000 short numbers go to signals and back", () => {
  const wrong = [];
  for (const length of [4, 5]) {
    for (let value = 0; value < 10 ** length; value++) {
      const number = digits(value, length);
      if (numberOfSignals(signalsOfNumber(number)) !== number) wrong.push(number);
    }
  }
  expect(wrong).toEqual([]);
});

test("the other 50,000 words of four signals are no number", () => {
  const pairs = [...IDENTIFICATION_SIGNALS].flatMap((a) => [...IDENTIFICATION_SIGNALS].map((b) => a + b));
  let none = 0;
  for (const first of pairs) for (const second of pairs) if (numberOfSignals(first + second) === undefined) none++;
  expect(none).toBe(50_000);
});

test("nine-digit numbers go to signals and back", () => {
  fc.assert(
    fc.property(
      fc.nat(999_999_999),
      (value) => numberOfSignals(signalsOfNumber(digits(value, 9))) === digits(value, 9),
    ),
    { seed: 1, numRuns: 2000 },
  );
});

test.each(["TTTV", "WXYZ", "IUTVVVV", "AAAAAAA", "", "VVV", "VVVVV", "xqkm"])("%j is no number", (signals) => {
  expect(numberOfSignals(signals)).toBeUndefined();
});

test("RQ takes its place in each block", () => {
  const text = (signals) => callBlocks(signals).map((block) => block.join(" "));
  expect(text("QCXT")).toEqual(["Q RQ C", "X T RQ"]);
  expect(text("PEARDBY")).toEqual(["P RQ E", "RQ A R", "D B Y"]);
});
