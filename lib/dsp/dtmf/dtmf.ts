import { type Dsp, type Kernel, MAX_BLOCK_SAMPLES, milliHz } from "../dsp.js";

/** A segment is reported within this many samples of its start. */
export const DTMF_LAG_SAMPLES = 58 * 32;
/** The width of the band in which the residual and the noise are measured. */
export const DTMF_BAND_HZ = 1230;

const ADD_SILENCE = 0;
const SEGMENT_WORDS = 15;
/** A segment takes at least four hops of 32 samples to detect. */
const MOST_SEGMENTS = MAX_BLOCK_SAMPLES / 128;

/** A row or a column. Amplitudes are the sine's peak, in steps of a 16-bit sample. */
export interface DtmfTone {
  /** As a share of the standard's frequency. */
  readonly error: number;
  readonly amplitude: number;
  /** At the same frequency, in 16 ms just outside the segment. */
  readonly amplitudeBefore: number;
  readonly amplitudeAfter: number;
}

/** A stretch in which one row and one column sound. */
export interface DtmfSegment {
  /** Four times the row, plus the column. */
  readonly key: number;
  /** From its end to the end of the block. */
  readonly ageSamples: number;
  readonly samples: number;
  readonly row: DtmfTone;
  readonly column: DtmfTone;
  /** What else is in the keypad's band, and what is outside it. */
  readonly residualRms: number;
  readonly outsideRms: number;
  /** The quietest 24 ms of the last second or two, in the band and outside it. */
  readonly quietestRms: number;
  readonly quietestOutsideRms: number;
}

/** Finds pairs of tones, through dtmf.c. */
export class DtmfDetector {
  readonly #kernel: Kernel;
  readonly #words = new Int32Array(SEGMENT_WORDS * MOST_SEGMENTS);

  constructor(dsp: Dsp, rateHz: number, rowsHz: readonly number[], columnsHz: readonly number[]) {
    this.#kernel = dsp.open("dtmf", Int32Array.from([rateHz, ...rowsHz, ...columnsHz], milliHz));
  }

  /** Takes a block, or silence if there are no `samples`, and returns how many segments it ended. */
  hear(samples: Int16Array | undefined, count: number): number {
    const words = this.#words;
    if (samples) return this.#kernel.process(samples, count, words) / SEGMENT_WORDS;
    words[0] = count;
    return this.#kernel.control(ADD_SILENCE, words) / SEGMENT_WORDS;
  }

  segment(index: number): DtmfSegment {
    const words = this.#words;
    const at = index * SEGMENT_WORDS;
    return {
      key: words[at],
      ageSamples: words[at + 1],
      samples: words[at + 2],
      row: this.#tone(at + 3),
      column: this.#tone(at + 7),
      residualRms: words[at + 11],
      quietestRms: words[at + 12],
      outsideRms: words[at + 13],
      quietestOutsideRms: words[at + 14],
    };
  }

  close(): void {
    this.#kernel.close();
  }

  #tone(at: number): DtmfTone {
    const words = this.#words;
    return {
      error: words[at] / 1e6,
      amplitude: words[at + 1],
      amplitudeBefore: words[at + 2],
      amplitudeAfter: words[at + 3],
    };
  }
}
