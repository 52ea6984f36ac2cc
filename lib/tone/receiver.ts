/** The sequential tone receiver. It listens for one set or for many, and reports each call once. */
import { type Dsp, MAX_BLOCK_SAMPLES } from "../dsp/dsp.js";
import { type Detection, ToneScope } from "../dsp/tones/tones.js";
import { banksFor, groupByLength, watchMs } from "./bank.js";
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
  /** Whether it is so weak that only the network's count of tones made it sure. */
  readonly countAssumed: boolean;
}

export type ToneMessage =
  /** More than one run if pauses part the call's numbers. */
  | { readonly kind: "call"; readonly runs: readonly ToneRun[] }
  | { readonly kind: "siren"; readonly siren: Siren; readonly atMs: number };

export interface ToneOptions {
  readonly sets: readonly ToneSet[];
  readonly network: Network;
  /** Whether to spread the work thinly enough for the chip. The results are the same, but come later. */
  readonly paced: boolean;
}

/** A call as one set reads it. */
interface Candidate {
  readonly runs: readonly Run[];
  readonly decodings: readonly Decoding[];
  readonly logLikelihood: number;
}

/** A scope, and the readers of the banks that it keeps watch for. */
interface Watch {
  readonly scope: ToneScope;
  readonly readers: readonly Reader[];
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
  readonly #watches: readonly Watch[];
  readonly #readers: readonly Reader[];
  readonly #detections: Detection[] = [];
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
    const onCall = (runs: readonly Run[]): void => this.#offer(runs);
    this.#watches = groupByLength(banksFor(sets)).map((banks) => {
      const tonesHz = banks.flatMap((bank) => bank.tonesHz);
      const scope = new ToneScope(dsp, rateHz, watchMs(banks) * this.#samplesAMs, tonesHz);
      return { scope, readers: banks.map((bank) => new Reader(scope, rateHz, bank, network, onCall)) };
    });
    this.#readers = this.#watches.flatMap(({ readers }) => readers);
    const zvei = this.#readers.find((reader) => reader.bank.sets[0].sirens);
    this.#sirens = zvei && new SirenWatch(zvei.scope, zvei.bank.tonesHz, rateHz);
  }

  get busy(): boolean {
    return this.#sirens?.busy || this.#readers.some((reader) => reader.busy);
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    const watches = this.#watches;
    const before = watches[0].scope.heard;
    const due = Math.floor((before + count) / SAMPLES_A_STEP) - Math.floor(before / SAMPLES_A_STEP);
    const originMs = endMs - (before + count) / this.#samplesAMs;
    const lost = originMs - (this.#originMs ?? originMs) > LOSS_MS;
    this.#originMs = originMs;
    if (lost) for (const reader of this.#readers) reader.markLoss();
    for (let i = 0; i < watches.length; i++) this.#feed(watches[i], samples, count, this.#paced ? due : Infinity);
    if (this.#candidates.length) this.#report(false);
    const siren = this.#sirens?.poll();
    if (siren) this.#onMessage({ kind: "siren", siren, atMs: endMs });
  }

  /** Finishes with what has been heard, as if silence followed. */
  close(): void {
    this.#sirens = undefined;
    for (const watch of this.#watches) {
      const { scope, readers } = watch;
      const until = scope.heard + FLUSH_PERIODS * readers[0].bank.toneMs * this.#samplesAMs;
      while (scope.heard < until || readers.some((reader) => reader.pending)) {
        this.#feed(watch, undefined, MAX_BLOCK_SAMPLES / 2, Infinity);
      }
      scope.close();
    }
    while (this.#candidates.length) this.#report(true);
  }

  /** Takes a block, or silence if there are no `samples`, and lets each reader take so many steps. */
  #feed({ scope, readers }: Watch, samples: Int16Array | undefined, count: number, steps: number): void {
    const detections = this.#detections;
    scope.hear(samples, count, detections);
    for (let i = 0; i < readers.length; i++) {
      for (let at = 0; at < detections.length; at++) readers[i].detect(detections[at]);
      readers[i].work(steps);
    }
    if (detections.length) detections.length = 0;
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
        countAssumed: run.countAssumed,
      })),
    });
  }
}

function sameShape(a: readonly Run[], b: readonly Run[]): boolean {
  return a.length === b.length && a.every((run, index) => run.toneCount === b[index].toneCount);
}
