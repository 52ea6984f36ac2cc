/**
 * What may come next in a call, and how likely it is. The figures are judgement, not measurement. They favour what the
 * captures show, and leave every other well-framed call enough to be heard at a slightly higher SNR.
 */
import { logQ8, type PriorRange, priorOf } from "../../dsp/selcall/selcall-slots.js";
import { frozen } from "../../frozen.js";
import { FIRST_CONTROL_SYMBOL } from "../digit-pairs.js";
import { LEAD_BARE_EMERGENCY } from "../layouts.js";

export type Place =
  | "to1"
  | "to2"
  | "to3"
  | "longCategory"
  | "shortFrom1"
  | "shortFrom2"
  | "longFrom1"
  | "longFrom2"
  | "longFrom3"
  | "lead"
  | "content";

const LAST_DIGITS = FIRST_CONTROL_SYMBOL - 1;
const LAST_SYMBOL = 127;

/** Values that break the framing. They get a share so that they count against a call, and are never accepted. */
const STRAY: PriorRange = frozen([0, LAST_SYMBOL, 1e-4]);

function one(value: number, probability: number): PriorRange {
  return [value, value, probability];
}

function each(values: readonly number[], probability: number): PriorRange[] {
  const ranges: PriorRange[] = [];
  for (const value of values) ranges.push(one(value, probability));
  return ranges;
}

function controls(probability: number): PriorRange {
  return [FIRST_CONTROL_SYMBOL, LAST_SYMBOL, probability];
}

/** A kind of symbol: the values that it may take, and their prior. */
export interface SymbolClass {
  readonly lowest: number;
  readonly highest: number;
  readonly prior: Int32Array;
}

function classOf(all: PriorRange, ...likelier: PriorRange[]): SymbolClass {
  return { lowest: all[0], highest: all[1], prior: priorOf([STRAY, all, ...likelier]) };
}

interface Branch {
  readonly symbols: SymbolClass;
  readonly logPrior: number;
  readonly next: Place;
}

interface Choices {
  readonly branches: readonly Branch[];
  /** The log prior for END coming here, where it may. */
  readonly endLogPrior?: number;
}

function branch(symbols: SymbolClass, next: Place, probability = 1): Branch {
  return { symbols, logPrior: logQ8(probability), next };
}

export const FORMAT: SymbolClass = frozen(
  classOf(controls(0.01), one(120, 0.75), one(123, 0.12), one(125, 0.1), one(126, 0.02)),
);
export const ANY_VALUE: SymbolClass = frozen(classOf([0, LAST_SYMBOL, 1]));

export const DIGITS = frozen(classOf([0, LAST_DIGITS, 1]));
const CATEGORY = frozen(classOf(controls(0.01), one(100, 0.95), ...each([106, 108, 110, 112], 0.01)));
const END = frozen(classOf(controls(1e-3), one(117, 0.99), ...each([122, 127], 0.004)));
const EMERGENCY_END = frozen(classOf(controls(1e-3), one(117, 0.3), one(LEAD_BARE_EMERGENCY, 0.7)));

/** The first symbol of the content. A digit pair here makes FROM longer than TO. */
const LEAD = frozen(
  classOf([0, LAST_SYMBOL, 0.01], controls(0.1), ...each([102, 103, 104, 116, 119, 121, 122, 125], 0.11)),
);
const CONTROL_LEAD = frozen({ ...LEAD, lowest: FIRST_CONTROL_SYMBOL });

export const PLACES: Readonly<Record<Place, Choices>> = frozen({
  to1: { branches: [branch(DIGITS, "to2")] },
  to2: { branches: [branch(DIGITS, "to3")] },
  to3: { branches: [branch(CATEGORY, "shortFrom1", 0.5), branch(DIGITS, "longCategory", 0.5)] },
  longCategory: { branches: [branch(CATEGORY, "longFrom1")] },
  shortFrom1: { branches: [branch(DIGITS, "shortFrom2")] },
  shortFrom2: { branches: [branch(DIGITS, "lead")] },
  longFrom1: { branches: [branch(DIGITS, "longFrom2")] },
  longFrom2: { branches: [branch(DIGITS, "longFrom3")] },
  // No capture has a FROM shorter than its TO, but nothing forbids it.
  longFrom3: { branches: [branch(DIGITS, "lead"), branch(CONTROL_LEAD, "content", 0.001)], endLogPrior: logQ8(0.001) },
  lead: { branches: [branch(LEAD, "content", 0.4)], endLogPrior: logQ8(0.6) },
  content: { branches: [branch(ANY_VALUE, "content", 0.9)], endLogPrior: logQ8(0.1) },
});

export function endAfter(previous: number): SymbolClass {
  return previous === LEAD_BARE_EMERGENCY ? EMERGENCY_END : END;
}
