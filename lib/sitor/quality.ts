import type { Quality } from "../dsp/sitor/sitor.js";

/** Later measurements count for at least one part in this many. */
const MEMORY = 16;

/** The mean tuning and SNR of a transmission. SNR is averaged as a power, so that fades do not drag it down. */
export class MeanQuality {
  #count = 0;
  #offsetHz = 0;
  #snr = 1;

  get value(): Quality {
    return { offsetHz: this.#offsetHz, snrDb: 10 * Math.log10(this.#snr) };
  }

  add({ offsetHz, snrDb }: Quality): void {
    this.#count = Math.min(this.#count + 1, MEMORY);
    this.#offsetHz += (offsetHz - this.#offsetHz) / this.#count;
    this.#snr += (10 ** (snrDb / 10) - this.#snr) / this.#count;
  }

  /** The next measurement starts a new mean. */
  restart(): void {
    this.#count = 0;
  }
}
