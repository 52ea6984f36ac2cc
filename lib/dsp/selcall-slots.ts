import { type Dsp, type Kernel, milliHz } from "./dsp.js";

const WEIGH = 0;
const MEASURE = 1;
const RELEASE = 2;
const BUSY = 3;
const PRIOR_AT = 5;

/** A score is a natural logarithm, in units of which this many make 1. */
export const NAT = 256;

export function scoreOf(probability: number): number {
  return Math.round(Math.log(probability) * NAT);
}

/** The values from `lowest` to `highest` share the probability. Later ranges override earlier ones. */
export type PriorRange = readonly [lowest: number, highest: number, probability: number];

/** A prior in the kernel's form, with room for the question and the answer. */
export function priorOf(ranges: readonly PriorRange[]): Int32Array {
  const words = new Int32Array(PRIOR_AT + 3 * ranges.length);
  ranges.forEach(([lowest, highest, probability], index) => {
    words.set([lowest, highest, scoreOf(probability / (highest - lowest + 1))], PRIOR_AT + 3 * index);
  });
  return words;
}

/** Scores count from 0 for slots that hold unrelated words. */
export interface Verdict {
  readonly value: number;
  /** For the slots holding that value, prior included. */
  readonly best: number;
  /** For their holding any one value. */
  readonly total: number;
}

export interface Measurement {
  /** How long ago the slot ended, counted from the last sample heard. */
  readonly ageMs: number;
  readonly snrDb: number;
  readonly offsetHz: number;
  readonly clockErrorPercent: number;
  readonly inverted: boolean;
  /** Whether the sender's phase could be followed from bit to bit. */
  readonly coherent: boolean;
}

export interface SlotCode {
  readonly centreHz: number;
  readonly phasing: readonly number[];
  /** The ten bits of each of the 128 values. */
  readonly words: readonly number[];
}

/** The soft slots of a selcall's body, from selcall.c, which keeps the last 16. */
export class SelcallSlots {
  readonly #kernel: Kernel;
  readonly #words = new Int32Array(8);
  readonly #measured = new Int32Array(6);

  constructor(dsp: Dsp, rateHz: number, code: SlotCode) {
    const parameters = Int32Array.from([milliHz(rateHz), milliHz(code.centreHz), ...code.phasing, ...code.words]);
    this.#kernel = dsp.open("selcall", parameters);
  }

  /** Calls back for each slot that the samples complete. Slot 0 starts a new body. `vacant` scores its holding no symbol. */
  hear(samples: Int16Array, count: number, onSlot: (slot: number, vacant: number) => void): void {
    const words = this.#words;
    const written = this.#kernel.process(samples, count, words);
    for (let at = 0; at < written; at += 2) onSlot(words[at], words[at + 1]);
  }

  /** Takes slots as copies of one symbol. Bit n of `mask` picks the slot `first + n`. */
  weigh(first: number, mask: number, prior: Int32Array): Verdict {
    prior[0] = first;
    prior[1] = mask;
    if (!this.#kernel.control(WEIGH, prior)) throw new RangeError(`slot ${first} is not kept`);
    return { value: prior[2], best: prior[3], total: prior[4] };
  }

  /** Measures the call that ended with that slot. */
  measure(lastSlot: number): Measurement {
    const words = this.#measured;
    words[0] = lastSlot;
    if (!this.#kernel.control(MEASURE, words)) throw new RangeError(`slot ${lastSlot} is not kept`);
    return {
      ageMs: words[0] / 1000,
      snrDb: words[1] / 256,
      offsetHz: words[2] / 1000,
      clockErrorPercent: words[3] / 10000,
      inverted: words[4] === 1,
      coherent: words[5] === 1,
    };
  }

  /** Ends the body: no more of its slots are wanted. */
  release(): void {
    this.#kernel.control(RELEASE, this.#measured);
  }

  get busy(): boolean {
    return this.#kernel.control(BUSY, this.#measured) === 1;
  }

  close(): void {
    this.#kernel.close();
  }
}
