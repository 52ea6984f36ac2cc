import { INPUT_RATE_HZ } from "../hal/host/virtual-audio.js";
import { InputError } from "../lib/input-error.js";

const LOWEST_INPUT_HZ = 4000;
/** An output must be able to carry every mode's tones. */
const LOWEST_OUTPUT_HZ = 8000;
const HIGHEST_RATE_HZ = 384_000;

/** No mode uses a tone above 3 kHz, so the filter may take until 5 kHz to close: what folds back lands above 3 kHz. */
const CUTOFF_HZ = 4000;
const FILTER_MS = 2.25;
/** Below 8000 Hz the cut-off is half the input's rate, in the midst of the tones, so the filter must close faster. */
const UPSAMPLING_FILTER_MS = 16;
const PHASES = 256;

/** Checks the rate of audio that is to be made. */
export function checkRate(rateHz: number, lowestHz = LOWEST_OUTPUT_HZ): void {
  if (!(rateHz >= lowestHz && rateHz <= HIGHEST_RATE_HZ)) {
    throw new InputError(`the sample rate is ${rateHz} Hz, and must be from ${lowestHz} to ${HIGHEST_RATE_HZ}`);
  }
}

export function checkInputRate(rateHz: number): void {
  checkRate(rateHz, LOWEST_INPUT_HZ);
}

/** A windowed sinc for each of PHASES positions between two input samples. */
function designFilter(rateHz: number, taps: number): Float32Array {
  const filter = new Float32Array((PHASES + 1) * taps);
  const width = Math.min(1, (2 * CUTOFF_HZ) / rateHz);
  for (let phase = 0; phase <= PHASES; phase++) {
    for (let tap = 0; tap < taps; tap++) {
      const distance = tap - (taps / 2 - 1) - phase / PHASES;
      const turn = (2 * Math.PI * distance) / taps;
      const blackman = 0.42 + 0.5 * Math.cos(turn) + 0.08 * Math.cos(2 * turn);
      const sinc = distance === 0 ? width : Math.sin(Math.PI * width * distance) / (Math.PI * distance);
      filter[phase * taps + tap] = blackman * sinc;
    }
  }
  return filter;
}

function toSample(value: number): number {
  const sample = Math.floor(value * 32768 + 0.5);
  // biome-ignore lint/complexity/useMathMinMax: this runs for every sample, and the comparisons are quicker
  return sample > 32767 ? 32767 : sample < -32768 ? -32768 : sample;
}

function quantise(samples: Float32Array): Int16Array {
  const output = new Int16Array(samples.length);
  for (let i = 0; i < samples.length; i++) output[i] = toSample(samples[i]);
  return output;
}

/** Stands in for the box's ADC: it brings audio of any rate to 16 bits at 8000 Hz, with no shift in time. */
export class Resampler {
  readonly #step: number;
  readonly #taps: number;
  readonly #filter: Float32Array;
  #held: Float32Array;
  /** Where in `held` the next output's window starts. */
  #position = 0;

  constructor(rateHz: number) {
    checkInputRate(rateHz);
    this.#step = rateHz / INPUT_RATE_HZ;
    const filterMs = this.#step < 1 ? UPSAMPLING_FILTER_MS : FILTER_MS;
    this.#taps = this.#step === 1 ? 2 : 2 * Math.ceil((rateHz * filterMs) / 2000);
    this.#filter = designFilter(rateHz, this.#taps);
    this.#held = new Float32Array(this.#taps / 2 - 1);
  }

  /** `samples` run from -1 to 1. */
  push(samples: Float32Array): Int16Array {
    if (this.#step === 1) return quantise(samples);
    const taps = this.#taps;
    const filter = this.#filter;
    const input = new Float32Array(this.#held.length + samples.length);
    input.set(this.#held);
    input.set(samples, this.#held.length);
    const output = new Int16Array(Math.max(0, Math.ceil((input.length - taps - this.#position) / this.#step)));
    for (let i = 0; i < output.length; i++) {
      const position = this.#position + i * this.#step;
      const start = Math.floor(position);
      const row = Math.round((position - start) * PHASES) * taps;
      let even = 0;
      let odd = 0;
      for (let tap = 0; tap < taps; tap += 2) {
        even += input[start + tap] * filter[row + tap];
        odd += input[start + tap + 1] * filter[row + tap + 1];
      }
      output[i] = toSample(even + odd);
    }
    const next = this.#position + output.length * this.#step;
    this.#held = input.slice(Math.floor(next));
    this.#position = next % 1;
    return output;
  }

  /** The last few samples, which the filter was holding back. */
  end(): Int16Array {
    return this.push(new Float32Array(this.#step === 1 ? 0 : this.#taps / 2 + 1));
  }
}
