/**
 * Reads a call out of the soft slots of its body. Nothing marks a call's length or checks its content, so the reader
 * keeps every reading that is still plausible (4 or 6 digits, ended or going on), and says how much of all the
 * probability the best one holds. Every reading is scored over the same slots, so their scores can be compared.
 */
import { LLR_Q8_PER_NAT, logQ8, type SelcallSlots, type SymbolEstimate } from "../../dsp/selcall/selcall-slots.js";
import { RX_DELAY_SLOTS } from "../frame.js";
import { ANY_VALUE, endAfter, FORMAT, PLACES, type Place, type SymbolClass } from "./grammar.js";

/** The slots that hold a symbol, as bits counted from its DX slot. */
const BOTH_COPIES = 1 | (1 << RX_DELAY_SLOTS);
const FORMAT_EXTRAS = 0b01010;
const END_EXTRAS = 0b10100;
const END_SPAN = RX_DELAY_SLOTS + 1;

/** Maritime DSC has nearly the same phasing, but other symbols than FORMAT in slots 0 and 5. */
const OTHER_FRAMING = logQ8(1e-3);
/** A call that was cut off must not pass for a shorter one, so END has to beat silence as well as other symbols. */
const CUT_OFF = logQ8(0.02);
/** A reading this far behind the best is dropped. */
const HOPELESS = 10 * LLR_Q8_PER_NAT;
const MOST_READINGS = 4;
const MOST_SYMBOLS = 128;
/** With this many symbols in a row whose copies do not agree, the signal has gone. */
const MOST_UNCLEAR = 4;
const CLEAR_SCORE = 2 * LLR_Q8_PER_NAT;
/** An ending stands once it holds this much of the probability, or has led for so many more symbols. */
const SETTLED = 0.999;
const MOST_WAITS = 2;

interface Weighed {
  /** For these very symbols; minus infinity if they break the framing. */
  best: number;
  /** For any symbols laid out like them. */
  total: number;
}

interface Hypothesis extends Weighed {
  readonly symbols: number[];
  readonly place: Place;
}

interface Ending extends Weighed {
  readonly symbols: readonly number[];
  readonly lastSlot: number;
}

type Progress =
  | { readonly kind: "lost" }
  | {
      readonly kind: "ended";
      readonly symbols: readonly number[];
      readonly lastSlot: number;
      /** The probability that every symbol is right. */
      readonly certainty: number;
    };

function bestOf(estimate: SymbolEstimate, symbols: SymbolClass): number {
  return estimate.value >= symbols.lowest && estimate.value <= symbols.highest ? estimate.best : -Infinity;
}

function llrSum(a: number, b: number): number {
  return Math.max(a, b) + LLR_Q8_PER_NAT * Math.log(1 + Math.exp(-Math.abs(a - b) / LLR_Q8_PER_NAT));
}

function byTotal(a: Weighed, b: Weighed): number {
  return b.total - a.total;
}

export class BodyReader {
  readonly #slots: SelcallSlots;
  /** The latest slots' scores for holding no symbol. */
  readonly #vacant: number[] = [];
  #readings: Hypothesis[] = [];
  #endings: Ending[] = [];
  #unclear = 0;

  constructor(slots: SelcallSlots) {
    this.#slots = slots;
  }

  /** Takes each slot in turn from 0, with its score for holding no symbol. Undefined while the call goes on. */
  take(slot: number, vacant: number): Progress | undefined {
    this.#vacant[slot % END_SPAN] = vacant;
    for (const ending of this.#endings) {
      ending.best += vacant;
      ending.total += vacant;
    }
    if (slot < RX_DELAY_SLOTS || slot % 2 === 0) return undefined;
    if (slot === RX_DELAY_SLOTS) {
      this.#readFormat();
      return undefined;
    }
    this.#tryEnd(slot);
    this.#extend(slot - RX_DELAY_SLOTS);
    return this.#judge(slot);
  }

