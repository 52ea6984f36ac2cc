/**
 * The control channel system codeword, `0 | SYS | CCS | preamble | check bits`. Its completion sequence (CCS) is chosen
 * so that the check bits equal the sync word, and so every CCSC ends in the preamble and sync of the word after it.
 */
import { frozen } from "../frozen.js";
import { type Codeword, checkBits } from "./check-bits.js";

export type SyncFamily = "normal" | "french";

/** `control` is SYNC. `traffic` is SYNT, its complement. */
export const SYNC_WORDS = frozen({
  normal: { control: 0xc4d7, traffic: 0x3b28 },
  french: { control: 0xb433, traffic: 0x4bcc },
});

/** Sixteen bit reversals, ending in 0. */
export const PREAMBLE = 0xaaaa;

/** The CCSC of a 15-bit system code, for any of the four sync words. */
export function ccscOf(sys: number, syncWord: number): Codeword {
  // The first 63 bits are a word of a cyclic code. Rotated until the CCS comes last, it can be encoded like any other.
  // The rotated word has room for only 15 bits of the CCS, so the first is tried both ways, and parity picks one.
  const low = ((PREAMBLE << 16) | syncWord) >>> 0;
  const rotatedHigh = (PREAMBLE << 16) | ((syncWord ^ 2) & 0xfffe);
  const candidate = (firstBit: number): number =>
    (sys << 16) | (firstBit << 15) | ((checkBits(rotatedHigh, (sys << 17) | (firstBit << 16)) >> 1) ^ 1);
  const high = candidate(0);
  return { high: checkBits(high, low) === syncWord ? high : candidate(1), low };
}

/** The number of the bit at which the sync word turns up early, within bits 1-48 of the CCSC, if it does. */
export function falseSyncBit(sys: number, syncWord: number): number | undefined {
  const { high } = ccscOf(sys, syncWord);
  // All 32 starting places are tried at once, one to a bit. Each bit of the sync word strikes out about half of them.
  let starts = ~0;
  for (let bit = 0; bit < 16 && starts !== 0; bit++) {
    const following = (high << bit) | (PREAMBLE >> (16 - bit));
    starts &= (syncWord << bit) & 0x8000 ? following : ~following;
  }
  return starts === 0 ? undefined : Math.clz32(starts) + 1;
}

/** MPT 1327 forbids a system code whose CCSC holds the sync word early, since a radio could frame on that. */
export function isForbiddenSys(sys: number, syncWord: number): boolean {
  return falseSyncBit(sys, syncWord) !== undefined;
}
