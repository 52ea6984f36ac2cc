/** What an HF path and an SSB receiver do to audio: mistuning, fading, static crashes and carriers. */
import { joined, RATE_HZ } from "./audio.js";
import type { Random } from "./random.js";

/** Half the length of the Hilbert transformer, which is then flat from 200 to 3800 Hz. */
const HILBERT_REACH = 47;

/** Its taps at the odd distances 1, 3, 5..., under a Hamming window. The even ones are zero. */
const HILBERT_TAPS = Float64Array.from({ length: (HILBERT_REACH + 1) / 2 }, (_, index) => {
  const distance = 2 * index + 1;
  return (2 / (Math.PI * distance)) * (0.54 + 0.46 * Math.cos((Math.PI * distance) / (HILBERT_REACH + 1)));
});

/** The audio a quarter turn behind, at one sample that is at least HILBERT_REACH from both ends. */
function quadratureAt(audio: Float32Array, at: number): number {
  let sum = 0;
  for (let i = 0; i < HILBERT_TAPS.length; i++)
    sum += HILBERT_TAPS[i] * (audio[at - 2 * i - 1] - audio[at + 2 * i + 1]);
  return sum;
}

/** Moves every frequency by the same amount, as a mistuned SSB receiver does. It delays the audio by 6 ms. */
export class Mistuning {
  readonly #turnsPerSample: number;
  #tail = new Float32Array(2 * HILBERT_REACH);
  #turns = 0;

  constructor(offsetHz: number) {
    this.#turnsPerSample = offsetHz / RATE_HZ;
  }

  /** Works in place, on one block after another. */
  apply(block: Float32Array): void {
    const input = new Float32Array(this.#tail.length + block.length);
    input.set(this.#tail);
    input.set(block, this.#tail.length);
    for (let i = 0; i < block.length; i++) {
      const angle = 2 * Math.PI * this.#turns;
      block[i] = input[i + HILBERT_REACH] * Math.cos(angle) - quadratureAt(input, i + HILBERT_REACH) * Math.sin(angle);
      this.#turns = (this.#turns + this.#turnsPerSample) % 1;
    }
    this.#tail = input.slice(block.length);
  }
}

/** Two paths of equal mean power. The spread is twice the standard deviation of each one's Doppler spectrum. */
export interface Fading {
  readonly delayMs: number;
  readonly spreadHz: number;
}

/** The "good" and "poor" conditions of CCIR Recommendation 520. */
export const GOOD_PATH: Fading = { delayMs: 0.5, spreadHz: 0.1 };
export const POOR_PATH: Fading = { delayMs: 2, spreadHz: 1 };

const RAYS = 24;
/** A path's gain is worked out this often, which is 500 times a second. */
const GAIN_SAMPLES = 16;

/** A complex Gaussian gain of mean power 1/2, as a sum of rays whose Doppler shifts are Gaussian. */
function pathGain(spreadHz: number, random: Random): (seconds: number) => readonly [number, number] {
  const rays = Array.from({ length: RAYS }, () => ({ hz: (random.gaussian() * spreadHz) / 2, turns: random.next() }));
  return (seconds) => {
    let re = 0;
    let im = 0;
    for (const { hz, turns } of rays) {
      re += Math.cos(2 * Math.PI * (turns + hz * seconds));
      im += Math.sin(2 * Math.PI * (turns + hz * seconds));
    }
    return [re / Math.sqrt(2 * RAYS), im / Math.sqrt(2 * RAYS)];
  };
}

/** The audio after Watterson's channel model. Its length, and its mean power over many trials, stay the same. */
export function faded(audio: Float32Array, fading: Fading, random: Random): Float32Array {
  const padded = new Float32Array(audio.length + 2 * HILBERT_REACH);
  padded.set(audio, HILBERT_REACH);
  const quadrature = audio.map((_, i) => quadratureAt(padded, i + HILBERT_REACH));
  const output = new Float32Array(audio.length);
  for (const delay of [0, Math.round((fading.delayMs * RATE_HZ) / 1000)]) {
    const gainAt = pathGain(fading.spreadHz, random);
    for (let from = delay; from < audio.length; from += GAIN_SAMPLES) {
      const [re, im] = gainAt(from / RATE_HZ);
      const to = Math.min(from + GAIN_SAMPLES, audio.length);
      for (let i = from; i < to; i++) output[i] += re * audio[i - delay] - im * quadrature[i - delay];
    }
  }
  return output;
}

/** The same model for audio that comes in blocks, with pauses between them. It delays the audio by 6 ms. */
export class Fader {
  readonly #rays: readonly { readonly delay: number; readonly gainAt: ReturnType<typeof pathGain> }[];
  #tail: Float32Array;

  constructor({ delayMs, spreadHz }: Fading, random: Random) {
    const longest = Math.round((delayMs * RATE_HZ) / 1000);
    this.#rays = [0, longest].map((delay) => ({ delay, gainAt: pathGain(spreadHz, random) }));
    this.#tail = new Float32Array(2 * HILBERT_REACH + longest);
  }

  /** Works in place, on a block that starts at `seconds`. */
  apply(block: Float32Array, seconds: number): void {
    const input = joined(this.#tail, block);
    const first = this.#tail.length - HILBERT_REACH;
    block.fill(0);
    for (const { delay, gainAt } of this.#rays) {
      for (let from = 0; from < block.length; from += GAIN_SAMPLES) {
        const [re, im] = gainAt(seconds + from / RATE_HZ);
        for (let i = from; i < Math.min(from + GAIN_SAMPLES, block.length); i++) {
          const at = first + i - delay;
          block[i] += re * input[at] - im * quadratureAt(input, at);
        }
      }
    }
    this.#tail = input.slice(block.length);
  }
}

export interface Crashes {
  readonly perSecond: number;
  /** The RMS at the start of the loudest crash. Others are up to 20 dB weaker. */
  readonly rms: number;
}

/** Adds lightning static in place: bursts of white noise at random times, each dying away over 2 to 30 ms. */
export function addCrashes(audio: Float32Array, crashes: Crashes, random: Random): Float32Array {
  const gap = (): number => Math.ceil((-Math.log(1 - random.next()) * RATE_HZ) / crashes.perSecond);
  for (let start = gap(); start < audio.length; start += gap()) {
    const rms = crashes.rms * 10 ** -random.next();
    const decaySamples = (2 * 15 ** random.next() * RATE_HZ) / 1000;
    const end = Math.min(audio.length, start + 6 * decaySamples);
    for (let i = start; i < end; i++) audio[i] += rms * Math.exp((start - i) / decaySamples) * random.gaussian();
  }
  return audio;
}

/** Adds a steady carrier of that peak amplitude in place. */
export function addCarrier(audio: Float32Array, hz: number, amplitude: number): Float32Array {
  for (let i = 0; i < audio.length; i++) audio[i] += amplitude * Math.sin((2 * Math.PI * hz * i) / RATE_HZ);
  return audio;
}
