/** The timing of a run of tones, from all its edges together. */
import { STRONG, type Tone } from "./chain.js";

export interface Timing {
  /** In samples. */
  readonly period: number;
  /** Where each tone starts, and then where the last one ends. */
  readonly joints: number[];
  /** Whether the first and the last tone are drawn out. */
  readonly longFirst: boolean;
  readonly longLast: boolean;
}

/** How far senders are expected to stray from the standard's period, as a share of it. */
const PERIOD_SPREAD = 0.06;
const DRAWN_OUT = 1.25;

/** A weighted straight line through edges against their counts of periods, which leans towards the standard's slope. */
class Grid {
  #weight = 0;
  #x = 0;
  #y = 0;
  #xx = 0;
  #xy = 0;

  add(count: number, periods: number, tone: Tone): void {
    // An edge is known to about two periods over the tone's strength.
    const weight = Math.min(tone.line.strength, STRONG) ** 2 / 4;
    this.#weight += weight;
    this.#x += weight * count;
    this.#y += weight * periods;
    this.#xx += weight * count * count;
    this.#xy += weight * count * periods;
  }

  get slope(): number {
    const lean = 1 / PERIOD_SPREAD ** 2;
    const covariance = this.#xy - (this.#x * this.#y) / this.#weight;
    return (covariance + lean) / (this.#xx - this.#x ** 2 / this.#weight + lean);
  }

  get offset(): number {
    return (this.#y - this.slope * this.#x) / this.#weight;
  }
}

/**
 * A strong call keeps its own edges, so its tones may differ in length. A weak one is laid on an even grid, which is
 * surer than any one edge. A drawn-out first or last tone is cut to the one period beside the rest.
 */
export function timeTones(tones: readonly Tone[], nominalPeriod: number, strong: boolean): Timing {
  const last = tones.length - 1;
  const origin = tones[0].end;
  let innerPeriods = 0;
  for (let index = 1; index < last; index++) innerPeriods += tones[index].periods;
  const inner = strong ? (tones[last].start - origin) / innerPeriods : nominalPeriod;
  const longFirst = origin - tones[0].start > DRAWN_OUT * inner;
  const longLast = tones[last].end - tones[last].start > DRAWN_OUT * inner;

  const grid = new Grid();
  const counts = [-1];
  for (let index = 0; index <= last; index++) {
    const tone = tones[index];
    counts.push(counts[index] + (index > 0 && index < last ? tone.periods : 1));
    if (index > 0 || !longFirst) grid.add(counts[index], (tone.start - origin) / nominalPeriod, tone);
    if (index < last || !longLast) grid.add(counts[index + 1], (tone.end - origin) / nominalPeriod, tone);
  }
  const period = grid.slope * nominalPeriod;
  const zero = origin + grid.offset * nominalPeriod;
  if (!strong) return { period, joints: counts.map((count) => zero + count * period), longFirst, longLast };

  const joints = [longFirst ? origin - period : tones[0].start];
  for (let index = 0; index < last; index++) {
    const before = tones[index];
    const after = tones[index + 1];
    const share = 1 / (1 + (before.line.amplitude / after.line.amplitude) ** 2);
    joints.push(before.end + share * (after.start - before.end));
  }
  joints.push(longLast ? joints[last] + period : tones[last].end);
  return { period, joints, longFirst, longLast };
}
