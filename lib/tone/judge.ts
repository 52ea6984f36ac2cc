/**
 * Decides whether a chain of tones is a call. A call has no check digit, so all the safety lies here.
 *
 * With the timing and tuning of the whole chain known, each tone period is looked at again, and so are two more on
 * either side. The odds are then added up for every way of being wrong: another tone in any place, an end tone that is
 * only noise, and a further tone that was missed. A call that leaves too much doubt is dropped.
 *
 * Those odds suppose tones in noise. Speech, data and stray tones are kept out by other means: little else may sound
 * with a tone, no other tone may adjoin the call, and a call may be odd in only so many ways at once.
 */
import type { Line, Stretch } from "../dsp/tones.js";
import { type Chain, frequencySpreadHz, QUIETEST, SOLID, STRONG, type Steps, type Tone } from "./chain.js";
import { FEWEST_TONES, MOST_TONES, USUAL_DIGITS } from "./numbers.js";
import { type Timing, timeTones } from "./timing.js";

/** An unbroken run of tones that has passed. */
export interface Burst extends Stretch {
  readonly tones: readonly Tone[];
  /** In samples. */
  readonly period: number;
  /** Whether more tones lie beyond a pause of one period. The burst then stands only if they are a burst too. */
  readonly preceded: boolean;
  readonly followed: boolean;
}

/** The odds of being wrong that are put up with. Most calls are far surer, so the share that is wrong is much lower. */
const MOST_DOUBT = 0.04;
/** The natural logarithm of the odds against noise alone. */
const LEAST_SURPRISE = 24;
/** In a weaker call than this, a tone too often fades out of sight altogether. */
const LEAST_LEVEL = 11.5;
/** The chance that a tone is much quieter than the rest, and of any count of tones against five. */
const QUIET_TONE_CHANCE = 0.005;
const OTHER_COUNT_CHANCE = 0.2;
const PAUSE_CHANCE = 0.05;
/** Noise alone makes a line this strong anywhere in the band in about one look of 2,000, and on a tone that. */
const STRAY = 14;
const STRAY_ON_TONE = 10;
/** Below this lie hum, sub-audible tones and the pitch of voices. */
const LOWEST_STRAY_HZ = 380;
const RARE_TONE_CHANCE = 0.01;

/** What a look at one tone period showed. */
interface Verdict {
  /** The odds of any tone against noise alone, and of the best one. */
  readonly odds: number;
  readonly bestOdds: number;
  readonly best: Line | undefined;
  /** The loudest line that is not the best, and that the call does not explain. */
  readonly stray: Line | undefined;
  readonly lines: readonly Line[];
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}

function countChance(count: number): number {
  return count === USUAL_DIGITS ? 1 : OTHER_COUNT_CHANCE;
}

/** The likelihood of a strength given a tone of about that `level` (Rice's law) or a quieter one, over that of noise. */
function toneOdds(strength: number, level: number): number {
  const heard = Math.min(strength, STRONG);
  const expected = Math.min(level, STRONG);
  const product = 2 * Math.sqrt(heard * expected);
  const quiet = Math.min(level, 1000) / 4;
  return (
    Math.exp(product - expected) / Math.sqrt(1 + 2 * Math.PI * product) +
    (QUIET_TONE_CHANCE * Math.exp((heard * quiet) / (1 + quiet))) / (1 + quiet)
  );
}

export class Judge {
  readonly #chain: Chain;
  /** The strength and the amplitude of a middling tone. */
  #level: number;
  readonly #amplitude: number;
  readonly #strong: boolean;
  #doubt = 0;
  #surprise = 0;
  #crowded = 0;

  constructor(chain: Chain) {
    this.#chain = chain;
    this.#level = median(chain.tones.map((tone) => tone.line.strength));
    this.#amplitude = median(chain.tones.map((tone) => tone.line.amplitude));
    this.#strong = this.#level >= STRONG;
  }

