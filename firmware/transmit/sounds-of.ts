import { durationMs, type Sound } from "../../lib/dsp/sound.js";

/** The `next` and `durationMs` of a transmission that is known in full. */
export function soundsOf(sounds: readonly Sound[]): { next(): Sound | undefined; durationMs: number } {
  let index = 0;
  return { next: () => sounds[index++], durationMs: sounds.reduce((sum, sound) => sum + durationMs(sound), 0) };
}
