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
import type { Line, Stretch } from "../dsp/tones/tones.js";
import {
  type Chain,
  LEAST_ANCHOR_STRENGTH,
  QUIETEST,
  SHORTEST_PAUSE,
  SOLID,
  STRONG,
  type Steps,
  type Tone,
} from "./chain.js";
import { errorCost, isLikeCall } from "./likeness.js";
import { FEWEST_TONES, MOST_TONES, type Network } from "./numbers.js";
import { periodsOnGrid, type Timing, timeByEdges, timeByGrid } from "./timing.js";
import { CERTAIN_ODDS, lineOdds, type Verdict, weigh } from "./verdict.js";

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
const MOST_DOUBT = 0.025;
/** Below this level most calls are doubtful, so with each unit less, only this share of the doubt is put up with. */
const TRUSTED_LEVEL = 16;
const DOUBT_TAPER = 0.625;
/** A solid call loses no tone to noise, so its doubt is only of a far quieter one, and more can be borne. */
const MOST_SOLID_DOUBT = 0.08;
/** The natural logarithm of the odds against noise alone. */
const LEAST_SURPRISE = 24;
/** In a weaker call than this, a tone too often fades out of sight altogether. */
const LEAST_LEVEL = 11;
/** Tones whose strengths add up to less at the first look are not worth a second. */
const LEAST_PROMISE = 45;
/**
 * A weak call is taken to have the network's count of tones. Nothing else would let it be heard so deep in the noise,
 * where a faded end tone and no tone look alike. Any other count needs this level.
 */
const ANY_COUNT_LEVEL = 24;
/** The chance of another count against the network's, below that level and from it on. */
const WEAK_OTHER_COUNT_CHANCE = 0.07;
const OTHER_COUNT_CHANCE = 0.3;
/** The chance of a pause in any place that leaves enough tones on both sides. */
const PAUSE_CHANCE = 0.05;
/** The odds at which a tone is believed in beyond a pause. */
const TONE_BEYOND_ODDS = 50;
/** Outside the call, a line with this share of a tone's amplitude counts as a tone: next to it, and one place on. */
const NEAR_SHARE = 0.16;
const FAR_SHARE = 0.35;
/** A second look may add a tone or take one away, and that moves the grid for a third. */
const MOST_ROUNDS = 3;
/** Noise seldom adds this many tones to either end of a chain. */
const MOST_TRIMMED = 6;
const SURE_END_ODDS = 1e4;

/** One more look at every tone, and at the period outside each end. */
interface Round {
  readonly timing: Timing;
  readonly before: Margin;
  readonly after: Margin;
  readonly doubt: number;
  readonly surprise: number;
  readonly crowded: number;
}

interface Margin extends Stretch {
  readonly verdict: Verdict;
}

interface Ending {
  /** Whether more tones lie beyond a pause. */
  readonly paused: boolean;
  /** The odds that a tone of the call was missed here. */
  readonly doubt: number;
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1] ?? 0;
}

/** A strong tone that the first look found all but alone needs no second. */
function isPlain({ line, lines, periods }: Tone): boolean {
  if (periods > 1 || line !== lines[0] || line.strength < STRONG) return false;
  return lines.length === 1 || lines[1].amplitude < 0.25 * line.amplitude;
}

export class Judge {
  readonly #chain: Chain;
  readonly #usualCount: number | undefined;
  /** The strength and the amplitude of a middling tone. */
  #level: number;
  readonly #amplitude: number;
  readonly #strong: boolean;

  constructor(chain: Chain, network: Network) {
    this.#chain = chain;
    this.#usualCount = network.statusTones ? undefined : network.digits;
    const likely = chain.tones.filter(({ line }) => line.strength >= LEAST_ANCHOR_STRENGTH);
    this.#level = Math.max(median(likely.map(({ line }) => line.strength)), LEAST_LEVEL);
    this.#amplitude = median(likely.map(({ line }) => line.amplitude));
    this.#strong = this.#level >= STRONG;
  }

