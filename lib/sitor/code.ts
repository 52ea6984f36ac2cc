/**
 * The seven-unit code of ITU-R M.476 and M.625. A signal is a number with B, the higher tone, as 1 and the first bit
 * on the air in the lowest place. Every signal has four B and three Y.
 */
import type { FskModem, Sound } from "../dsp/sound.js";
import { frozen } from "../frozen.js";

export const SIGNAL_BITS = 7;
export const BIT_MS = 10;
export const SIGNAL_MS = SIGNAL_BITS * BIT_MS;
/** XOR with this swaps B and Y. */
export const INVERSION = 0x7f;

const BAUD = 1000 / BIT_MS;
const SHIFT_HZ = 170;

export const CARRIAGE_RETURN = 0x78;
export const LINE_FEED = 0x6c;
export const LETTER_SHIFT = 0x5a;
export const FIGURE_SHIFT = 0x36;
export const SPACE = 0x5c;
export const ALPHA = 0x0f;
export const BETA = 0x33;
export const REPEAT = 0x66;

/** The control signals of mode A. CS3 and CS5 belong to traffic, which the box does not carry. */
export const CS1 = 0x65;
export const CS2 = 0x6a;
export const CS4 = 0x35;

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
/** The figure case of each letter in ITA2. A space marks those that print nothing: who are you, bell, and F, G and H. */
const FIGURES = "-?: 3   8 ().,9014'57=2/6+";
const LETTER_SIGNALS: readonly number[] = frozen([
  0x47, 0x72, 0x1d, 0x53, 0x56, 0x1b, 0x35, 0x69, 0x4d, 0x17, 0x1e, 0x65, 0x39, 0x59, 0x71, 0x2d, 0x2e, 0x55, 0x4b,
  0x74, 0x4e, 0x3c, 0x27, 0x3a, 0x2b, 0x63,
]);

export type Shift = typeof LETTER_SHIFT | typeof FIGURE_SHIFT;

/** The letter of a signal, or "" if it has none. */
export function letterOf(signal: number): string {
  return LETTERS.charAt(LETTER_SIGNALS.indexOf(signal));
}

/** What a signal prints under a shift, or "" if nothing. */
export function characterOf(signal: number, shift: Shift): string {
  if (signal === SPACE) return " ";
  return shift === LETTER_SHIFT ? letterOf(signal) : FIGURES.charAt(LETTER_SIGNALS.indexOf(signal)).trim();
}

/** Marks a signal in ASCII_SIGNALS that needs the figure shift. */
export const FIGURE_CASE = 0x80;

/** The signal of each ASCII letter and figure, or 0 for a character that is neither. Small letters count as capitals. */
export const ASCII_SIGNALS = Uint8Array.from({ length: 128 }, (_, ascii) => {
  const character = String.fromCharCode(ascii).toUpperCase();
  if (LETTERS.includes(character)) return LETTER_SIGNALS[LETTERS.indexOf(character)];
  return character !== " " && FIGURES.includes(character)
    ? LETTER_SIGNALS[FIGURES.indexOf(character)] | FIGURE_CASE
    : 0;
});

export function signalOf(letter: string): number {
  return ASCII_SIGNALS[letter.charCodeAt(0)];
}

/** The tones for a transmitter. `inverted` swaps them, as a lower-sideband radio will swap them back. */
export function sitorModem(centreHz: number, inverted: boolean): FskModem {
  const deviationHz = (inverted ? -SHIFT_HZ : SHIFT_HZ) / 2;
  return { zeroHz: centreHz - deviationHz, oneHz: centreHz + deviationHz, baud: BAUD };
}

/** One to four signals, back to back. */
export function soundOf(signals: readonly number[], modem: FskModem): Sound {
  let bits = 0;
  for (const signal of signals) {
    for (let place = 0; place < SIGNAL_BITS; place++) bits = (bits << 1) | ((signal >> place) & 1);
  }
  return { kind: "fsk", modem, bits, count: signals.length * SIGNAL_BITS };
}