  *decide(): Steps<Burst | undefined> {
    const { tones, nominalPeriod } = this.#chain;
    if (!this.#trim()) return undefined;
    const timing = timeTones(tones, nominalPeriod, this.#strong);
    const { joints, period, longFirst, longLast } = timing;
    for (let index = 0; index < tones.length; index++) {
      if (!(yield* this.#confirm(index, joints[index], joints[index + 1]))) return undefined;
    }
    if (!this.#strong) this.#level = tones.reduce((sum, tone) => sum + tone.line.strength - 1, 0) / tones.length;
    if (this.#level < LEAST_LEVEL || this.#surprise < LEAST_SURPRISE) return undefined;

    const start = longFirst ? tones[0].start : joints[0];
    const end = longLast ? tones[tones.length - 1].end : joints[tones.length];
    const preceded = yield* this.#lookBeyond(start, -period);
    if (preceded === undefined) return undefined;
    const followed = yield* this.#lookBeyond(end, period);
    if (followed === undefined || this.#doubt > MOST_DOUBT) return undefined;
    if (this.#oddities(timing) > Math.min(tones.length - 3, 3)) return undefined;
    return { tones, start, end, period, preceded, followed };
  }

  /** Drops end tones that are likelier to be noise. False if what is left has no call's count of tones. */
  #trim(): boolean {
    const tones = this.#chain.tones;
    while (tones.length >= FEWEST_TONES) {
      const first = this.#odds(tones[0].line);
      const last = this.#odds(tones[tones.length - 1].line);
      if (Math.min(first, last) * countChance(tones.length) > countChance(tones.length - 1)) break;
      tones.splice(first < last ? 0 : -1, 1);
    }
    return tones.length >= FEWEST_TONES && tones.length <= MOST_TONES;
  }

  #odds(line: Line): number {
    const evidence = this.#chain.evidence(line);
    return evidence && this.#chain.bank.chances[line.tone] * toneOdds(evidence, this.#level);
  }

  /** Weighs the lines in the place of tone `index`. The tones `before` and `after` it may spill in, and do not count. */
  #weigh(lines: readonly Line[], index: number, before: number | undefined, after: number | undefined): Verdict {
    let odds = 0;
    let bestOdds = 0;
    let best: Line | undefined;
    const others = lines.filter((line) => line.tone !== before && line.tone !== after && !this.#chain.isEcho(line, index));
    for (const line of others) {
      // Beside a solid tone, a far quieter line is a harmonic or the like, however strong.
      if (best && best.strength >= SOLID && line.amplitude < 0.7 * best.amplitude) continue;
      const lineOdds = this.#odds(line);
      odds += lineOdds;
      if (lineOdds <= bestOdds) continue;
      best = line;
      bestOdds = lineOdds;
    }
    let stray: Line | undefined;
    for (const line of others) {
      if (line === best || line.strength < STRAY || line.hz < LOWEST_STRAY_HZ) continue;
      if (!stray || line.amplitude > stray.amplitude) stray = line;
    }
    return { odds, bestOdds, best, stray, lines };
  }

  /** Looks at a tone again, and adds up what it leaves in doubt. False if that settles the matter. */
  *#confirm(index: number, start: number, end: number): Steps<boolean> {
    const chain = this.#chain;
    const { tones } = chain;
    const tone = tones[index];
    const outermost = index === 0 || index === tones.length - 1;
    const periods = outermost ? 1 : tone.periods;
    if (periods > 2) return false;
    for (let part = 0; part < periods; part++) {
      const from = start + (part * (end - start)) / periods;
      yield end;
      if (from < chain.scope.oldest) return false;
      const lines = chain.look(from, from + (end - start) / periods, this.#strong);
      const { odds, bestOdds, best, stray } = this.#weigh(lines, index, tones[index - 1]?.line.tone, tones[index + 1]?.line.tone);
      if (!best || (part > 0 && best.tone !== tone.line.tone)) return false;
      tone.line = best;
      tone.lines = lines;
      const absence = outermost ? countChance(tones.length - 1) / countChance(tones.length) : PAUSE_CHANCE;
      this.#doubt += (odds - bestOdds + absence) / bestOdds;
      this.#surprise += Math.log(bestOdds);
      if (stray && stray.amplitude > 0.6 * best.amplitude) this.#crowded += outermost ? 2 : 1;
      if (this.#doubt > MOST_DOUBT || this.#crowded > 1) return false;
    }
    return true;
  }

  /** Looks at two periods outside one end. Says whether the second holds a tone, or undefined if the call cannot stand. */
  *#lookBeyond(edge: number, step: number): Steps<boolean | undefined> {
    const chain = this.#chain;
    const { tones } = chain;
    const outer = tones[step > 0 ? tones.length - 1 : 0];
    const verdicts: Verdict[] = [];
    for (let away = 0; away < 2; away++) {
      const start = Math.min(edge + away * step, edge + (away + 1) * step);
      yield start + Math.abs(step);
      if (start < chain.scope.oldest) return outer.periods > 2 ? false : undefined;
      let lines = chain.look(start, start + Math.abs(step), this.#strong);
      // The end tone's own echo dies away, so the same tone as loud again beyond the pause is a new one.
      if (away) lines = lines.filter((line) => line.tone !== outer.line.tone || line.amplitude > 0.6 * outer.line.amplitude);
      verdicts.push(this.#weigh(lines, step > 0 ? tones.length + away : 0, away ? undefined : outer.line.tone, undefined));
    }
    const [near, far] = verdicts;
    const beyond = far.best && chain.evidence(far.best) >= STRAY_ON_TONE && this.#matters(far.best) ? far.best : undefined;
    const spills = beyond && near.best?.tone === beyond.tone && near.best.amplitude < 0.6 * beyond.amplitude;
    const missed = spills ? near.odds - near.bestOdds : near.odds;
    this.#doubt += missed * (beyond ? 1 / PAUSE_CHANCE : countChance(tones.length + 1) / countChance(tones.length));
    if (this.#matters(near.stray) || this.#matters(far.stray)) return undefined;
    return beyond !== undefined;
  }

  /** Whether a line is loud enough to have been meant as a tone. */
  #matters(line: Line | undefined): boolean {
    return line !== undefined && line.amplitude > Math.max(0.16 * this.#amplitude, QUIETEST * this.#chain.loudest);
  }

  /** Counts the ways in which the call differs from what a radio's encoder sends. Any one is allowed. */
  #oddities(timing: Timing): number {
    const { tones, bank, tuning } = this.#chain;
    const { joints, period } = timing;
    let scattered = false;
    let uneven = false;
    let rare = false;
    for (let index = 0; index < tones.length; index++) {
      const { line, periods } = tones[index];
      const hz = bank.tonesHz[line.tone];
      const length = (joints[index + 1] - joints[index]) / period;
      scattered ||= Math.abs(line.hz - tuning * hz) > 0.004 * hz + 3 * frequencySpreadHz(line.strength, bank.toneMs);
      uneven ||= periods === 1 && Math.abs(length - 1) > 0.15;
      rare ||= bank.chances[line.tone] < RARE_TONE_CHANCE;
    }
    return [scattered, uneven, rare, timing.longFirst, timing.longLast, this.#crowded > 0].filter(Boolean).length;
  }
}
