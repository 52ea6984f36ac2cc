/**
 * Follows a run of tones outwards from one sighting. It counts time: each step looks at the one tone period that lies
 * next, and takes the best tone there. So a dip cannot split a tone, an echo cannot double it, and a quiet tone is
 * judged without regard to a loud one beside it. The edges that it then finds keep it in step with the sender, and the
 * frequencies tune it in. It is credulous, since judge.ts goes over the result.
 */
import type { Line, Sighting, Stiffness, Stretch, ToneScope } from "../dsp/tones/tones.js";
import { frozen } from "../frozen.js";
import { type Bank, FREQUENCY_TOLERANCE } from "./bank.js";
import { Echoes } from "./echoes.js";
import { MOST_TONES } from "./numbers.js";

/** Work that pauses before each costly step, giving the position up to which that step needs audio. */
export type Steps<Result> = Generator<number, Result, void>;

export interface Tone extends Stretch {
  line: Line;
  /** All that the spectrum held beside it. */
  lines: readonly Line[];
  periods: number;
}

/** From this strength a line is beyond doubt, and is taken at its own frequency and not the expected one. */
export const SOLID = 30;
/** From this strength, the edges of the tones next door spoil a look more than noise does. */
export const STRONG = 60;
/** A line below this share of the loudest tone's amplitude (-21 dB) is no part of the call. */
export const QUIETEST = 0.09;

export const LEAST_ANCHOR_STRENGTH = 8;
const LEAST_STRENGTH = 4.5;
/** A tone goes on if the next period has this share of its amplitude. With less, that is its echo or its end. */
const HELD = 0.6;
/** A tone that seems longer than this, in periods, is cut there: the next step will find the rest of it. */
const LONGEST_STEP = 1.25;
/** In periods. Tones with less between them are one run. */
export const SHORTEST_PAUSE = 0.35;
const TRIM = 0.12;
/** Noise may add this many tones to a chain. */
const SPARE_TONES = 4;
/** How far edges are expected to stray, in periods: where two tones meet, and in a tone's length. */
const JOINT_SPREAD = 0.07;
const LENGTH_SPREAD = 0.11;
/** A dip or an echo moves a strong tone's apparent edges, so no tone counts as surer than this. */
const SUREST_EDGES = 40;
const TUNING_SPREAD = 0.005;
const OUTWARDS = frozen([-1, 1]);

