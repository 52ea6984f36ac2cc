/** Mode B: the last ten seconds of soft bits, read as pairs of copies. A pair is named by the last bit of its RX copy. */
import { LLR_Q3_PER_NAT, MAX_SOFT_BIT } from "../dsp/sitor/sitor.js";
import { ALPHA, REPEAT, SIGNAL_BITS } from "./code.js";
import { BASELINE_QUARTERS, baselineOf, correlationOf, ONES, readSignal } from "./soft-signal.js";
import {
  CHARACTER_MARGIN_LLR_Q3,
  MAX_COPY_ERRORS,
  MAX_PHASING_ERRORS,
  PHASING_PENALTY_LLR_Q3,
  SPOILT_COPY_LLR_Q3,
} from "./tuning.js";

const HISTORY_BITS = 1024;
export const COPY_DELAY_BITS = 5 * SIGNAL_BITS;

/** In place of a signal: RQ with α as its second copy, and a pair that leaves two signals about as likely. */
export const PHASING = -1;
export const UNREADABLE = -2;

/** What it takes from the LLR that a pair may hold any of 35 signals, or else phasing. */
const SIGNAL_PENALTY_LLR_Q3 = Math.log(35) * LLR_Q3_PER_NAT;
const CLEAN_PAIR_LLR_Q3 = 2 * SIGNAL_BITS * Math.LN2 * LLR_Q3_PER_NAT;

export class FecHistory {
  /** What `weigh` found, for each polarity. */
  upright = 0;
  inverted = 0;
  readonly #soft = new Int8Array(HISTORY_BITS);
  readonly #sums = new Int16Array(SIGNAL_BITS);

  store(bit: number, soft: number): void {
    this.#soft[bit & (HISTORY_BITS - 1)] = soft;
  }

  /** Finds the LLR that a pair ends at this bit. It runs for many bits, so it makes no garbage. */
  weigh(lastBit: number): void {
    const soft = this.#soft;
    const sums = this.#sums;
    let quarters = 0;
    let phasing = 0;
    for (let place = 0, at = lastBit - SIGNAL_BITS + 1; place < SIGNAL_BITS; place++, at++) {
      const first = soft[(at - COPY_DELAY_BITS) & (HISTORY_BITS - 1)];
      const second = soft[at & (HISTORY_BITS - 1)];
      sums[place] = first + second;
      quarters += BASELINE_QUARTERS[first + MAX_SOFT_BIT] + BASELINE_QUARTERS[second + MAX_SOFT_BIT];
      phasing += ((REPEAT >> place) & 1 ? first : -first) + ((ALPHA >> place) & 1 ? second : -second);
    }
    // The three largest are B and the three smallest Y. Only the middle one depends on the polarity.
    sums.sort();
    const outer = sums[6] + sums[5] + sums[4] - sums[2] - sums[1] - sums[0];
    const middle = sums[3];
    const baseline = quarters / 4;
    this.upright =
      Math.max((outer + middle) / 2 - SIGNAL_PENALTY_LLR_Q3, phasing / 2 - PHASING_PENALTY_LLR_Q3) - baseline;
    this.inverted =
      Math.max((outer - middle) / 2 - SIGNAL_PENALTY_LLR_Q3, -phasing / 2 - PHASING_PENALTY_LLR_Q3) - baseline;
  }

  /** The signal of the pair that ends at this bit, PHASING or UNREADABLE. */
  read(lastBit: number, inverted: boolean): number {
    const first = this.#copy(lastBit - COPY_DELAY_BITS, inverted);
    const second = this.#copy(lastBit, inverted);
    const both = readSignal(
      first.map((soft, place) => soft + second[place]),
      0,
    );
    const phasing = (correlationOf(REPEAT, first, 0) + correlationOf(ALPHA, second, 0)) / 2 - PHASING_PENALTY_LLR_Q3;
    const baseline = baselineOf(first) + baselineOf(second);
    if (phasing > both.correlation / 2 - SIGNAL_PENALTY_LLR_Q3) return phasing > baseline ? PHASING : UNREADABLE;
    let best = both;
    if (both.correlation / 2 < baseline + CLEAN_PAIR_LLR_Q3 - SPOILT_COPY_LLR_Q3) {
      const firstAlone = readSignal(first, 0);
      const secondAlone = readSignal(second, 0);
      if (firstAlone.cost - secondAlone.cost >= SPOILT_COPY_LLR_Q3) best = secondAlone;
      if (secondAlone.cost - firstAlone.cost >= SPOILT_COPY_LLR_Q3) best = firstAlone;
      if (best.margin < both.margin) best = both;
    }
    if (best.margin < CHARACTER_MARGIN_LLR_Q3) return UNREADABLE;
    return best.signal === REPEAT ? PHASING : best.signal;
  }

  #copy(lastBit: number, inverted: boolean): number[] {
    const copy: number[] = [];
    for (let at = lastBit - SIGNAL_BITS + 1; at <= lastBit; at++) {
      const soft = this.#soft[at & (HISTORY_BITS - 1)];
      copy.push(inverted ? -soft : soft);
    }
    return copy;
  }
}

/** Whether two hard-decided copies are near enough to a pair to be worth weighing. Most noise is not. */
export function mayBePair(first: number, second: number): boolean {
  if (ONES[first ^ second] <= MAX_COPY_ERRORS) {
    const ones = ONES[first] + ONES[second];
    if (ones >= 5 && ones <= 9) return true;
  }
  const phasingErrors = ONES[first ^ REPEAT] + ONES[second ^ ALPHA];
  return phasingErrors <= MAX_PHASING_ERRORS || phasingErrors >= 2 * SIGNAL_BITS - MAX_PHASING_ERRORS;
}
