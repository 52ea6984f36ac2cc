/**
 * Tells echoes from quiet tones. An echo less than a period late is only more of the tone before, which no call can
 * have. A later one brings back an earlier tone more softly, and that may as well be a real tone that is quiet. But an
 * echo treats all tones alike, so the rest of the call shows which it is.
 */
import type { Line } from "../dsp/tones/tones.js";

interface Heard {
  readonly line: Line;
  /** All that the spectrum held beside it. */
  readonly lines: readonly Line[];
}

const LONGEST_LAG = 6;
/** Of the amplitude of the tone that it repeats. */
const LOUDEST_ECHO = 0.75;
const LOUDEST_TAIL = 0.55;
/** Weaker lines may be noise. An echo that is looked for in one known place can be believed sooner. */
const LEAST_STRENGTH = 12;
const LEAST_SOUGHT_STRENGTH = 4.5;

export class Echoes {
  readonly #tones: Heard[];
  #tailLag = 0;

  constructor(tones: Heard[]) {
    this.#tones = tones;
  }

  /** Whether a line in the place of tone `index` is an echo. */
  isEcho(line: Line, index: number): boolean {
    if (line.strength < LEAST_STRENGTH) return false;
    for (let lag = 2; lag <= LONGEST_LAG && lag <= index; lag++) {
      const source = this.#tones[index - lag]?.line;
      if (source?.tone !== line.tone || line.amplitude > LOUDEST_ECHO * source.amplitude) continue;
      // A delay that is no whole number of periods shares the echo between two places.
      const share = line.amplitude / source.amplitude;
      if (lag === this.#tailLag || this.#recurs(lag, 0.4 * share) || this.#recurs(lag - 1, 1.5 * share)) return true;
    }
    return false;
  }

  /** Takes off last tones that repeat as many before them, all softer: an echo that the tones themselves drowned. */
  cutTail(): void {
    const tones = this.#tones;
    for (let lag = 2; lag <= LONGEST_LAG && 2 * lag <= tones.length; lag++) {
      let index = tones.length - lag;
      for (; index < tones.length; index++) {
        const { line } = tones[index];
        const source = tones[index - lag].line;
        if (line.tone !== source.tone || line.amplitude > LOUDEST_TAIL * source.amplitude) break;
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
      if (source.tone === tones[index].line.tone || (lag > 1 && source.tone === tones[index - 1].line.tone)) continue;
      const echo = tones[index].lines.find((line) => line.tone === source.tone);
      votes += echo && echo.strength >= LEAST_SOUGHT_STRENGTH && echo.amplitude > share * source.amplitude ? 2 : -1;
    }
    return votes > 0;
  }
}
