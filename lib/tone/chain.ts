/**
 * Follows a run of tones outwards from one detection. It counts time: each step looks at the one tone period that lies
 * next, and takes the best tone there. So a dip cannot split a tone, an echo cannot double it, and a quiet tone is
 * judged without regard to a loud one beside it. The edges that it then finds keep it in step with the sender, and the
 * frequencies tune it in. Its thresholds are low, since judge.ts goes over the result.
 */
import type { EdgePenalties, Line, Stretch, ToneScope } from "../dsp/tones/tones.js";
import { frozen } from "../frozen.js";
import type { Bank } from "./bank.js";
import { Echoes } from "./echoes.js";
import { MOST_TONES } from "./numbers.js";
import {
  CLEAR_ESN0,
  HELD_RATIO,
  JOINT_SD,
  LENGTH_SD,
  LINGERING_RATIO,
  MAX_ANCHOR_PERIODS,
  MAX_FREQUENCY_ERROR,
  MAX_STEP_PERIODS,
  MAX_TONE_THRESHOLD_ESN0,
  MAX_TRACKED_PERIOD_ERROR,
  MAX_WEIGHT_ESN0,
  MIN_ANCHOR_ESN0,
  MIN_CARRIER_ESN0,
  MIN_DOUBLE_PERIODS,
  MIN_PAUSE_PERIODS,
  MIN_TONE_ESN0,
  MIN_TONE_RATIO,
  OVER_CARRIER_RATIO,
  STRONG_ESN0,
  TOLERANCE_SDS,
  TONE_THRESHOLD_POWER_RATIO,
  TRIM_PERIODS,
  TUNING_SD,
} from "./tuning.js";

/** Work that pauses before each costly step, giving the position up to which that step needs audio. */
export type Steps<Result> = Generator<number, Result, void>;

/** A detection, as one bank sees it: the period in which it may lie, and the nearest tone. */
export interface Anchor {
  readonly start: number;
  readonly hz: number;
  readonly tone: number;
}

export interface Tone extends Stretch {
  line: Line;
  /** All that the spectrum held beside it. */
  lines: readonly Line[];
  periods: number;
}

/** Noise may add this many tones to a chain. */
const SPARE_TONES = 4;
const OUTWARDS = frozen([-1, 1]);

/** How far noise moves a measured frequency: the Cramér-Rao bound. 390 is 1000 √6 / 2π. */
export function frequencySdHz(esn0: number, toneMs: number): number {
  return 390 / (toneMs * Math.sqrt(esn0));
}

export class Chain {
  readonly scope: ToneScope;
  readonly bank: Bank;
  readonly nominalPeriod: number;
  readonly tones: Tone[] = [];
  readonly echoes = new Echoes(this.tones);
  /** The sender's tone period in samples, and its frequencies over the standard's, as far as they are known. */
  period: number;
  tuning = 1;
  loudest = 0;
  #tuningWeight = 1 / TUNING_SD ** 2;
  #meanEsn0 = 0;
  #periodWeight = MAX_WEIGHT_ESN0 / 2;
  #carriers: readonly Line[] = [];

  constructor(scope: ToneScope, bank: Bank, nominalPeriod: number) {
    this.scope = scope;
    this.bank = bank;
    this.nominalPeriod = nominalPeriod;
    this.period = nominalPeriod;
  }

