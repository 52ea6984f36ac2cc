/** Text as symbols, one a character. */
import { quoted } from "../format.js";
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import { LOST_SYMBOL } from "./symbol.js";

/** Marks a character that was lost on the way. No call can hold it. */
export const LOST_CHARACTER = "\ufffd";
const LOST_CODE = LOST_CHARACTER.charCodeAt(0);

export interface Alphabet {
  /** Taken from a character's ASCII code. */
  readonly offset: number;
  readonly lastCharacter: string;
  readonly maxLength: number;
}

/** Codan calls this set ASCII-64. */
export const OPEN_TEXT: Alphabet = frozen({ offset: 0, lastCharacter: "_", maxLength: 32 });
export const CODAN_TEXT: Alphabet = frozen({ offset: 27, lastCharacter: "~", maxLength: 64 });

/** An alphabet with no small letters takes them as capitals. */
export function writeText(alphabet: Alphabet, typed: string): number[] {
  const { offset, lastCharacter, maxLength } = alphabet;
  const text = lastCharacter < "z" ? typed.replace(/[a-z]+/g, (letters) => letters.toUpperCase()) : typed;
  if (text === "") throw new InputError("The message is empty");
  if (text.length > maxLength) {
    throw new InputError("Message too big", `it has ${text.length} characters, and this call holds ${maxLength}`);
  }
  const symbols = new Array<number>(text.length).fill(0);
  for (let at = 0; at < symbols.length; at++) {
    const character = text[at];
    if (character < " " || character > lastCharacter) {
      const whole = String.fromCodePoint(text.codePointAt(at) ?? 0);
      throw new InputError(`Invalid character in message: ${quoted(whole)} is not in this call's set`);
    }
    symbols[at] = character.charCodeAt(0) - offset;
  }
  return symbols;
}

/** The text in the first `count` symbols, and how many of its characters were lost, if any were. */
export function readPage(
  { offset }: Alphabet,
  symbols: readonly number[],
  count = symbols.length,
): { text: string; lost?: number } {
  const codes = new Array<number>(count).fill(0);
  let lost = 0;
  for (let at = 0; at < count; at++) {
    const symbol = symbols[at];
    if (symbol === LOST_SYMBOL) lost++;
    codes[at] = symbol === LOST_SYMBOL ? LOST_CODE : symbol + offset;
  }
  const text = String.fromCharCode.apply(undefined, codes);
  return lost > 0 ? { text, lost } : { text };
}

export function readText(alphabet: Alphabet, symbols: readonly number[]): string {
  return readPage(alphabet, symbols).text;
}
