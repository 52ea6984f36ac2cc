/** Codewords as sound (MPT 1327 section 3). */
import type { FskModem, Sound } from "../dsp/sound.js";
import { frozen } from "../frozen.js";
import { PREAMBLE } from "./ccsc.js";
import type { Codeword } from "./check-bits.js";
import { isAddressWord } from "./codec.js";

export const FFSK: FskModem = frozen({ zeroHz: 1800, oneHz: 1200, baud: 1200 });

export const BIT_MS = 1000 / FFSK.baud;
export const WORD_MS = 64 * BIT_MS;
export const SLOT_MS = 2 * WORD_MS;

export const HANG_OVER: Sound = frozen(bitsSound(1, 1));

function bitsSound(bits: number, count: number): Sound {
  return { kind: "fsk", modem: FFSK, bits, count };
}

/** `count` bits, 32 at most, that lead on into a preamble. They fill the link establishment time (LET). */
export function reversals(count: number): Sound {
  return bitsSound(0xaaaaaaaa | 0, count);
}

export function preambleAndSync(syncWord: number): Sound {
  return bitsSound((PREAMBLE << 16) | syncWord, 32);
}

export function wordSounds(word: Codeword): Sound[] {
  return [bitsSound(word.high | 0, 32), bitsSound(word.low | 0, 32)];
}

/**
 * One transmission: the LET, a preamble and sync word before each address word, and the hang-over bit. A CCSC brings
 * its own preamble and sync word for the word after it.
 */
export function burst(words: readonly Codeword[], syncWord: number, letBits: number): Sound[] {
  const lead = ((PREAMBLE << 16) | syncWord) >>> 0;
  const sounds = [reversals(letBits)];
  words.forEach((word, index) => {
    if (index === 0 && word.low === lead) sounds.push(reversals(32));
    else if (index === 0 || (isAddressWord(word) && words[index - 1].low !== lead))
      sounds.push(preambleAndSync(syncWord));
    sounds.push(...wordSounds(word));
  });
  sounds.push(HANG_OVER);
  return sounds;
}
