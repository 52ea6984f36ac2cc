/**
 * The DTMF receiver. The kernel's segments of one key make a press. A press that is like a key waits among the next
 * few, which may vouch for it or be its echoes. The presses that pass make a sequence, until none has come for a while.
 */
import { type Dsp, MAX_BLOCK_SAMPLES } from "../dsp/dsp.js";
import { DTMF_LAG_SAMPLES, DtmfDetector, type DtmfSegment } from "../dsp/dtmf/dtmf.js";
import { COLUMNS_HZ, KEYS, MOST_KEYS, ROWS_HZ } from "./keys.js";
import { isEchoOf, isKey, joinSegments, keepCompany, levelDbOf, type Press, pressOf } from "./press.js";
import { ECHO_DROP_DB, MIN_PAUSE_MS, NEARBY_PRESSES } from "./tuning.js";

export interface KeySequence {
  readonly keys: string;
  readonly endMs: number;
  /** The furthest of any tone, as a share of its frequency. */
  readonly frequencyError: number;
  /** The column over the row, and the length of a key: means over the keys. */
  readonly twistDb: number;
  readonly keyMs: number;
}

/** Segments that the next one may yet continue. */
interface OpenPress {
  readonly segment: DtmfSegment;
  readonly startMs: number;
  readonly endMs: number;
}

export class DtmfReceiver {
  readonly #detector: DtmfDetector;
  readonly #samplesAMs: number;
  readonly #gapMs: number;
  readonly #onKeys: (sequence: KeySequence) => void;
  #open: OpenPress | undefined;
  readonly #waiting: Press[] = [];
  #sequence: KeySequence | undefined;
  #heardMs = 0;

  /** A sequence ends when no key has come for `gapMs`. */
  constructor(dsp: Dsp, rateHz: number, gapMs: number, onKeys: (sequence: KeySequence) => void) {
    this.#detector = new DtmfDetector(dsp, rateHz, ROWS_HZ, COLUMNS_HZ);
    this.#samplesAMs = rateHz / 1000;
    this.#gapMs = gapMs;
    this.#onKeys = onKeys;
  }

  get busy(): boolean {
    if (this.#sequence || this.#waiting.some(isKey)) return true;
    const open = this.#open;
    return open !== undefined && pressOf(open.segment, open.startMs, open.endMs) !== undefined;
  }

  /** Takes a block, or silence if there are no `samples`. */
  hear(samples: Int16Array | undefined, count: number, endMs: number): void {
    this.#heardMs = endMs;
    const segments = this.#detector.hear(samples, count);
    for (let index = 0; index < segments; index++) this.#take(this.#detector.segment(index));
    if (this.#open || this.#waiting.length || this.#sequence) this.#expire(endMs - DTMF_LAG_SAMPLES / this.#samplesAMs);
  }

  close(): void {
    this.hear(undefined, MAX_BLOCK_SAMPLES, this.#heardMs + MAX_BLOCK_SAMPLES / this.#samplesAMs);
    this.#expire(Number.POSITIVE_INFINITY);
    this.#detector.close();
  }

  #take(segment: DtmfSegment): void {
    const endMs = this.#heardMs - segment.ageSamples / this.#samplesAMs;
    const startMs = endMs - segment.samples / this.#samplesAMs;
    const open = this.#open;
    const adjoins = open?.segment.key === segment.key && startMs - open.endMs < MIN_PAUSE_MS;
    if (adjoins && Math.abs(levelDbOf(segment) - levelDbOf(open.segment)) < ECHO_DROP_DB) {
      this.#open = { segment: joinSegments(open.segment, segment), startMs: open.startMs, endMs };
      return;
    }
    this.#release();
    this.#open = { segment, startMs, endMs };
  }

  #release(): void {
    const open = this.#open;
    const waiting = this.#waiting;
    this.#open = undefined;
    const press = open && pressOf(open.segment, open.startMs, open.endMs);
    if (!press || waiting.some((source) => isEchoOf(source, press))) return;
    for (let i = 0; i < waiting.length; i++) keepCompany(waiting[i], press);
    if (waiting.push(press) > NEARBY_PRESSES) this.#decideOldest();
  }

  /** Every segment that starts before `knownMs` has been taken. */
  #expire(knownMs: number): void {
    const waiting = this.#waiting;
    if (this.#open && knownMs - this.#open.endMs >= MIN_PAUSE_MS) this.#release();
    const quietUntilMs = this.#open?.startMs ?? knownMs;
    while (waiting.length && quietUntilMs - waiting[0].endMs > this.#gapMs) this.#decideOldest();
    this.#endBefore(waiting.length ? waiting[0].startMs : quietUntilMs);
  }

  #decideOldest(): void {
    const press = this.#waiting.shift();
    if (!press || !isKey(press)) return;
    this.#endBefore(press.startMs);
    const { endMs, frequencyError, twistDb } = press;
    const keyMs = endMs - press.startMs;
    const before = this.#sequence ?? { keys: "", frequencyError, twistDb, keyMs };
    const keys = before.keys + KEYS[press.key];
    this.#sequence = {
      keys,
      endMs,
      frequencyError:
        Math.abs(frequencyError) > Math.abs(before.frequencyError) ? frequencyError : before.frequencyError,
      twistDb: before.twistDb + (twistDb - before.twistDb) / keys.length,
      keyMs: before.keyMs + (keyMs - before.keyMs) / keys.length,
    };
    if (keys.length === MOST_KEYS) this.#endBefore(Number.POSITIVE_INFINITY);
  }

  /** Reports the sequence, if a key that starts at `nextMs` would be too late for it. */
  #endBefore(nextMs: number): void {
    const sequence = this.#sequence;
    if (!sequence || nextMs - sequence.endMs <= this.#gapMs) return;
    this.#sequence = undefined;
    this.#onKeys(sequence);
  }
}
