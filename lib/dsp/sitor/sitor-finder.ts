import { type Dsp, type Kernel, milliHz } from "../dsp.js";

/** Finds the centre of a SITOR signal in the audio band, through sitor-finder.c. */
export class CentreFinder {
  readonly #kernel: Kernel;
  readonly #words = new Int32Array(1);

  constructor(dsp: Dsp, rateHz: number) {
    this.#kernel = dsp.open("sitor-finder", Int32Array.of(milliHz(rateHz)));
  }

  /** Twice a second it gives the centre in Hz, or 0 if there is no signal. In between it gives undefined. */
  hear(samples: Int16Array, count: number): number | undefined {
    return this.#kernel.process(samples, count, this.#words) > 0 ? this.#words[0] : undefined;
  }

  close(): void {
    this.#kernel.close();
  }
}
