import { BLOCK_SAMPLES } from "../hal/host/virtual-audio.js";

/** Cuts runs of samples of any length into the box's blocks. */
export class BlockCutter {
  #rest: Int16Array = new Int16Array(0);

  *push(samples: Int16Array): Generator<Int16Array> {
    let all = samples;
    if (this.#rest.length > 0) {
      all = new Int16Array(this.#rest.length + samples.length);
      all.set(this.#rest);
      all.set(samples, this.#rest.length);
    }
    const whole = all.length - (all.length % BLOCK_SAMPLES);
    this.#rest = all.slice(whole);
    for (let at = 0; at < whole; at += BLOCK_SAMPLES) yield all.subarray(at, at + BLOCK_SAMPLES);
  }

  /** The last block, filled up with silence. */
  end(): Generator<Int16Array> {
    return this.push(new Int16Array((BLOCK_SAMPLES - this.#rest.length) % BLOCK_SAMPLES));
  }
}