  /** False if this can be no call. It may not reach back before `earliest`. */
  *follow(anchor: Anchor, earliest: number): Steps<boolean> {
    if (!(yield* this.#anchor(anchor))) return false;
    for (const direction of OUTWARDS) {
      if (!(yield* this.#walk(direction, earliest))) return false;
    }
    this.echoes.cutTail();
    const { tones } = this;
    for (let index = 1; index < tones.length - 1; index++) {
      const length = tones[index + 1].start - tones[index - 1].end;
      if (length > Math.max((1 + HELD_RATIO) * this.period, MIN_DOUBLE_PERIODS * this.nominalPeriod))
        tones[index].periods = Math.max(tones[index].periods, 2);
    }
    return true;
  }

  /** Works out the tuning afresh, from the tones as they now stand. */
  retune(): void {
    this.tuning = 1;
    this.#tuningWeight = 1 / TUNING_SD ** 2;
    for (const tone of this.tones) this.#tuneTo(tone.line);
  }

  /** The lines of a stretch, less any steady carriers. */
  look(start: number, end: number, strong: boolean): Line[] {
    const trim = strong ? TRIM_PERIODS * (end - start) : 0;
    const lines = this.scope.look(start + trim, end - trim, this.bank.tonesHz, this.tuning);
    if (!this.#carriers.length) return lines;
    return lines.filter((line) => !this.#carriers.some((carrier) => this.#isSame(carrier, line)));
  }

  /** The edges of a line's tone, near the guess. Its start is held if `direction` is 1, and its end if that is -1. */
  edges(start: number, end: number, line: Line, direction: number): Stretch {
    return this.scope.edges(start, end, line.hz, this.#edgePenalties(line.esn0, direction));
  }

  /** The Es/N0 with which a line counts for its tone. */
  esn0For(line: Line): number {
    if (line.amplitude < MIN_TONE_RATIO * this.loudest) return 0;
    if (line.esn0 < CLEAR_ESN0) return line.onToneEsn0;
    return this.#isInTolerance(line) ? line.esn0 : 0;
  }

  #isInTolerance(line: Line): boolean {
    const hz = this.bank.tonesHz[line.tone];
    return (
      Math.abs(line.hz - hz) <= MAX_FREQUENCY_ERROR * hz + TOLERANCE_SDS * frequencySdHz(line.esn0, this.bank.toneMs)
    );
  }

  /** Whether the second is no more than the first, within half a cycle in a period. */
  #isSame(a: Line, b: Line): boolean {
    return Math.abs(a.hz - b.hz) * this.bank.toneMs < 500 && b.amplitude < OVER_CARRIER_RATIO * a.amplitude;
  }

  *#anchor(anchor: Anchor): Steps<boolean> {
    const { start, hz, tone } = anchor;
    yield start + 1.5 * this.period;
    const found = this.scope.edges(start, start + this.period, hz, this.#edgePenalties(MAX_WEIGHT_ESN0 / 2, 0));
    // A drawn-out tone says nothing of the timing. It will be reached from the tone beside it.
    if (found.end - found.start > MAX_ANCHOR_PERIODS * this.period) return false;
    const lines = this.look(found.start, found.end, false);
    const line = lines.find((candidate) => candidate.tone === tone);
    if (!line || line.esn0 < MIN_ANCHOR_ESN0 || !this.#isInTolerance(line)) return false;
    const others = lines.filter((other) => other !== line && other.esn0 >= MIN_CARRIER_ESN0);
    if (others.length) yield* this.#findCarriers(others, found);
    if (others.some((other) => other.amplitude > line.amplitude && !this.#carriers.includes(other))) return false;
    this.tones.push({ start: found.start, end: found.end, line, lines, periods: 1 });
    this.#learn(line, found.end - found.start);
    return true;
  }

  /** A carrier is as loud some way before the anchor, and some way after, as it is beside it. */
  *#findCarriers(candidates: readonly Line[], anchor: Stretch): Steps<void> {
    let carriers = candidates;
    for (const direction of OUTWARDS) {
      const start = anchor.start + 2 * direction * this.period;
      yield start + this.period;
      const lines = this.look(start, start + this.period, false);
      carriers = carriers.filter((a) => lines.some((b) => this.#isSame(a, b) && this.#isSame(b, a)));
      if (!carriers.length) return;
    }
    this.#carriers = carriers;
  }

  *#walk(direction: number, earliest: number): Steps<boolean> {
    const tones = this.tones;
    const forward = direction > 0;
    while (tones.length <= MOST_TONES + SPARE_TONES) {
      const outer = tones[forward ? tones.length - 1 : 0];
      const start = forward ? outer.end : outer.start - this.period;
      const end = start + this.period;
      yield end + this.period / 2;
      // A wake-up tone may have begun before the history does.
      if (start - 2.5 * this.period < this.scope.oldest) return outer.periods > 2 && !forward;
      const lines = this.look(start, end, outer.line.esn0 >= STRONG_ESN0);
      const same = lines.find((line) => line.tone === outer.line.tone && this.esn0For(line) >= MIN_TONE_ESN0);
      const share = same ? same.amplitude / outer.line.amplitude : 0;
      if (same && same.esn0 >= CLEAR_ESN0 && share > 1 / HELD_RATIO && outer.periods === 1) {
        // What was taken for a tone was only the edge of one that lies beyond a pause.
        tones.splice(forward ? -1 : 0, 1);
        return tones.length > 0;
      }
      const held = same === lines[0] && share >= HELD_RATIO;
      const line = held ? same : this.#best(lines, outer.line.tone, forward ? tones.length : 0);
      const lingers =
        !held && same && same.esn0 >= CLEAR_ESN0 && same.amplitude > LINGERING_RATIO * (line?.amplitude ?? 0);
      if (lingers && (!forward || outer.periods > 1)) {
        // A drawn-out end tone fills a part of this period, and the rest is its splatter.
        if (forward) outer.end += share * this.period;
        else outer.start -= share * this.period;
        return true;
      }
      if (!line) return true;
      if (held && (forward ? outer.periods > 1 : tones.length === 1)) return false;
      const found = held && outer.periods > 1 ? { start, end } : this.place(line, start, direction);
      const gap = forward ? found.start - start : end - found.end;
      if (outer.line.esn0 >= STRONG_ESN0 && gap > (MIN_PAUSE_PERIODS + share) * this.period) return true;
      if (end < earliest) return false;
      if (held) {
        outer.periods++;
        outer.start = Math.min(outer.start, found.start);
        outer.end = Math.max(outer.end, found.end);
      } else {
        tones.splice(forward ? tones.length : 0, 0, { start: found.start, end: found.end, line, lines, periods: 1 });
        const length = found.end - found.start;
        this.#learn(line, length < MAX_STEP_PERIODS * this.period - 1 ? length : this.period);
      }
    }
    return false;
  }

  /** The edges of a tone that is expected at `start`. */
  place(line: Line, start: number, direction: number): Stretch {
    const found = this.edges(start, start + this.period, line, direction);
    const length = Math.min(found.end - found.start, MAX_STEP_PERIODS * this.period);
    return direction > 0
      ? { start: found.start, end: found.start + length }
      : { start: found.end - length, end: found.end };
  }

  #best(lines: readonly Line[], neighbour: number, index: number): Line | undefined {
    let best: Line | undefined;
    const raised = Math.min(this.#meanEsn0 * TONE_THRESHOLD_POWER_RATIO, MAX_TONE_THRESHOLD_ESN0);
    let threshold = Math.max(raised, MIN_TONE_ESN0);
    for (const line of lines) {
      const esn0 = line.tone === neighbour ? 0 : this.esn0For(line);
      if (esn0 < threshold || this.echoes.isEcho(line, index)) continue;
      if (esn0 >= CLEAR_ESN0) return line;
      best = line;
      threshold = esn0;
    }
    return best;
  }

  /** Walking forward, a tone's start is held to the end of the last; walking back, its end to the start of the next. */
  #edgePenalties(esn0: number, direction: number): EdgePenalties {
    const unit = 0.5 / Math.min(esn0, MAX_WEIGHT_ESN0);
    const joint = unit / JOINT_SD ** 2;
    return { start: direction > 0 ? joint : 0, end: direction < 0 ? joint : 0, length: unit / LENGTH_SD ** 2 };
  }

  #tuneTo(line: Line): void {
    const hz = this.bank.tonesHz[line.tone];
    const esn0 = Math.min(line.esn0, MAX_WEIGHT_ESN0);
    // The weakest lines may be noise, and their frequencies are worse than the bound allows for.
    const weight = (Math.max(1 - MIN_TONE_ESN0 / esn0, 0) * (hz / frequencySdHz(esn0, this.bank.toneMs))) ** 2;
    this.#tuningWeight += weight;
    this.tuning += ((line.hz / hz - this.tuning) * weight) / this.#tuningWeight;
  }

  #learn(line: Line, length: number): void {
    this.#tuneTo(line);
    const lengthWeight = Math.min(line.esn0, MAX_WEIGHT_ESN0) ** 2 / MAX_WEIGHT_ESN0;
    this.#periodWeight += lengthWeight;
    this.period += ((length - this.period) * lengthWeight) / this.#periodWeight;
    const reach = MAX_TRACKED_PERIOD_ERROR * this.nominalPeriod;
    this.period = Math.min(Math.max(this.period, this.nominalPeriod - reach), this.nominalPeriod + reach);
    this.#meanEsn0 += (line.esn0 - this.#meanEsn0) / this.tones.length;
    this.loudest = Math.max(this.loudest, line.amplitude);
  }
}
