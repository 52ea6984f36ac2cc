import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseKeys } from "../../../lib/dtmf/keys.js";
import { InputError } from "../../../lib/input-error.js";
import { addressing, asHeard, callTones, parseNumber, readNumbers } from "../../../lib/tone/numbers.js";
import { parseToneTable, showToneTable, TONE_SETS } from "../../../lib/tone/sets.js";

describe("the repeat tone", () => {
  it.each([
    ["12345", "12345"],
    ["11223", "1E2E3"],
    ["12223", "12E23"],
    ["22222", "2E2E2"],
    ["00501", "0E501"],
    ["23533", "2353E"],
    ["123AA", "123AE"],
  ])("sends %s as %s, and reads it back", (number, tones) => {
    expect(callTones([number], "repeat", 5)).toBe(tones);
    expect(readNumbers(tones, 5)).toEqual([number]);
  });

  it.each([
    ["18501E76845", 5, ["18501", "76845"]],
    ["1853EE76845", 5, ["18533", "76845"]],
    ["12345E5E123", 5, ["12345", "55123"]],
    ["12345C67890", 5, ["12345", "67890"]],
    ["12345E67890E13579", 5, ["12345", "67890", "13579"]],
    ["123EE456789", 5, ["1233", "456789"]],
    ["1234E5678", 4, ["1234", "5678"]],
    ["1234E5678", 5, ["123445678"]],
    ["12345E", 5, ["123455"]],
    ["E1234", 5, ["E1234"]],
  ])("reads %s, where numbers have %i digits", (tones, digits, numbers) => {
    expect(readNumbers(tones, digits)).toEqual(numbers);
  });

  it("shows a merged repeat and separator as the one tone that was heard", () => {
    expect(asHeard(callTones(["18533", "76845"], "repeat", 5))).toBe("1853E76845");
  });

  it("sends any two numbers so that they read back", () => {
    const number = fc.stringMatching(/^[0-9A]{4,10}$/);
    fc.assert(
      fc.property(number, number, (to, from) => {
        const runs = callTones([to, from], "repeat", 5).split(" ");
        expect(runs.flatMap((run) => readNumbers(run, 5))).toEqual([to, from]);
      }),
    );
  });
});

it.each([
  ["12345", 0, "individual"],
  ["1234A", 0, "group"],
  ["AAAAA", 0, "group"],
  ["1239A", 0, undefined],
  ["1234", 0, undefined],
  ["123456", 0, undefined],
  ["123456", 1, "individual"],
  ["1234567", 1, undefined],
])("takes %s, with %i status tones, for 12345 as %s", (called, statusTones, kind) => {
  expect(addressing(called, "12345", statusTones)).toBe(kind);
});

it("accepts every built-in set as a custom table", () => {
  for (const { tonesHz } of TONE_SETS) expect(parseToneTable(showToneTable(tonesHz))).toEqual(tonesHz);
});

it.each([
  ["1000,1100", "10 to 16 frequencies"],
  ["500,600,700,800,900,1000,1100,1200,1300,-", "Tone 9 must be from 400 to 3000 Hz"],
  ["500,600,700,800,900,1000,1100,1200,1300,1400,3500", "Tone A must be from"],
  ["500,600,700,800,900,1000,1100,1200,1300,1310", "Tones 8 and 9 must be 4.5 % apart"],
])("refuses the table %s", (table, message) => {
  expect(() => parseToneTable(table)).toThrow(message);
});

it("answers any text with a value or an InputError", () => {
  const text = fc.oneof(fc.string({ unit: "binary" }), fc.stringMatching(/^[0-9a-f*#,. -]{0,90}$/));
  fc.assert(
    fc.property(text, fc.constantFrom(parseNumber, parseKeys, parseToneTable), (typed, parse) => {
      try {
        expect(parse(typed).length).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    }),
  );
});
