/**
 * What the data words after a HEAD carry. MPT 1327 gives 46 free bits a word. MPT 1343 takes bit 2 of the first and
 * third words (STF) to say that it has shaped them, and bits 3 to 6 of those words to say how.
 */
import { hex } from "../format.js";
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import type { Codeword } from "./check-bits.js";
import { encodeData } from "./codec.js";
import { checkDigits, KEYS } from "./digits.js";
import { bitsOf } from "./layout.js";

/** By the value of bits 3 to 5. */
const FORMATS = frozen(["binary", "bcd", "telex", "ascii", "reserved", "spare", "command", "map27"]);

type ShortDataFormat = "raw" | (typeof FORMATS)[number];

export interface ShortData {
  readonly format: ShortDataFormat;
  /** The payload, with zeros after it to fill the last hex digit. */
  readonly hex: string;
  /** For `bcd`, `telex` and `ascii`. It may hold control characters. */
  readonly text?: string;
}

const MOST_WORDS = 4;
const DATA_BITS = 46;
const SHAPING_BITS = 4;
const MOST_CHARACTERS = 25;
const MOST_DIGITS = 44;

/** ITU-T S.1's alphabet No. 2, by value. `_` stands for a code that prints nothing. */
const TELEX_LETTERS = "_E\nA SIU\rDRJNFCKTZLWHYPQOBG_MXV_";
const TELEX_FIGURES = "_3\n- '87\r_4_,_:(5+)2_6019?__./=_";
const TELEX_TO_FIGURES = 27;
const TELEX_TO_LETTERS = 31;

function binary(value: number, width: number): string {
  return value.toString(2).padStart(width, "0");
}

/** The whole groups of `width` bits, from the bit at `start`. */
function groups(bits: string, start: number, width: number): number[] {
  const values: number[] = [];
  for (let at = start; at + width <= bits.length; at += width)
    values.push(Number.parseInt(bits.slice(at, at + width), 2));
  return values;
}

export function readShortData(words: readonly Codeword[]): ShortData {
  const shaped = words.length > 0 && bitsOf(words[0], 2, 1) === 1;
  const format = shaped ? FORMATS[bitsOf(words[0], 3, 3)] : "raw";
  let bits = "";
  words.forEach((word, index) => {
    const whole = binary(bitsOf(word, 3, 23), 23) + binary(bitsOf(word, 26, 23), 23);
    bits += shaped && index % 2 === 0 ? whole.slice(SHAPING_BITS) : whole;
  });
  const payload = groups(`${bits}000`, 0, 4).map((nibble) => hex(nibble, 1));
  const text = textOf(format, bits);
  return text === undefined ? { format, hex: payload.join("") } : { format, hex: payload.join(""), text };
}

function textOf(format: ShortDataFormat, bits: string): string | undefined {
  if (format === "ascii") return String.fromCharCode(...groups(bits, 1, 7).filter((code) => code !== 0));
  if (format === "bcd") return groups(bits, 0, 4).reduce((digits, code) => digits + KEYS.charAt(code), "");
  if (format !== "telex") return undefined;
  let alphabet = TELEX_LETTERS;
  let text = "";
  for (const code of groups(bits, 1, 5)) {
    if (code === TELEX_TO_FIGURES) alphabet = TELEX_FIGURES;
    else if (code === TELEX_TO_LETTERS) alphabet = TELEX_LETTERS;
    else if (alphabet[code] !== "_") text += alphabet[code];
  }
  return text;
}

/** The fewest data words that hold the text, as one segment in MPT 1343's format. */
export function writeShortText(format: "ascii" | "bcd" | "telex", text: string): Codeword[] {
  const bits = payloadOf(format, text);
  const filler = format === "bcd" ? "1" : "0"; // Four ones are a padding digit.
  const words: Codeword[] = [];
  for (let at = 0; at < bits.length; ) {
    if (words.length === MOST_WORDS) throw new InputError("The text is too long for one short data message");
    const shaping = words.length === 0 ? `${binary(FORMATS.indexOf(format), 3)}1` : words.length === 2 ? "0000" : "";
    const room = DATA_BITS - shaping.length;
    const data = (shaping + bits.slice(at, at + room)).padEnd(DATA_BITS, filler);
    words.push(encodeData("raw", { RSA: shaping === "" ? 0 : 1, PARAMETERS: Number.parseInt(data, 2) }));
    at += room;
  }
  return words;
}

function payloadOf(format: "ascii" | "bcd" | "telex", text: string): string {
  if (format === "bcd") {
    checkDigits(text, MOST_DIGITS);
    return Array.from(text, (key) => binary(KEYS.indexOf(key), 4)).join("");
  }
  if (format === "ascii") {
    if (!/^[ -~]+$/.test(text) || text.length > MOST_CHARACTERS) {
      throw new InputError(`Short data must be 1 to ${MOST_CHARACTERS} printable ASCII characters`);
    }
    return `0${Array.from(text, (character) => binary(character.charCodeAt(0), 7)).join("")}`;
  }
  let alphabet = TELEX_LETTERS;
  let bits = "0";
  for (const character of text.toUpperCase()) {
    if (!alphabet.includes(character)) {
      alphabet = alphabet === TELEX_LETTERS ? TELEX_FIGURES : TELEX_LETTERS;
      bits += binary(alphabet === TELEX_LETTERS ? TELEX_TO_LETTERS : TELEX_TO_FIGURES, 5);
    }
    if (character === "_" || !alphabet.includes(character)) throw new InputError(`Telex has no ${character}`);
    bits += binary(alphabet.indexOf(character), 5);
  }
  return bits;
}

/** Raw data words for up to 46 hex digits, with zeros after them. */
export function writeShortRaw(digits: string): Codeword[] {
  if (!/^[0-9A-F]{1,46}$/i.test(digits)) throw new InputError("Raw short data must be 1 to 46 hex digits");
  const bits = Array.from(digits, (digit) => binary(Number.parseInt(digit, 16), 4)).join("");
  const padded = bits.padEnd(Math.ceil(bits.length / DATA_BITS) * DATA_BITS, "0");
  return groups(padded, 0, DATA_BITS).map((PARAMETERS) => encodeData("raw", { PARAMETERS }));
}
