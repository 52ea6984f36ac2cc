/** Decides what a soft word was, as boldly as its context makes safe. */
import { type FoundSync, NAT, type SoftWord } from "../../dsp/ffsk/ffsk.js";
import { frozen } from "../../frozen.js";
import type { Codeword } from "../check-bits.js";
import { correct, costOf } from "./correct.js";

/** The most that a word, and the known bits beside it, may cost to believe. */
export interface Trust {
  readonly limit: number;
  readonly misfit: number;
}

/** A word is due here: by the slot grid, or by the count in an address word. */
export const EXPECTED: Trust = frozen({ limit: 5.5 * NAT, misfit: 9 * NAT });
/** A preamble and a sync word were heard. */
export const ANNOUNCED: Trust = frozen({ limit: 5 * NAT, misfit: 6 * NAT });
/** Chance could have made this: a bare sync word, or what came before a preamble. */
export const UNANNOUNCED: Trust = frozen({ limit: 3.5 * NAT, misfit: 2 * NAT });

/**
 * Noise is measured against the decisions, and so seems less than it is once many of them are wrong. Below this SNR,
 * each decibel takes that much off the limit.
 */
const FAINT_DB = -0.5;
const FAINT_COST = 1.25 * NAT;

/** The least merit of a true preamble and sync: at 0 dB, what each decibel adds, and on a clear channel. */
const FAINT_MERIT = 315;
const MERIT_PER_DB = 25;
const CLEAR_MERIT = 440;

/**
 * Limits for taking a word to be a repeat. Any other valid word differs from it in five states or more, which must then
 * all have been weak or wrong; the limit on doubt keeps out a word so faint or so cut short that they could be.
 */
const REPEAT_DOUBT = 5 * NAT;
const REPEAT_COST = 9 * NAT;
/** About 2 s. */
const REPEAT_BITS = 2400;

/**
 * Whether the preamble and sync matched as well as true ones would at the word's SNR. Other 1200 bit/s data, heard
 * clearly, often matches as well as a true preamble heard faintly.
 */
export function hadPreamble(sync: FoundSync, soft: SoftWord): boolean {
  return sync.preamble && sync.merit >= Math.min(FAINT_MERIT + MERIT_PER_DB * soft.snrDb, CLEAR_MERIT);
}

/** A steady tone is one state away from 0000000000000003 or FFFFFFFFFFFFFFFC, which are both valid. */
function isMendedTone(soft: SoftWord, { high, low }: Codeword): boolean {
  return high >> 1 === (high | 0) && (high ^ low) === 3 && ((soft.heardLow ^ low) & 3) !== 0;
}

export function believe(soft: SoftWord, trust: Trust): Codeword | undefined {
  if (soft.misfit > trust.misfit) return undefined;
  const word = correct(soft, soft.snrDb < FAINT_DB ? trust.limit - (FAINT_DB - soft.snrDb) * FAINT_COST : trust.limit);
  return word && !isMendedTone(soft, word) ? word : undefined;
}

/**
 * As `believe`, for a place in the framing where words are often sent again: a site repeats its CCSC without end, and
 * MAINT and CLEAR go out in runs. A word too rough to be read afresh may still be known as the last one that was.
 */
export class RepeatJudge {
  #last: Codeword | undefined;
  #lastEndBit = 0;

  believe(soft: SoftWord, trust: Trust): Codeword | undefined {
    const last = this.#last;
    // The commonest case by far, which needs no check bits worked out.
    const same = last && soft.low === (last.low | 0) && soft.high === (last.high | 0);
    const word = same && soft.doubt <= NAT && soft.misfit <= trust.misfit ? last : believe(soft, trust);
    if (word) {
      this.#last = word;
      this.#lastEndBit = soft.endBit;
      return word;
    }
    if (!last || soft.doubt > REPEAT_DOUBT || soft.endBit - this.#lastEndBit > REPEAT_BITS) return undefined;
    const known = soft.misfit <= EXPECTED.misfit && costOf(soft, last, REPEAT_COST) <= REPEAT_COST;
    return known && !isMendedTone(soft, last) ? last : undefined;
  }
}
