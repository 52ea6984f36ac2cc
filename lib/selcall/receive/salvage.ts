/**
 * Saves what it can of a call whose header is certain, for when the call as a whole is not. A salvage knows its kind's
 * layout, so it reads on through a fade by the clock, and keeps each symbol's error probability. A symbol that is in
 * question is filled in by parity or marked as lost, and never guessed.
 */
import type { SelcallSlots, SymbolEstimate } from "../../dsp/selcall/selcall-slots.js";
import { decodeCall, formatOf } from "../codec.js";
import { FIRST_CONTROL_SYMBOL, parityOf } from "../digit-pairs.js";
import { BOTH_COPIES, END_COPIES, RX_DELAY_SLOTS } from "../frame.js";
import {
  FORMAT_CALL,
  FORMAT_CODAN,
  LEAD_BARE_EMERGENCY,
  LEAD_CODAN_PAGE,
  LEAD_EMERGENCY,
  LEAD_OPEN_PAGE,
  LEAD_POSITION,
} from "../layouts.js";
import { OPEN_POSITION_SYMBOLS, readOpenPosition } from "../position-fields.js";
import { LOST_SYMBOL } from "../symbol.js";
import { CODAN_TEXT } from "../text-fields.js";
import {
  CONTENT_THRESHOLD_LLR_Q8,
  END_MARGIN_LLR_Q8,
  END_THRESHOLD_LLR_Q8,
  MAX_LOST_CHARACTERS,
  MAX_LOST_SHARE,
  MAX_PAGE_ERROR_PROBABILITY,
  MAX_POSITION_ERROR_PROBABILITY,
} from "../tuning.js";
import { errorProbabilityOf } from "./body-reader.js";
import { ANY_VALUE, DIGITS, endAfter } from "./grammar.js";

/** A Codan page: the rest of its lead, its text, the inner END, K1, K2, END, and the symbol that confirms END. */
const MAX_PAGE_SYMBOLS = CODAN_TEXT.maxLength + 6;

export abstract class Salvage {
  /** Whether the call has ended, or nothing more can come of it. */
  done = false;
  /** How much the copies of the symbols after the header have agreed, as an LLR. */
  #agreementLlr = 0;
  protected readonly slots: SelcallSlots;
  protected readonly header: readonly number[];
  /** Of the symbols after the header. */
  protected readonly values: Int8Array;
  protected readonly errorProbabilities: Float32Array;
  protected count = 0;
  #dxSlot: number;

  constructor(slots: SelcallSlots, header: readonly number[], capacity: number) {
    this.slots = slots;
    this.header = header;
    this.values = new Int8Array(capacity);
    this.errorProbabilities = new Float32Array(capacity).fill(1);
    this.#dxSlot = 2 * header.length;
  }

  abstract readonly emergency: boolean;

  /** Whether the call has been heard to go on after its header. */
  get hasContent(): boolean {
    return this.#agreementLlr >= CONTENT_THRESHOLD_LLR_Q8;
  }

  /** The call as far as it has come, from FORMAT to END; undefined if it is of no use. */
  abstract symbols(): number[] | undefined;

  /** Reads all the symbols that are whole with this slot. */
  take(slot: number): void {
    for (; !this.done && this.#dxSlot + RX_DELAY_SLOTS <= slot; this.#dxSlot += 2) this.read(this.#dxSlot);
  }

  protected abstract read(dxSlot: number): void;

  protected keep(estimate: SymbolEstimate): void {
    this.#agreementLlr = Math.max(this.#agreementLlr + estimate.total, 0);
    this.values[this.count] = estimate.value;
    this.errorProbabilities[this.count++] = errorProbabilityOf(estimate);
  }

  protected firstValues(count: number): number[] {
    const values = new Array<number>(count).fill(0);
    for (let at = 0; at < count; at++) values[at] = this.values[at];
    return values;
  }

  protected weighEnd(dxSlot: number): SymbolEstimate {
    return this.slots.weigh(dxSlot, END_COPIES, endAfter(this.header[this.header.length - 1]).prior);
  }

  /** Which of the first symbols is likeliest to be wrong, and the error probability of the others together. */
  protected weakestOf(count: number): { readonly index: number; readonly rest: number } {
    const errors = this.errorProbabilities;
    let index = 0;
    let rest = 0;
    for (let at = 1; at < count; at++) {
      if (errors[at] > errors[index]) {
        rest += errors[index];
        index = at;
      } else rest += errors[at];
    }
    return { index, rest };
  }
}

function endOf(estimate: SymbolEstimate): number {
  return estimate.total >= END_THRESHOLD_LLR_Q8 && estimate.value >= FIRST_CONTROL_SYMBOL
    ? estimate.value
    : LOST_SYMBOL;
}

/** A position call, or an emergency with or without one. */
class PositionSalvage extends Salvage {
  readonly emergency: boolean;
  #end = LOST_SYMBOL;

