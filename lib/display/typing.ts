/** Text typed on a telephone's keys: a key that is tapped again soon gives its next character. */
import { frozen } from "../frozen.js";
import { isDigit, type Key } from "./keys.js";

/** The characters that each key gives in turn. A digit key that is left out gives its digit. */
export type KeyMap = Readonly<Partial<Record<Key, string>>>;

/** ITU-T E.161's letters. */
export const LETTERS: KeyMap = frozen({
  0: " 0",
  1: ".,?-/:!'+@1",
  2: "ABC2",
  3: "DEF3",
  4: "GHI4",
  5: "JKL5",
  6: "MNO6",
  7: "PQRS7",
  8: "TUV8",
  9: "WXYZ9",
});

/** Longer than a telephone allows, for the sake of gloves. */
export const TAP_MS = 1500;

export class Typing {
  text: string;
  #key: Key | undefined;
  #taps = 0;
  #tappedAtMs = 0;

  constructor(
    text: string,
    public longest: number,
  ) {
    this.text = text;
  }

  /** The key whose next tap would change the last character, if there is one. */
  openKey(nowMs: number): Key | undefined {
    return nowMs - this.#tappedAtMs < TAP_MS ? this.#key : undefined;
  }

  /** Returns whether the key is one that types. */
  tap(key: Key, map: KeyMap, nowMs: number): boolean {
    const choices = map[key] ?? (isDigit(key) ? key : undefined);
    if (choices === undefined) return false;
    const again = this.openKey(nowMs) === key;
    this.settle();
    if (!again && this.text.length >= this.longest) return true;
    this.#taps = again ? this.#taps + 1 : 0;
    this.text = (again ? this.text.slice(0, -1) : this.text) + choices[this.#taps % choices.length];
    if (choices.length > 1) this.#key = key;
    this.#tappedAtMs = nowMs;
    return true;
  }

  /** Keeps the last character as it is. */
  settle(): void {
    this.#key = undefined;
  }

  clear(): void {
    this.text = "";
    this.settle();
  }

  /** Returns whether there was a character to erase. */
  erase(): boolean {
    const had = this.text !== "";
    this.text = this.text.slice(0, -1);
    this.settle();
    return had;
  }
}
