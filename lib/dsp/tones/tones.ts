import { type Dsp, type Kernel, milliHz } from "../dsp.js";

const LOOK = 0;
const FIND_EDGES = 1;
const FIND_GRID = 2;
const ADD_SILENCE = 3;
const CHOOSE_TONES = 4;
const LINE_WORDS = 6;
const DETECTION_WORDS = 2;
const BLOCK_SAMPLES = 32;
const HISTORY_SAMPLES = 32768;

/** A new line in the spectrum, in about one tone period around `middle`. */
export interface Detection {
  readonly middle: number;
  readonly hz: number;
}

/** A line in a spectrum. Es/N0 is energy over noise density, not in dB, so noise alone averages 1. */
export interface Line {
  /** The index of the nearest tone, however far off that is. */
  readonly tone: number;
  readonly hz: number;
  /** The sine's peak, in steps of a 16-bit sample. */
  readonly amplitude: number;
  readonly esn0: number;
  /** The Es/N0 at just the frequency where that tone was expected. */
  readonly onToneEsn0: number;
  /** The Es/N0 of all but noise within about 190 Hz, this line included. */
  readonly nearbyEsn0: number;
}

export interface Stretch {
  start: number;
  end: number;
}

/** What a move of a tone's whole length costs, in units of its energy. The cost grows as the square of the move. */
export interface EdgePenalties {
  readonly start: number;
  readonly end: number;
  readonly length: number;
}

/**
 * Watches for tones and looks back at them, through tones.c. Positions count samples from the first, and never wrap.
 */
export class ToneScope {
  readonly #kernel: Kernel;
  readonly #words = new Int32Array(32);
  readonly #toneSamples: number;
  #tonesHz: readonly number[] | undefined;
  #heard = 0;

  /** It keeps watch for tones of about that length, over the range of `tonesHz`. */
  constructor(dsp: Dsp, rateHz: number, toneSamples: number, tonesHz: readonly number[]) {
    const range = [Math.min(...tonesHz), Math.max(...tonesHz)];
    this.#kernel = dsp.open("tones", Int32Array.of(milliHz(rateHz), toneSamples, ...range.map(milliHz)));
    this.#toneSamples = toneSamples;
  }

  /** The position after the last sample given. */
  get heard(): number {
    return this.#heard;
  }

  /** Audio can be looked at from `oldest` up to `newest`. What lies before the first sample is silence. */
  get newest(): number {
    return this.#heard - BLOCK_SAMPLES;
  }

  get oldest(): number {
    return this.#heard - HISTORY_SAMPLES;
  }

  /** Takes a block, or silence if there are no `samples`, and adds to `detections`. */
  hear(samples: Int16Array | undefined, count: number, detections: Detection[]): void {
    const words = this.#words;
    if (!samples) words[0] = count;
    const written = samples ? this.#kernel.process(samples, count, words) : this.#kernel.control(ADD_SILENCE, words);
    this.#heard += count;
    for (let at = 0; at < written; at += DETECTION_WORDS) {
      const age = ((this.#heard | 0) - words[at]) | 0;
      detections.push({
        middle: this.#heard - age + this.#toneSamples / 2,
        hz: words[at + 1] / 1000,
      });
    }
  }

  /**
   * The clearest few lines of a stretch, clearest first. The tones are expected at `tuning` times their frequencies.
   */
  look(start: number, end: number, tonesHz: readonly number[], tuning: number, tapered = false): Line[] {
    const words = this.#words;
    if (tonesHz !== this.#tonesHz) this.#choose(tonesHz);
    words[0] = start;
    words[1] = end - start;
    words[2] = tuning * 65536;
    words[3] = tapered ? 1 : 0;
    const lines: Line[] = [];
    for (let at = 0, left = this.#kernel.control(LOOK, words); left > 0; left--, at += LINE_WORDS) {
      lines.push({
        tone: words[at],
        hz: words[at + 1] / 1000,
        amplitude: words[at + 2] / 16,
        esn0: words[at + 3] / 16,
        onToneEsn0: words[at + 4] / 16,
        nearbyEsn0: words[at + 5] / 16,
      });
    }
    return lines;
  }

  /** Where a tone starts and ends, each within half a length of the guess. */
  edges(start: number, end: number, hz: number, edgePenalties: EdgePenalties): Stretch {
    const words = this.#words;
    words[2] = hz * 1000;
    words[3] = edgePenalties.start * 256;
    words[4] = edgePenalties.end * 256;
    words[5] = edgePenalties.length * 256;
    return this.#find(FIND_EDGES, start, end);
  }

  /**
   * Where the first of these tones lies, if all have one length. No tone may be more than half a length from the guess.
   */
  grid(start: number, end: number, standardSamples: number, tonesHz: readonly number[]): Stretch {
    const words = this.#words;
    words[2] = standardSamples;
    words[3] = tonesHz.length;
    for (let i = 0; i < tonesHz.length; i++) words[4 + i] = tonesHz[i] * 1000;
    return this.#find(FIND_GRID, start, end);
  }

  close(): void {
    this.#kernel.close();
  }

  #choose(tonesHz: readonly number[]): void {
    const words = this.#words;
    words[0] = tonesHz.length;
    for (let i = 0; i < tonesHz.length; i++) words[1 + i] = tonesHz[i] * 1000;
    if (!this.#kernel.control(CHOOSE_TONES, words)) throw new RangeError("the tone kernel refused its tones");
    this.#tonesHz = tonesHz;
  }

  #find(operation: number, start: number, end: number): Stretch {
    const words = this.#words;
    words[0] = start;
    words[1] = end - start;
    if (!this.#kernel.control(operation, words)) return { start, end };
    return { start: start + words[0], end: start + words[0] + words[1] };
  }
}
