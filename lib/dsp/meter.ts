import type { Dsp, Kernel } from "./dsp.js";

const TAKE_READING = 0;

export interface MeterReading {
  /** 1 is a sine at full scale. */
  readonly power: number;
  /** 1 is full scale. */
  readonly peak: number;
  readonly clipped: boolean;
  /**
   * The share of the power that the two samples before do not predict: near 0 for a tone, small for speech, and above
   * one half for noise in a voice channel.
   */
  readonly noiseShare: number;
}

/** Measures the input, through meter.c. */
export class Meter {
  readonly #kernel: Kernel;
  readonly #words = new Int32Array(6);

  constructor(dsp: Dsp) {
    this.#kernel = dsp.open("meter", new Int32Array(0));
  }

  hear(samples: Int16Array, count: number): void {
    this.#kernel.process(samples, count, this.#words);
  }

  /** Of the samples since the last reading. */
  take(): MeterReading {
    const words = this.#words;
    this.#kernel.control(TAKE_READING, words);
    const power = words[3];
    // Two steps of Levinson's recursion.
    const first = words[4] / (power + 1);
    const left = 1 - first * first;
    const second = (words[5] / (power + 1) - first * first) / left;
    return {
      power: power / 2 ** 29,
      peak: words[1] / 32768,
      clipped: words[2] > 0,
      noiseShare: left > 0 ? left * (1 - second * second) : 0,
    };
  }

  close(): void {
    this.#kernel.close();
  }
}
