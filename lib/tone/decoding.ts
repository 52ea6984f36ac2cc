/** Reads a burst as each set would have meant it, and measures how far it is from that set's standard. */
import { type Bank, findTone, priorOf } from "./bank.js";
import type { Burst } from "./judge.js";
import { isWhole, type Network, readNumbers, USUAL_DIGITS, withoutRepeats } from "./numbers.js";
import { REPEAT_SYMBOL, SYMBOLS, type ToneSet } from "./sets.js";
import {
  DIGIT_PRIOR,
  LOST_TONE_PERIODS,
  MAX_FREQUENCY_ERROR,
  MAX_LENGTH_ERROR,
  OTHER_DIGITS_NATS,
  OTHER_LENGTH_NATS,
  SET_FREQUENCY_SD,
  SET_LENGTH_SD,
  STRONG_ESN0,
  TONE_C_NATS,
} from "./tuning.js";

export interface Decoding {
  readonly set: ToneSet;
  /** One symbol to a tone period, as numbers.ts writes them. */
  readonly tones: string;
  readonly numbers: readonly string[];
  /** The tones beyond the pause, with repeats written out, or "". */
  readonly status: string;
  /** As shares of the standard's values: the mean for the frequencies, the furthest of them, and the tone length. */
  readonly frequencyError: number;
  readonly worstFrequencyError: number;
  readonly lengthError: number;
  /** In nats, against an exact call of five digits. */
  readonly logLikelihood: number;
}

/** The place of one of the bank's tones in a set, or -1. */
function indexIn(set: ToneSet, bank: Bank, tone: number): number {
  return bank.sets.length > 1 ? findTone(set.tonesHz, bank.tonesHz[tone]) : set.tonesHz.indexOf(bank.tonesHz[tone]);
}

/** `lengthMs` is the burst's tone period, and `digits` the length of the network's numbers. */
export function decodeAs(
  set: ToneSet,
  burst: Burst,
  bank: Bank,
  lengthMs: number,
  digits: number,
): Decoding | undefined {
  const lengthError = lengthMs / set.toneMs - 1;
  if (Math.abs(lengthError) > MAX_LENGTH_ERROR) return undefined;
  let tones = "";
  let logLikelihood = -((lengthError / SET_LENGTH_SD) ** 2) / 2;
  let weights = 0;
  let errors = 0;
  let squares = 0;
  let worstFrequencyError = 0;
  for (let index = 0; index < burst.tones.length; index++) {
    const { line, periods } = burst.tones[index];
    const at = indexIn(set, bank, line.tone);
    if (at < 0) return undefined;
    const doubled = periods > 1 && index > 0 && index < burst.tones.length - 1;
    if (doubled && SYMBOLS[at] !== REPEAT_SYMBOL) return undefined;
    tones += doubled ? REPEAT_SYMBOL + REPEAT_SYMBOL : SYMBOLS[at];
    const error = line.hz / set.tonesHz[at] - 1;
    const weight = Math.min(line.esn0, STRONG_ESN0) * line.hz ** 2;
    weights += weight;
    errors += weight * error;
    squares += weight * error ** 2;
    if (Math.abs(error) > Math.abs(worstFrequencyError)) worstFrequencyError = error;
  }
  // A repeat tone with nothing to repeat is the rest of a call that has lost its first tone, or no call.
  if (tones[0] === REPEAT_SYMBOL && tones.length < USUAL_DIGITS) return undefined;
  const frequencyError = errors / weights;
  if (Math.abs(frequencyError) > MAX_FREQUENCY_ERROR) return undefined;
  logLikelihood -= squares / weights / SET_FREQUENCY_SD ** 2 / 2;
  const numbers = readNumbers(tones, digits);
  const statusSymbols = burst.status.map(({ line }) => SYMBOLS[indexIn(set, bank, line.tone)]);
  const status = withoutRepeats(statusSymbols.join(""));
  if (status.length < burst.status.length) return undefined;
  const mayHaveLostTone = status && burst.status[0].start - burst.end < LOST_TONE_PERIODS * burst.period;
  if (mayHaveLostTone && !isWhole(numbers[numbers.length - 1], digits)) return undefined;
  if (set.otherLength) logLikelihood -= OTHER_LENGTH_NATS;
  for (const number of numbers) if (number.length !== USUAL_DIGITS) logLikelihood -= OTHER_DIGITS_NATS;
  for (const symbol of numbers.join("") + status) {
    logLikelihood += Math.log(priorOf(symbol === REPEAT_SYMBOL ? "F" : symbol) / DIGIT_PRIOR);
  }
  if (tones.includes("C")) logLikelihood -= TONE_C_NATS;
  return { set, tones, numbers, status, frequencyError, worstFrequencyError, lengthError, logLikelihood };
}

/**
 * A call's status: the tones beyond a pause, or those by which its last number outruns the network's, if so many may.
 */
export function statusOf({ numbers, status }: Decoding, { digits, statusTones }: Network): string | undefined {
  const unparted = numbers[numbers.length - 1].slice(digits);
  return status || (unparted.length <= statusTones && unparted) || undefined;
}
