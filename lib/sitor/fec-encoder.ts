/** Mode B, sending: text to the signals of the DX and RX slots (ITU-R M.625, section 4). */
import { quoted } from "../format.js";
import { InputError } from "../input-error.js";
import {
  ALPHA,
  ASCII_SIGNALS,
  BETA,
  CARRIAGE_RETURN,
  FIGURE_CASE,
  FIGURE_SHIFT,
  INVERSION,
  LETTER_SHIFT,
  LINE_FEED,
  REPEAT,
  type Shift,
  SIGNAL_MS,
  SPACE,
  signalOf,
} from "./code.js";

export const PAIR_MS = 2 * SIGNAL_MS;
/** The least phasing that M.625 allows. */
export const MIN_PHASING_PAIRS = 16;
const CALL_REPEATS = 6;
/** Two seconds of α. */
const CLOSING_PAIRS = 15;
/** A collective text carries four phasing pairs in every 100, for receivers that can only start on them. */
const REPHASING_PAIRS = 4;
const PAIRS_BETWEEN_PHASING = 96;
/** The second copy goes out in the RX slot of the pair that is this many later: five slots after the first. */
const COPY_DELAY_PAIRS = 2;

interface FecMessage {
  /** Letters in either case, the figures and signs of ITA2, spaces and line feeds. */
  readonly text: string;
  /** The called station's four or seven letters. Without them the message is collective. */
  readonly to?: string;
  readonly phasingPairs: number;
}

/** A message as pairs of slots. */
export class FecEncoder {
  readonly #firstCopies: Uint8Array;
  readonly #inversion: number;

  /** Throws an InputError for text that the code cannot carry. */
  constructor({ text, to, phasingPairs }: FecMessage) {
    const call = to === undefined ? [] : [...to.split("").map(signalOf), BETA];
    const textAt = phasingPairs + CALL_REPEATS * call.length;
    // With its share of the phasing, a character takes under three signals.
    const signals = new Uint8Array(textAt + 3 * (text.length + 1) + CLOSING_PAIRS).fill(REPEAT, 0, phasingPairs);
    for (let i = 0; i < CALL_REPEATS; i++) signals.set(call, phasingPairs + i * call.length);
    const end = writeText(signals, textAt, text, to === undefined);
    this.#firstCopies = signals.fill(ALPHA, end).slice(0, end + CLOSING_PAIRS);
    this.#inversion = to === undefined ? 0 : INVERSION;
  }

  get pairCount(): number {
    return this.#firstCopies.length;
  }

  /** The DX signal and the RX signal. Phasing is never inverted. */
  pair(index: number): [number, number] {
    const first = this.#firstCopies[index];
    const copied = index < COPY_DELAY_PAIRS ? REPEAT : this.#firstCopies[index - COPY_DELAY_PAIRS];
    return [first === REPEAT ? REPEAT : first ^ this.#inversion, copied === REPEAT ? ALPHA : copied ^ this.#inversion];
  }
}

/**
 * Returns where the text ends. The shift is sent afresh on each line and after phasing, so that a late or unlucky
 * listener soon has it right.
 */
function writeText(signals: Uint8Array, start: number, text: string, rephase: boolean): number {
  let shift: Shift | undefined;
  let end = start;
  // A character takes two signals at most.
  let rephaseAfter = rephase ? start + PAIRS_BETWEEN_PHASING - 2 : signals.length;
  signals[end++] = CARRIAGE_RETURN;
  signals[end++] = LINE_FEED;
  // XS counts through a string for its length and for each character, so it is cut up once.
  const characters = text.split("");
  for (let at = 0, count = characters.length; at < count; at++) {
    if (end > rephaseAfter) {
      signals.fill(REPEAT, end, end + REPHASING_PAIRS);
      end += REPHASING_PAIRS;
      rephaseAfter = end + PAIRS_BETWEEN_PHASING - 2;
      shift = undefined;
    }
    const character = characters[at];
    const entry = ASCII_SIGNALS[character.charCodeAt(0)];
    if (entry) {
      const needed = entry & FIGURE_CASE ? FIGURE_SHIFT : LETTER_SHIFT;
      if (needed !== shift) signals[end++] = needed;
      shift = needed;
      signals[end++] = entry & ~FIGURE_CASE;
    } else if (character === " ") {
      signals[end++] = SPACE;
    } else if (character === "\n") {
      signals[end++] = CARRIAGE_RETURN;
      signals[end++] = LINE_FEED;
      shift = undefined;
    } else if (character !== "\r") {
      throw new InputError(
        `SITOR cannot send ${quoted(character)}: it has letters, digits, spaces and - ? : ( ) . , ' = / +`,
      );
    }
  }
  return end;
}
