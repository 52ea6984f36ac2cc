/**
 * Numbers to tones and back. Tones are written one symbol to a tone period, so `EE` is one repeat tone of twice the
 * length: that is what goes out when a number ends in the repeat tone and the repeat tone follows as a separator.
 */
import type { Sound } from "../dsp/sound.js";
import { InputError } from "../input-error.js";
import { GROUP_SYMBOL, REPEAT_SYMBOL, SYMBOLS, type ToneSet } from "./sets.js";

export const FEWEST_TONES = 4;
export const MOST_TONES = 20;
export const USUAL_DIGITS = 5;
/** Fewer tones than a number has are a status. */
export const MOST_STATUS_TONES = FEWEST_TONES - 1;

const OTHER_SEPARATOR = "C";
const PAUSE = " ";

/** What a network's calls look like: the length of its numbers, and how many tones may follow one unparted. */
export interface Network {
  readonly digits: number;
  readonly statusTones: number;
}

export type Separator = "repeat" | "pause";

function parseSymbols(text: string): string {
  if (/^[0-9a-f]*e[0-9a-f]*$/i.test(text)) {
    throw new InputError("E is the repeat tone, which is put in for you: type the digit twice");
  }
  if (!/^[0-9a-f]+$/i.test(text)) throw new InputError("A tone number is made of 0 to 9, A to D and F");
  return text.toUpperCase();
}

/** A number as it is sent, in capitals. */
export function parseNumber(text: string): string {
  const number = parseSymbols(text);
  if (number.length < FEWEST_TONES || number.length > MOST_TONES) {
    throw new InputError(`A tone number has ${FEWEST_TONES} to ${MOST_TONES} digits`);
  }
  return number;
}

/** The numbers of a call, and its status: a last word that is too short to be a number. */
export function parseCall(words: readonly string[]): { numbers: string[]; status: string | undefined } {
  const last = words[words.length - 1];
  const hasStatus = words.length > 1 && last.length <= MOST_STATUS_TONES;
  const numbers = (hasStatus ? words.slice(0, -1) : words).map(parseNumber);
  return { numbers, status: hasStatus ? parseSymbols(last) : undefined };
}

/** A symbol that equals the tone just sent goes out as the repeat tone. */
function withRepeats(number: string): string {
  let tones = "";
  for (const symbol of number) tones += tones.endsWith(symbol) ? REPEAT_SYMBOL : symbol;
  return tones;
}

/** A leading repeat tone has nothing to repeat, and stays as it is. */
export function withoutRepeats(tones: string): string {
  let number = "";
  for (const symbol of tones) number += symbol === REPEAT_SYMBOL && number ? number[number.length - 1] : symbol;
  return number;
}

/** The runs of `digits` tones that separators part, if that is all there is. */
function splitEvenly(tones: string, digits: number): string[] | undefined {
  if ((tones.length + 1) % (digits + 1) || tones.length === digits) return undefined;
  const runs: string[] = [];
  for (let at = 0; at < tones.length; at += digits + 1) {
    const separator = tones[at + digits] ?? REPEAT_SYMBOL;
    if (separator !== REPEAT_SYMBOL && separator !== OTHER_SEPARATOR) return undefined;
    runs.push(tones.slice(at, at + digits));
  }
  return runs;
}

/**
 * The numbers in an unbroken run of tones. A repeat tone of twice the length always ends a number. One of the usual
 * length looks like any repeat, and is a separator only if it stands between numbers of `digits`, or of five, digits.
 */
export function readNumbers(tones: string, digits: number): string[] {
  const runs = splitEvenly(tones, digits) ?? splitEvenly(tones, USUAL_DIGITS);
  return (runs ?? tones.replace(/EE(?=.)/g, `E${PAUSE}`).split(PAUSE)).map(withoutRepeats);
}

/** Whether a number has a length that the network is known to use. */
export function isWhole(number: string, digits: number): boolean {
  return number.length === digits || number.length === USUAL_DIGITS;
}

/** One symbol to a tone, however long it lasted. */
export function asHeard(tones: string): string {
  return tones.replace(/EE/g, REPEAT_SYMBOL);
}

/** Whether a called number is our own, a group's that includes it, or neither. Status tones may follow it. */
export function addressing(called: string, own: string, statusTones: number): "individual" | "group" | undefined {
  if (!own || called.length < own.length || called.length > own.length + statusTones) return undefined;
  for (let i = 0; i < own.length; i++) {
    if (called[i] !== own[i] && called[i] !== GROUP_SYMBOL) return undefined;
  }
  return called.startsWith(own) ? "individual" : "group";
}

/** The tones of a call, with a space for each pause. Numbers that a repeat tone would run together get a pause. */
export function callTones(numbers: readonly string[], separator: Separator, digits: number): string {
  const runs = numbers.map(withRepeats);
  const joined = runs.join(REPEAT_SYMBOL);
  if (joined.length - (runs.length - 1) > MOST_TONES) throw new InputError(`A call has at most ${MOST_TONES} digits`);
  const readable = joined.length <= MOST_TONES && readNumbers(joined, digits).join() === numbers.join();
  return separator === "repeat" && readable ? joined : runs.join(PAUSE);
}

/**
 * The pause and the tones that follow a call. After a number that is not whole, one period would pass for a lost tone.
 */
export function statusOnAir(status: string, lastNumber: string, digits: number, pausePeriods: number): string {
  return PAUSE.repeat(isWhole(lastNumber, digits) ? pausePeriods : 2) + withRepeats(status);
}

export function callSounds(tones: string, set: ToneSet, firstToneMs: number): Sound[] {
  return Array.from(tones, (symbol, index): Sound => {
    if (symbol === PAUSE) return { kind: "silence", ms: set.toneMs };
    const hz = set.tonesHz[SYMBOLS.indexOf(symbol)];
    if (!hz) throw new InputError(`The ${set.name} set has no tone ${symbol}`);
    return { kind: "tone", hz, ms: index ? set.toneMs : Math.max(firstToneMs, set.toneMs) };
  });
}
