import type { Dsp } from "../dsp/dsp.js";
import { SelcallSlots, type SlotCode } from "../dsp/selcall/selcall-slots.js";
import { frozen } from "../frozen.js";
import { PHASING, SELCALL_MODEM } from "./frame.js";
import { BodyReader } from "./receive/body-reader.js";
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

const CODE: SlotCode = frozen({
  centreHz: (SELCALL_MODEM.zeroHz + SELCALL_MODEM.oneHz) / 2,
  phasing: Int32Array.from(PHASING),
  words: Int32Array.from({ length: 128 }, (_, value) => symbolWord(value)),
});

/**
 * How probable a reading must be. Most that pass are far surer than this, so under 0.5 % of calls come out wrong at the
 * worst SNR. Coherent detection has sensitivity to spare, and spends some of it on safety.
 */
const CERTAINTY = 0.975;
const COHERENT_CERTAINTY = 0.995;

/** Hears selcalls of any kind, and passes on those whose every symbol is very probably right. */
export class SelcallReceiver {
  readonly #slots: SelcallSlots;
  readonly #onCall: (call: HeardCall) => void;
  readonly #onSlot = (slot: number, vacant: number): void => this.#take(slot, vacant);
  #body: BodyReader | undefined;
  #nowMs = 0;

  constructor(dsp: Dsp, rateHz: number, onCall: (call: HeardCall) => void) {
    this.#slots = new SelcallSlots(dsp, rateHz, CODE);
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
    if (slot === 0) this.#body = new BodyReader(this.#slots);
    const progress = this.#body?.take(slot, vacant);
    if (!progress) return;
    this.#body = undefined;
    this.#slots.release();
    if (progress.kind === "lost") return;
    const { ageMs, snrDb, offsetHz, inverted, clockErrorPercent, coherent } = this.#slots.measure(progress.lastSlot);
    if (progress.certainty < (coherent ? COHERENT_CERTAINTY : CERTAINTY)) return;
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
