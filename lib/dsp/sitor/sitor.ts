import { type Dsp, type Kernel, milliHz } from "../dsp.js";

/** A soft bit is the log-likelihood ratio of the upper tone, in nats, Q3, up to MAX_SOFT_BIT either way. */
export const LLR_Q3_PER_NAT = 8;
export const MAX_SOFT_BIT = 96;

const MEASURE = 0;
const SEEK = 1;
const READ = 2;
const BURST_HEADER_WORDS = 5;
const WORDS = 32;

/** Where a burst lies. */
export interface Place {
  readonly endMs: number;
  readonly offsetHz: number;
}

export interface Quality {
  readonly offsetHz: number;
  readonly snrDb: number;
}

/** What to read: how many bits, which of them are known, and their values. The first bit is in the lowest place. */
export interface BurstShape {
  readonly count: number;
  readonly known: number;
  readonly pattern: number;
}

export interface Burst {
  readonly place: Place;
  readonly quality: Quality;
  /** Its energy over that of the quieter stretch before or after it. */
  readonly prominence: number;
  readonly soft: number[];
}

export interface SitorSink {
  /** The next soft bit of the stream, 1.7 s after its audio went in. */
  bit(soft: number, endMs: number): void;
  /** What may have been the first block of a mode A call. */
  firstBlock(place: Place, inverted: boolean): void;
}

/** The part of the demodulator that reads the bursts of mode A. */
export type BurstSource = Pick<SitorDemodulator, "seek" | "read">;

/** Turns audio into soft bits, through sitor.c. */
export class SitorDemodulator {
  readonly #kernel: Kernel;
  readonly #found = new Int32Array(WORDS);
  readonly #words = new Int32Array(WORDS);
  #endMs = 0;

  constructor(dsp: Dsp, rateHz: number, centreHz: number) {
    this.#kernel = dsp.open("sitor", Int32Array.of(milliHz(rateHz), milliHz(centreHz)));
  }

  hear(samples: Int16Array, count: number, endMs: number, sink: SitorSink): void {
    const found = this.#found;
    const written = this.#kernel.process(samples, count, found);
    this.#endMs = endMs;
    for (let i = 0; i < written; i++) {
      const word = found[i];
      if (word >= 0) {
        sink.bit((word << 24) >> 24, endMs - (word >> 8));
      } else {
        sink.firstBlock(this.#placeOf(-word, found[i + 1]), found[i + 2] === 1);
        i += 2;
      }
    }
  }

  /** The stream, around the latest bit given. */
  measure(): Quality {
    const words = this.#words;
    this.#kernel.control(MEASURE, words);
    return { offsetHz: words[0] / 1000, snrDb: words[1] / 10 };
  }

  /** The best place for a signal that ended between two times in the last half second, whether or not it is there. */
  seek(signal: number, earliestMs: number, latestMs: number): Place {
    const words = this.#words;
    words[0] = this.#ageOf(earliestMs);
    words[1] = this.#ageOf(latestMs);
    words[2] = signal;
    this.#kernel.control(SEEK, words);
    return this.#placeOf(words[0], words[1]);
  }

  /** Reads a burst within 4 ms and 18 Hz of a place. Undefined if it has not all been heard yet, or is over 2 s old. */
  read(near: Place, shape: BurstShape): Burst | undefined {
    const words = this.#words;
    words[0] = this.#ageOf(near.endMs);
    words[1] = milliHz(near.offsetHz);
    words[2] = shape.count;
    words[3] = shape.known;
    words[4] = shape.pattern;
    if (this.#kernel.control(READ, words) === 0) return undefined;
    const soft: number[] = new Array(shape.count).fill(0);
    for (let i = 0; i < soft.length; i++) soft[i] = words[BURST_HEADER_WORDS + i];
    return {
      place: this.#placeOf(words[0], words[1]),
      quality: { offsetHz: words[2] / 1000, snrDb: words[3] / 10 },
      prominence: words[4] / 16,
      soft,
    };
  }

  close(): void {
    this.#kernel.close();
  }

  #ageOf(ms: number): number {
    return Math.max(-1e9, Math.min(1e9, (this.#endMs - ms) * 1000));
  }

  #placeOf(ageUs: number, offsetMilliHz: number): Place {
    return { endMs: this.#endMs - ageUs / 1000, offsetHz: offsetMilliHz / 1000 };
  }
}
