import { frozen } from "../../frozen.js";
import { type Dsp, type Kernel, milliHz } from "../dsp.js";

const WEIGH = 0;
const MEASURE = 1;
const RELEASE = 2;
const BUSY = 3;
const ARRIVING = 4;
const RETUNE = 5;
const PRIOR_AT = 2;
const MAX_RANGES = 12;

/** `likely` is worth a little longer on the channel, and `call` begins once phasing has been found. */
export type Arriving = "nothing" | "likely" | "dots" | "call";
const ARRIVALS: readonly Arriving[] = frozen(["nothing", "likely", "dots", "call"]);

/** Log-likelihood ratios (LLRs) and log priors are in nats, Q8. */
export const LLR_Q8_PER_NAT = 256;

export function logQ8(probability: number): number {
  return Math.round(Math.log(probability) * LLR_Q8_PER_NAT);
}

/** The values from `lowest` to `highest` share the probability. Later ranges override earlier ones. */
export type PriorRange = readonly [lowest: number, highest: number, probability: number];

/** A prior in the kernel's form. */
export function priorOf(ranges: readonly PriorRange[]): Int32Array {
  if (ranges.length > MAX_RANGES) throw new RangeError("too many ranges");
  const words = [ranges.length];
  for (const [lowest, highest, probability] of ranges) {
    words.push(lowest, highest, logQ8(probability / (highest - lowest + 1)));
  }
  return Int32Array.from(words);
}

/** LLRs are against the slots' holding unrelated words. */
export interface SymbolEstimate {
  readonly value: number;
  /** For the slots holding that value, prior included. */
  readonly best: number;
  /** For their holding any one value. */
  readonly total: number;
  /** For that value, against all the others together. */
  readonly margin: number;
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
  readonly phasing: Int32Array;
  /** The ten bits of each of the 128 values. */
  readonly words: Int32Array;
}

/** The soft slots of a selcall's body, from selcall.c, which keeps the last 16. */
export class SelcallSlots {
  readonly #kernel: Kernel;
  readonly #words = new Int32Array(8);
  readonly #question = new Int32Array(PRIOR_AT + 1 + 3 * MAX_RANGES);
  readonly #measured = new Int32Array(6);

  constructor(dsp: Dsp, rateHz: number, centreHz: number, code: SlotCode) {
    const parameters = new Int32Array(2 + code.phasing.length + code.words.length);
    parameters[0] = milliHz(rateHz);
    parameters[1] = milliHz(centreHz);
    parameters.set(code.phasing, 2);
    parameters.set(code.words, 2 + code.phasing.length);
    this.#kernel = dsp.open("selcall", parameters);
  }

  /** Calls back for each slot completed. Slot 0 starts a new body. `vacant` is its LLR for holding no symbol. */
  hear(samples: Int16Array, count: number, onSlot: (slot: number, vacant: number) => void): void {
    const words = this.#words;
    const written = this.#kernel.process(samples, count, words);
    for (let at = 0; at < written; at += 2) onSlot(words[at], words[at + 1]);
  }

  /** Takes slots as copies of one symbol. Bit n of `mask` picks the slot `first + n`. */
  weigh(first: number, mask: number, prior: Int32Array): SymbolEstimate {
    const words = this.#question;
    words[0] = first;
    words[1] = mask;
    words.set(prior, PRIOR_AT);
    if (!this.#kernel.control(WEIGH, words)) throw new RangeError(`slot ${first} is not kept`);
    return { value: words[0], best: words[1], total: words[2], margin: words[3] };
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

  get arriving(): Arriving {
    return ARRIVALS[this.#kernel.control(ARRIVING, this.#measured)];
  }

  /** Forgets all that was heard. */
  retune(): void {
    this.#kernel.control(RETUNE, this.#measured);
  }

  close(): void {
    this.#kernel.close();
  }
}
