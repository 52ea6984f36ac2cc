import { durationMs, type Sound } from "../../lib/dsp/sound.js";
import type { Transmission } from "./transmission.js";

/** The part of a transmission that holds its sounds, where they are known in full. */
export type Sounds = Required<Pick<Transmission, "next" | "rewind" | "durationMs">>;

export function soundsOf(sounds: readonly Sound[]): Sounds {
  let index = 0;
  return {
    next: () => sounds[index++],
    rewind: () => {
      index = 0;
    },
    durationMs: sounds.reduce((sum, sound) => sum + durationMs(sound), 0),
  };
}
