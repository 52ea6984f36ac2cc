/** Reads the calls of one bank: it follows up detections one at a time, and spreads that work over the blocks. */
import type { Detection, Stretch, ToneScope } from "../dsp/tones/tones.js";
import { type Bank, nearestTone } from "./bank.js";
import { type Anchor, Chain, type Steps } from "./chain.js";
import { type Decoding, decodeAs } from "./decoding.js";
import { type Burst, Judge } from "./judge.js";
import { FEWEST_TONES, type Network } from "./numbers.js";
import { CLEAR_ESN0, MAX_FREQUENCY_ERROR, MAX_PAUSE_PERIODS, STRONG_ESN0 } from "./tuning.js";

/** An unbroken run of tones, with every set's decoding of it. */
export interface Run extends Stretch {
  readonly decodings: readonly Decoding[];
  readonly toneCount: number;
  readonly firstToneMs: number;
  /** Of the mean tone, against the noise in 3000 Hz. */
  readonly snrDb: number;
  readonly countAssumed: boolean;
}

const MOST_ANCHORS = 12;
const MOST_RUNS = 5;
/** By this many periods after a pause begins, a run beyond it has been detected. */
const PAUSE_WAIT_PERIODS = 7;
const NOISE_BANDWIDTH_HZ = 3000;
/** What a Hann window takes from a line's Es/N0. */
const TAPER_LOSS = 1.5;

export class Reader {
  readonly scope: ToneScope;
  readonly bank: Bank;
  readonly #rateHz: number;
  readonly #period: number;
  readonly #network: Network;
  readonly #onCall: (runs: readonly Run[]) => void;
  readonly #anchors: Anchor[] = [];
  #chain: Chain | undefined;
  #steps: Steps<void> | undefined;
  #needed = 0;
  /** Up to where tones have been followed once, have been finished with, and are barred from any later chain. */
  #triedUntil = Number.NEGATIVE_INFINITY;
  #followedUntil = Number.NEGATIVE_INFINITY;
  #takenUntil = Number.NEGATIVE_INFINITY;
  #lostAt = Number.NEGATIVE_INFINITY;
  /** Runs that wait for the one beyond their pause. */
  #held: Run[] = [];
  #lastRunEnd = Number.NEGATIVE_INFINITY;

  /** `onCall` is given the runs of a call, which pauses part. */
  constructor(scope: ToneScope, rateHz: number, bank: Bank, network: Network, onCall: (runs: readonly Run[]) => void) {
    this.bank = bank;
    this.#rateHz = rateHz;
    this.#period = (bank.toneMs * rateHz) / 1000;
    this.#network = network;
    this.#onCall = onCall;
    this.scope = scope;
  }

  /** Whether anything heard so far may yet become a call. */
  get pending(): boolean {
    return this.#steps !== undefined || this.#anchors.length > 0 || this.#held.length > 0;
  }

  /** Whether tones are coming in, as far as can be told before they end. */
  get busy(): boolean {
    return this.#held.length > 0 || (this.#chain?.tones.length ?? 0) >= FEWEST_TONES - 1;
  }

