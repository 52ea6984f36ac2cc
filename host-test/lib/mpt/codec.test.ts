import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { codewordFromHex, codewordToHex, isValidCodeword, withCheckBits } from "../../../lib/mpt/check-bits.js";
import { decodeAddress, decodeData, encodeAddress, encodeTyped } from "../../../lib/mpt/codec.js";
import { identName, identNamed, PABXI, REGI, showAddress, TSCI } from "../../../lib/mpt/idents.js";
import { markOf } from "../../../lib/mpt/mark.js";

const R = { PFIX: 43, IDENT1: 124 };
const TO_125 = { PFIX: 43, IDENT1: 125, IDENT2: 124 };

const OFF_AIR = [
  ["FFAAAC01B0048335", "forward", "ALH", { PFIX: 127, IDENT1: 5461, CHAN4: 6, WT: 6, M: 0, N: 4 }],
  ["80000401B80A949C", "forward", "ALH", { PFIX: 0, IDENT1: 0, CHAN4: 6, WT: 7, M: 0, N: 10 }],
  ["8A884C720C006CC9", "forward", "BCAST", { SYSDEF: 2, SYS: 0x5109, PER: 1, IVAL: 0, PON: 1, ID: 1 }],
  ["968E4C708B0137A9", "forward", "BCAST", { SYSDEF: 5, SYS: 0x51c9, CHAN: 139, ADJSITE: 1 }],
  ["80000C6C2608807E", "forward", "MOVE", { PFIX: 0, IDENT1: 1, CONT: 38, M: 1 }],
  ["80FE745BFA3F47AB", "forward", "AHYQ", { IDENT1: 8142, IDENT2: 8145, STATUS: 31 }],
  ["80FFCC203B20F028", "forward", "ACK", { IDENT1: REGI, IDENT2: 473, QUAL: 0 }],
  ["8E00AC4001C855EC", "return", "RQS", { PFIX: 14, IDENT1: 21, IDENT2: 14, LEVEL: 1 }],
  ["8E00AC4001C855EC", "forward", "AHY", { PFIX: 14, IDENT1: 21, IDENT2: 14, POINT: 1 }],
  ["8EFFF45801C13B0B", "return", "RQQ", { PFIX: 14, IDENT1: TSCI, IDENT2: 14, STATUS: 1 }],
  ["80D9346520C0A5E2", "forward", "MAINT", { IDENT1: 6950, CHAN: 288, OPER: 6 }],
  ["8079F46520603CA0", "return", "MAINT", { IDENT1: 3902, CHAN: 288, OPER: 3 }],
  ["A40844680AAAFA9B", "forward", "CLEAR", { CHAN: 288, CONT: 264, REVS: 0xaaa }],
];

// The ALH, RQR, ACK, RQS, GTC, AHY, ACKI, RQQ, MAINT and CLEAR are from osmocom-analog's encoder.
const BENCH = [
  ["AAAAAC007003D3BE", "forward", "ALH", { PFIX: 42, IDENT1: 5461, CHAN4: 1, WT: 6, N: 3 }],
  ["AB03E41071411951", "forward", "ALHR", { ...R, CHAN4: 1, WT: 6, M: 20, N: 1 }],
  ["AB03E45400003B1F", "return", "RQR", R],
  ["ABFFCC200F8036A7", "forward", "ACK", { PFIX: 43, IDENT1: REGI, IDENT2: 124 }],
  ["AB03E45FFFC8A5A5", "forward", "AHYC", { ...R, IDENT2: TSCI, SLOTS: 1 }],
  ["812804807FEA42EB", "return", "SAMIS", { PARAMETERS1: 0x02500, PARAMETERS2: 32746 }],
  ["AB03EC400F88B6E4", "return", "RQS", { ...TO_125, LEVEL: 1 }],
  ["AB03EC500F8095F2", "return", "RQE", TO_125],
  ["AB03E80281F09198", "forward", "GTC", { ...TO_125, CHAN: 5 }],
  ["AB03E443F4C46445", "forward", "AHY", { ...R, IDENT2: PABXI, CHECK: 1 }],
  ["AB03E427F4C0CE85", "return", "ACKI", { ...R, IDENT2: PABXI }],
  ["ABFFF4580F809258", "return", "RQQ", { PFIX: 43, IDENT1: TSCI, IDENT2: 124 }],
  ["AB03E45BFFC56005", "forward", "AHYQ", { ...R, IDENT2: TSCI, STATUS: 5 }],
  ["AB03E4C57FFE26AA", "forward", "HEAD", { ...R, PFIX2: 43, IDENT2: TSCI }],
  ["AB03E46405601766", "return", "MAINT", { ...R, CHAN: 5, OPER: 3 }],
  ["80A00C680AAA248D", "forward", "CLEAR", { CHAN: 5, CONT: 1, REVS: 0xaaa }],
];

