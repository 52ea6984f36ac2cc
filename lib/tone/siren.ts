/** The double tones that start a siren after a call, in German fire-service paging (TR BOS). */
import type { Line, ToneScope } from "../dsp/tones/tones.js";
import { frozen } from "../frozen.js";
import {
  CLEAR_ESN0,
  MAX_FREQUENCY_ERROR,
  MAX_SIREN_TWIST_RATIO,
  MIN_SIREN_ESN0,
  MIN_STRAY_HZ,
  SIREN_LOOK_EVERY_MS,
  SIREN_LOOK_MS,
  SIREN_LOOKS_BRIDGED,
  SIREN_THIRD_LINE_RATIO,
} from "./tuning.js";

export type SirenSignal = "fire" | "warning" | "test" | "all-clear" | "abc-alarm" | "disaster";

export interface Siren {
  readonly signal: SirenSignal;
  /** The lower first. */
  readonly hz: readonly [number, number];
}

const SIRENS: readonly Siren[] = frozen([
  { signal: "fire", hz: [675, 1240] },
  { signal: "warning", hz: [675, 825] },
  { signal: "test", hz: [675, 1860] },
  { signal: "all-clear", hz: [825, 1860] },
  { signal: "abc-alarm", hz: [1240, 1860] },
  { signal: "disaster", hz: [825, 1240] },
]);

/** A siren's receiver acts after 2 s of the 5 that are sent. */
const LOOKS_TO_ACT = 2000 / SIREN_LOOK_EVERY_MS;

function isAt(line: Line, hz: number): boolean {
  return line.esn0 >= MIN_SIREN_ESN0 && Math.abs(line.hz - hz) <= MAX_FREQUENCY_ERROR * hz;
}

function sirenIn(lines: readonly Line[]): Siren | undefined {
  if (lines.length < 2 || lines[1].esn0 < MIN_SIREN_ESN0) return undefined;
  const [low, high] = lines[0].hz < lines[1].hz ? [lines[0], lines[1]] : [lines[1], lines[0]];
  const twist = high.amplitude / low.amplitude;
  if (twist > MAX_SIREN_TWIST_RATIO || twist < 1 / MAX_SIREN_TWIST_RATIO) return undefined;
  const limit = SIREN_THIRD_LINE_RATIO * Math.min(low.amplitude, high.amplitude);
  if (lines.slice(2).some(({ esn0, amplitude }) => esn0 >= CLEAR_ESN0 && amplitude > limit)) return undefined;
  return SIRENS.find(({ hz }) => isAt(low, hz[0]) && isAt(high, hz[1]));
}

export class SirenWatch {
  readonly #scope: ToneScope;
  readonly #samplesAMs: number;
  readonly #tonesHz: readonly number[];
  #nextLook = 0;
  #siren: Siren | undefined;
  #hits = 0;
  #misses = 0;

  /** It looks with the table that the scope already has, which saves changing it. */
  constructor(scope: ToneScope, tonesHz: readonly number[], rateHz: number) {
    this.#tonesHz = tonesHz;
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
    this.#nextLook += SIREN_LOOK_EVERY_MS * this.#samplesAMs;
    const lines = this.#scope.look(end - SIREN_LOOK_MS * this.#samplesAMs, end, this.#tonesHz, 1);
    const siren = sirenIn(lines.filter(({ hz }) => hz >= MIN_STRAY_HZ));
    if (!siren) {
      if (++this.#misses > SIREN_LOOKS_BRIDGED) this.#siren = undefined;
      return undefined;
    }
    this.#hits = siren === this.#siren ? this.#hits + 1 : 1;
    this.#misses = 0;
    this.#siren = siren;
    return this.#hits === LOOKS_TO_ACT ? siren : undefined;
  }
}
