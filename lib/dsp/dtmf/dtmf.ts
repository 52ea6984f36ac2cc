import { type Dsp, type Kernel, MAX_BLOCK_SAMPLES, milliHz } from "../dsp.js";

/** A window starts every hop. */
export const DTMF_HOP_SAMPLES = 32;
export const DTMF_WINDOW_SAMPLES = 6 * DTMF_HOP_SAMPLES;

const FRAME_WORDS = 8;

/** A window of audio that one row and one column dominate. */
export interface DtmfFrame {
  /** Samples from its end to the end of the block. */
  readonly age: number;
  /** Four times the row, plus the column. */
  readonly key: number;
  /** The two tones' share of the power: less that of steady noise, and of all of it. */
  readonly share: number;
  readonly wholeShare: number;
  readonly rowErrorHz: number;
  readonly rowAmplitude: number;
  readonly columnErrorHz: number;
  readonly columnAmplitude: number;
}

/** Finds pairs of tones, through dtmf.c. */
export class DtmfDetector {
  readonly #kernel: Kernel;
  readonly #words = new Int32Array((FRAME_WORDS * MAX_BLOCK_SAMPLES) / DTMF_HOP_SAMPLES);

  constructor(dsp: Dsp, rateHz: number, rowsHz: readonly number[], columnsHz: readonly number[]) {
    this.#kernel = dsp.open("dtmf", Int32Array.from([rateHz, ...rowsHz, ...columnsHz], milliHz));
  }

  /** Takes a block, and returns how many frames it gave. */
  hear(samples: Int16Array, count: number): number {
    return this.#kernel.process(samples, count, this.#words) / FRAME_WORDS;
  }

  frame(index: number): DtmfFrame {
    const words = this.#words;
    const at = index * FRAME_WORDS;
    return {
      age: words[at],
      key: words[at + 1],
      share: words[at + 2] / 256,
      wholeShare: words[at + 7] / 256,
      rowErrorHz: words[at + 3] / 1000,
      rowAmplitude: words[at + 4],
      columnErrorHz: words[at + 5] / 1000,
      columnAmplitude: words[at + 6],
    };
  }

  close(): void {
    this.#kernel.close();
  }
}
