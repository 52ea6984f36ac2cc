import type { Dsp } from "../dsp/dsp.js";
import { type Measurement, SelcallSlots } from "../dsp/selcall-slots.js";
import { PHASING, SELCALL_MODEM } from "./frame.js";
import { BodyReader } from "./receive/body-reader.js";
import { Grammar } from "./receive/grammar.js";
import { symbolWord } from "./symbol.js";

export interface HeardCall {
  /** From FORMAT to END. */
  readonly symbols: readonly number[];
  /** The end of the last slot. */
  readonly endMs: number;
  readonly snrDb: number;
  readonly offsetHz: number;
  readonly inverted: boolean;
  /** Positive when the sender's bits come fast. */
  readonly clockErrorPercent: number;
}

function certaintyNeeded(measurement: Measurement): number {
  return measurement.coherent ? 0.995 : 0.98;
}

/** Hears selcalls of any kind, and passes on those whose every symbol is very probably right. */
export class SelcallReceiver {
  readonly #slots: SelcallSlots;
  readonly #grammar = new Grammar();
  readonly #onCall: (call: HeardCall) => void;
  readonly #onSlot = (slot: number, vacant: number): void => this.#take(slot, vacant);
  #body: BodyReader | undefined;
  #nowMs = 0;

  constructor(dsp: Dsp, rateHz: number, onCall: (call: HeardCall) => void) {
    this.#slots = new SelcallSlots(dsp, rateHz, {
      centreHz: (SELCALL_MODEM.zeroHz + SELCALL_MODEM.oneHz) / 2,
      phasing: PHASING,
      words: Array.from({ length: 128 }, (_, value) => symbolWord(value)),
    });
    this.#onCall = onCall;
  }

  /** Takes a block whose last sample ended at `endMs`. */
  hear(samples: Int16Array, count: number, endMs: number): void {
    this.#nowMs = endMs;
    this.#slots.hear(samples, count, this.#onSlot);
  }

  /** Whether dots, phasing or a body are coming in. */
  get busy(): boolean {
    return this.#slots.busy;
  }

  close(): void {
    this.#slots.close();
  }

  #take(slot: number, vacant: number): void {
    if (slot === 0) this.#body = new BodyReader(this.#slots, this.#grammar);
    const progress = this.#body?.take(slot, vacant);
    if (!progress) return;
    this.#body = undefined;
    this.#slots.release();
    if (progress.kind === "lost") return;
    const measurement = this.#slots.measure(progress.lastSlot);
    if (progress.certainty < certaintyNeeded(measurement)) return;
    const { ageMs, snrDb, offsetHz, inverted, clockErrorPercent } = measurement;
    this.#onCall({
      symbols: progress.symbols,
      endMs: this.#nowMs - ageMs,
      snrDb,
      offsetHz,
      inverted,
      clockErrorPercent,
    });
  }
}
