/** The timing of a run of tones, from all its edges together. */
import type { Stretch } from "../dsp/tones/tones.js";
import type { Chain, Tone } from "./chain.js";
import { DRAWN_OUT_PERIODS, PERIOD_SD, STRONG_ESN0 } from "./tuning.js";

export interface Timing {
  /** In samples. */
  readonly period: number;
  /** Where each tone starts, and then where the last one ends. */
  readonly joints: number[];
  /** Whether the first and the last tone are drawn out. */
  readonly longFirst: boolean;
  readonly longLast: boolean;
}

/** A weighted straight line through edges against their counts of periods, which leans towards the standard's slope. */
class Grid {
  #weight = 0;
  #x = 0;
  #y = 0;
  #xx = 0;
  #xy = 0;

  add(count: number, periods: number, tone: Tone): void {
    // An edge is known to about two periods over the tone's Es/N0.
    const weight = Math.min(tone.line.esn0, STRONG_ESN0) ** 2 / 4;
    this.#weight += weight;
    this.#x += weight * count;
    this.#y += weight * periods;
    this.#xx += weight * count * count;
    this.#xy += weight * count * periods;
  }

  get slope(): number {
    const lean = 1 / PERIOD_SD ** 2;
    const covariance = this.#xy - (this.#x * this.#y) / this.#weight;
    return (covariance + lean) / (this.#xx - this.#x ** 2 / this.#weight + lean);
  }

  get offset(): number {
    return (this.#y - this.slope * this.#x) / this.#weight;
  }
}

/** How many periods of a tone lie on the grid. A drawn-out first or last tone is cut to the one beside the rest. */
export function periodsOnGrid(tones: readonly Tone[], index: number): number {
  return index > 0 && index < tones.length - 1 ? tones[index].periods : 1;
}

/** The straight line through all the edges, and the start of the first period on it. */
function fitGrid({ tones, nominalPeriod }: Chain, longFirst: boolean, longLast: boolean): Stretch {
  const grid = new Grid();
  const origin = tones[0].end;
  for (let index = 0, count = 0; index < tones.length; index++) {
    const tone = tones[index];
    if (index > 0 || !longFirst) grid.add(count, (tone.start - origin) / nominalPeriod, tone);
    count += periodsOnGrid(tones, index);
    if (index < tones.length - 1 || !longLast) grid.add(count, (tone.end - origin) / nominalPeriod, tone);
  }
  const start = origin + grid.offset * nominalPeriod;
  return { start, end: start + grid.slope * nominalPeriod };
}

/** A strong call keeps its own edges, so its tones may differ in length. */
export function timeByEdges(chain: Chain): Timing {
  const { tones } = chain;
  const last = tones.length - 1;
  let innerPeriods = 0;
  for (let index = 1; index < last; index++) innerPeriods += tones[index].periods;
  const longest = (DRAWN_OUT_PERIODS * (tones[last].start - tones[0].end)) / innerPeriods;
  const longFirst = tones[0].end - tones[0].start > longest;
  const longLast = tones[last].end - tones[last].start > longest;
  const first = fitGrid(chain, longFirst, longLast);
  const period = first.end - first.start;
  const joints = [longFirst ? tones[0].end - period : tones[0].start];
  for (let index = 0; index < last; index++) {
    const before = tones[index];
    const after = tones[index + 1];
    const share = 1 / (1 + (before.line.amplitude / after.line.amplitude) ** 2);
    joints.push(before.end + share * (after.start - before.end));
  }
  joints.push(longLast ? joints[last] + period : tones[last].end);
  return { period, joints, longFirst, longLast };
}

/** A weak call is laid on an even grid, which is surer than any one edge. */
export function timeByGrid(chain: Chain): Timing {
  const { tones, scope, bank, tuning } = chain;
  const longFirst = tones[0].periods > 1;
  const longLast = tones[tones.length - 1].periods > 1;
  const tonesHz: number[] = [];
  const counts = [0];
  for (let index = 0; index < tones.length; index++) {
    const hz = tuning * bank.tonesHz[tones[index].line.tone];
    for (let left = Math.min(periodsOnGrid(tones, index), 2); left > 0; left--) tonesHz.push(hz);
    counts.push(tonesHz.length);
  }
  const guess = fitGrid(chain, longFirst, longLast);
  const { start, end } = scope.grid(guess.start, guess.end, chain.nominalPeriod, tonesHz);
  return { period: end - start, joints: counts.map((count) => start + count * (end - start)), longFirst, longLast };
}
