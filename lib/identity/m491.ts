/**
 * ITU-R M.491: station numbers and the identification signals that stand for them in SITOR.
 * Numbers are strings, since their length counts: 1234 is a coast station and 01234 a ship.
 */
import { digits } from "../format.js";
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import { capitals, echoed } from "./field.js";

/** The twenty identification signals, in order of value. The first ten and the last ten each stand for 0 to 9. */
export const IDENTIFICATION_SIGNALS = "VXQKMPCYFSTBUEOIRZDA";

/** The repeat signal, as it appears in a call block. */
export const RQ = "RQ";

/** A five-digit number's first digit is not sent. It picks which of the other four come from the last ten signals. */
const UPPER_SET_PLACES = frozen([0b1000, 0b0100, 0b0010, 0b0001, 0b1100, 0b1010, 0b1001, 0b0110, 0b0101, 0b0011]);
const BASE = 20;
const NINE_DIGIT_LIMIT = 1e9;

export interface StationIdentity {
  /** Four or seven letters. */
  readonly signals: string;
  /** Undefined where the letters stand for no number. */
  readonly number: string | undefined;
}

/** The value, 0 to 19, of each letter. */
export function signalValues(signals: string): number[] {
  return signals.split("").map((letter) => IDENTIFICATION_SIGNALS.indexOf(letter));
}

/** Four signals for a number of 4 or 5 digits, seven for one of 9. */
export function signalsOfNumber(number: string): string {
  if (!/^(\d{4,5}|\d{9})$/.test(number)) {
    throw new InputError(`Station number must have 4, 5 or 9 digits (leading zeros count), not ${echoed(number)}`);
  }
  let signals = "";
  if (number.length === 9) {
    for (let rest = Number(number); signals.length < 7; rest = Math.floor(rest / BASE)) {
      signals = IDENTIFICATION_SIGNALS[rest % BASE] + signals;
    }
    return signals;
  }
  const upperPlaces = number.length === 5 ? UPPER_SET_PLACES[Number(number[0])] : 0;
  for (let place = 3; place >= 0; place--) {
    signals += IDENTIFICATION_SIGNALS[Number(number[number.length - 1 - place]) + 10 * ((upperPlaces >> place) & 1)];
  }
  return signals;
}

/** The number that these capitals stand for, if any. It takes any text, so letters off the air need no check first. */
export function numberOfSignals(signals: string): string | undefined {
  const values = signalValues(signals);
  if (values.includes(-1)) return undefined;
  if (values.length === 7) {
    const number = values.reduce((sum, value) => sum * BASE + value, 0);
    return number < NINE_DIGIT_LIMIT ? digits(number, 9) : undefined;
  }
  if (values.length !== 4) return undefined;
  const lastFour = values.map((value) => value % 10).join("");
  const upperPlaces = values.reduce((places, value) => (places << 1) | (value >= 10 ? 1 : 0), 0);
  if (upperPlaces === 0) return lastFour;
  const firstDigit = (UPPER_SET_PLACES as readonly number[]).indexOf(upperPlaces);
  return firstDigit < 0 ? undefined : `${firstDigit}${lastFour}`;
}

/**
 * Reads a number, or letters in either case, with any spaces, dots and dashes. Four letters may be any of A to Z, as
 * stations outside the maritime service use them all. Seven must be identification signals, or they have no checksum.
 */
export function parseStationIdentity(text: string): StationIdentity {
  const compact = capitals(text.replace(/[ .-]/g, ""));
  if (/^\d+$/.test(compact)) return { signals: signalsOfNumber(compact), number: compact };
  if (!/^([A-Z]{4}|[A-Z]{7})$/.test(compact)) {
    throw new InputError(`Station identity must be 4, 5 or 9 digits, or 4 or 7 letters, not ${echoed(text)}`);
  }
  if (compact.length === 7 && signalValues(compact).includes(-1)) {
    throw new InputError(`${compact} stands for no number: seven signals never include G, H, J, L, N or W`);
  }
  return { signals: compact, number: numberOfSignals(compact) };
}

/** The blocks of a mode A call to four or seven signals. Each entry is a letter or `RQ`. */
export function callBlocks(signals: string): string[][] {
  const [x1, x2, x3, x4, x5, x6, x7] = signals;
  const first = [x1, RQ, x2];
  return signals.length === 4 ? [first, [x3, x4, RQ]] : [first, [RQ, x3, x4], [x5, x6, x7]];
}

/** CK1 to CK3 of ITU-R M.625, with which the station that has these seven identification signals answers a call. */
export function checksumSignals(signals: string): string {
  const values = signalValues(signals);
  return [0, 2, 4].map((at) => IDENTIFICATION_SIGNALS[(values[at] + values[at + 1] + values[at + 2]) % BASE]).join("");
}
