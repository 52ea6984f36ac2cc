/**
 * What the data words after a HEAD carry. MPT 1327 gives 46 free bits a word. MPT 1343 takes bit 2 of the first and
 * third words (STF) to say that it has shaped them, and bits 3 to 6 of those words to say how.
 */
import { printable } from "../format.js";
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import { type Codeword, withCheckBits } from "./check-bits.js";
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
const SHAPING_BITS = 4;
/** Bit 2, above the shaping bits. */
const STF = 1 << SHAPING_BITS;
const MOST_CHARACTERS = 25;
const MOST_DIGITS = 44;

/** ITU-T S.1's alphabet No. 2, by value. `_` stands for a code that prints nothing. */
const TELEX_LETTERS = "_E\nA SIU\rDRJNFCKTZLWHYPQOBG_MXV_";
const TELEX_FIGURES = "_3\n- '87\r_4_,_:(5+)2_6019?__./=_";
const TELEX_TO_FIGURES = 27;
const TELEX_TO_LETTERS = 31;

/** A value and its width in bits, which is 16 at most. */
type Piece = readonly [value: number, width: number];

/** Cuts the run of bits into whole groups of `width`, after skipping some. */
function regroup(pieces: readonly Piece[], width: number, skipped = 0): number[] {
  const groups: number[] = [];
  let held = 0;
  let count = -skipped;
  for (let i = 0; i < pieces.length; i++) {
    held = (held << pieces[i][1]) | pieces[i][0];
    for (count += pieces[i][1]; count >= width; count -= width)
      groups.push((held >> (count - width)) & ((1 << width) - 1));
  }
  return groups;
}

export function readShortData(words: readonly Codeword[]): ShortData {
  const shaped = words.length > 0 && bitsOf(words[0], 2, 1) === 1;
  const format = shaped ? FORMATS[bitsOf(words[0], 3, 3)] : "raw";
  const pieces: Piece[] = [];
  words.forEach(({ high, low }, index) => {
    pieces.push([(high >>> 16) & 0x3ff, 10], [high & 0xffff, 16], [low >>> 16, 16]);
    if (!shaped || index % 2 === 1) pieces.splice(-3, 0, [(high >>> 26) & 15, SHAPING_BITS]);
  });
  const nibbles = regroup([...pieces, [0, 3]], 4);
  let hex = "";
  for (let i = 0; i < nibbles.length; i++) hex += "0123456789ABCDEF"[nibbles[i]];
  const text = textOf(format, pieces);
  return text === undefined ? { format, hex } : { format, hex, text };
}

/** ASCII and telex leave the first bit of the payload unused. */
function textOf(format: ShortDataFormat, pieces: readonly Piece[]): string | undefined {
  if (format === "ascii") return String.fromCharCode(...regroup(pieces, 7, 1)).replaceAll("\0", "");
  if (format === "bcd") return regroup(pieces, 4).reduce((digits, code) => digits + KEYS.charAt(code), "");
  if (format !== "telex") return undefined;
  let alphabet = TELEX_LETTERS;
  let text = "";
  for (const code of regroup(pieces, 5, 1)) {
    if (code === TELEX_TO_FIGURES) alphabet = TELEX_FIGURES;
    else if (code === TELEX_TO_LETTERS) alphabet = TELEX_LETTERS;
    else if (alphabet[code] !== "_") text += alphabet[code];
  }
  return text;
}

/** The fewest data words that hold the text, as one segment in MPT 1343's format. */
export function writeShortText(format: "ascii" | "bcd" | "telex", text: string): Codeword[] {
  // The first word gives the format, and marks a first segment. The third says that no other follows.
  const shaping = [(FORMATS.indexOf(format) << 1) | 1, undefined, 0];
  return pack(payloadOf(format, text), shaping, format === "bcd" ? 0xffff : 0);
}

/** Raw data words for up to 46 hex digits, with zeros after them. */
export function writeShortRaw(digits: string): Codeword[] {
  if (!/^[0-9A-F]{1,46}$/i.test(digits)) throw new InputError("Raw short data must be 1 to 46 hex digits");
  return pack(
    Array.from(digits, (digit) => [Number.parseInt(digit, 16), 4]),
    [],
    0,
  );
}

/** `shaping` is bits 3 to 6 of each word that has STF set. `filler` is 16 bits, repeated after the payload. */
function pack(payload: readonly Piece[], shaping: readonly (number | undefined)[], filler: number): Codeword[] {
  const words: Codeword[] = [];
  let next = 0;
  let held = 0;
  let count = 0;
  let bitsLeft = payload.reduce((sum, piece) => sum + piece[1], 0);
  const take = (width: number): number => {
    while (count < width) {
      const piece = payload[next++] ?? [filler, 16];
      held = (held << piece[1]) | piece[0];
      count += piece[1];
    }
    count -= width;
    bitsLeft -= width;
    return (held >> count) & ((1 << width) - 1);
  };
  while (bitsLeft > 0) {
    if (words.length === MOST_WORDS) throw new InputError("The text is too long for one short data message");
    const shape = shaping[words.length];
    const head = shape === undefined ? take(SHAPING_BITS) : STF | shape;
    words.push(withCheckBits((head << 26) | (take(10) << 16) | take(16), take(16) << 16));
  }
  return words;
}

function payloadOf(format: "ascii" | "bcd" | "telex", text: string): Piece[] {
  if (format === "bcd") {
    checkDigits(text, MOST_DIGITS);
    return Array.from(text, (key) => [KEYS.indexOf(key), 4]);
  }
  const pieces: Piece[] = [[0, 1]];
  if (format === "ascii") {
    if (!/^[ -~]+$/.test(text) || text.length > MOST_CHARACTERS) {
      throw new InputError(`Short data must be 1 to ${MOST_CHARACTERS} printable ASCII characters`);
    }
    for (let i = 0; i < text.length; i++) pieces.push([text.charCodeAt(i), 7]);
    return pieces;
  }
  let alphabet = TELEX_LETTERS;
  for (const character of text.toUpperCase()) {
    if (!alphabet.includes(character)) {
      alphabet = alphabet === TELEX_LETTERS ? TELEX_FIGURES : TELEX_LETTERS;
      pieces.push([alphabet === TELEX_LETTERS ? TELEX_TO_LETTERS : TELEX_TO_FIGURES, 5]);
    }
    if (character === "_" || !alphabet.includes(character))
      throw new InputError(`Telex has no ${printable(character)}`);
    pieces.push([alphabet.indexOf(character), 5]);
  }
  return pieces;
}
