import type { Codeword } from "../check-bits.js";

const MOST_WORDS = 6;

/** Keeps what a slow function made of the last few words, since most of a control channel is the same few words. */
export class WordMemo<Value> {
  readonly #make: (word: Codeword) => Value;
  /** By their check bits. */
  readonly #entries = new Map<number, { readonly word: Codeword; readonly value: Value }>();

  constructor(make: (word: Codeword) => Value) {
    this.#make = make;
  }

  of(word: Codeword): Value {
    const entries = this.#entries;
    const entry = entries.get(word.low & 0xffff);
    if (entry && entry.word.high === word.high && entry.word.low === word.low) return entry.value;
    if (entries.size === MOST_WORDS) entries.clear();
    const value = this.#make(word);
    entries.set(word.low & 0xffff, { word, value });
    return value;
  }
}
