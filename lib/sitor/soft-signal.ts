/**
 * Signals from soft bits. A soft bit is the logarithm of the odds of B against Y, in units of 1 / NAT, so soft bits
 * from copies of one signal add, and the cost of a reading is the sum of the soft bits that it overrules.
 */
import { NAT, SOFT_LIMIT } from "../dsp/sitor.js";
import { SIGNAL_BITS } from "./code.js";

const B_COUNT = 4;

/** ln cosh(x / 2) for each size of soft bit, in quarters of the unit. */
const BASELINE_QUARTERS = Uint8Array.from({ length: SOFT_LIMIT + 1 }, (_, size) =>
  Math.round(4 * NAT * Math.log(Math.cosh(size / NAT / 2))),
);

/**
 * The evidence for expected bits is half their correlation with the soft bits, less this for each soft bit. It is the
 * logarithm of the odds against bits tossed at random, so noise reaches e nats only once in exp(e) tries, even if the
 * soft bits are scaled wrongly.
 */
export function baselineOf(soft: number): number {
  return BASELINE_QUARTERS[soft < 0 ? -soft : soft] / 4;
}

export interface Reading {
  readonly signal: number;
  readonly cost: number;
  /** How much more the next best signal costs. */
  readonly margin: number;
}

/**
 * The likeliest signal in the seven soft bits from `at`: its four B are the four largest. That also cancels any bias
 * that all seven share, as when one tone has faded.
 */
export function readSignal(soft: readonly number[], at: number): Reading {
  const sorted = soft.slice(at, at + SIGNAL_BITS).sort(falling);
  const leastB = sorted[B_COUNT - 1];
  let signal = 0;
  let tiesWanted = B_COUNT - sorted.indexOf(leastB);
  for (let place = 0; place < SIGNAL_BITS; place++) {
    const value = soft[at + place];
    if (value > leastB || (value === leastB && tiesWanted-- > 0)) signal |= 1 << place;
  }
  return { signal, cost: costOf(signal, soft, at), margin: leastB - sorted[B_COUNT] };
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

/** The cost of reading the seven soft bits from `at` as this signal. */
export function costOf(signal: number, soft: readonly number[], at: number): number {
  let cost = 0;
  for (let place = 0; place < SIGNAL_BITS; place++) {
    const against = (signal >> place) & 1 ? -soft[at + place] : soft[at + place];
    if (against > 0) cost += against;
  }
  return cost;
}

/** The seven soft bits from `at`, added up with the signs of this signal. */
export function correlationOf(signal: number, soft: readonly number[], at: number): number {
  let sum = 0;
  for (let place = 0; place < SIGNAL_BITS; place++) sum += (signal >> place) & 1 ? soft[at + place] : -soft[at + place];
  return sum;
}

/** The evidence that a burst holds these signals. */
export function evidenceOf(signals: readonly number[], soft: readonly number[]): number {
  let evidence = 0;
  for (let i = 0; i < signals.length; i++) evidence += correlationOf(signals[i], soft, i * SIGNAL_BITS) / 2;
  for (const bit of soft) evidence -= baselineOf(bit);
  return evidence;
}

function falling(a: number, b: number): number {
  return b - a;
}
