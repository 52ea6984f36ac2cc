/** The way from one station's transmitter to another's receiver. */
import { noiseRms } from "./audio.js";
import { Fader, type Fading, Mistuning } from "./hf-channel.js";
import type { Random } from "./random.js";

export interface PathOptions {
  /** The mean SNR in 3000 Hz. Without it the signal arrives at the level at which it was sent. */
  readonly snrDb?: number;
  /** How far the receiver is off tune. */
  readonly offsetHz?: number;
  readonly fading?: Fading;
}

/** Every noisy receiver has this much, -34 dBFS. It leaves room for a signal of 30 dB SNR. */
export const RECEIVER_NOISE_RMS = 0.02;

export class Path {
  /** The peak at which a sender's tones arrive, if the path has an SNR. */
  readonly #amplitude: number | undefined;
  readonly #fader: Fader | undefined;
  readonly #mistuning: Mistuning | undefined;

  constructor({ snrDb, offsetHz, fading }: PathOptions, random: Random) {
    this.#amplitude = snrDb === undefined ? undefined : RECEIVER_NOISE_RMS / noiseRms(1, snrDb);
    this.#fader = fading && new Fader(fading, random);
    this.#mistuning = offsetHz ? new Mistuning(offsetHz) : undefined;
  }

  /** Adds to `heard` what arrives of a block that starts at `seconds`, from a sender whose tones have that `peak`. */
  carry(sent: Int16Array, peak: number, seconds: number, heard: Float32Array): void {
    const gain = (this.#amplitude === undefined ? 1 : this.#amplitude / peak) / 32768;
    const block = new Float32Array(heard.length);
    for (let i = 0; i < block.length; i++) block[i] = gain * sent[i];
    this.#fader?.apply(block, seconds);
    this.#mistuning?.apply(block);
    for (let i = 0; i < block.length; i++) heard[i] += block[i];
  }
}
