import { type Dsp, type Kernel, milliHz } from "../dsp.js";

export const FRAME_MS = 64;
const BIN_HZ = 1000 / FRAME_MS;
/** The kernel's logarithms are to base 2, in Q8. */
const STEPS_AN_OCTAVE = 256;
/** The kernel adds up this many bins for the tone. */
const TONE_BINS = 3;

export interface PeakFrame {
  /** How far the strongest tone lies from the middle frequency: up to ten bins of 15.6 Hz either way. */
  readonly bin: number;
  /** Its power over that of the noise in 3000 Hz, as a ratio. It may be 0 or less where there is only noise. */
  readonly snr: number;
}

/** Finds the strongest tone near a frequency in each frame, through tone-peak.c. */
export class TonePeak {
  readonly #kernel: Kernel;
  readonly #words = new Int32Array(3);

  constructor(dsp: Dsp, rateHz: number, hz: number) {
    const frameSamples = Math.round((rateHz * FRAME_MS) / 1000);
    this.#kernel = dsp.open("tone-peak", Int32Array.of(milliHz(rateHz), milliHz(hz), frameSamples));
  }

  /** Takes a block that is shorter than a frame, and returns the frame that ended in it, if one did. */
  hear(samples: Int16Array, count: number): PeakFrame | undefined {
    const words = this.#words;
    if (this.#kernel.process(samples, count, words) === 0) return undefined;
    const overNoiseInBin = 2 ** ((words[1] - words[2]) / STEPS_AN_OCTAVE) - TONE_BINS;
    return { bin: words[0], snr: (overNoiseInBin * BIN_HZ) / 3000 };
  }

  close(): void {
    this.#kernel.close();
  }
}