  *decide(): Steps<Burst | undefined> {
    const { tones } = this.#chain;
    if (tones.reduce((sum, tone) => sum + tone.line.strength, 0) < LEAST_PROMISE) return undefined;
    yield 0;
    this.#trim();
    for (let left = MOST_ROUNDS; left > 0 && tones.length >= FEWEST_TONES - 1; left--) {
      const round = yield* this.#lookAgain();
      if (!round) return undefined;
      yield 0;
      const changed = this.#extend(round.before, 0) || this.#extend(round.after, tones.length) || this.#trim();
      if (!changed) return yield* this.#conclude(round);
    }
    return undefined;
  }

  *#lookAgain(): Steps<Round | undefined> {
    const chain = this.#chain;
    const { tones } = chain;
    chain.retune();
    yield tones[tones.length - 1].end + chain.period;
    const timing = this.#strong ? timeByEdges(chain) : timeByGrid(chain);
    const { joints, period } = timing;
    let doubt = 0;
    let surprise = 0;
    let crowded = 0;
    for (let index = 0; index < tones.length; index++) {
      const tone = tones[index];
      const periods = periodsOnGrid(tones, index);
      const length = (joints[index + 1] - joints[index]) / periods;
      if (periods > 2 || joints[index] < chain.scope.oldest + period) return undefined;
      const plain = this.#strong && isPlain(tone) && !chain.echoes.isEcho(tone.line, index);
      if (plain) surprise = CERTAIN_ODDS;
      for (let part = 0; !plain && part < periods; part++) {
        yield joints[index + 1];
        tone.lines = chain.look(joints[index] + part * length, joints[index] + (part + 1) * length, this.#strong);
        const { odds, bestOdds, best, stray } = weigh(chain, tone.lines, index, this.#level);
        if (part > 0 && best?.tone !== tone.line.tone) return undefined;
        tone.line = best ?? { ...tone.line, strength: 0, expectedStrength: 0 };
        doubt += (odds - bestOdds + this.#absenceChance(index)) / bestOdds;
        surprise += Math.log(bestOdds);
        if (stray && stray.amplitude > 0.6 * tone.line.amplitude) crowded += index && index < tones.length - 1 ? 1 : 2;
      }
      if (crowded > 1) return undefined;
      if (index > 0 || !timing.longFirst) tone.start = joints[index];
      if (index < tones.length - 1 || !timing.longLast) tone.end = joints[index + 1];
    }
    if (!this.#strong) this.#level = tones.reduce((sum, tone) => sum + tone.line.strength - 1, 0) / tones.length;
    if (this.#level < LEAST_LEVEL / 2) return undefined;
    const before = yield* this.#lookOutside(tones[0].start - period, period, -1);
    const after = yield* this.#lookOutside(tones[tones.length - 1].end, period, tones.length);
    return { timing, before, after, doubt, surprise, crowded };
  }

  /** Looks at a place outside the call. What has left the history, before a long first tone, counts as silence. */
  *#lookOutside(start: number, period: number, index: number): Steps<Margin> {
    const chain = this.#chain;
    yield start + period;
    let lines = start < chain.scope.oldest ? [] : chain.look(start, start + period, this.#strong);
    // The end tone's own echo dies away, so the same tone as loud again beyond a pause is a new one.
    const { line: outer, periods } = chain.tones[index < 0 ? 0 : chain.tones.length - 1];
    lines = lines.filter((line) => line.tone !== outer.tone || (periods < 3 && line.amplitude > 0.6 * outer.amplitude));
    return { start, end: start + period, verdict: weigh(chain, lines, index, this.#level) };
  }

  /** Adds a tone that the first look passed over, if it is likelier than noise. */
  #extend({ start, end, verdict }: Margin, index: number): boolean {
    if (this.#strong || !verdict.best || verdict.bestOdds * this.#furtherChance() < 1) return false;
    this.#chain.tones.splice(index, 0, { start, end, line: verdict.best, lines: [], periods: 1 });
    return true;
  }

  /** Keeps the stretch of tones that is likeliest to be the call, and says whether any had to go. */
  #trim(): boolean {
    const chain = this.#chain;
    const { tones } = chain;
    const leastOdds = Math.min(
      lineOdds(chain, tones[0].line, this.#level),
      lineOdds(chain, tones[tones.length - 1].line, this.#level),
    );
    if (leastOdds > SURE_END_ODDS) return false;
    const sums = [0];
    for (const { line } of tones) {
      sums.push(sums[sums.length - 1] + Math.log(Math.max(lineOdds(chain, line, this.#level), PAUSE_CHANCE / 100)));
    }
    const otherCountScore = Math.log(this.#countChance(0));
    let best = { from: 0, to: tones.length, score: Number.NEGATIVE_INFINITY };
    for (let from = 0; from < MOST_TRIMMED; from++) {
      for (let to = tones.length; to > tones.length - MOST_TRIMMED && to - from >= FEWEST_TONES - 1; to--) {
        const score = sums[to] - sums[from] + (to - from === this.#usualCount ? 0 : otherCountScore);
        if (score > best.score) best = { from, to, score };
      }
    }
    return tones.splice(best.to).length + tones.splice(0, best.from).length > 0;
  }

  *#conclude(round: Round): Steps<Burst | undefined> {
    const { tones } = this.#chain;
    const { before, after, timing } = round;
    if (tones.length < FEWEST_TONES || tones.length > MOST_TONES) return undefined;
    if (tones.length !== this.#usualCount && this.#level < ANY_COUNT_LEVEL) return undefined;
    const surprise = round.surprise - errorCost(this.#chain, timing);
    const taper = DOUBT_TAPER ** Math.max(TRUSTED_LEVEL - this.#level, 0);
    const mostDoubt = this.#level >= SOLID ? MOST_SOLID_DOUBT : MOST_DOUBT * taper;
    if (round.doubt > mostDoubt || surprise < LEAST_SURPRISE || this.#level < LEAST_LEVEL) return undefined;
    yield 0;
    if (!isLikeCall(this.#chain, timing, this.#level, round.crowded > 0)) return undefined;
    const { period } = timing;
    const front = yield* this.#lookBeyond(before, -period);
    const back = front && (yield* this.#lookBeyond(after, period));
    if (!front || !back || round.doubt + front.doubt + back.doubt > mostDoubt) return undefined;
    return { tones, start: before.end, end: after.start, period, preceded: front.paused, followed: back.paused };
  }

  /** Judges the place next to an end, with the one a `step` further out. Undefined if a stray tone adjoins the call. */
  *#lookBeyond(margin: Margin, step: number): Steps<Ending | undefined> {
    const period = Math.abs(step);
    const index = step < 0 ? -1 : this.#chain.tones.length;
    const far = (yield* this.#lookOutside(margin.start + step, period, index + Math.sign(step))).verdict;
    const paused = far.bestOdds >= TONE_BEYOND_ODDS && this.#isLoud(far.best, NEAR_SHARE);
    if (!paused && this.#isLoud(far.stray, FAR_SHARE)) return undefined;
    let near = margin.verdict;
    if (paused && this.#strong && (near.odds > MOST_DOUBT / 4 || near.stray)) {
      // The tones beyond reach into this period, so only the part that any pause takes up is looked at.
      const length = SHORTEST_PAUSE * period;
      near = (yield* this.#lookOutside(step < 0 ? margin.end - length : margin.start, length, index)).verdict;
    }
    if (this.#isLoud(near.stray, NEAR_SHARE)) return undefined;
    return { paused, doubt: paused ? near.odds : near.odds * this.#furtherChance() };
  }

  #isLoud(line: Line | undefined, share: number): boolean {
    return line !== undefined && line.amplitude > Math.max(share * this.#amplitude, QUIETEST * this.#chain.loudest);
  }

  #countChance(count: number): number {
    if (count === this.#usualCount) return 1;
    return this.#level < ANY_COUNT_LEVEL ? WEAK_OTHER_COUNT_CHANCE : OTHER_COUNT_CHANCE;
  }

  /** The chance, against that of the call as it stands, that it has one more tone. */
  #furtherChance(): number {
    const count = this.#chain.tones.length;
    return this.#countChance(count + 1) / this.#countChance(count);
  }

  /** The chance, against that of the call as it stands, that there is no tone in this place. */
  #absenceChance(index: number): number {
    const count = this.#chain.tones.length;
    const shorterSide = Math.min(index, count - 1 - index);
    if (!shorterSide) return this.#countChance(count - 1) / this.#countChance(count);
    return shorterSide >= FEWEST_TONES ? PAUSE_CHANCE : PAUSE_CHANCE / 10;
  }
}
