/** The DTMF keypad (ITU-T Q.23). */
import type { Sound } from "../dsp/sound.js";
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";

/** Row by row. */
export const KEYS = "123A456B789C*0#D";
export const ROWS_HZ = frozen([697, 770, 852, 941]);
export const COLUMNS_HZ = frozen([1209, 1336, 1477, 1633]);
export const MOST_KEYS = 64;

/** Keys as they are sent, in capitals. */
export function parseKeys(text: string): string {
  if (!/^[0-9a-d*#]+$/i.test(text)) throw new InputError("DTMF keys are 0 to 9, A to D, * and #");
  if (text.length > MOST_KEYS) throw new InputError(`At most ${MOST_KEYS} DTMF keys go in one call`);
  return text.toUpperCase();
}

export function keySounds(keys: string, keyMs: number, pauseMs: number): Sound[] {
  const sounds: Sound[] = [];
  for (const key of keys) {
    const index = KEYS.indexOf(key);
    if (sounds.length) sounds.push({ kind: "silence", ms: pauseMs });
    sounds.push({ kind: "tone", hz: ROWS_HZ[index >> 2], secondHz: COLUMNS_HZ[index & 3], ms: keyMs });
  }
  return sounds;
}

/** The numbers that `*` and `#` part. Radios send the called number first, and their own after it. */
export function keyedNumbers(keys: string): string[] {
  return keys.split(/[*#]/).filter((number) => number !== "");
}
