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
const DOUBT = 5;
const MISFIT = 6;
const LOG_SNR = 7;
const WEAKEST = 8;
const COSTS = 16;
const RESULT_WORDS = 80;

/** Costs are minus the natural logarithms of chances, in these units. */
export const NAT = 16;

/** A state's power over its noise is 2 Eb/N0, which is 7 dB above the SNR in 3000 Hz. */
const STATE_GAIN_DB = 7;
const DB_PER_LOG_STEP = 3.0103 / 256;

export interface FoundSync {
  /** Where it ends, on the demodulator's count of bits. */
  readonly endBit: number;
  /** 256 for the poorest match that is reported, and about 520 for a clean one with its preamble. */
  readonly merit: number;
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
  /** The cost of believing that no state is wrong. */
  readonly doubt: number;
  /** The cost of believing the known bits, where they were heard otherwise. */
  readonly misfit: number;
  readonly snrDb: number;
  /** What turning each of the states 1 to 63 over adds to the cost. */
  readonly costs: Int32Array;
  /** The cheapest few of them, cheapest first. */
  readonly weakest: Int32Array;
}

/** Finds sync words in 1200 bit/s FFSK and reads the words beside them, through ffsk.c. */
export class FfskDemodulator {
  readonly #kernel: Kernel;
  readonly #bitsPerSample: number;
  readonly #found = new Int32Array(MOST_FOUND * FOUND_WORDS);
  readonly #result = new Int32Array(RESULT_WORDS);
  readonly #weakest = this.#result.subarray(WEAKEST, COSTS);
  readonly #costs = this.#result.subarray(COSTS);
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
    return { endBit, merit: found[at + 1], index: found[at + 2], preamble: found[at + 3] === 1 };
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
      doubt: result[DOUBT],
      misfit: result[MISFIT],
      snrDb: result[LOG_SNR] * DB_PER_LOG_STEP - STATE_GAIN_DB,
      costs: this.#costs,
      weakest: this.#weakest,
    };
  }
}
