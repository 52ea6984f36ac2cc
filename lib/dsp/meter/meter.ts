import type { Dsp, Kernel } from "../dsp.js";

const TAKE_READING = 0;
const FULL_SCALE_POWER = 2 ** 29;

export interface MeterReading {
  /** 1 is a sine at full scale. */
  readonly power: number;
  /** 1 is full scale. */
  readonly peak: number;
  readonly clipped: boolean;
  /** The correlation of each sample with the one before it and the one before that: a coarse shape of the spectrum. */
  readonly lag1: number;
  readonly lag2: number;
  /** The share of the power that those two samples do not predict: near 0 for a tone, and over half for hiss. */
  readonly noiseShare: number;
  /** The mean fourth power over the power squared: 3 for hiss, about 2 for phase-shift keying, and 1.5 for a tone. */
  readonly kurtosis: number;
}

/** Measures the input, through meter.c. */
export class Meter {
  readonly #kernel: Kernel;
  readonly #words = new Int32Array(7);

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
    const lag1 = words[4] / (power + 1);
    const lag2 = words[5] / (power + 1);
    // Two steps of Levinson's recursion.
    const left = 1 - lag1 * lag1;
    const second = lag2 - lag1 * lag1;
    return {
      power: power / FULL_SCALE_POWER,
      peak: words[1] / 32768,
      clipped: words[2] > 0,
      lag1,
      lag2,
      noiseShare: left > 0 ? left - (second * second) / left : 0,
      kurtosis: words[6] / 256,
    };
  }

  close(): void {
    this.#kernel.close();
  }
}