  detect({ middle, hz }: Detection): void {
    if (middle < this.#followedUntil) return;
    const tone = nearestTone(this.bank, hz);
    const resolutionHz = 500 / this.bank.toneMs;
    if (Math.abs(hz - this.bank.tonesHz[tone]) > MAX_FREQUENCY_ERROR * hz + resolutionHz) return;
    if (this.#anchors.push({ start: middle - this.#period / 2, hz, tone }) > MOST_ANCHORS) this.#anchors.shift();
  }

  /** Takes so many steps at most, on the audio that the scope now has. */
  work(steps: number): void {
    if (!this.pending) return;
    const newest = this.scope.newest;
    for (let left = steps; left > 0; left--) {
      if (!(this.#steps ?? this.#begin()) || this.#needed > newest) break;
      const step = this.#steps?.next();
      if (step?.done === false) this.#needed = step.value;
      else this.#steps = this.#chain = undefined;
    }
    if (!this.#steps && !this.#anchors.length) this.#expire(newest);
  }

  /** Audio was lost here, and tones may have gone with it. */
  markLoss(): void {
    this.#lostAt = this.scope.heard;
  }

  /** Nothing before this position has made a run. */
  #expire(position: number): void {
    if (position > this.#lastRunEnd + PAUSE_WAIT_PERIODS * this.#period) this.#held.length = 0;
  }

  #begin(): boolean {
    for (let anchor = this.#anchors.shift(); anchor; anchor = this.#anchors.shift()) {
      if (anchor.start + this.#period / 2 < this.#followedUntil) continue;
      this.#chain = new Chain(this.scope, this.bank, this.#period);
      this.#steps = this.#read(this.#chain, anchor);
      this.#needed = 0;
      return true;
    }
    return false;
  }

  *#read(chain: Chain, anchor: Anchor): Steps<void> {
    const whole = yield* chain.follow(anchor, this.#takenUntil);
    const { tones } = chain;
    const end = tones.length ? tones[tones.length - 1].end : anchor.start;
    const burst =
      whole && tones.length >= FEWEST_TONES - 1 ? yield* new Judge(chain, this.#network).decide() : undefined;
    if (!burst) return this.#giveUp(chain, anchor, end);
    const lastEnd = burst.status[burst.status.length - 1]?.end ?? burst.end;
    this.#followedUntil = this.#takenUntil = lastEnd;
    if (this.#lostAt > burst.start - this.#period) return;
    const lengthMs = (1000 * burst.period) / this.#rateHz;
    const decodings: Decoding[] = [];
    for (const set of this.bank.sets) {
      yield 0;
      const decoding = decodeAs(set, burst, this.bank, lengthMs, this.#network.digits);
      if (decoding) decodings.push(decoding);
    }
    if (!decodings.length) return;
    const snrDb = yield* this.#measureSnr(burst);
    const firstToneMs = (1000 * (burst.tones[0].end - burst.start)) / this.#rateHz;
    const { start, countAssumed } = burst;
    const toneCount = tones.length + burst.status.length;
    this.#join({ start, end: lastEnd, decodings, toneCount, firstToneMs, snrDb, countAssumed }, burst);
  }

  /** Noise can lead a chain astray, so a weak one may be followed once more, from another of its tones. */
  #giveUp({ tones }: Chain, anchor: Anchor, end: number): void {
    const clear = tones.filter(({ line }) => line.esn0 >= CLEAR_ESN0).length >= FEWEST_TONES;
    const final = clear || anchor.start < this.#triedUntil - this.#period / 2;
    this.#expire(anchor.start);
    this.#triedUntil = end;
    this.#followedUntil = final ? end : anchor.start + this.#period;
    if (clear) this.#takenUntil = end - this.#period;
  }

  /** A strong tone's skirts cover the noise beside it, so three such tones are looked at again through a taper. */
  *#measureSnr(burst: Burst): Steps<number> {
    let sum = 0;
    const tones = burst.tones[1].line.esn0 < STRONG_ESN0 ? burst.tones : burst.tones.slice(1, FEWEST_TONES);
    for (const { line, start } of tones) {
      if (tones === burst.tones) {
        sum += line.esn0 - 1;
        continue;
      }
      yield 0;
      const tapered = this.scope
        .look(start, start + burst.period, this.bank.tonesHz, 1, true)
        .find((other) => other.tone === line.tone);
      sum += tapered ? TAPER_LOSS * tapered.esn0 : line.esn0;
    }
    return 10 * Math.log10(((sum / tones.length) * this.#rateHz) / (burst.period * NOISE_BANDWIDTH_HZ));
  }

  /** Tones beyond a pause that are no run themselves may be the rest of a call with one tone missing. */
  #join(run: Run, burst: Burst): void {
    const adjoins = run.start - this.#lastRunEnd < MAX_PAUSE_PERIODS * burst.period;
    if (!adjoins) this.#held.length = 0;
    if ((burst.preceded && !adjoins) || this.#held.length === MOST_RUNS) return;
    this.#lastRunEnd = run.end;
    this.#held.push(run);
    if (!burst.followed) this.#onCall(this.#held.splice(0));
  }
}
