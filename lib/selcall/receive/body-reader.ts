/**
 * Reads a call out of the soft slots of its body. Nothing marks a call's length or checks its content, so the reader
 * keeps every hypothesis that is still plausible (4 or 6 digits, ended or going on), and says how much of all the
 * probability the best one holds. Every hypothesis is weighed over the same slots, so their LLRs can be compared.
 */
import { LLR_Q8_PER_NAT, type SelcallSlots, type SymbolEstimate } from "../../dsp/selcall/selcall-slots.js";
import { FIRST_CONTROL_SYMBOL, fromPairs } from "../digit-pairs.js";
import { BOTH_COPIES, END_COPIES, RX_DELAY_SLOTS } from "../frame.js";
import { LEAD_BARE_EMERGENCY, LEAD_EMERGENCY } from "../layouts.js";
import {
  CLEAR_SYMBOL_LLR_Q8,
  CUT_OFF_LOG_PRIOR_Q8,
  MAX_ACKNOWLEDGEMENT_PROBABILITY,
  MAX_EMERGENCY_ERROR_PROBABILITY,
  MAX_HEADER_ERROR_PROBABILITY,
  MAX_HEADER_WAIT_SYMBOLS,
  MAX_HYPOTHESES,
  MAX_UNCLEAR_SYMBOLS,
  MAX_VACANT_LLR_Q8,
  MAX_WAITED_SYMBOLS,
  OTHER_FRAMING_LOG_PRIOR_Q8,
  PRUNE_MARGIN_LLR_Q8,
  SETTLED_PROBABILITY,
} from "../tuning.js";
import { ANY_VALUE, endAfter, FORMAT, PLACES, type Place, type SymbolClass } from "./grammar.js";

const FORMAT_EXTRAS = 0b01010;
const END_SPAN = RX_DELAY_SLOTS + 1;
const MAX_SYMBOLS = 128;

/** A call from FORMAT to the first symbol of its content, which tells its kind. */
interface Header {
  readonly symbols: readonly number[];
  /** Given the layout: that all of them are right, and that the last is wrong. */
  readonly probability: number;
  readonly leadErrorProbability: number;
}

interface Weighed {
  /** The LLR for these very symbols; minus infinity if they break the framing. */
  best: number;
  /** For any symbols laid out like them. */
  total: number;
  readonly header: Header | undefined;
}

interface Hypothesis extends Weighed {
  readonly symbols: number[];
  readonly place: Place;
}

interface Ending extends Weighed {
  readonly symbols: readonly number[];
  readonly lastSlot: number;
  /** For its having an END, and not being cut off. Silence counts in full here, to keep out false emergencies. */
  withEnd: number;
}

export type Outcome =
  | { readonly kind: "lost" }
  | {
      readonly kind: "ended";
      readonly symbols: readonly number[];
      readonly lastSlot: number;
      /** That any symbol is wrong. */
      readonly errorProbability: number;
    };

function bestOf(estimate: SymbolEstimate, symbols: SymbolClass): number {
  return estimate.value >= symbols.lowest && estimate.value <= symbols.highest ? estimate.best : -Infinity;
}

function ratioOf(llr: number): number {
  return Math.exp(llr / LLR_Q8_PER_NAT);
}

export function errorProbabilityOf(estimate: SymbolEstimate): number {
  return 1 / (1 + ratioOf(estimate.margin));
}

function llrSum(a: number, b: number): number {
  if (a === -Infinity) return b;
  return Math.max(a, b) + LLR_Q8_PER_NAT * Math.log(1 + ratioOf(-Math.abs(a - b)));
}

/** The LLR of some hypotheses together, or of those among them with one header. */
function totalOf(hypotheses: readonly Weighed[], header?: Header): number {
  let sum = -Infinity;
  for (const each of hypotheses) if (!header || each.header === header) sum = llrSum(sum, each.total);
  return sum;
}

function byTotal(a: Weighed, b: Weighed): number {
  return b.total - a.total;
}

