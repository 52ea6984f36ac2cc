/**
 * Decides whether a chain of tones is a call. A call has no check digit, so all the safety lies here.
 *
 * With the timing and tuning of the whole chain known, each tone period is looked at again, and so are two more on
 * either side. The odds are then added up for every way of being wrong: another tone in any place, an end tone that is
 * only noise, and a further tone that was missed. Their sum bounds the error probability.
 *
 * Those odds suppose tones in noise. Speech, data and stray tones are kept out by other means: little else may sound
 * with a tone, no other tone may adjoin the call, and a call may be odd in only so many ways at once.
 */
import type { Line, Stretch } from "../dsp/tones/tones.js";
import type { Chain, Steps, Tone } from "./chain.js";
import { isLikeCall, penaltyNats } from "./likeness.js";
import { FEWEST_TONES, MOST_TONES, type Network } from "./numbers.js";
import { lineOdds, type PeriodOdds, weigh } from "./odds.js";
import { findStatus } from "./status.js";
import { periodsOnGrid, type Timing, timeByEdges, timeByGrid } from "./timing.js";
import {
  ADJOINING_RATIO,
  ALONE_RATIO,
  ANY_COUNT_ESN0,
  BEYOND_RATIO,
  BLURRED_PAUSE_ODDS,
  CLEAR_ESN0,
  CROWDING_RATIO,
  ERROR_PROBABILITY_TAPER,
  HELD_RATIO,
  MAX_CLEAR_ERROR_PROBABILITY,
  MAX_CROWDED_TONES,
  MAX_ERROR_PROBABILITY,
  MAX_ROUNDS,
  MAX_TRIMMED_TONES,
  MIN_ANCHOR_ESN0,
  MIN_CALL_LLR_NATS,
  MIN_MEAN_ESN0,
  MIN_PAUSE_PERIODS,
  MIN_TONE_RATIO,
  MIN_TOTAL_ESN0,
  MIN_TRIMMING_ODDS,
  MIN_UNTRIMMED_MEAN_ESN0,
  MISPLACED_PAUSE_PRIOR,
  OTHER_COUNT_PRIOR,
  PAUSE_PRIOR,
  STRONG_ESN0,
  SURE_END_ODDS,
  TAPER_FROM_ESN0,
  TONE_BEYOND_ODDS,
  WEAK_OTHER_COUNT_PRIOR,
} from "./tuning.js";

/** An unbroken run of tones that has passed. */
export interface Burst extends Stretch {
  readonly tones: readonly Tone[];
  /** In samples. */
  readonly period: number;
  /** Whether more tones lie beyond a pause of one period. The burst then stands only if they are a burst too. */
  readonly preceded: boolean;
  readonly followed: boolean;
  /** The status tones beyond a pause, if any. */
  readonly status: readonly Tone[];
  /** Whether it would be too unsure to report, were any count of tones as likely as the network's. */
  readonly countAssumed: boolean;
}

/** One more look at every tone, and at the period outside each end. */
interface Round {
  readonly timing: Timing;
  readonly before: Flank;
  readonly after: Flank;
  readonly errorProbability: number;
  readonly llr: number;
  readonly crowded: number;
}

interface Flank extends Stretch {
  readonly weighed: PeriodOdds;
}

interface Ending {
  /** Whether more tones lie beyond a pause. */
  readonly paused: boolean;
  /** That a tone of the call was missed here. */
  readonly errorProbability: number;
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1] ?? 0;
}

/** A strong tone that the first look found all but alone needs no second. */
function isPlain({ line, lines, periods }: Tone): boolean {
  if (periods > 1 || line !== lines[0] || line.esn0 < STRONG_ESN0) return false;
  return lines.length === 1 || lines[1].amplitude < ALONE_RATIO * line.amplitude;
}

export class Judge {
  readonly #chain: Chain;
  readonly #usualCount: number | undefined;
  /** The Es/N0 and the amplitude of a middling tone. */
  #meanEsn0: number;
  readonly #amplitude: number;
  readonly #strong: boolean;

  constructor(chain: Chain, network: Network) {
    this.#chain = chain;
    this.#usualCount = network.statusTones ? undefined : network.digits;
    const likely = chain.tones.filter(({ line }) => line.esn0 >= MIN_ANCHOR_ESN0);
    this.#meanEsn0 = Math.max(median(likely.map(({ line }) => line.esn0)), MIN_MEAN_ESN0);
    this.#amplitude = median(likely.map(({ line }) => line.amplitude));
    this.#strong = this.#meanEsn0 >= STRONG_ESN0;
  }

