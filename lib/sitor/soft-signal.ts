/**
 * Signals from soft bits. A soft bit is the log-likelihood ratio (LLR) of B against Y, in nats, Q3. So soft bits
 * from copies of one signal add, and the cost of a signal is the sum of the soft bits that it overrules.
 */
import { LLR_Q3_PER_NAT, MAX_SOFT_BIT } from "../dsp/sitor/sitor.js";
import { INVERSION, SIGNAL_BITS } from "./code.js";

const B_COUNT = 4;
const BEYOND_ANY_SUM = 1 << 30;

/** How many of seven bits are set. */
export const ONES = Uint8Array.from({ length: INVERSION + 1 }, (_, bits) => bits.toString(2).split("1").length - 1);

/**
 * The LLR for expected bits is half their correlation with the soft bits, less a baseline of ln cosh(x / 2) for
 * each soft bit x. It is taken against bits tossed at random, so noise reaches n nats only once in
 * exp(n) tries, even if the soft bits are scaled wrongly. This holds the baseline of x at x + MAX_SOFT_BIT, in quarters.
 */
export const BASELINE_QUARTERS = Uint8Array.from({ length: 2 * MAX_SOFT_BIT + 1 }, (_, index) =>
  Math.round(4 * LLR_Q3_PER_NAT * Math.log(Math.cosh((index - MAX_SOFT_BIT) / LLR_Q3_PER_NAT / 2))),
);

export function baselineOf(soft: readonly number[]): number {
  let quarters = 0;
  for (let i = 0; i < soft.length; i++) quarters += BASELINE_QUARTERS[soft[i] + MAX_SOFT_BIT];
  return quarters / 4;
}

export interface SignalEstimate {
  readonly signal: number;
  readonly correlation: number;
  readonly cost: number;
  /** How much more the next best signal costs. */
  readonly margin: number;
}

/**
 * The likeliest signal in the seven soft bits from `at`: its four B are the four largest. That also cancels any bias
 * that all seven share, as when one tone has faded.
 */
export function readSignal(soft: readonly number[], at: number): SignalEstimate {
  // Starts from the signs, which are mostly right already, and turns the weakest until there are four B.
  let signal = 0;
  let size = 0;
  for (let place = 0; place < SIGNAL_BITS; place++) {
    const value = soft[at + place];
    if (value > 0) signal |= 1 << place;
    size += value > 0 ? value : -value;
  }
  for (let cost = 0, excess = ONES[signal] - B_COUNT; ; excess += excess > 0 ? -1 : 1) {
    let leastB = BEYOND_ANY_SUM;
    let mostY = -BEYOND_ANY_SUM;
    let turned = 0;
    for (let place = 0; place < SIGNAL_BITS; place++) {
      const value = soft[at + place];
      if ((signal >> place) & 1) {
        if (value >= leastB) continue;
        leastB = value;
        if (excess > 0) turned = place;
      } else if (value > mostY) {
        mostY = value;
        if (excess < 0) turned = place;
      }
    }
    if (excess === 0) return { signal, correlation: size - 2 * cost, cost, margin: leastB - mostY };
    signal ^= 1 << turned;
    cost += excess > 0 ? leastB : -mostY;
  }
}

/** The likeliest signals in a burst, and the least of their margins. */
export function readBurst(soft: readonly number[]): { readonly signals: number[]; readonly margin: number } {
  const signals: number[] = [];
  let least = Number.POSITIVE_INFINITY;
  for (let at = 0; at < soft.length; at += SIGNAL_BITS) {
    const { signal, margin } = readSignal(soft, at);
    signals.push(signal);
    least = Math.min(least, margin);
  }
  return { signals, margin: least };
}

/** The seven soft bits from `at`, added up with the signs of this signal. */
export function correlationOf(signal: number, soft: readonly number[], at: number): number {
  let sum = 0;
  for (let place = 0; place < SIGNAL_BITS; place++) sum += (signal >> place) & 1 ? soft[at + place] : -soft[at + place];
  return sum;
}

/** The LLR that a burst holds these signals. */
export function llrOf(signals: readonly number[], soft: readonly number[]): number {
  let llr = 0;
  for (let i = 0; i < signals.length; i++) llr += correlationOf(signals[i], soft, i * SIGNAL_BITS) / 2;
  return llr - baselineOf(soft);
}