/** How far noise moves a measured frequency: the Cramér-Rao bound. */
export function frequencySpreadHz(strength: number, toneMs: number): number {
  return 390 / (toneMs * Math.sqrt(strength));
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
  #tuningWeight = 1 / TUNING_SPREAD ** 2;
  #meanStrength = 0;
  #periodWeight = SUREST_EDGES / 2;
  #carriers: readonly Line[] = [];

  constructor(scope: ToneScope, bank: Bank, nominalPeriod: number) {
    this.scope = scope;
    this.bank = bank;
    this.nominalPeriod = nominalPeriod;
    this.period = nominalPeriod;
  }

  /** False if this can be no call. It may not reach back before `earliest`. */
  *follow(sighting: Sighting, earliest: number): Steps<boolean> {
    if (!(yield* this.#anchor(sighting))) return false;
    for (const direction of OUTWARDS) {
      if (!(yield* this.#walk(direction, earliest))) return false;
    }
    this.echoes.cutTail();
    const { tones } = this;
    for (let index = 1; index < tones.length - 1; index++) {
      const length = tones[index + 1].start - tones[index - 1].end;
      if (length > Math.max((1 + HELD) * this.period, 1.45 * this.nominalPeriod))
        tones[index].periods = Math.max(tones[index].periods, 2);
    }
    return true;
  }

  /** Works out the tuning afresh, from the tones as they now stand. */
  retune(): void {
    this.tuning = 1;
    this.#tuningWeight = 1 / TUNING_SPREAD ** 2;
    for (const tone of this.tones) this.#tuneTo(tone.line);
  }

  /** The lines of a stretch, less any steady carriers. */
  look(start: number, end: number, strong: boolean): Line[] {
    const trim = strong ? TRIM * (end - start) : 0;
    const lines = this.scope.look(start + trim, end - trim, this.tuning);
    if (!this.#carriers.length) return lines;
    return lines.filter((line) => !this.#carriers.some((carrier) => this.#isSame(carrier, line)));
  }

  /** How strongly a line speaks for its tone. */
  evidence(line: Line): number {
    if (line.amplitude < QUIETEST * this.loudest) return 0;
    if (line.strength < SOLID) return line.expectedStrength;
    return this.#isInTolerance(line) ? line.strength : 0;
  }

  #isInTolerance(line: Line): boolean {
    const hz = this.bank.tonesHz[line.tone];
    return Math.abs(line.hz - hz) <= FREQUENCY_TOLERANCE * hz + 2 * frequencySpreadHz(line.strength, this.bank.toneMs);
  }

  #isSame(a: Line, b: Line): boolean {
    return Math.abs(a.hz - b.hz) * this.bank.toneMs < 500 && b.amplitude < 1.5 * a.amplitude;
  }

  *#anchor(sighting: Sighting): Steps<boolean> {
    const { start, hz, tone } = sighting;
    yield start + 1.5 * this.period;
    const found = this.scope.edges(start, start + this.period, hz, this.#stiffness(SUREST_EDGES / 2, 0));
    // A drawn-out tone says nothing of the timing. It will be reached from the tone beside it.
    if (found.end - found.start > 1.4 * this.period) return false;
    const lines = this.look(found.start, found.end, false);
    const line = lines.find((candidate) => candidate.tone === tone);
    if (!line || line.strength < LEAST_ANCHOR_STRENGTH || !this.#isInTolerance(line)) return false;
    const others = lines.filter((other) => other !== line && other.strength >= SOLID / 2);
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
      const lines = this.look(start, end, outer.line.strength >= STRONG);
      const same = lines.find((line) => line.tone === outer.line.tone && this.evidence(line) >= LEAST_STRENGTH);
      const share = same ? same.amplitude / outer.line.amplitude : 0;
      if (same && same.strength >= SOLID && share > 1 / HELD && outer.periods === 1) {
        // What was taken for a tone was only the edge of one that lies beyond a pause.
        tones.splice(forward ? -1 : 0, 1);
        return tones.length > 0;
      }
      const held = same === lines[0] && share >= HELD;
      const line = held ? same : this.#best(lines, outer.line.tone, forward ? tones.length : 0);
      const lingers = !held && same && same.strength >= SOLID && same.amplitude > 2 * (line?.amplitude ?? 0);
      if (lingers && (!forward || outer.periods > 1)) {
        // A drawn-out end tone fills a part of this period, and the rest is its splatter.
        if (forward) outer.end += share * this.period;
        else outer.start -= share * this.period;
        return true;
      }
      if (!line) return true;
      if (held && (forward ? outer.periods > 1 : tones.length === 1)) return false;
      const found = held && outer.periods > 1 ? { start, end } : this.#place(line, start, direction);
      const gap = forward ? found.start - start : end - found.end;
      if (outer.line.strength >= STRONG && gap > (SHORTEST_PAUSE + share) * this.period) return true;
      if (end < earliest) return false;
      if (held) {
        outer.periods++;
        outer.start = Math.min(outer.start, found.start);
        outer.end = Math.max(outer.end, found.end);
      } else {
        tones.splice(forward ? tones.length : 0, 0, { start: found.start, end: found.end, line, lines, periods: 1 });
        const length = found.end - found.start;
        this.#learn(line, length < LONGEST_STEP * this.period - 1 ? length : this.period);
      }
    }
    return false;
  }

  /** The edges of a tone that is expected at `start`. */
  #place(line: Line, start: number, direction: number): Stretch {
    const found = this.scope.edges(start, start + this.period, line.hz, this.#stiffness(line.strength, direction));
    const length = Math.min(found.end - found.start, LONGEST_STEP * this.period);
    return direction > 0
      ? { start: found.start, end: found.start + length }
      : { start: found.end - length, end: found.end };
  }

  #best(lines: readonly Line[], neighbour: number, index: number): Line | undefined {
    let best: Line | undefined;
    // The stronger the call, the less need to believe what may be noise.
    let bestEvidence = Math.min(Math.max(this.#meanStrength / 4, LEAST_STRENGTH), SOLID / 3);
    for (const line of lines) {
      const evidence = line.tone === neighbour ? 0 : this.evidence(line);
      if (evidence < bestEvidence || this.echoes.isEcho(line, index)) continue;
      if (evidence >= SOLID) return line;
      best = line;
      bestEvidence = evidence;
    }
    return best;
  }

  /** Walking forward, a tone's start is held to the end of the last; walking back, its end to the start of the next. */
  #stiffness(strength: number, direction: number): Stiffness {
    const unit = 0.5 / Math.min(strength, SUREST_EDGES);
    const joint = unit / JOINT_SPREAD ** 2;
    return { start: direction > 0 ? joint : 0, end: direction < 0 ? joint : 0, length: unit / LENGTH_SPREAD ** 2 };
  }

  #tuneTo(line: Line): void {
    const hz = this.bank.tonesHz[line.tone];
    const strength = Math.min(line.strength, SUREST_EDGES);
    // The weakest lines may be noise, and their frequencies are worse than the bound allows for.
    const weight =
      (Math.max(1 - LEAST_STRENGTH / strength, 0) * (hz / frequencySpreadHz(strength, this.bank.toneMs))) ** 2;
    this.#tuningWeight += weight;
    this.tuning += ((line.hz / hz - this.tuning) * weight) / this.#tuningWeight;
  }

  #learn(line: Line, length: number): void {
    this.#tuneTo(line);
    const lengthWeight = Math.min(line.strength, SUREST_EDGES) ** 2 / SUREST_EDGES;
    this.#periodWeight += lengthWeight;
    this.period += ((length - this.period) * lengthWeight) / this.#periodWeight;
    this.period = Math.min(Math.max(this.period, 0.65 * this.nominalPeriod), 1.35 * this.nominalPeriod);
    this.#meanStrength += (line.strength - this.#meanStrength) / this.tones.length;
    this.loudest = Math.max(this.loudest, line.amplitude);
  }
}
