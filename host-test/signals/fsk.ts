/** A floating-point FSK sender, which shares nothing with the box's own modulator. */
import { RATE_HZ } from "../../sim/channel/audio.js";
import type { Random } from "../../sim/channel/random.js";

export interface FskOptions {
  readonly zeroHz: number;
  readonly oneHz: number;
  /** 100 unless given. */
  readonly baud?: number;
  /** The peak, where 1 is full scale; 0.1 unless given. */
  readonly amplitude?: number;
  /** Mistuning, which moves both tones. */
  readonly offsetHz?: number;
  /** Positive when the sender's bit clock runs fast. The tones stay where they are. */
  readonly clockErrorPercent?: number;
  /** The tones swapped, as on the opposite sideband. */
  readonly inverted?: boolean;
  /** What the sender's phase does at each bit: runs on (the default), restarts at zero, or jumps at random. */
  readonly phase?: "continuous" | "restarted" | "random";
  /** Draws the path's phase, the start within a sample, and any jumps. Without it they are all zero. */
  readonly random?: Random;
  readonly rateHz?: number;
}

export function fskAudio(bits: ArrayLike<number>, options: FskOptions): Float32Array {
  const { baud = 100, amplitude = 0.1, offsetHz = 0, clockErrorPercent = 0, phase = "continuous" } = options;
  const { rateHz = RATE_HZ, random } = options;
  const bitSamples = rateHz / (baud * (1 + clockErrorPercent / 100));
  const start = random?.next() ?? 0;
  const pathTurns = random?.next() ?? 0;
  const audio = new Float32Array(Math.ceil(start + bits.length * bitSamples));
  let turns = 0;
  for (let bit = 0; bit < bits.length; bit++) {
    const hz = Boolean(bits[bit]) !== Boolean(options.inverted) ? options.oneHz : options.zeroHz;
    const from = start + bit * bitSamples;
    if (phase !== "continuous") turns = phase === "random" ? (random?.next() ?? 0) : 0;
    for (let i = Math.ceil(from); i < from + bitSamples; i++) {
      audio[i] = amplitude * Math.sin(2 * Math.PI * (pathTurns + turns + (hz * (i - from) + offsetHz * i) / rateHz));
    }
    turns = (turns + (hz * bitSamples) / rateHz) % 1;
  }
  return audio;
}
