/** The sequential tone receiver. It listens for one set or for many, and reports each call once. */
import { type Dsp, MAX_BLOCK_SAMPLES } from "../dsp/dsp.js";
import { banksFor } from "./bank.js";
import type { Decoding } from "./decoding.js";
import type { Network } from "./numbers.js";
import { Reader, type Run } from "./reader.js";
import type { ToneSet } from "./sets.js";
import { type Siren, SirenWatch } from "./siren.js";
import { SET_ORDER_NATS, TONE_NATS } from "./tuning.js";

/** An unbroken run of tones. */
export interface ToneRun {
  readonly startMs: number;
  readonly endMs: number;
  /** By each set that fits the whole call, best first. */
  readonly decodings: readonly Decoding[];
  readonly firstToneMs: number;
  readonly snrDb: number;
}

export type ToneMessage =
  /** More than one run if pauses part the call's numbers. */
  | { readonly kind: "call"; readonly runs: readonly ToneRun[] }
  | { readonly kind: "siren"; readonly siren: Siren; readonly atMs: number };

export interface ToneOptions {
  readonly sets: readonly ToneSet[];
  readonly network: Network;
  /** Whether to spread the work thinly enough for the chip. The decodings are the same, but come later. */
  readonly paced: boolean;
}

/** A call as one set reads it. */
interface Candidate {
  readonly runs: readonly Run[];
  readonly decodings: readonly Decoding[];
  readonly logLikelihood: number;
}

/** A step costs about one spectrum. One in this many samples bounds the load, whatever is on the air. */
const SAMPLES_A_STEP = 200;
/** How long a call waits, at most, for the readers of other sets to finish with it. */
const LONGEST_WAIT_MS = 1000;
/** A block that ends later than its samples account for, by this much, follows a loss. */
const LOSS_MS = 15;
/** Enough for the last tone to be detected. */
const FLUSH_PERIODS = 1;

export class ToneReceiver {
  readonly #sets: readonly ToneSet[];
  readonly #paced: boolean;
  readonly #samplesAMs: number;
  readonly #readers: readonly Reader[];
  #sirens: SirenWatch | undefined;
  readonly #onMessage: (message: ToneMessage) => void;
  #candidates: Candidate[] = [];
  #reportedUntil = Number.NEGATIVE_INFINITY;
  /** When the sample at position 0 would have been heard, had none been lost. */
  #originMs: number | undefined;

  constructor(
    dsp: Dsp,
    rateHz: number,
    { sets, network, paced }: ToneOptions,
    onMessage: (message: ToneMessage) => void,
  ) {
    this.#sets = sets;
    this.#paced = paced;
    this.#samplesAMs = rateHz / 1000;
    this.#onMessage = onMessage;
    this.#readers = banksFor(sets).map((bank) => new Reader(dsp, rateHz, bank, network, (runs) => this.#offer(runs)));
    const zvei = this.#readers.find((reader) => reader.bank.sets[0].sirens);
    this.#sirens = zvei && new SirenWatch(zvei.scope, rateHz);
  }

  get busy(): boolean {
    return this.#sirens?.busy || this.#readers.some((reader) => reader.busy);
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    const readers = this.#readers;
    const before = readers[0].scope.heard;
    const due = Math.floor((before + count) / SAMPLES_A_STEP) - Math.floor(before / SAMPLES_A_STEP);
    const originMs = endMs - (before + count) / this.#samplesAMs;
    const lost = originMs - (this.#originMs ?? originMs) > LOSS_MS;
    this.#originMs = originMs;
    for (let i = 0; i < readers.length; i++) {
      if (lost) readers[i].markLoss();
      readers[i].hear(samples, count, this.#paced ? due : Infinity);
    }
    if (this.#candidates.length) this.#report(false);
    const siren = this.#sirens?.poll();
    if (siren) this.#onMessage({ kind: "siren", siren, atMs: endMs });
  }

  /** Finishes with what has been heard, as if silence followed. */
  close(): void {
    this.#sirens = undefined;
    for (const reader of this.#readers) {
      const until = reader.scope.heard + FLUSH_PERIODS * reader.bank.toneMs * this.#samplesAMs;
      while (reader.scope.heard < until || reader.pending) reader.hear(undefined, MAX_BLOCK_SAMPLES / 2, Infinity);
      reader.scope.close();
    }
    while (this.#candidates.length) this.#report(true);
  }

  #offer(runs: readonly Run[]): void {
    if (runs[0].start < this.#reportedUntil) return;
    this.#sets.forEach((set, order) => {
      const decodings = runs.flatMap((run) => run.decodings.filter((decoding) => decoding.set === set));
      if (decodings.length < runs.length) return;
      const logLikelihood = decodings.reduce(
        (sum, { logLikelihood }, index) => sum + logLikelihood + TONE_NATS * runs[index].toneCount,
        0,
      );
      this.#candidates.push({ runs, decodings, logLikelihood: logLikelihood - SET_ORDER_NATS * order });
    });
  }

  /** Reports the earliest call, once all its decodings are in. */
  #report(closing: boolean): void {
    const end = Math.min(...this.#candidates.map(({ runs }) => runs[runs.length - 1].end));
    const waited = this.#readers[0].scope.heard - end > LONGEST_WAIT_MS * this.#samplesAMs;
    if (!closing && !waited && this.#readers.length > 1 && this.#readers.some((reader) => reader.pending)) return;
    const rivals = this.#candidates
      .filter(({ runs }) => runs[0].start < end)
      .sort((a, b) => b.logLikelihood - a.logLikelihood);
    const { runs } = rivals[0];
    const fitting = rivals.filter((rival) => sameShape(rival.runs, runs));
    this.#reportedUntil = runs[runs.length - 1].end;
    this.#candidates = this.#candidates.filter((other) => other.runs[0].start >= Math.max(end, this.#reportedUntil));
    const originMs = this.#originMs ?? 0;
    this.#onMessage({
      kind: "call",
      runs: runs.map((run, index) => ({
        startMs: originMs + run.start / this.#samplesAMs,
        endMs: originMs + run.end / this.#samplesAMs,
        decodings: fitting.map(({ decodings }) => decodings[index]),
        firstToneMs: run.firstToneMs,
        snrDb: run.snrDb,
      })),
    });
  }
}

function sameShape(a: readonly Run[], b: readonly Run[]): boolean {
  return a.length === b.length && a.every((run, index) => run.toneCount === b[index].toneCount);
}
