/** Text as symbols, one a character. */
import { quoted } from "../format.js";
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import { LOST_SYMBOL } from "./symbol.js";

/** Marks a character that was lost on the way. No call can hold it. */
export const LOST_CHARACTER = "\ufffd";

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
  return Array.from(text, (character) => {
    if (character >= " " && character <= lastCharacter) return character.charCodeAt(0) - offset;
    throw new InputError(`Invalid character in message: ${quoted(character)} is not in this call's set`);
  });
}

export function readText(alphabet: Alphabet, symbols: readonly number[]): string {
  return symbols
    .map((symbol) => (symbol === LOST_SYMBOL ? LOST_CHARACTER : String.fromCharCode(symbol + alphabet.offset)))
    .join("");
}

/** A page's text, and how many of its characters were lost, if any were. */
export function readPage(alphabet: Alphabet, symbols: readonly number[]): { text: string; lost?: number } {
  const text = readText(alphabet, symbols);
  return symbols.includes(LOST_SYMBOL) ? { text, lost: text.split(LOST_CHARACTER).length - 1 } : { text };
}
