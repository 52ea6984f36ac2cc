import { expect, test } from "vitest";
import { hex } from "../../../lib/format.js";
import { ccscOf, falseSyncBit, isForbiddenSys, SYNC_WORDS } from "../../../lib/mpt/ccsc.js";
import { codewordToHex, isValidCodeword } from "../../../lib/mpt/check-bits.js";

const ALL_CODES = Array.from({ length: 0x8000 }, (_, sys) => sys);

test.each([
  ["510905D1AAAAC4D7", "off air"],
  ["4A89740BAAAAC4D7", "off air"],
  ["2E1C2F18AAAAB433", "off air, French"],
  ["2F09518FAAAAC4D7", "osmocom-analog"],
  ["2F099E41AAAAB433", "computed"],
  ["5BC1E26BAAAAC4D7", "computed"],
])("builds %s (%s)", (text) => {
  expect(codewordToHex(ccscOf(Number(`0x${text.slice(0, 4)}`), Number(`0x${text.slice(12)}`)))).toBe(text);
});

test.each(Object.values(SYNC_WORDS).flatMap(Object.values))("every code has a valid CCSC with sync word %i", (sync) => {
  const wrong = ALL_CODES.filter((sys) => {
    const word = ccscOf(sys, sync);
    return !isValidCodeword(word) || word.high >>> 16 !== sys || word.low !== 0xaaaa0000 + sync;
  });
  expect(wrong).toEqual([]);
});

test.each([
  [SYNC_WORDS.normal.control, "152E 17C4 189A 1A71 22D8 3135 4E26 55EB 5BC1 626B 6A57 7C4D"],
  [SYNC_WORDS.french.control, "1486 1DE1 375A 3AD0 4B43 5686 644B 6B75 6D0C 7A36"],
])("sync word %i forbids exactly %s", (sync, codes) => {
  expect(ALL_CODES.filter((sys) => isForbiddenSys(sys, sync)).map((sys) => hex(sys, 4))).toEqual(codes.split(" "));
});

test("5BC1 holds SYNC from bit 18", () => {
  expect(falseSyncBit(0x5bc1, SYNC_WORDS.normal.control)).toBe(18);
});
