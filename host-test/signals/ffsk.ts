/** 1200 bit/s FFSK in floating point, from its definition, with no use of the firmware's modulator. */
import { ccscOf } from "../../lib/mpt/ccsc.js";
import { type Codeword, withCheckBits } from "../../lib/mpt/check-bits.js";
import { RATE_HZ } from "../../sim/channel/audio.js";
import type { Random } from "../../sim/channel/random.js";

export interface FfskOptions {
  readonly amplitude?: number;
  /** Every frequency is turned by this much, as a radio's filters would turn it. */
  readonly phaseRadians?: number;
  /** How much stronger 1800 Hz is than 1200 Hz. Their mean power stays the same. */
  readonly tiltDb?: number;
  /** How fast the sender's clock runs. */
  readonly clockPpm?: number;
  /** Silence before the first bit. It need not be whole samples. */
  readonly leadSeconds?: number;
  readonly tailSeconds?: number;
  readonly rateHz?: number;
}

export const FFSK_AMPLITUDE = 0.1;
export const REVERSALS = "1010101010101010";

/** `bits` is a string of ones and zeros. */
export function ffsk(bits: string, options: FfskOptions = {}): Float32Array {
  const { amplitude = FFSK_AMPLITUDE, clockPpm = 0, leadSeconds = 0, tailSeconds = 0.05, rateHz = RATE_HZ } = options;
  const baud = 1200 * (1 + clockPpm / 1e6);
  const audio = new Float32Array(Math.ceil((leadSeconds + bits.length / baud + tailSeconds) * rateHz));
  const ratio = 10 ** ((options.tiltDb ?? 0) / 20);
  const oneLevel = amplitude * Math.sqrt(2 / (1 + ratio * ratio));
  let startRadians = options.phaseRadians ?? 0;
  let sample = Math.ceil(leadSeconds * rateHz);
  for (let bit = 0; bit < bits.length; bit++) {
    const halfCycles = bits[bit] === "1" ? 2 : 3;
    const level = bits[bit] === "1" ? oneLevel : oneLevel * ratio;
    for (; sample < audio.length; sample++) {
      const within = (sample / rateHz - leadSeconds) * baud - bit;
      if (within >= 1) break;
      audio[sample] = level * Math.sin(startRadians + Math.PI * halfCycles * within);
    }
    startRadians = (startRadians + Math.PI * halfCycles) % (2 * Math.PI);
  }
  return audio;
}

export function syncBits(syncWord: number): string {
  return syncWord.toString(2).padStart(16, "0");
}

export function wordBits(...words: readonly Codeword[]): string {
  return words
    .map(({ high, low }) => (high >>> 0).toString(2).padStart(32, "0") + (low >>> 0).toString(2).padStart(32, "0"))
    .join("");
}

/** One transmission: the shortest preamble, sync, an address word with any data words, and the hang-over bit. */
export function burstBits(syncWord: number, ...words: readonly Codeword[]): string {
  return `${REVERSALS}${syncBits(syncWord)}${wordBits(...words)}1`;
}

/** The words of a control channel: a CCSC before each address word. */
export function controlWords(sys: number, syncWord: number, addressWords: readonly Codeword[]): Codeword[] {
  return addressWords.flatMap((word) => [ccscOf(sys, syncWord), word]);
}

/** A GTC with random fields. Nearly every bit is free, and no data word follows it. */
export function randomAddressWord(random: Random): Codeword {
  const high = (random.integer(0, 2 ** 31 - 1) | (1 << 31)) & ~(1 << 10);
  return withCheckBits(high, random.integer(0, 0xffff) << 16);
}
