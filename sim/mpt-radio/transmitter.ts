/** The simulated radio's FFSK transmitter. It shares no code with the box's, and can start between two samples. */
import type { Codeword } from "../../lib/mpt/check-bits.js";
import { RATE_HZ } from "../channel/audio.js";

export const BIT_MS = 1000 / 1200;
const LET_BITS = 12;
const PEAK = 10_000;

interface Burst {
  readonly startMs: number;
  readonly bits: readonly number[];
  /** The sign of each bit's first half cycle: a 0 is one and a half cycles, and so turns the wave over. */
  readonly signs: readonly number[];
}

function bitsOf(value: number, count: number): number[] {
  return Array.from({ length: count }, (_, at) => (value >>> (count - 1 - at)) & 1);
}

export class RadioTransmitter {
  #bursts: Burst[] = [];
  #keyedFromMs = 0;
  #keyedUntilMs = 0;

  /** When the last burst ends. */
  get freeMs(): number {
    return this.#keyedUntilMs;
  }

  /** Each message is an address word and its data words. Returns when the last word ends. */
  send(messages: readonly (readonly Codeword[])[], syncWord: number, preambleMs: number): number {
    const bits = bitsOf(0xaaaa, LET_BITS);
    for (const words of messages) {
      bits.push(...bitsOf(0xaaaa, 16), ...bitsOf(syncWord, 16));
      for (const { high, low } of words) bits.push(...bitsOf(high, 32), ...bitsOf(low, 32));
    }
    bits.push(0);
    let sign = 1;
    const signs = bits.map((bit) => {
      const before = sign;
      if (bit === 0) sign = -sign;
      return before;
    });
    const startMs = preambleMs - LET_BITS * BIT_MS;
    this.#bursts.push({ startMs, bits, signs });
    this.#keyedFromMs = startMs;
    this.#keyedUntilMs = startMs + bits.length * BIT_MS;
    return this.#keyedUntilMs - BIT_MS;
  }

  /** A radio hears nothing while it transmits. */
  wasKeyedDuring(fromMs: number, toMs: number): boolean {
    return fromMs < this.#keyedUntilMs && toMs > this.#keyedFromMs;
  }

  render(startMs: number, count: number): Int16Array {
    const samples = new Int16Array(count);
    this.#bursts = this.#bursts.filter((burst) => burst.startMs + burst.bits.length * BIT_MS > startMs);
    for (const { startMs: burstMs, bits, signs } of this.#bursts) {
      for (let i = 0; i < count; i++) {
        const time = (startMs + (i * 1000) / RATE_HZ - burstMs) / BIT_MS;
        const at = Math.floor(time);
        if (at < 0 || at >= bits.length) continue;
        samples[i] = Math.round(PEAK * signs[at] * Math.sin(2 * Math.PI * (bits[at] ? 1 : 1.5) * (time - at)));
      }
    }
    return samples;
  }
}
