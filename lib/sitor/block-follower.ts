/** Mode A: keeps step with a calling station's cycle, and reads each block where it is due. */
import type { Burst, BurstShape, BurstSource, Place } from "../dsp/sitor/sitor.js";
import { frozen } from "../frozen.js";
import { BIT_MS, SIGNAL_BITS } from "./code.js";
import { MAX_DRIFT_MS, MIN_TIMING_GAIN, MIN_TIMING_PROMINENCE } from "./tuning.js";

export const CYCLE_MS = 450;
const BLOCK_SIGNALS = 3;
export const BLOCK_MS = BLOCK_SIGNALS * SIGNAL_BITS * BIT_MS;

const ANY_BLOCK: BurstShape = frozen({ count: BLOCK_SIGNALS * SIGNAL_BITS, known: 0, pattern: 0 });
/** A block is given up when it has been due for this long, which only lost input can cause. */
const STALE_MS = 2000;

export class BlockFollower {
  /** Whether the station's tones are swapped. Blocks are given with that put right. */
  readonly inverted: boolean;
  #due: Place;
  #driftMs = 0;
  #followed = 0;
  #lastEndMs: number;

  constructor(first: Place, inverted: boolean) {
    this.#due = first;
    this.#lastEndMs = first.endMs;
    this.inverted = inverted;
  }

  /** When the latest block ended, by the cycle: steadier than the block's own timing. */
  get lastEndMs(): number {
    return this.#lastEndMs;
  }

  isStale(heardMs: number): boolean {
    return heardMs - this.#due.endMs > STALE_MS;
  }

  /** The next block, once it has been heard. Where the station sent none, it is noise. */
  next(source: BurstSource, heardMs: number): Burst | undefined {
    const block = heardMs > this.#due.endMs ? source.read(this.#due, ANY_BLOCK) : undefined;
    if (!block) return undefined;
    let { endMs, offsetHz } = this.#due;
    if (block.prominence >= MIN_TIMING_PROMINENCE) {
      const gain = Math.max(MIN_TIMING_GAIN, 2 / (2 + this.#followed));
      const lateMs = block.place.endMs - endMs;
      endMs += gain * lateMs;
      offsetHz += gain * (block.place.offsetHz - offsetHz);
      if (this.#followed++ > 0) {
        this.#driftMs = Math.max(-MAX_DRIFT_MS, Math.min(MAX_DRIFT_MS, this.#driftMs + (gain * lateMs) / 3));
      }
    }
    this.#lastEndMs = endMs;
    this.#due = { endMs: endMs + CYCLE_MS + this.#driftMs, offsetHz };
    if (this.inverted) for (let i = 0; i < block.soft.length; i++) block.soft[i] = -block.soft[i];
    return block;
  }
}
