/** How a call's symbols go on the air: dots, phasing, then a body that holds each symbol twice. */
import type { FskModem, Sound } from "../dsp/sound.js";
import { frozen } from "../frozen.js";
import { SYMBOL_BITS, symbolWord } from "./symbol.js";

export const SELCALL_MODEM: FskModem = frozen({ zeroHz: 1700, oneHz: 1870, baud: 100 });
export const SELCALL_CENTRE_HZ = (SELCALL_MODEM.zeroHz + SELCALL_MODEM.oneHz) / 2;
export const SLOT_MS = (SYMBOL_BITS * 1000) / SELCALL_MODEM.baud;

export const PHASING: readonly number[] = frozen([125, 109, 125, 108, 125, 107, 125, 106, 125, 105, 125, 104]);

/** The RX copy of a symbol comes this many slots after its DX copy. */
export const RX_DELAY_SLOTS = 5;

/** The slots that hold a symbol, as bits counted from its DX slot, and those that hold END. */
export const BOTH_COPIES = 1 | (1 << RX_DELAY_SLOTS);
export const END_COPIES = BOTH_COPIES | 0b10100;

export function slotCount(symbolCount: number): number {
  return 2 * symbolCount + 4;
}

/** Which of a call's symbols a body slot holds. Slots with no symbol of their own repeat FORMAT or END. */
function symbolIndexOfSlot(slot: number, symbolCount: number): number {
  const index = (slot % 2 === 0 ? slot : slot - RX_DELAY_SLOTS) / 2;
  return Math.max(0, Math.min(index, symbolCount - 1));
}

const TEN_DOTS = 0b0101010101;

/** A call's sounds, made one symbol at a time so that a queued call takes little memory. */
export class FrameSounds {
  readonly durationMs: number;
  readonly #modem: FskModem;
  readonly #symbols: Uint8Array;
  readonly #dotWords: number;
  #position = 0;

  constructor(symbols: readonly number[], dotsMs: number, centreHz = SELCALL_CENTRE_HZ) {
    const { zeroHz, oneHz, baud } = SELCALL_MODEM;
    const movedHz = centreHz - SELCALL_CENTRE_HZ;
    this.#modem = { zeroHz: zeroHz + movedHz, oneHz: oneHz + movedHz, baud };
    this.#symbols = Uint8Array.from(symbols);
    this.#dotWords = Math.round(dotsMs / SLOT_MS);
    this.durationMs = (this.#dotWords + PHASING.length + slotCount(symbols.length)) * SLOT_MS;
  }

  next(): Sound | undefined {
    const phasingSlot = this.#position++ - this.#dotWords;
    const slot = phasingSlot - PHASING.length;
    const count = this.#symbols.length;
    if (slot >= slotCount(count)) return undefined;
    let bits = TEN_DOTS;
    if (slot >= 0) bits = symbolWord(this.#symbols[symbolIndexOfSlot(slot, count)]);
    else if (phasingSlot >= 0) bits = symbolWord(PHASING[phasingSlot]);
    return { kind: "fsk", modem: this.#modem, bits, count: SYMBOL_BITS };
  }

  rewind(): void {
    this.#position = 0;
  }
}