describe("address words", () => {
  it.each([...OFF_AIR, ...BENCH])("%s, %s, is %s", (hex, direction, name, fields) => {
    expect(decodeAddress(codewordFromHex(hex), direction)).toMatchObject({ name, fields });
    expect(codewordToHex(encodeAddress(name, fields))).toBe(hex);
  });

  it("loses no bit of any word, in either direction", () => {
    const half = fc.integer({ min: -(2 ** 31), max: 2 ** 31 - 1 }).map((n) => Math.imul(n, 0x9e3779b1));
    fc.assert(
      fc.property(half, half, fc.constantFrom("forward", "return"), (high, low, direction) => {
        const word = withCheckBits(high | 0x80000000, low);
        const { name, fields } = decodeAddress(word, direction);
        expect(encodeAddress(name, fields)).toEqual(word);
      }),
      { numRuns: 3000 },
    );
  });

  it("names a network's own words and reserved ones, and keeps their bits", () => {
    const inCategory = (category) => withCheckBits(0x80000400 | (category << 7), 0x12340000);
    expect(decodeAddress(inCategory(3), "forward")).toEqual({
      name: "CUSTOM",
      fields: { PARAMETERS1: 0, CAT: 3, PARAMETERS2: 0x1234 },
    });
    expect(decodeAddress(inCategory(4), "return").name).toBe("CUSTOM");
    expect(decodeAddress(inCategory(6), "forward").name).toBe("RESERVED");
    expect(decodeAddress(codewordFromHex("AB03E80281F09198"), "return").name).toBe("RESERVED");
  });

  it("says what is wrong with fields that it cannot send", () => {
    expect(() => encodeTyped("GTC", { CHAN: 1024 })).toThrow("CHAN must be a whole number from 0 to 1023");
    expect(() => encodeTyped("DACKZ", { SPRE: 2 ** 17 })).toThrow("from 0 to 131071");
    expect(() => encodeTyped("GTC", { N: -1 })).toThrow("N must be");
    expect(() => encodeTyped("RQR", { IDENT2: 1 })).toThrow("RQR has no field IDENT2; it has PFIX IDENT1");
    expect(() => encodeTyped("BCAST", { SYSDEF: 2, CHAN: 1 })).toThrow("BCAST has no field CHAN");
    expect(() => encodeTyped("ALH", { FUNC: 1 })).toThrow("No ALH has those values");
    expect(() => encodeTyped("HELLO", {})).toThrow("There is no codeword named HELLO");
  });
});

it.each([
  ["510905D1AAAAC4D7", 0x5109],
  ["4A89740BAAAAC4D7", 0x4a89],
  ["2E1C2F18AAAAB433", 0x2e1c],
  ["2F09518FAAAAC4D7", 0x2f09],
  ["2F099E41AAAAB433", 0x2f09],
])("reads the system codeword %s", (hex, SYS) => {
  expect(decodeData("system", codewordFromHex(hex))).toMatchObject({ SYS, PREAMBLE: 0xaaaa });
});

describe("MARK", () => {
  it("matches the worked example, in which two words tie", () => {
    expect(["8D784C625769C4D7", "8D784C636F56C4D7"]).toContain(codewordToHex(markOf(0x2f09, 1, 0xc4d7)));
  });

  it("always ends in the sync word", () => {
    fc.assert(
      fc.property(fc.nat(0x7fff), fc.nat(1023), fc.constantFrom(0xc4d7, 0xb433), (SYS, channel, sync) => {
        const word = markOf(SYS, channel, sync);
        expect([isValidCodeword(word), word.low & 0xffff]).toEqual([true, sync]);
        expect(decodeAddress(word, "forward")).toMatchObject({ name: "MARK", fields: { SYS, CHAN4: channel & 15 } });
      }),
    );
  });
});

it("names the special idents, which have no prefix", () => {
  expect([0, 8100, 8101, 8120, 8121, 8135, 8136, 8191].map(identName)).toEqual([
    "DUMMYI",
    undefined,
    "PSTNGI",
    undefined,
    "PSTNSI1",
    "PSTNSI15",
    undefined,
    "ALLI",
  ]);
  expect(["DUMMYI", "PSTNSI2", "TSCI", "NOBODY"].map(identNamed)).toEqual([0, 8122, 8190, undefined]);
  expect([showAddress(43, 124), showAddress(43, 8190)]).toEqual(["43/124", "TSCI"]);
});
