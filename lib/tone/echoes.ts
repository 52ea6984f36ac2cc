/**
 * Tells echoes from quiet tones. An echo less than a period late is only more of the tone before, which no call can
 * have. A later one brings back an earlier tone more softly, and that may as well be a real tone that is quiet. But an
 * echo treats all tones alike, so the rest of the call shows which it is.
 */
import type { Line } from "../dsp/tones/tones.js";
import {
  ECHO_VOTES,
  MAX_ECHO_PERIODS,
  MAX_ECHO_RATIO,
  MAX_ECHO_TAIL_RATIO,
  MIN_ECHO_ESN0,
  MIN_TONE_ESN0,
  SAME_LAG_ECHO_RATIO,
} from "./tuning.js";

interface Heard {
  readonly line: Line;
  /** All that the spectrum held beside it. */
  readonly lines: readonly Line[];
}

export class Echoes {
  readonly #tones: Heard[];
  #tailLag = 0;

  constructor(tones: Heard[]) {
    this.#tones = tones;
  }

  /** Whether a line in the place of tone `index` is an echo. */
  isEcho(line: Line, index: number): boolean {
    if (line.esn0 < MIN_ECHO_ESN0) return false;
    for (let lag = 2; lag <= MAX_ECHO_PERIODS && lag <= index; lag++) {
      const source = this.#tones[index - lag]?.line;
      if (source?.tone !== line.tone || line.amplitude > MAX_ECHO_RATIO * source.amplitude) continue;
      // A delay that is no whole number of periods shares the echo between two places.
      const share = line.amplitude / source.amplitude;
      if (lag === this.#tailLag || this.#recurs(lag, SAME_LAG_ECHO_RATIO * share)) return true;
    }
    return false;
  }

  /** Takes off last tones that repeat as many before them, all softer: an echo that the tones themselves drowned. */
  cutTail(): void {
    const tones = this.#tones;
    for (let lag = 2; lag <= MAX_ECHO_PERIODS && 2 * lag <= tones.length; lag++) {
      let index = tones.length - lag;
      for (; index < tones.length; index++) {
        const { line } = tones[index];
        const source = tones[index - lag].line;
        if (line.tone !== source.tone || line.amplitude > MAX_ECHO_TAIL_RATIO * source.amplitude) break;
      }
      if (index < tones.length) continue;
      tones.length -= lag;
      this.#tailLag = lag;
      return;
    }
  }

  /** Whether tones are commonly heard again `lag` places later, with at least that share of their amplitude. */
  #recurs(lag: number, share: number): boolean {
    const tones = this.#tones;
    let votes = 0;
    for (let index = lag; index < tones.length; index++) {
      const source = tones[index - lag].line;
      if (source.tone === tones[index].line.tone || source.tone === tones[index - 1].line.tone) continue;
      const echo = tones[index].lines.find((line) => line.tone === source.tone);
      votes += echo && echo.esn0 >= MIN_TONE_ESN0 && echo.amplitude > share * source.amplitude ? ECHO_VOTES : -1;
    }
    return votes > 0;
  }
}
