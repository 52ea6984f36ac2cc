import type { Dsp } from "../dsp/dsp.js";
import { type Arriving, type Measurement, SelcallSlots, type SlotCode } from "../dsp/selcall/selcall-slots.js";
import { frozen } from "../frozen.js";
import type { Addresses } from "./call.js";
import { decodeCall, readHeader } from "./codec.js";
import { PHASING, SELCALL_CENTRE_HZ, SLOT_MS, slotCount } from "./frame.js";
import { BodyReader, type Outcome } from "./receive/body-reader.js";
import { type Salvage, salvageFor } from "./receive/salvage.js";
import { LOST_SYMBOL, symbolWord } from "./symbol.js";
import { MAX_CALL_ERROR_PROBABILITY, MAX_COHERENT_CALL_ERROR_PROBABILITY } from "./tuning.js";

export interface HeardCall {
  /** From FORMAT to END. Those of an emergency's position or a page's text may be LOST_SYMBOL, and so may END. */
  readonly symbols: readonly number[];
  /** The end of the last slot. */
  readonly endMs: number;
  readonly snrDb: number;
  /** Midway between the tones, and how far that lies above the centre that the listener was given. */
  readonly centreHz: number;
  readonly offsetHz: number;
  readonly inverted: boolean;
  /** Positive when the sender's bits come fast. */
  readonly clockErrorPercent: number;
}

export interface ArrivingHeader extends Addresses {
  /** May turn true a little after the addresses are known. */
  readonly emergency: boolean;
}

export interface SelcallListener {
  /** Whether dots, phasing or a body are coming in. */
  readonly busy: boolean;
  readonly arriving: Arriving;
  /** Of the call that is coming in, once each is certain. */
  readonly calledAddress: string | undefined;
  readonly header: ArrivingHeader | undefined;
  /** Takes a block whose last sample ended at `endMs`. */
  hear(samples: Int16Array, count: number, endMs: number): void;
  /** Forgets all that was heard, since the audio now comes from another channel. */
  retuned(): void;
  close(): void;
}

const CODE: SlotCode = frozen({
  phasing: Int32Array.from(PHASING),
  words: Int32Array.from({ length: 128 }, (_, value) => symbolWord(value)),
});

/** A call that is coming in. The body reader and the salvage work side by side, and the first has the first say. */
interface Reception {
  body: BodyReader | undefined;
  calledAddress?: string;
  header?: ArrivingHeader;
  salvage?: Salvage;
  /** The signal as it was when the header became certain, and the time at which the body began. */
  signal?: Measurement & { readonly startMs: number };
}

/** Hears selcalls of any kind, and passes on those whose every symbol is very probably right, or is marked as lost. */
export class SelcallReceiver implements SelcallListener {
  readonly #slots: SelcallSlots;
  readonly #centreHz: number;
  readonly #onCall: (call: HeardCall) => void;
  readonly #onSlot = (slot: number, vacant: number): void => this.#take(slot, vacant);
  #reception: Reception | undefined;
  #nowMs = 0;

  constructor(dsp: Dsp, rateHz: number, onCall: (call: HeardCall) => void, centreHz = SELCALL_CENTRE_HZ) {
    this.#slots = new SelcallSlots(dsp, rateHz, centreHz, CODE);
    this.#centreHz = centreHz;
    this.#onCall = onCall;
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    this.#nowMs = endMs;
    this.#slots.hear(samples, count, this.#onSlot);
  }

  get busy(): boolean {
    return this.#slots.busy;
  }

  get arriving(): Arriving {
    return this.#slots.arriving;
  }

  get calledAddress(): string | undefined {
    return this.#reception?.calledAddress;
  }

  get header(): ArrivingHeader | undefined {
    return this.#reception?.header;
  }

  retuned(): void {
    this.#slots.retune();
    this.#salvage();
  }

  close(): void {
    this.#salvage();
    this.#slots.close();
  }

  #take(slot: number, vacant: number): void {
    if (slot === 0) {
      this.#salvage();
      this.#reception = { body: new BodyReader(this.#slots) };
    }
    const reception = this.#reception;
    if (!reception) return;
    const { body } = reception;
    if (body) {
      const outcome = body.take(slot, vacant);
      if (outcome && this.#deliverWhole(outcome)) return;
      if (outcome) reception.body = undefined;
      reception.calledAddress ??= body.calledAddress;
      if (body.header && !reception.header) this.#takeHeader(reception, body.header, slot);
    }
    const { salvage, header } = reception;
    salvage?.take(slot);
    if (salvage?.emergency && header?.emergency === false && (body?.hasContent || salvage.hasContent)) {
      reception.header = { ...header, emergency: true };
    }
    if (reception.body || salvage?.done === false) return;
    this.#slots.release();
    this.#salvage();
  }

  #takeHeader(reception: Reception, symbols: readonly number[], slot: number): void {
    const addresses = readHeader(symbols);
    if (!addresses) return;
    const salvage = salvageFor(this.#slots, symbols);
    const signal = this.#slots.measure(slot);
    reception.calledAddress = addresses.to;
    reception.header = { to: addresses.to, from: addresses.from, emergency: false };
    reception.salvage = salvage;
    reception.signal = { ...signal, startMs: this.#nowMs - signal.ageMs - (slot + 1) * slotMsOf(signal) };
  }

  #deliverWhole(outcome: Outcome): boolean {
    if (outcome.kind === "lost") return false;
    if (this.#reception?.salvage?.emergency && isEmergencyLessOne(outcome.symbols)) return false;
    const signal = this.#slots.measure(outcome.lastSlot);
    const limit = signal.coherent ? MAX_COHERENT_CALL_ERROR_PROBABILITY : MAX_CALL_ERROR_PROBABILITY;
    if (outcome.errorProbability > limit) return false;
    this.#reception = undefined;
    this.#slots.release();
    this.#deliver(outcome.symbols, this.#nowMs - signal.ageMs, signal);
    return true;
  }

  /** Ends the reception, and delivers what could be saved of it. */
  #salvage(): void {
    if (!this.#reception) return;
    const { salvage, header, signal } = this.#reception;
    this.#reception = undefined;
    // What looks like an emergency, and was never heard to go on, may have been an acknowledgement.
    const symbols = salvage?.emergency && !header?.emergency ? undefined : salvage?.symbols();
    if (!symbols || !signal) return;
    const endMs = signal.startMs + slotCount(symbols.length) * slotMsOf(signal);
    this.#deliver(symbols, Math.min(endMs, this.#nowMs), signal);
  }

  #deliver(symbols: readonly number[], endMs: number, signal: Measurement): void {
    const { snrDb, offsetHz, inverted, clockErrorPercent } = signal;
    this.#onCall({ symbols, endMs, snrDb, centreHz: this.#centreHz + offsetHz, offsetHz, inverted, clockErrorPercent });
  }
}

/** An emergency whose parity equals END, and which then fades, reads as a whole call that is one symbol short. */
function isEmergencyLessOne(symbols: readonly number[]): boolean {
  return decodeCall(symbols)?.kind === "unknown" && decodeCall(symbols.concat(LOST_SYMBOL))?.kind === "emergency";
}

function slotMsOf({ clockErrorPercent }: Measurement): number {
  return SLOT_MS / (1 + clockErrorPercent / 100);
}
