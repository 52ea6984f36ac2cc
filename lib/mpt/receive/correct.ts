/**
 * Soft error correction, on states rather than bits.
 *
 * The metric of a correction is minus the logarithm of the probability that just those states were wrong. Probabilities
 * add up to 1, so at most e^threshold corrections lie within a threshold, whatever the noise. Each has one chance in
 * 32,768 of fitting the check bits by accident, and so the threshold bounds the error probability at every SNR.
 */
import type { SoftWord } from "../../dsp/ffsk/ffsk.js";
import { frozen } from "../../frozen.js";
import { type Codeword, checkBits } from "../check-bits.js";
import { CLICK_LLR_Q4 } from "./tuning.js";

/** The bits of each half that change with a state. */
function highMask(state: number): number {
  return state < 32 ? 3 << (31 - state) : state === 32 ? 1 : 0;
}

function lowMask(state: number): number {
  return state > 32 ? 3 << (63 - state) : state === 32 ? 1 << 31 : 0;
}

function syndromeOf(high: number, low: number): number {
  return checkBits(high, low) ^ (low & 0xffff);
}

/** What each state adds to the syndrome. */
const SYNDROMES: readonly number[] = frozen(
  Array.from({ length: 64 }, (_, state) => syndromeOf(highMask(state), lowMask(state)) ^ syndromeOf(0, 0)),
);

const STATE_WITH_SYNDROME: ReadonlyMap<number, number> = frozen(
  new Map(SYNDROMES.slice(1).map((syndrome, index) => [syndrome, index + 1])),
);

/** Each bit's place from the end, by what it adds to the syndrome. */
const BIT_WITH_SYNDROME: ReadonlyMap<number, number> = frozen(
  new Map(
    Array.from({ length: 64 }, (_, bit) => [
      (bit < 32 ? syndromeOf(0, 1 << bit) : syndromeOf(1 << (bit - 32), 0)) ^ syndromeOf(0, 0),
      bit,
    ]),
  ),
);

/**
 * One wrong bit turns over every state after it. Noise cannot do that, but a jump in phase or a fault before the
 * modulator can. The first and last states then differ, which shows as odd parity.
 */
function correctBit({ heardHigh, heardLow }: SoftWord): Codeword | undefined {
  const bit = BIT_WITH_SYNDROME.get(syndromeOf(heardHigh, heardLow));
  if (bit === undefined) return undefined;
  return {
    high: (bit < 32 ? heardHigh : heardHigh ^ (1 << (bit - 32))) >>> 0,
    low: (bit < 32 ? heardLow ^ (1 << bit) : heardLow) >>> 0,
  };
}

/** The likeliest correction so far, and the states that it turns over. */
interface Best {
  metricQ4: number;
  states: number[] | undefined;
}

/**
 * Tries to clear the syndrome with `turned` and any one more state, and then with each further weak state added to
 * `turned`. The last state is looked up, not searched for, so only the weaker ones of a correction are walked through.
 */
function search(soft: SoftWord, best: Best, turned: number[], syndrome: number, metricQ4: number, from: number): void {
  const { llrsQ4, weakest } = soft;
  const last = STATE_WITH_SYNDROME.get(syndrome);
  if (last !== undefined) {
    const totalQ4 = metricQ4 + Math.min(llrsQ4[last], CLICK_LLR_Q4);
    if (totalQ4 <= best.metricQ4) {
      best.metricQ4 = totalQ4;
      best.states = turned.concat(last);
    }
  }
  for (let place = from; place < weakest.length; place++) {
    const state = weakest[place];
    const addedQ4 = llrsQ4[state];
    if (metricQ4 + 2 * addedQ4 > best.metricQ4) break;
    turned.push(state);
    search(soft, best, turned, syndrome ^ SYNDROMES[state], metricQ4 + addedQ4, place + 1);
    turned.pop();
  }
}

/** The likeliest valid word, unless its metric is above the threshold. */
export function correct(soft: SoftWord, thresholdQ4: number): Codeword | undefined {
  if (soft.hardMetricQ4 > thresholdQ4) return undefined;
  let { high, low } = soft;
  const syndrome = syndromeOf(high, low);
  if (syndrome !== 0) {
    const best: Best = { metricQ4: thresholdQ4, states: undefined };
    search(soft, best, [], syndrome, soft.hardMetricQ4, 0);
    if (!best.states) return soft.hardMetricQ4 + CLICK_LLR_Q4 <= thresholdQ4 ? correctBit(soft) : undefined;
    for (let i = 0; i < best.states.length; i++) {
      high ^= highMask(best.states[i]);
      low ^= lowMask(best.states[i]);
    }
  }
  return { high: high >>> 0, low: low >>> 0 };
}

/** The sum of the LLRs of the states in which a valid word differs. It stops once it is past the threshold. */
export function llrAgainstQ4(soft: SoftWord, word: Codeword, thresholdQ4: number): number {
  let sumQ4 = 0;
  let from = 0;
  for (let base = 0; base < 64; base += 32) {
    // Each bit that differs starts or ends a run of states that do.
    for (let bits = base === 0 ? soft.high ^ word.high : soft.low ^ word.low; bits !== 0; ) {
      const zeros = Math.clz32(bits);
      const state = base + zeros + 1;
      bits ^= 1 << (31 - zeros);
      if (from === 0) {
        from = state;
        continue;
      }
      for (; from < state; from++) {
        sumQ4 += Math.min(soft.llrsQ4[from], CLICK_LLR_Q4);
        if (sumQ4 > thresholdQ4) return sumQ4;
      }
      from = 0;
    }
  }
  return sumQ4;
}

/** How many bits of the word were heard otherwise. */
export function bitsCorrected(soft: SoftWord, word: Codeword): number {
  let count = 0;
  for (let bits = soft.heardHigh ^ word.high; bits !== 0; bits &= bits - 1) count++;
  for (let bits = soft.heardLow ^ word.low; bits !== 0; bits &= bits - 1) count++;
  return count;
}