  *decide(): Steps<Burst | undefined> {
    const { tones } = this.#chain;
    if (tones.reduce((sum, tone) => sum + tone.line.esn0, 0) < MIN_TOTAL_ESN0) return undefined;
    yield 0;
    this.#trim();
    for (let left = MAX_ROUNDS; left > 0 && tones.length >= FEWEST_TONES - 1; left--) {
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
    let errorProbability = 0;
    let llr = 0;
    let crowded = 0;
    for (let index = 0; index < tones.length; index++) {
      const tone = tones[index];
      const periods = periodsOnGrid(tones, index);
      const length = (joints[index + 1] - joints[index]) / periods;
      if (periods > 2 || joints[index] < chain.scope.oldest + period) return undefined;
      const plain = this.#strong && isPlain(tone) && !chain.echoes.isEcho(tone.line, index);
      if (plain) llr = Number.POSITIVE_INFINITY;
      for (let part = 0; !plain && part < periods; part++) {
        yield joints[index + 1];
        tone.lines = chain.look(joints[index] + part * length, joints[index] + (part + 1) * length, this.#strong);
        const { odds, bestOdds, best, stray } = weigh(chain, tone.lines, index, this.#meanEsn0);
        if (part > 0 && best?.tone !== tone.line.tone) return undefined;
        tone.line = best ?? { ...tone.line, esn0: 0, onToneEsn0: 0 };
        errorProbability += (odds - bestOdds + this.#absencePrior(index)) / bestOdds;
        llr += Math.log(bestOdds);
        if (!stray || stray.amplitude <= CROWDING_RATIO * tone.line.amplitude) continue;
        crowded += index > 0 && index < tones.length - 1 ? 1 : Number.POSITIVE_INFINITY;
      }
      if (crowded > MAX_CROWDED_TONES) return undefined;
      if (index > 0 || !timing.longFirst) tone.start = joints[index];
      if (index < tones.length - 1 || !timing.longLast) tone.end = joints[index + 1];
    }
    if (!this.#strong) this.#meanEsn0 = tones.reduce((sum, tone) => sum + tone.line.esn0 - 1, 0) / tones.length;
    if (this.#meanEsn0 < MIN_UNTRIMMED_MEAN_ESN0) return undefined;
    const before = yield* this.#lookOutside(tones[0].start - period, period, -1);
    const after = yield* this.#lookOutside(tones[tones.length - 1].end, period, tones.length);
    return { timing, before, after, errorProbability, llr, crowded };
  }

  /** Looks at a place outside the call. What has left the history, before a long first tone, counts as silence. */
  *#lookOutside(start: number, period: number, index: number): Steps<Flank> {
    const chain = this.#chain;
    yield start + period;
    let lines = start < chain.scope.oldest ? [] : chain.look(start, start + period, this.#strong);
    // The end tone's own echo dies away, so the same tone as loud again beyond a pause is a new one.
    const { line: outer, periods } = chain.tones[index < 0 ? 0 : chain.tones.length - 1];
    lines = lines.filter(
      (line) => line.tone !== outer.tone || (periods < 3 && line.amplitude > HELD_RATIO * outer.amplitude),
    );
    return { start, end: start + period, weighed: weigh(chain, lines, index, this.#meanEsn0) };
  }

  /** Adds a tone that the first look passed over, if it is likelier than noise. */
  #extend({ start, end, weighed }: Flank, index: number): boolean {
    if (this.#strong || !weighed.best || weighed.bestOdds * this.#furtherPrior() < 1) return false;
    this.#chain.tones.splice(index, 0, { start, end, line: weighed.best, lines: [], periods: 1 });
    return true;
  }

  /** Keeps the stretch of tones that is likeliest to be the call, and says whether any had to go. */
  #trim(): boolean {
    const chain = this.#chain;
    const { tones } = chain;
    const leastOdds = Math.min(
      lineOdds(chain, tones[0].line, this.#meanEsn0),
      lineOdds(chain, tones[tones.length - 1].line, this.#meanEsn0),
    );
    if (leastOdds > SURE_END_ODDS) return false;
    const sums = [0];
    for (const { line } of tones) {
      sums.push(sums[sums.length - 1] + Math.log(Math.max(lineOdds(chain, line, this.#meanEsn0), MIN_TRIMMING_ODDS)));
    }
    const otherCountLlr = Math.log(this.#countPrior(0));
    let best = { from: 0, to: tones.length, score: Number.NEGATIVE_INFINITY };
    for (let from = 0; from < MAX_TRIMMED_TONES; from++) {
      for (let to = tones.length; to > tones.length - MAX_TRIMMED_TONES && to - from >= FEWEST_TONES - 1; to--) {
        const score = sums[to] - sums[from] + (to - from === this.#usualCount ? 0 : otherCountLlr);
        if (score > best.score) best = { from, to, score };
      }
    }
    return tones.splice(best.to).length + tones.splice(0, best.from).length > 0;
  }

  *#conclude(round: Round): Steps<Burst | undefined> {
    const { tones } = this.#chain;
    const { before, after, timing } = round;
    if (tones.length < FEWEST_TONES || tones.length > MOST_TONES) return undefined;
    if (tones.length !== this.#usualCount && this.#meanEsn0 < ANY_COUNT_ESN0) return undefined;
    this.#chain.retune();
    const llr = round.llr - penaltyNats(this.#chain, timing);
    const taper = ERROR_PROBABILITY_TAPER ** Math.max(TAPER_FROM_ESN0 - this.#meanEsn0, 0);
    const limit = this.#meanEsn0 >= CLEAR_ESN0 ? MAX_CLEAR_ERROR_PROBABILITY : MAX_ERROR_PROBABILITY * taper;
    if (round.errorProbability > limit || llr < MIN_CALL_LLR_NATS || this.#meanEsn0 < MIN_MEAN_ESN0) return undefined;
    yield 0;
    if (!isLikeCall(this.#chain, timing, this.#meanEsn0, round.crowded > 0)) return undefined;
    const { period } = timing;
    const front = yield* this.#lookBeyond(before, -period);
    const back = front && (yield* this.#lookBeyond(after, period));
    if (!front || !back || round.errorProbability + front.errorProbability + back.errorProbability > limit)
      return undefined;
    const end = after.start;
    const status = yield* findStatus(this.#chain, { end, period, meanEsn0: this.#meanEsn0 });
    const otherCountOdds = (front.errorProbability + back.errorProbability) / this.#furtherPrior();
    const countAssumed =
      tones.length === this.#usualCount && (this.#meanEsn0 < ANY_COUNT_ESN0 || otherCountOdds > limit);
    const followed = back.paused && !status.length;
    return { tones, start: before.end, end, period, preceded: front.paused, followed, status, countAssumed };
  }

  /** Judges the place next to an end, with the one a `step` further out. Undefined if a stray tone adjoins the call. */
  *#lookBeyond(flank: Flank, step: number): Steps<Ending | undefined> {
    const period = Math.abs(step);
    const index = step < 0 ? -1 : this.#chain.tones.length;
    const far = (yield* this.#lookOutside(flank.start + step, period, index + Math.sign(step))).weighed;
    const paused = far.bestOdds >= TONE_BEYOND_ODDS && this.#isLoud(far.best, ADJOINING_RATIO);
    if (!paused && this.#isLoud(far.stray, BEYOND_RATIO)) return undefined;
    let near = flank.weighed;
    if (paused && this.#strong && (near.odds > BLURRED_PAUSE_ODDS || near.stray)) {
      // The tones beyond reach into this period, so only the part that any pause takes up is looked at.
      const length = MIN_PAUSE_PERIODS * period;
      near = (yield* this.#lookOutside(step < 0 ? flank.end - length : flank.start, length, index)).weighed;
    }
    if (this.#isLoud(near.stray, ADJOINING_RATIO)) return undefined;
    return { paused, errorProbability: paused ? near.odds : near.odds * this.#furtherPrior() };
  }

  #isLoud(line: Line | undefined, ratio: number): boolean {
    return (
      line !== undefined && line.amplitude > Math.max(ratio * this.#amplitude, MIN_TONE_RATIO * this.#chain.loudest)
    );
  }

  #countPrior(count: number): number {
    if (count === this.#usualCount) return 1;
    return this.#meanEsn0 < ANY_COUNT_ESN0 ? WEAK_OTHER_COUNT_PRIOR : OTHER_COUNT_PRIOR;
  }

  /** The prior, against that of the call as it stands, that it has one more tone. */
  #furtherPrior(): number {
    const count = this.#chain.tones.length;
    return this.#countPrior(count + 1) / this.#countPrior(count);
  }

  /** The prior, against that of the call as it stands, that there is no tone in this place. */
  #absencePrior(index: number): number {
    const count = this.#chain.tones.length;
    const shorterSide = Math.min(index, count - 1 - index);
    if (!shorterSide) return this.#countPrior(count - 1) / this.#countPrior(count);
    return shorterSide >= FEWEST_TONES ? PAUSE_PRIOR : MISPLACED_PAUSE_PRIOR;
  }
}
