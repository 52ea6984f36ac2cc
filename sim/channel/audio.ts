/** Test audio: floating-point samples at 8000 Hz, where 1 is full scale. */
import type { Random } from "./random.js";

export const RATE_HZ = 8000;

/** Every SNR in the project is signal power over the white noise power in this bandwidth. */
export const NOISE_BANDWIDTH_HZ = 3000;

export function silence(seconds: number): Float32Array {
  return new Float32Array(Math.round(seconds * RATE_HZ));
}

export function joined(...parts: readonly Float32Array[]): Float32Array {
  const whole = new Float32Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The RMS of white noise that stands at `snrDb` against a sine of that peak amplitude. */
export function noiseRms(amplitude: number, snrDb: number): number {
  return Math.sqrt(((amplitude * amplitude) / 2 / 10 ** (snrDb / 10)) * (RATE_HZ / 2 / NOISE_BANDWIDTH_HZ));
}

/** Adds white noise in place. */
export function addNoise(audio: Float32Array, rms: number, random: Random): Float32Array {
  for (let i = 0; i < audio.length; i++) audio[i] += rms * random.gaussian();
  return audio;
}

/** To 16 bits, clipping as an ADC does. */
export function toPcm(audio: Float32Array): Int16Array {
  const pcm = new Int16Array(audio.length);
  for (let i = 0; i < audio.length; i++) pcm[i] = Math.max(-32768, Math.min(32767, Math.round(audio[i] * 32768)));
  return pcm;
}

export function fromPcm(pcm: Int16Array): Float32Array {
  return Float32Array.from(pcm, (sample) => sample / 32768);
}
