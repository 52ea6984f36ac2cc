/**
 * For `selbox decode` and the page: finds where in the audio band a selcall or SITOR signal lies, through fsk-finder.c,
 * and keeps the last few seconds of audio for a receiver that is opened there. The chip has no room for it.
 */
import { type Dsp, type Kernel, MAX_BLOCK_SAMPLES, milliHz } from "../dsp.js";

const KEPT_SECONDS = 5;
/** So many looks must agree this well. They overlap, so one loud vowel can fill two. More finds a signal later. */
const STEADY_LOOKS = 3;
const STEADY_HZ = 30;

interface Hearer {
  hear(samples: Int16Array, count: number, endMs: number): void;
}

export class BandSearch {
  readonly #kernel: Kernel;
  readonly #words = new Int32Array(1);
  readonly #rateHz: number;
  readonly #kept: Int16Array;
  #keptCount = 0;
  #foundHz = 0;
  #steadyLooks = 0;

  constructor(dsp: Dsp, rateHz: number) {
    this.#kernel = dsp.open("fsk-finder", Int32Array.of(milliHz(rateHz)));
    this.#rateHz = rateHz;
    this.#kept = new Int16Array(Math.round(2 * KEPT_SECONDS * rateHz));
  }

  /** Twice a second, the centre of a steady signal to 25 Hz, or 0 if there is none. In between, undefined. */
  hear(samples: Int16Array, count: number): number | undefined {
    this.#keep(samples, count);
    if (this.#kernel.process(samples, count, this.#words) === 0) return undefined;
    const foundHz = this.#words[0];
    this.#steadyLooks = Math.abs(foundHz - this.#foundHz) <= STEADY_HZ ? this.#steadyLooks + 1 : 1;
    this.#foundHz = foundHz;
    return this.#steadyLooks >= STEADY_LOOKS ? foundHz : 0;
  }

  /** Plays the audio from `fromMs` again, as far as it is kept. The latest sample ended at `endMs`. */
  replay(hearer: Hearer, fromMs: number, endMs: number): void {
    const sampleMs = 1000 / this.#rateHz;
    const replayMs = Math.min(KEPT_SECONDS * 1000, endMs - fromMs);
    const last = this.#keptCount;
    for (let at = Math.max(0, last - Math.floor(replayMs / sampleMs)); at < last; at += MAX_BLOCK_SAMPLES) {
      const block = this.#kept.subarray(at, Math.min(at + MAX_BLOCK_SAMPLES, last));
      hearer.hear(block, block.length, endMs - (last - at - block.length) * sampleMs);
    }
  }

  close(): void {
    this.#kernel.close();
  }

  #keep(samples: Int16Array, count: number): void {
    const kept = this.#kept;
    if (this.#keptCount + count > kept.length) {
      const half = kept.length >> 1;
      kept.copyWithin(0, this.#keptCount - half, this.#keptCount);
      this.#keptCount = half;
    }
    kept.set(count === samples.length ? samples : samples.subarray(0, count), this.#keptCount);
    this.#keptCount += count;
  }
}
