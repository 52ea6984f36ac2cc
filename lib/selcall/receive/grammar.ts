/**
 * What may come next in a call, and how likely it is. The figures are judgement, not measurement. They favour what the
 * captures show, and leave every other well-framed call enough to be heard at a slightly higher SNR.
 */
import { type PriorRange, priorOf, scoreOf } from "../../dsp/selcall-slots.js";
import { frozen } from "../../frozen.js";
import { FIRST_CONTROL_SYMBOL } from "../digit-pairs.js";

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

export interface Branch {
  readonly symbols: SymbolClass;
  readonly score: number;
  readonly next: Place;
}

export interface Choices {
  readonly branches: readonly Branch[];
  /** The score for END coming here, where it may. */
  readonly endScore?: number;
}

function branch(symbols: SymbolClass, next: Place, probability = 1): Branch {
  return { symbols, score: scoreOf(probability), next };
}

/** The open emergency call without a position ends with this symbol, straight after a content of the same. */
const EMERGENCY = 119;

/** The priors hold the kernel's questions and answers, so each receiver needs its own. */
export class Grammar {
  readonly format = classOf(controls(0.01), one(120, 0.75), one(123, 0.12), one(125, 0.1), one(126, 0.02));
  readonly anyValue = priorOf([[0, LAST_SYMBOL, 1]]);
  readonly places: Readonly<Record<Place, Choices>>;
  readonly #end = classOf(controls(1e-3), one(117, 0.99), one(122, 0.004), one(127, 0.004));
  readonly #emergencyEnd = classOf(controls(1e-3), one(117, 0.3), one(EMERGENCY, 0.7));

  constructor() {
    const digits = classOf([0, LAST_DIGITS, 1]);
    const category = classOf(controls(0.01), one(100, 0.95), ...[106, 108, 110, 112].map((value) => one(value, 0.01)));
    const known = [102, 103, 104, 116, EMERGENCY, 121, 122, 125].map((value) => one(value, 0.11));
    // A digit pair here makes FROM longer than TO. A lone END before END is what a wrongly placed ending looks like.
    const lead = classOf([0, LAST_SYMBOL, 0.01], controls(0.15), ...known, one(117, 2e-3));
    const controlLead = { ...lead, lowest: FIRST_CONTROL_SYMBOL };
    this.places = {
      to1: { branches: [branch(digits, "to2")] },
      to2: { branches: [branch(digits, "to3")] },
      to3: { branches: [branch(category, "shortFrom1", 0.5), branch(digits, "longCategory", 0.5)] },
      longCategory: { branches: [branch(category, "longFrom1")] },
      shortFrom1: { branches: [branch(digits, "shortFrom2")] },
      shortFrom2: { branches: [branch(digits, "lead")] },
      longFrom1: { branches: [branch(digits, "longFrom2")] },
      longFrom2: { branches: [branch(digits, "longFrom3")] },
      // No capture has a FROM shorter than its TO, but nothing forbids it.
      longFrom3: {
        branches: [branch(digits, "lead"), branch(controlLead, "content", 0.001)],
        endScore: scoreOf(0.001),
      },
      lead: { branches: [branch(lead, "content", 0.4)], endScore: scoreOf(0.6) },
      content: { branches: [branch(classOf([0, LAST_SYMBOL, 1]), "content", 0.9)], endScore: scoreOf(0.1) },
    };
  }

  endAfter(previous: number): SymbolClass {
    return previous === EMERGENCY ? this.#emergencyEnd : this.#end;
  }
}
