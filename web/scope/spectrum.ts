/** Measures audio for the waterfall and the level meter. Nothing is decoded from these. */
import type { InputLevel } from "../../firmware/input-meter.js";
import { BLOCK_SAMPLES, INPUT_RATE_HZ } from "../../hal/host/virtual-audio.js";

/** 64 ms: short enough to part the tones of a call, long enough to part the two of FSK. */
const SIZE = 512;
export const BIN_HZ = INPUT_RATE_HZ / SIZE;
export const BINS = 208;
/** A row's bytes count steps of this size, from silence at 0 to a sine at full scale at 255. */
export const DB_A_STEP = 0.5;
const FULL_SCALE = 32_768;
const FLOOR_DB = -99;

const COSINES = Float32Array.from({ length: SIZE }, (_, i) => Math.cos((2 * Math.PI * i) / SIZE));
/** Hann's, scaled so that a sine at full scale reads 1. */
const WINDOW = COSINES.map((cosine) => (2 * (1 - cosine)) / SIZE / FULL_SCALE);
const REVERSED = Uint16Array.from({ length: SIZE }, (_, i) =>
  Number.parseInt([...i.toString(2).padStart(Math.log2(SIZE), "0")].reverse().join(""), 2),
);

/** A radix-2 FFT in place, of input that is in bit-reversed order. */
function transform(real: Float32Array, imaginary: Float32Array): void {
  for (let half = 1; half < SIZE; half *= 2) {
    for (let k = 0; k < half; k++) {
      const angle = (k * SIZE) / (2 * half);
      const cosine = COSINES[angle];
      const sine = COSINES[angle + SIZE / 4];
      for (let a = k; a < SIZE; a += 2 * half) {
        const b = a + half;
        const re = real[b] * cosine - imaginary[b] * sine;
        const im = real[b] * sine + imaginary[b] * cosine;
        real[b] = real[a] - re;
        imaginary[b] = imaginary[a] - im;
        real[a] += re;
        imaginary[a] += im;
      }
    }
  }
}

export class Spectrum {
  readonly #recent = new Float32Array(SIZE);
  readonly #real = new Float32Array(SIZE);
  readonly #imaginary = new Float32Array(SIZE);

  /** One row of the waterfall for one block. `sent` is added to it, to show the box's own signal. */
  next(block: Int16Array, sent?: Int16Array): Uint8Array {
    const recent = this.#recent.copyWithin(0, BLOCK_SAMPLES);
    const real = this.#real;
    const imaginary = this.#imaginary.fill(0);
    for (let i = 0; i < BLOCK_SAMPLES; i++) recent[SIZE - BLOCK_SAMPLES + i] = block[i] + (sent?.[i] ?? 0);
    for (let i = 0; i < SIZE; i++) real[REVERSED[i]] = recent[i] * WINDOW[i];
    transform(real, imaginary);
    const row = new Uint8ClampedArray(BINS);
    for (let bin = 0; bin < BINS; bin++) {
      row[bin] = 255 + (10 * Math.log10(real[bin] ** 2 + imaginary[bin] ** 2)) / DB_A_STEP;
    }
    return new Uint8Array(row.buffer);
  }
}

/** The level of all that it has heard, in dB against a sine at full scale, as the box's own `meter` gives it. */
export class LevelGauge {
  #sumOfSquares = 0;
  #count = 0;
  #peak = 0;

  hear(block: Int16Array): void {
    for (const sample of block) {
      this.#sumOfSquares += sample * sample;
      this.#peak = Math.max(this.#peak, Math.abs(sample));
    }
    this.#count += block.length;
  }

  level(): InputLevel {
    const decibels = (size: number): number => Math.max(FLOOR_DB, Math.round(20 * Math.log10(size / FULL_SCALE))) + 0;
    return {
      rmsDb: decibels(Math.sqrt((2 * this.#sumOfSquares) / (this.#count || 1))),
      peakDb: decibels(this.#peak),
      clipping: this.#peak >= 0.99 * FULL_SCALE,
    };
  }
}
