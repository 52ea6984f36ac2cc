/** Reads a burst as each set would have meant it, and measures how far it is from that set's standard. */
import { type Bank, findTone, priorOf } from "./bank.js";
import type { Burst } from "./judge.js";
import { readNumbers, USUAL_DIGITS } from "./numbers.js";
import { REPEAT_SYMBOL, SYMBOLS, type ToneSet } from "./sets.js";
import {
  MAX_FREQUENCY_ERROR,
  MAX_LENGTH_ERROR,
  ODD_NUMBER_NATS,
  SET_FREQUENCY_SD,
  SET_LENGTH_SD,
  STRONG_ESN0,
} from "./tuning.js";

export interface Decoding {
  readonly set: ToneSet;
  /** One symbol to a tone period, as numbers.ts writes them. */
  readonly tones: string;
  readonly numbers: readonly string[];
  /** As shares of the standard's values: the mean for the frequencies, the furthest of them, and the tone length. */
  readonly frequencyError: number;
  readonly worstFrequencyError: number;
  readonly lengthError: number;
  /** In nats, against an exact call of five digits. */
  readonly logLikelihood: number;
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
    const at =
      bank.sets.length > 1
        ? findTone(set.tonesHz, bank.tonesHz[line.tone])
        : set.tonesHz.indexOf(bank.tonesHz[line.tone]);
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
  const frequencyError = errors / weights;
  if (Math.abs(frequencyError) > MAX_FREQUENCY_ERROR) return undefined;
  logLikelihood -= squares / weights / SET_FREQUENCY_SD ** 2 / 2;
  const numbers = readNumbers(tones, digits);
  for (const number of numbers) {
    if (number.length !== USUAL_DIGITS) logLikelihood -= ODD_NUMBER_NATS;
    for (const symbol of number)
      logLikelihood += Math.log(priorOf(symbol === REPEAT_SYMBOL ? "F" : symbol) / priorOf("0"));
  }
  if (tones.includes("C")) logLikelihood -= ODD_NUMBER_NATS / 2;
  return { set, tones, numbers, frequencyError, worstFrequencyError, lengthError, logLikelihood };
}
