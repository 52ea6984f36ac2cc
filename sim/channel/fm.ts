/** A narrow FM radio path. Below threshold its noise comes as clicks, and in a fade as bursts: neither is Gaussian. */
import { RATE_HZ } from "./audio.js";
import type { Random } from "./random.js";

export interface FmPath {
  /** The audio level that gives 1.5 kHz of deviation. */
  readonly amplitude: number;
  /** Mean carrier power over noise power, in the receiver's 8 kHz. */
  readonly cnrDb: number;
  /** The greatest Doppler shift of Rayleigh fading, or 0 for a steady carrier. */
  readonly dopplerHz: number;
}

const DEVIATION_HZ = 1500;
const RAYS = 12;

/** Modulates a carrier with the audio, and gives what a discriminator makes of it. */
export function throughFm(audio: Float32Array, path: FmPath, random: Random): Float32Array {
  const radiansPerUnit = (2 * Math.PI * DEVIATION_HZ) / RATE_HZ / path.amplitude;
  const noise = Math.sqrt(0.5 / 10 ** (path.cnrDb / 10));
  const rays = Array.from({ length: path.dopplerHz > 0 ? RAYS : 1 }, () => ({
    step: (2 * Math.PI * path.dopplerHz * Math.cos(random.between(0, Math.PI))) / RATE_HZ,
    start: random.between(0, 2 * Math.PI),
  }));
  const rayLevel = 1 / Math.sqrt(rays.length);
  let phase = 0;
  let lastRe = 1;
  let lastIm = 0;
  return audio.map((sample, at) => {
    phase += sample * radiansPerUnit;
    let re = noise * random.gaussian();
    let im = noise * random.gaussian();
    for (const { step, start } of rays) {
      re += rayLevel * Math.cos(phase + start + step * at);
      im += rayLevel * Math.sin(phase + start + step * at);
    }
    const turn = Math.atan2(im * lastRe - re * lastIm, re * lastRe + im * lastIm);
    lastRe = re;
    lastIm = im;
    return turn / radiansPerUnit;
  });
}
