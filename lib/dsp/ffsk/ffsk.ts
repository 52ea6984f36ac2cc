import { type Dsp, type Kernel, milliHz } from "../dsp.js";

const BAUD = 1200;
const AGE_PER_BIT = 256;

const FOUND_WORDS = 4;
const MOST_FOUND = 8;

const READ_WORD = 0;
/** Places in the kernel's result, as ffsk-read.c lists them. */
const END_AGE = 0;
const HIGH = 1;
const LOW = 2;
const HEARD_HIGH = 3;
const HEARD_LOW = 4;
const HARD_METRIC_Q4 = 5;
const MISMATCH_LLR_Q4 = 6;
const LOG2_SNR_Q8 = 7;
const WEAKEST = 8;
const LLRS_Q4 = 16;
const RESULT_WORDS = 80;

/** The scale of log-likelihood ratios, and of metrics. A metric is minus the natural logarithm of a probability. */
export const LLR_Q4_PER_NAT = 16;

/** A state's power over its noise is 2 Eb/N0, which is 7 dB above the SNR in 3000 Hz. */
const STATE_GAIN_DB = 7;
const DB_PER_LOG2_Q8 = 3.0103 / 256;

export interface FoundSync {
  /** Where it ends, on the demodulator's count of bits. */
  readonly endBit: number;
  /** The correlation over its threshold: 256 at the least, and about 520 for a clean one with its preamble. */
  readonly matchQ8: number;
  /** Twice the place of its family, plus 1 if it is the complement. */
  readonly index: number;
  readonly preamble: boolean;
}

/**
 * 64 bits as soft states. State n lies between bits n and n + 1, so turning it over changes both.
 * The two arrays are good until the next read.
 */
export interface SoftWord {
  readonly endBit: number;
  /** The likeliest bits, given those that were known. */
  readonly high: number;
  readonly low: number;
  /** The bits as they were heard. */
  readonly heardHigh: number;
  readonly heardLow: number;
  /** The metric of the hard decisions: that no state is wrong. */
  readonly hardMetricQ4: number;
  /** The evidence against the known bits: the sum of the LLRs of their states that were heard otherwise. */
  readonly mismatchLlrQ4: number;
  readonly snrDb: number;
  /** The size of the LLR of each of the states 1 to 63, which turning it over adds to the metric. */
  readonly llrsQ4: Int32Array;
  /** The few states with the least, weakest first. */
  readonly weakest: Int32Array;
}

/** Finds sync words in 1200 bit/s FFSK and reads the words beside them, through ffsk.c. */
export class FfskDemodulator {
  readonly #kernel: Kernel;
  readonly #bitsPerSample: number;
  readonly #found = new Int32Array(MOST_FOUND * FOUND_WORDS);
  readonly #result = new Int32Array(RESULT_WORDS);
  readonly #weakest = this.#result.subarray(WEAKEST, LLRS_Q4);
  readonly #llrsQ4 = this.#result.subarray(LLRS_Q4);
  #samples = 0;
  #nowBit = 0;

  /** It finds two sync words, and their complements. */
  constructor(dsp: Dsp, rateHz: number, firstSync: number, secondSync: number) {
    this.#kernel = dsp.open("ffsk", Int32Array.of(milliHz(rateHz), firstSync, secondSync));
    this.#bitsPerSample = BAUD / rateHz;
  }

  /** How many bit times of audio it has had. */
  get nowBit(): number {
    return this.#nowBit;
  }

  /** Takes audio, and returns how many sync words it found there. `sync` gives them. */
  hear(samples: Int16Array, count: number): number {
    this.#samples += count;
    this.#nowBit = this.#samples * this.#bitsPerSample;
    return this.#kernel.process(samples, count, this.#found) >> 2;
  }

  sync(place: number): FoundSync {
    const found = this.#found;
    const at = place * FOUND_WORDS;
    const endBit = this.#nowBit - found[at] / AGE_PER_BIT;
    return { endBit, matchQ8: found[at + 1], index: found[at + 2], preamble: found[at + 3] === 1 };
  }

  /** The word that starts at `bit`, after 16 known bits. The audio is kept for about 240 bits. */
  readAfter(bit: number, knownBits: number): SoftWord {
    return this.#read(bit, knownBits, 0);
  }

  /** The word that ends at `bit`, in 32 known bits. */
  readBefore(bit: number, knownBits: number): SoftWord {
    return this.#read(bit, knownBits, 1);
  }

  close(): void {
    this.#kernel.close();
  }

  #read(bit: number, knownBits: number, endsThere: number): SoftWord {
    const result = this.#result;
    result[0] = (this.#nowBit - bit) * AGE_PER_BIT;
    result[1] = knownBits;
    result[2] = endsThere;
    this.#kernel.control(READ_WORD, result);
    return {
      endBit: this.#nowBit - result[END_AGE] / AGE_PER_BIT,
      high: result[HIGH],
      low: result[LOW],
      heardHigh: result[HEARD_HIGH],
      heardLow: result[HEARD_LOW],
      hardMetricQ4: result[HARD_METRIC_Q4],
      mismatchLlrQ4: result[MISMATCH_LLR_Q4],
      snrDb: result[LOG2_SNR_Q8] * DB_PER_LOG2_Q8 - STATE_GAIN_DB,
      llrsQ4: this.#llrsQ4,
      weakest: this.#weakest,
    };
  }
}
