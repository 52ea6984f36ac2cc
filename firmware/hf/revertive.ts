/** The answering tones, written as `HZ:MS` pairs with commas between. */
import type { Sound } from "../../lib/dsp/sound.js";
import { InputError } from "../../lib/input-error.js";

const MOST_TONES = 12;
const LONGEST_MS = 10_000;

export type Tone = Exclude<Sound, { kind: "fsk" }>;

function parseTone(pair: string): Tone {
  const [hz, ms] = /^\d{1,4}:\d{1,4}$/.test(pair) ? pair.split(":").map(Number) : [-1, 0];
  if (ms < 10 || (hz !== 0 && (hz < 300 || hz > 3000))) {
    throw new InputError("Each tone is HZ:MS, with 300 to 3000 Hz (or 0 for a gap) and 10 to 9999 ms");
  }
  return hz === 0 ? { kind: "silence", ms } : { kind: "tone", hz, ms };
}

export function lengthMs(tones: readonly Tone[]): number {
  return tones.reduce((sum, tone) => sum + tone.ms, 0);
}

/** The length of a setting's tones, which are known to be well formed. Parsing them is too slow for every call heard. */
export function writtenLengthMs(text: string): number {
  let ms = 0;
  for (let at = text.indexOf(":"); at >= 0; at = text.indexOf(":", at + 1))
    ms += Number.parseInt(text.slice(at + 1), 10);
  return ms;
}

export function parseTones(text: string): Tone[] {
  const sounds = text.split(/[ ,]+/).map(parseTone);
  if (sounds.length > MOST_TONES || lengthMs(sounds) > LONGEST_MS) {
    throw new InputError(
      `An answer has at most ${MOST_TONES} tones and gaps, and lasts at most ${LONGEST_MS / 1000} s`,
    );
  }
  return sounds;
}

export function normaliseTones(text: string): string {
  parseTones(text);
  return text.replace(/[ ,]+/g, ",");
}