  #readFormat(): void {
    const slots = this.#slots;
    const estimate = slots.weigh(0, BOTH_COPIES | FORMAT_EXTRAS, FORMAT.prior);
    const apart =
      slots.weigh(0, BOTH_COPIES, ANY_VALUE.prior).total + slots.weigh(0, FORMAT_EXTRAS, FORMAT.prior).total;
    const total = llrSum(estimate.total, OTHER_FRAMING + apart);
    this.#readings = [{ symbols: [estimate.value], place: "to1", best: bestOf(estimate, FORMAT), total }];
  }

  #tryEnd(lastSlot: number): void {
    for (const { symbols, place, best, total } of this.#readings) {
      const { endLogPrior } = PLACES[place];
      if (endLogPrior === undefined) continue;
      const end = endAfter(symbols[symbols.length - 1]);
      const estimate = this.#slots.weigh(lastSlot - RX_DELAY_SLOTS, BOTH_COPIES | END_EXTRAS, end.prior);
      if (estimate.total < -HOPELESS) continue;
      const cutOff = CUT_OFF + this.#vacantScore(lastSlot - RX_DELAY_SLOTS, BOTH_COPIES | END_EXTRAS);
      this.#endings.push({
        symbols: symbols.concat(estimate.value),
        lastSlot,
        best: best + endLogPrior + bestOf(estimate, end),
        total: total + llrSum(endLogPrior + estimate.total, cutOff),
      });
    }
  }

  #vacantScore(first: number, mask: number): number {
    let score = 0;
    for (let i = 0; i < END_SPAN; i++) if ((mask >> i) & 1) score += this.#vacant[(first + i) % END_SPAN];
    return score;
  }

  #extend(dxSlot: number): void {
    const before = this.#readings[0].total;
    const longer: Hypothesis[] = [];
    for (const reading of this.#readings) {
      const { branches } = PLACES[reading.place];
      for (let i = branches.length - 1; i >= 0; i--) {
        const branch = branches[i];
        const estimate = this.#slots.weigh(dxSlot, BOTH_COPIES, branch.symbols.prior);
        // The last branch taken keeps the list, so a long call is not copied at every symbol.
        const symbols = i > 0 ? reading.symbols.slice() : reading.symbols;
        symbols.push(estimate.value);
        const best = reading.best + branch.score + bestOf(estimate, branch.symbols);
        longer.push({ symbols, place: branch.next, best, total: reading.total + branch.score + estimate.total });
      }
    }
    longer.sort(byTotal);
    while (longer.length > MOST_READINGS || longer[longer.length - 1].total < longer[0].total - HOPELESS) longer.pop();
    this.#readings = longer;
    this.#unclear = longer[0].total - before > CLEAR_SCORE ? 0 : this.#unclear + 1;
  }

  #judge(slot: number): Progress | undefined {
    const going = this.#readings[0];
    const endings = this.#endings.filter((ending) => ending.total > going.total - HOPELESS).sort(byTotal);
    this.#endings = endings;
    const ending = endings[0];
    if (!ending || ending.total < going.total) {
      return this.#unclear >= MOST_UNCLEAR || going.symbols.length >= MOST_SYMBOLS ? { kind: "lost" } : undefined;
    }
    // Content that equals END fills the same four slots as END does. Only the slots after them tell which it was.
    const waits = (slot - ending.lastSlot) / 2;
    if (waits === 0) return undefined;
    let all = -Infinity;
    for (const other of endings) all = llrSum(all, other.total);
    for (const other of this.#readings) all = llrSum(all, other.total);
    if (Math.exp((ending.total - all) / LLR_Q8_PER_NAT) < SETTLED && waits < MOST_WAITS) return undefined;
    const { symbols, lastSlot } = ending;
    return { kind: "ended", symbols, lastSlot, certainty: Math.exp((ending.best - all) / LLR_Q8_PER_NAT) };
  }
}
