/** Reads a burst as each set would have meant it, and measures how far it is from that set's standard. */
import { type Bank, chanceOf, FREQUENCY_TOLERANCE, findTone } from "./bank.js";
import { STRONG } from "./chain.js";
import type { Burst } from "./judge.js";
import { readNumbers, USUAL_DIGITS } from "./numbers.js";
import { REPEAT_SYMBOL, SYMBOLS, type ToneSet } from "./sets.js";

export interface Reading {
  readonly set: ToneSet;
  /** One symbol to a tone period, as numbers.ts writes them. */
  readonly tones: string;
  readonly numbers: readonly string[];
  /** As shares of the standard's values: the mean for the frequencies, the furthest of them, and the tone length. */
  readonly frequencyError: number;
  readonly worstFrequencyError: number;
  readonly lengthError: number;
  /** How unlikely this reading is, as a natural logarithm. */
  readonly cost: number;
}

/** ZVEI allows 15 ms in 70, the widest of the sets, and some senders take 20. */
const LENGTH_TOLERANCE = 0.27;
const USUAL_FREQUENCY_ERROR = 0.005;
const USUAL_LENGTH_ERROR = 0.08;
const ODD_NUMBER_COST = 3;

/** `lengthMs` is the burst's tone period, and `digits` the length of the network's numbers. */
export function readAs(set: ToneSet, burst: Burst, bank: Bank, lengthMs: number, digits: number): Reading | undefined {
  const lengthError = lengthMs / set.toneMs - 1;
  if (Math.abs(lengthError) > LENGTH_TOLERANCE) return undefined;
  let tones = "";
  let cost = (lengthError / USUAL_LENGTH_ERROR) ** 2 / 2;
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
    const weight = Math.min(line.strength, STRONG) * line.hz ** 2;
    weights += weight;
    errors += weight * error;
    squares += weight * error ** 2;
    if (Math.abs(error) > Math.abs(worstFrequencyError)) worstFrequencyError = error;
  }
  const frequencyError = errors / weights;
  if (Math.abs(frequencyError) > FREQUENCY_TOLERANCE) return undefined;
  cost += squares / weights / USUAL_FREQUENCY_ERROR ** 2 / 2;
  const numbers = readNumbers(tones, digits);
  for (const number of numbers) {
    if (number.length !== USUAL_DIGITS) cost += ODD_NUMBER_COST;
    for (const symbol of number) cost -= Math.log(chanceOf(symbol === REPEAT_SYMBOL ? "F" : symbol) / chanceOf("0"));
  }
  if (tones.includes("C")) cost += ODD_NUMBER_COST / 2;
  return { set, tones, numbers, frequencyError, worstFrequencyError, lengthError, cost };
}
