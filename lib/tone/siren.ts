/** The double tones that start a siren after a call, in German fire-service paging (TR BOS). */
import type { Line, ToneScope } from "../dsp/tones/tones.js";
import { frozen } from "../frozen.js";
import { MAX_FREQUENCY_ERROR, MAX_SIREN_TWIST_RATIO, MIN_SIREN_ESN0 } from "./tuning.js";

export interface Siren {
  readonly signal: "fire" | "warning" | "test";
  readonly hz: number;
}

/** Every signal is this tone and one other. */
export const SIREN_BASE_HZ = 675;

const SIRENS: readonly Siren[] = frozen([
  { signal: "fire", hz: 1240 },
  { signal: "warning", hz: 825 },
  { signal: "test", hz: 1860 },
]);

const LOOK_MS = 100;
const LOOK_EVERY_MS = 250;
/** A siren's receiver acts after 2 s of the 5 that are sent. */
const LOOKS_TO_ACT = 8;
/** A fade of up to this many looks neither starts the count afresh nor brings a second report. */
const LOOKS_BRIDGED = 2;

function isAt(line: Line, hz: number): boolean {
  return line.esn0 >= MIN_SIREN_ESN0 && Math.abs(line.hz - hz) <= MAX_FREQUENCY_ERROR * hz;
}

function sirenIn(lines: readonly Line[]): Siren | undefined {
  if (lines.length < 2 || lines[1].esn0 < MIN_SIREN_ESN0) return undefined;
  const [low, high] = lines[0].hz < lines[1].hz ? [lines[0], lines[1]] : [lines[1], lines[0]];
  const twist = high.amplitude / low.amplitude;
  if (!isAt(low, SIREN_BASE_HZ) || twist > MAX_SIREN_TWIST_RATIO || twist < 1 / MAX_SIREN_TWIST_RATIO) return undefined;
  return SIRENS.find((siren) => isAt(high, siren.hz));
}

export class SirenWatch {
  readonly #scope: ToneScope;
  readonly #samplesAMs: number;
  #nextLook = 0;
  #siren: Siren | undefined;
  #hits = 0;
  #misses = 0;

  constructor(scope: ToneScope, rateHz: number) {
    this.#scope = scope;
    this.#samplesAMs = rateHz / 1000;
  }

  get busy(): boolean {
    return this.#siren !== undefined;
  }

  /** To be called after each block. Gives a siren once, when it has sounded for long enough. */
  poll(): Siren | undefined {
    const end = this.#nextLook;
    if (this.#scope.newest < end) return undefined;
    this.#nextLook += LOOK_EVERY_MS * this.#samplesAMs;
    const siren = sirenIn(this.#scope.look(end - LOOK_MS * this.#samplesAMs, end, 1));
    if (!siren) {
      if (++this.#misses > LOOKS_BRIDGED) this.#siren = undefined;
      return undefined;
    }
    this.#hits = siren === this.#siren ? this.#hits + 1 : 1;
    this.#misses = 0;
    this.#siren = siren;
    return this.#hits === LOOKS_TO_ACT ? siren : undefined;
  }
}