export class BodyReader {
  /** TO, once it is certain. */
  calledAddress: string | undefined;
  /** Whether the header's last symbol is certainly not END. That matters, since 122 can be either. */
  hasContent = false;
  #header: Header | undefined;
  readonly #slots: SelcallSlots;
  /** The latest slots' LLRs for holding no symbol. */
  readonly #vacant: number[] = [];
  #hypotheses: Hypothesis[] = [];
  #endings: Ending[] = [];
  #unclear = 0;

  constructor(slots: SelcallSlots) {
    this.#slots = slots;
  }

  /** The symbols from FORMAT to the one after FROM, once they are certain. */
  get header(): readonly number[] | undefined {
    return this.#header?.symbols;
  }

  /** Takes each slot in turn from 0, with its LLR for holding no symbol. Undefined while the call goes on. */
  take(slot: number, vacant: number): Outcome | undefined {
    this.#vacant[slot % END_SPAN] = vacant;
    const endedLlr = this.hasContent ? Math.min(vacant, MAX_VACANT_LLR_Q8) : vacant;
    for (const ending of this.#endings) {
      ending.best += endedLlr;
      ending.total += endedLlr;
      ending.withEnd += vacant;
    }
    if (slot < RX_DELAY_SLOTS || slot % 2 === 0) return undefined;
    if (slot === RX_DELAY_SLOTS) {
      this.#readFormat();
      return undefined;
    }
    this.#tryEnd(slot);
    this.#extend(slot - RX_DELAY_SLOTS);
    if (this.calledAddress === undefined) this.#noteCalledAddress();
    if (!this.#header) this.#noteHeader();
    if (this.#header && !this.hasContent) this.#noteContent(this.#header);
    return this.#judge(slot);
  }

  #readFormat(): void {
    const slots = this.#slots;
    const estimate = slots.weigh(0, BOTH_COPIES | FORMAT_EXTRAS, FORMAT.prior);
    const apart =
      slots.weigh(0, BOTH_COPIES, ANY_VALUE.prior).total + slots.weigh(0, FORMAT_EXTRAS, FORMAT.prior).total;
    const total = llrSum(estimate.total, OTHER_FRAMING_LOG_PRIOR_Q8 + apart);
    const best = bestOf(estimate, FORMAT);
    this.#hypotheses = [{ symbols: [estimate.value], place: "to1", best, total, header: undefined }];
  }

  #tryEnd(lastSlot: number): void {
    for (const { symbols, place, best, total, header } of this.#hypotheses) {
      const { endLogPrior } = PLACES[place];
      if (endLogPrior === undefined) continue;
      const end = endAfter(symbols[symbols.length - 1]);
      const estimate = this.#slots.weigh(lastSlot - RX_DELAY_SLOTS, END_COPIES, end.prior);
      if (estimate.total < -PRUNE_MARGIN_LLR_Q8) continue;
      // A call that was cut off must not pass for a shorter one, so END has to beat silence as well as other symbols.
      const cutOff = CUT_OFF_LOG_PRIOR_Q8 + this.#vacantLlr(lastSlot - RX_DELAY_SLOTS, END_COPIES);
      this.#endings.push({
        symbols: symbols.concat(estimate.value),
        lastSlot,
        best: best + endLogPrior + bestOf(estimate, end),
        total: total + llrSum(endLogPrior + estimate.total, cutOff),
        withEnd: total + endLogPrior + estimate.total,
        header,
      });
    }
  }

  #vacantLlr(first: number, mask: number): number {
    let llr = 0;
    for (let i = 0; i < END_SPAN; i++) if ((mask >> i) & 1) llr += this.#vacant[(first + i) % END_SPAN];
    return llr;
  }

  #extend(dxSlot: number): void {
    const before = this.#hypotheses[0].total;
    const longer: Hypothesis[] = [];
    for (const shorter of this.#hypotheses) {
      const { branches } = PLACES[shorter.place];
      for (let i = branches.length - 1; i >= 0; i--) {
        const branch = branches[i];
        const estimate = this.#slots.weigh(dxSlot, BOTH_COPIES, branch.symbols.prior);
        // The last branch taken keeps the list, so a long call is not copied at every symbol.
        const symbols = i > 0 ? shorter.symbols.slice() : shorter.symbols;
        symbols.push(estimate.value);
        const best = shorter.best + branch.logPrior + bestOf(estimate, branch.symbols);
        const total = shorter.total + branch.logPrior + estimate.total;
        let header = shorter.header;
        if (!header && branch.next === "content") {
          header = {
            symbols: symbols.slice(),
            probability: ratioOf(best - total),
            leadErrorProbability: errorProbabilityOf(estimate),
          };
        }
        longer.push({ symbols, place: branch.next, best, total, header });
      }
    }
    longer.sort(byTotal);
    while (longer.length > MAX_HYPOTHESES || longer[longer.length - 1].total < longer[0].total - PRUNE_MARGIN_LLR_Q8)
      longer.pop();
    this.#hypotheses = longer;
    this.#unclear = longer[0].total - before > CLEAR_SYMBOL_LLR_Q8 ? 0 : this.#unclear + 1;
  }

  /** The LLR of all the hypotheses together. */
  #totalLlr(): number {
    return llrSum(totalOf(this.#hypotheses), totalOf(this.#endings));
  }

  #noteCalledAddress(): void {
    const { symbols, place, best } = this.#hypotheses[0];
    if (place !== "shortFrom1" && place !== "longFrom1" && place !== "lead") return;
    if (1 - ratioOf(best - this.#totalLlr()) > MAX_HEADER_ERROR_PROBABILITY) return;
    this.calledAddress = fromPairs(symbols.slice(1, symbols[3] >= FIRST_CONTROL_SYMBOL ? 3 : 4));
  }

  #noteHeader(): void {
    const { symbols, header } = this.#hypotheses[0];
    if (!header || symbols.length > header.symbols.length + MAX_HEADER_WAIT_SYMBOLS) return;
    const lead = header.symbols[header.symbols.length - 1];
    const layout = ratioOf(totalOf(this.#hypotheses, header) - totalOf(this.#hypotheses));
    if (lead < FIRST_CONTROL_SYMBOL || 1 - layout * header.probability > MAX_HEADER_ERROR_PROBABILITY) return;
    const emergency = lead === LEAD_EMERGENCY || lead === LEAD_BARE_EMERGENCY;
    if (emergency && 1 - layout + header.leadErrorProbability > MAX_EMERGENCY_ERROR_PROBABILITY) return;
    this.#header = header;
  }

  #noteContent(header: Header): void {
    let ended = -Infinity;
    let goesOn = totalOf(this.#hypotheses, header);
    // Being cut off says nothing either way, so it counts for neither.
    for (const ending of this.#endings) {
      if (!ending.header) ended = llrSum(ended, ending.withEnd);
      else if (ending.header === header) goesOn = llrSum(goesOn, ending.withEnd);
    }
    // Whether as END or as content, 119 comes only in an emergency.
    const bareEmergency = header.symbols[header.symbols.length - 1] === LEAD_BARE_EMERGENCY;
    this.hasContent = bareEmergency || ratioOf(ended - goesOn) <= MAX_ACKNOWLEDGEMENT_PROBABILITY;
  }

  #judge(slot: number): Outcome | undefined {
    const going = this.#hypotheses[0];
    const endings = this.#endings.filter((ending) => ending.total > going.total - PRUNE_MARGIN_LLR_Q8).sort(byTotal);
    this.#endings = endings;
    const ending = endings[0];
    if (!ending || ending.total < going.total) {
      return this.#unclear >= MAX_UNCLEAR_SYMBOLS || going.symbols.length >= MAX_SYMBOLS ? { kind: "lost" } : undefined;
    }
    // Content that equals END fills the same four slots as END does. Only the slots after them tell which it was.
    const waited = (slot - ending.lastSlot) / 2;
    if (waited === 0) return undefined;
    const all = this.#totalLlr();
    if (ratioOf(ending.total - all) < SETTLED_PROBABILITY && waited < MAX_WAITED_SYMBOLS) return undefined;
    const { symbols, lastSlot } = ending;
    return { kind: "ended", symbols, lastSlot, errorProbability: 1 - ratioOf(ending.best - all) };
  }
}
