import fc from "fast-check";
import { expect, test } from "vitest";
import { codewordFromHex, codewordToHex, isValidCodeword, withCheckBits } from "../../../lib/mpt/check-bits.js";

const OFF_AIR = ["510905D1AAAAC4D7", "2E1C2F18AAAAB433", "FFAAAC01B0048335", "8E00AC4001C855EC", "A40844680AAAFA9B"];

/** The standard's three steps, as long division. */
function byLongDivision(information: bigint): bigint {
  let remainder = information << 15n;
  for (let bit = 62n; bit >= 15n; bit--) if ((remainder >> bit) & 1n) remainder ^= 0xe815n << (bit - 15n);
  const word = ((information << 15n) | (remainder ^ 1n)) << 1n;
  return word | BigInt(word.toString(2).replaceAll("0", "").length & 1);
}

test.each([...OFF_AIR, "0000000000000003", "FFFFFFFFFFFFFFFC"])(
  "%s is valid, and no longer with any bit turned",
  (text) => {
    const word = codewordFromHex(text.toLowerCase());
    expect(isValidCodeword(word)).toBe(true);
    expect(codewordToHex(withCheckBits(word.high, word.low ^ 0x5a5a))).toBe(text);
    for (let bit = 0; bit < 32; bit++) {
      expect(isValidCodeword({ ...word, high: (word.high ^ (1 << bit)) >>> 0 })).toBe(false);
      expect(isValidCodeword({ ...word, low: (word.low ^ (1 << bit)) >>> 0 })).toBe(false);
    }
  },
);

test("the table agrees with long division", () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 2n ** 48n - 1n), (information) => {
      const word = withCheckBits(Number(information >> 16n), Number(information & 0xffffn) << 16);
      expect(BigInt(`0x${codewordToHex(word)}`)).toBe(byLongDivision(information));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test.each(["", "510905D1AAAAC4D", "510905D1AAAAC4D70", "510905D1AAAAC4DG"])("%j is not a codeword", (text) => {
  expect(() => codewordFromHex(text)).toThrow("16 hex digits");
});
