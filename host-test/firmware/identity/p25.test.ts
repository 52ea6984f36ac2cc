import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hex } from "../../../lib/format.js";
import { tripletOf, tripletValue } from "../../../lib/identity/rad50.js";
import { ask, warningsOf } from "./ask.js";

describe("RAD50", () => {
  test("all 64,000 triplets go both ways, and larger values are none", () => {
    const wrong = [];
    for (let value = 0; value < 64_000; value++) if (tripletValue(tripletOf(value)) !== value) wrong.push(value);
    expect(wrong).toEqual([]);
    expect(tripletOf(64_000)).toBeUndefined();
  });

  test.each([
    ["KS2", 18392],
    ["$.?", 27 * 1600 + 28 * 40 + 29],
    ["999", 63999],
  ])("%s is %i", (triplet, value) => {
    expect(ask(`p25 rad50 ${triplet.toLowerCase()}`)).toMatchObject({ triplet, value });
    expect(ask(`p25 rad50 value ${value}`)).toMatchObject({ triplet, value });
  });
});

describe("call signs", () => {
  test.each([
    ["KS2XBL", 18392, 38492, "47D89", "65C"],
    ["KA1", 17671, 0, "45070", "000"],
    ["W1AW", 38041, 36800, "94998", "FC0"],
    ["VK2ABC", 35672, 1683, "8B580", "693"],
    ["WQAB123", 37481, 4472, "92691", "178"],
    ["999999", 63999, 63999, "F9FFF", "9FF"],
  ])("%s", (callSign, n1, n2, wacn, systemId) => {
    expect(ask(`p25 ${callSign.toLowerCase()}`)).toMatchObject({ callSign, n1, n2, wacn, systemId, nac: systemId });
    expect(ask(`p25 ${wacn} ${systemId}`)).toMatchObject({ form: "call-sign", callSign: callSign.slice(0, 6) });
    expect(warningsOf(`p25 ${wacn} ${systemId}`)).toContain("only a possibility");
  });

  test("any call sign comes back, less its seventh character", () => {
    fc.assert(
      fc.property(fc.stringMatching(/^[A-PR-Z2-9][A-Z0-9]{2,6}$/), (callSign) => {
        const { wacn, systemId, warnings } = ask(`p25 call ${callSign}`);
        expect(ask(`p25 ${wacn} ${systemId}`).callSign).toBe(callSign.slice(0, 6));
        expect(warnings.join().includes("seventh")).toBe(callSign.length === 7);
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test.each([
    ["BEE00 14C", { form: "sne", sne: "90", digit: 0, triplet: " HL", manufacturer: "Motorola" }],
    ["BEE00 188", { sne: "90", digit: 0, triplet: " I2" }],
    ["92493 796", { callSign: "WPIH50", country: "United States of America" }],
    ["92762 338", { callSign: "WQNEYP" }],
    ["92065 0D5", { callSign: "WNVL7M" }],
    ["91F78 0D2", { callSign: "WNGTXR" }],
    ["91F14 2D7", { form: "text", text: "WNAJ$1" }],
    ["92715 1F6", { callSign: "WQIMDV" }],
    ["92715 1F8", { callSign: "WQIMDX" }],
    ["92463 00A", { form: "text", text: "WPFG$R" }],
    ["A4000 000", { callSign: "ZIX" }],
  ])("reads %s from a system in use", (numbers, expected) => {
    expect(ask(`p25 ${numbers}`)).toMatchObject(expected);
  });

  test.each([
    ["47D8F A00", "none"],
    ["FFFFF FFF", "none"],
    ["BEE0F A00", "none"],
    ["C1800 000", "text"],
    ["C1BF0 000", "text"],
    ["00000 000", "text"],
    ["6A690 000", "text"],
    ["45070 001", "text"],
  ])("%s is neither call sign nor numbering entity", (numbers, form) => {
    const answer = ask(`p25 ${numbers}`);
    expect([answer.form, answer.callSign, answer.sne]).toEqual([form, undefined, undefined]);
    expect(answer.warnings.join()).toContain("no call sign");
  });

  test("a lone word that could be a WACN says how it was read", () => {
    expect(warningsOf("p25 BEE00")).toContain("add the System ID");
    expect(warningsOf("p25 call BEE00")).toBe("");
  });

  test.each([
    "BEE00.14C",
    "bee00-14c",
    "BEE00:14C",
    "BEE0014C",
    "0xBEE0014C",
    "0xbee00 0x14c",
    "bee00h, 14ch",
    "$BEE00 $14C",
  ])("takes %s", (typed) => {
    expect(ask(`p25 ${typed}`)).toMatchObject({ wacn: "BEE00", systemId: "14C" });
    expect(ask(["P25", typed])).toMatchObject({ wacn: "BEE00", systemId: "14C" });
  });
});

describe("numbering entities", () => {
  test.each([
    ["90", 0, "123", 48864, 50913, "BEE0C", "6E1"],
    ["A4", 5, "ABC", 48989, 1683, "BF5D0", "693"],
    ["00", 0, "   ", 48000, 0, "BB800", "000"],
    ["FF", 5, "999", 49535, 63999, "C17FF", "9FF"],
  ])("%s %i %j", (sne, digit, triplet, n1, n2, wacn, systemId) => {
    const expected = { sne, digit, triplet, n1, n2, wacn, systemId };
    expect(ask(["p25", "sne", sne, String(digit), triplet])).toMatchObject(expected);
    expect(ask(`p25 ${wacn} ${systemId}`)).toMatchObject(expected);
  });

  test("all 256 go both ways with every digit", () => {
    for (let id = 0; id < 256; id++) {
      for (let digit = 0; digit < 6; digit++) {
        const { wacn, systemId } = ask(`p25 sne ${hex(id, 2)} ${digit} 123`);
        expect(wacn).toBe(`${hex(48_000 + 6 * id + digit, 4)}C`);
        expect(ask(`p25 ${wacn} ${systemId}`)).toMatchObject({ sne: hex(id, 2), digit, triplet: "123" });
      }
    }
  });

  test.each([
    ["motorola", "90"],
    ["Harris", "A4"],
    ["relm", "10"],
    ["ADI", "D0"],
    ["ad", "AD"],
  ])("takes %s as %s", (name, sne) => {
    expect(ask(`p25 sne ${name} 0 A`)).toMatchObject({ sne, triplet: "A  " });
  });
});

describe("subscriber identities", () => {
  test.each(["suid 47D89 65C 1234567", "47d89.65c.0x12D687", "suid 47D8965C12D687", "0x47d8965c12d687"])(
    "%s",
    (typed) => {
      expect(ask(`p25 ${typed}`)).toMatchObject({
        suid: "47D8965C12D687",
        wacn: "47D89",
        systemId: "65C",
        unitId: "1234567",
      });
    },
  );

  test("all 56 bits survive", () => {
    fc.assert(
      fc.property(fc.bigInt(0n, 2n ** 56n - 1n), (value) => {
        const suid = value.toString(16).toUpperCase().padStart(14, "0");
        const { wacn, systemId, unitId, bitFields } = ask(`p25 ${suid}`);
        expect(bitFields.reduce((sum, field) => (sum << BigInt(field.bits)) | BigInt(field.value), 0n)).toBe(value);
        expect(ask(`p25 ${wacn} ${systemId} ${unitId}`).suid).toBe(suid);
      }),
      { seed: 1 },
    );
  });

  test("warns of a unit ID that no radio may have", () => {
    expect(warningsOf("p25 BEE00 14C 16777212")).toContain("the fixed network");
    expect(warningsOf("p25 BEE00 14C 16777211")).toBe("");
  });
});

describe("NACs", () => {
  test("System ID 65C may use 650 to 65F, and its own first", () => {
    const { nac, choices } = ask("p25 nac 65C");
    expect(nac).toBe("65C");
    expect(choices.sort()).toEqual(Array.from({ length: 16 }, (_, low) => hex(0x650 + low, 3)));
  });

  test("sites get different NACs, and none of an interferer's", () => {
    const { sites } = ask("p25 nac 65C sites 3 avoid 65c,65E 123");
    expect(sites).toEqual(["65D", "65F", "650"].map((nac, index) => ({ site: index + 1, nac })));
  });

  test("F7E and F7F are never offered, and 293 only last", () => {
    expect(ask("p25 nac F7E").choices).toEqual(Array.from({ length: 14 }, (_, low) => hex(0xf70 + low, 3)));
    expect(ask("p25 nac 292").choices.indexOf("293")).toBe(15);
    expect(warningsOf("p25 nac 293")).toContain("factory default");
    expect(warningsOf("p25 BEE00 F7F")).toContain("not for transmitting");
  });
});

test.each([
  ["p25 KA", "Call sign must be 3 to 7"],
  ["p25 QRZ1", "not starting with Q"],
  ["p25 1ABC", "not starting with Q"],
  ["p25 KS2XBLXX", "Call sign must be 3 to 7"],
  ["p25 Kß2", "Call sign must be 3 to 7"],
  ["p25 0xBEE00", "System ID is missing"],
  ["p25 100000 1", "WACN must be 00000 to FFFFF"],
  ["p25 BEE00 1000", "System ID must be 000 to FFF"],
  ["p25 BEE00 14C 16777216", "Unit ID must be 0 to 16777215"],
  ["p25 BEE00 14C 12D687", "Unit ID must be 0 to 16777215"],
  ["p25 BEE00 14C 1 2", 'Unexpected word "2"'],
  ["p25 47D8965C12D68", "SUID must be 14 hex digits"],
  ["p25 suid 47D89 65C", "Unit ID is missing"],
  ["p25 sne 100 0 A", "Manufacturer ID must be 00 to FF"],
  ["p25 sne 90 6 A", "Sequence digit must be 0 to 5"],
  ["p25 sne 90 0 ABCD", "Triplet must be up to 3"],
  ["p25 sne 90 0 A-", "Triplet must be up to 3"],
  ["p25 rad50 value 64000", "RAD50 value must be 0 to 63999"],
  ["p25 nac 65C avoid 1000", "NAC must be 000 to FFF"],
  ["p25 nac F70 sites 15", "must be 1 to 14"],
  [`p25 nac 65C avoid ${[..."0123456789ABCDEF"].map((low) => `65${low}`)}`, "may use only 650 to 65F"],
  ["p25 series E", "Prefix must be 2 to 7"],
])("refuses %s", (question, message) => {
  expect(() => ask(question)).toThrow(message);
});