  constructor(slots: SelcallSlots, header: readonly number[], lead: number) {
    super(slots, header, lead === LEAD_BARE_EMERGENCY ? 0 : OPEN_POSITION_SYMBOLS);
    this.emergency = lead !== LEAD_POSITION;
  }

  symbols(): number[] | undefined {
    const mended = this.values.length > 0 ? this.#mended() : undefined;
    if (!this.emergency) return mended && this.#end !== LOST_SYMBOL ? this.header.concat(mended, this.#end) : undefined;
    const symbols = this.header.concat(mended ?? new Array<number>(this.values.length).fill(LOST_SYMBOL), this.#end);
    // An odd symbol in place of END is no reason to lose an emergency.
    if (decodeCall(symbols)?.kind !== "emergency") symbols[symbols.length - 1] = LOST_SYMBOL;
    return symbols;
  }

  protected read(dxSlot: number): void {
    const parity = this.values.length - 1;
    this.done = this.count > parity;
    if (this.done) this.#end = endOf(this.weighEnd(dxSlot));
    else this.keep(this.slots.weigh(dxSlot, BOTH_COPIES, (this.count < parity ? DIGITS : ANY_VALUE).prior));
  }

  /** The fields, with the weakest of them set by the parity. */
  #mended(): number[] | undefined {
    const fields = this.firstValues(this.values.length);
    const { index, rest } = this.weakestOf(fields.length);
    const weakest = this.errorProbabilities[index];
    const remainder = parityOf(fields);
    // A parity that holds leaves only double errors. One that fails may point to any field, by its error probability.
    if ((remainder === 0 ? rest * weakest : rest / weakest) > MAX_POSITION_ERROR_PROBABILITY) return undefined;
    // A sender that leaves the status out of its parity gives this remainder with nothing wrong.
    if (remainder !== 0 && remainder === fields[0] && weakest < 1 / 2) return undefined;
    fields[index] ^= remainder;
    const report = readOpenPosition(fields);
    return report && report.fault !== "damaged" ? fields : undefined;
  }
}

/** A page, whose length only its END tells. */
class PageSalvage extends Salvage {
  readonly emergency = false;
  #end = LOST_SYMBOL;
  /** The LLR for END at the latest symbol but one, and the estimate at the latest. */
  #earlierEndLlr = -Infinity;
  #lastEnd: SymbolEstimate | undefined;
  #erasures = 0;

  symbols(): number[] | undefined {
    if (this.#end === LOST_SYMBOL) return undefined;
    const fields = this.firstValues(this.count - 1);
    const errors = this.errorProbabilities;
    for (let lost = 0; lost <= MAX_LOST_CHARACTERS; lost++) {
      const { index, rest } = this.weakestOf(fields.length);
      if (rest + errors[index] <= MAX_PAGE_ERROR_PROBABILITY)
        return this.#ifReadable(this.header.concat(fields, this.#end));
      fields[index] = LOST_SYMBOL;
      errors[index] = 0;
    }
    return undefined;
  }

  protected read(dxSlot: number): void {
    const last = this.#lastEnd;
    const end = this.weighEnd(dxSlot);
    if (last && last.total - END_MARGIN_LLR_Q8 >= Math.max(end.total, this.#earlierEndLlr)) this.#end = endOf(last);
    this.done = this.#end !== LOST_SYMBOL || this.count === MAX_PAGE_SYMBOLS || this.#erasures > MAX_LOST_CHARACTERS;
    if (this.done) return;
    this.#earlierEndLlr = last?.total ?? -Infinity;
    this.#lastEnd = end;
    this.keep(this.slots.weigh(dxSlot, BOTH_COPIES, ANY_VALUE.prior));
    if (this.errorProbabilities[this.count - 1] > 1 / 2) this.#erasures++;
  }

  #ifReadable(symbols: number[]): number[] | undefined {
    const call = decodeCall(symbols);
    return call?.kind === "page" && (call.lost ?? 0) <= call.text.length * MAX_LOST_SHARE ? symbols : undefined;
  }
}

/** Undefined for the kinds of call that are of use only when whole. */
export function salvageFor(slots: SelcallSlots, header: readonly number[]): Salvage | undefined {
  const format = formatOf(header);
  const lead = header[header.length - 1];
  if (format === FORMAT_CALL && (lead === LEAD_POSITION || lead === LEAD_EMERGENCY || lead === LEAD_BARE_EMERGENCY)) {
    return new PositionSalvage(slots, header, lead);
  }
  const page = format === FORMAT_CODAN ? lead === LEAD_CODAN_PAGE : format === FORMAT_CALL && lead === LEAD_OPEN_PAGE;
  return page ? new PageSalvage(slots, header, MAX_PAGE_SYMBOLS) : undefined;
}
