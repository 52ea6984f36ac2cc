/** Decides what a soft word was, against the thresholds of its context. */
import type { FoundSync, SoftWord } from "../../dsp/ffsk/ffsk.js";
import type { Codeword } from "../check-bits.js";
import { correct, llrAgainstQ4 } from "./correct.js";
import {
  CLEAN_METRIC_Q4,
  CLEAR_PREAMBLE_MATCH_Q8,
  EXPECTED,
  FAINT_MARGIN_Q4_PER_DB,
  FAINT_SNR_DB,
  PREAMBLE_MATCH_Q8_AT_0_DB,
  PREAMBLE_MATCH_Q8_PER_DB,
  REPEAT_MEMORY_BITS,
  REPEAT_THRESHOLD_LLR_Q4,
  REPEAT_THRESHOLD_METRIC_Q4,
  type Thresholds,
} from "./tuning.js";

/**
 * Whether the preamble and sync matched as well as true ones would at the word's SNR. Other 1200 bit/s data, heard
 * clearly, often matches as well as a true preamble heard faintly.
 */
export function hadPreamble(sync: FoundSync, soft: SoftWord): boolean {
  return (
    sync.preamble &&
    sync.matchQ8 >= Math.min(PREAMBLE_MATCH_Q8_AT_0_DB + PREAMBLE_MATCH_Q8_PER_DB * soft.snrDb, CLEAR_PREAMBLE_MATCH_Q8)
  );
}

/** The two bits that change with a word's last unknown state. */
const LAST_STATE_BITS = 0b11;

/** A steady tone is one state away from 0000000000000003 or FFFFFFFFFFFFFFFC, which are both valid. */
function isCorrectedTone(soft: SoftWord, { high, low }: Codeword): boolean {
  const isSteady = high >> 1 === (high | 0);
  return isSteady && (high ^ low) === LAST_STATE_BITS && ((soft.heardLow ^ low) & LAST_STATE_BITS) !== 0;
}

export function decide(soft: SoftWord, thresholds: Thresholds): Codeword | undefined {
  if (soft.mismatchLlrQ4 > thresholds.mismatchLlrQ4) return undefined;
  const marginQ4 = soft.snrDb < FAINT_SNR_DB ? (FAINT_SNR_DB - soft.snrDb) * FAINT_MARGIN_Q4_PER_DB : 0;
  const word = correct(soft, thresholds.metricQ4 - marginQ4);
  return word && !isCorrectedTone(soft, word) ? word : undefined;
}

/**
 * As `decide`, for a place in the framing where words are often sent again: a site repeats its CCSC without end, and
 * MAINT and CLEAR go out in runs. A word too rough to be read afresh may still be known as the last one that was.
 */
export class RepeatJudge {
  #last: Codeword | undefined;
  #lastEndBit = 0;

  decide(soft: SoftWord, thresholds: Thresholds): Codeword | undefined {
    const last = this.#last;
    // The commonest case by far, which needs no check bits worked out.
    const same = last && soft.low === (last.low | 0) && soft.high === (last.high | 0);
    const word =
      same && soft.hardMetricQ4 <= CLEAN_METRIC_Q4 && soft.mismatchLlrQ4 <= thresholds.mismatchLlrQ4
        ? last
        : decide(soft, thresholds);
    if (word) {
      this.#last = word;
      this.#lastEndBit = soft.endBit;
      return word;
    }
    if (!last || soft.hardMetricQ4 > REPEAT_THRESHOLD_METRIC_Q4 || soft.endBit - this.#lastEndBit > REPEAT_MEMORY_BITS)
      return undefined;
    const known =
      soft.mismatchLlrQ4 <= EXPECTED.mismatchLlrQ4 &&
      llrAgainstQ4(soft, last, REPEAT_THRESHOLD_LLR_Q4) <= REPEAT_THRESHOLD_LLR_Q4;
    return known && !isCorrectedTone(soft, last) ? last : undefined;
  }
}
