/**
 * The DTMF receiver, to the limits that ITU-T Q.24 lists for AT&T. Each limit here lies between the value that must be
 * accepted and the one that must not. Frames with one key make a press, and presses close together make a sequence.
 */
import type { Dsp } from "../dsp/dsp.js";
import { DTMF_HOP_SAMPLES, DTMF_WINDOW_SAMPLES, DtmfDetector, type DtmfFrame } from "../dsp/dtmf/dtmf.js";
import { COLUMNS_HZ, KEYS, MOST_KEYS, ROWS_HZ } from "./keys.js";

export interface KeySequence {
  readonly keys: string;
  readonly startMs: number;
  readonly endMs: number;
  /** The furthest of any tone, as a share of its frequency. */
  readonly frequencyError: number;
  /** The column over the row, and the length of a key: means over the keys. */
  readonly twistDb: number;
  readonly keyMs: number;
}

/** Accept 1.5 %, reject 3.5 %. Senders keep within 1.8 % (Q.23), and any more room would only let voices in. */
const FREQUENCY_TOLERANCE = 0.02;
/** Accept 40 ms, reject 23. */
const SHORTEST_KEY_MS = 31;
/** Bridge 10 ms, part at 40. */
const SHORTEST_PAUSE_MS = 26;
/** Accept -8 to +4 dB. A radio's pre-emphasis adds up to 7 more. */
const LEAST_TWIST_DB = -10.5;
const MOST_TWIST_DB = 10.5;
/** A key is seen from when it fills this much of a window until it no longer does. */
const FILL = 0.7;
/** Two harmonics of a voice can hold most of its power, but seldom this much, nor keep their frequencies. */
const LEAST_BEST_SHARE = 0.82;
/** They are seldom right on the keypad's frequencies, either, so a key that is off needs more. */
const SHARE_FOR_ERROR = 4.5;
const MOST_WANDER = 0.008;
/** Noise can complete a pair of tones for a moment. So a key that holds less of all the power must last longer. */
const CLEAN_SHARE = 0.8;
const SHORTEST_NOISY_KEY_MS = 49;
const LEAST_NOISY_SHARE = 0.53;

/** The frames of one key, added up. */
class Press {
  readonly key: number;
  readonly firstMs: number;
  lastMs: number;
  frames = 0;
  bestShare = 0;
  bestWholeShare = 0;
  rowErrorHz = 0;
  columnErrorHz = 0;
  squaredErrors = 0;
  rowAmplitude = 0;
  columnAmplitude = 0;

  constructor(key: number, atMs: number) {
    this.key = key;
    this.firstMs = atMs;
    this.lastMs = atMs;
  }

  add(frame: DtmfFrame, atMs: number): void {
    this.lastMs = atMs;
    this.frames++;
    if (frame.share > this.bestShare) this.bestShare = frame.share;
    if (frame.wholeShare > this.bestWholeShare) this.bestWholeShare = frame.wholeShare;
    this.rowErrorHz += frame.rowErrorHz;
    this.columnErrorHz += frame.columnErrorHz;
    this.squaredErrors += frame.columnErrorHz * frame.columnErrorHz;
    this.rowAmplitude += frame.rowAmplitude;
    this.columnAmplitude += frame.columnAmplitude;
  }
}

export class DtmfReceiver {
  readonly #detector: DtmfDetector;
  readonly #samplesAMs: number;
  readonly #hopMs: number;
  /** By how much a key's frames span less than the key, and those around a pause more than the pause. */
  readonly #unseenMs: number;
  readonly #gapMs: number;
  readonly #onKeys: (sequence: KeySequence) => void;
  #press: Press | undefined;
  #sequence: KeySequence | undefined;

  /** A sequence ends when no key has come for `gapMs`. */
  constructor(dsp: Dsp, rateHz: number, gapMs: number, onKeys: (sequence: KeySequence) => void) {
    this.#detector = new DtmfDetector(dsp, rateHz, ROWS_HZ, COLUMNS_HZ);
    this.#samplesAMs = rateHz / 1000;
    this.#hopMs = DTMF_HOP_SAMPLES / this.#samplesAMs;
    this.#unseenMs = ((2 * FILL - 1) * DTMF_WINDOW_SAMPLES) / this.#samplesAMs;
    this.#gapMs = gapMs;
    this.#onKeys = onKeys;
  }

  get busy(): boolean {
    return this.#sequence !== undefined || (this.#press !== undefined && this.#isLongEnough(this.#press));
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    const frames = this.#detector.hear(samples, count);
    for (let index = 0; index < frames; index++) {
      const frame = this.#detector.frame(index);
      const atMs = endMs - frame.age / this.#samplesAMs;
      if (this.#press && (this.#press.key !== frame.key || this.#hasEnded(this.#press, atMs))) this.#release();
      this.#press ??= new Press(frame.key, atMs);
      this.#press.add(frame, atMs);
    }
    if (this.#press && this.#hasEnded(this.#press, endMs)) this.#release();
    if (this.#sequence && (this.#press?.firstMs ?? endMs) - this.#sequence.endMs > this.#gapMs) this.#report();
  }

  close(): void {
    this.#release();
    this.#report();
    this.#detector.close();
  }

  #hasEnded(press: Press, nowMs: number): boolean {
    return nowMs - press.lastMs - this.#hopMs - this.#unseenMs >= SHORTEST_PAUSE_MS;
  }

  #isLongEnough(press: Press): boolean {
    const ms = press.frames * this.#hopMs + this.#unseenMs;
    if (press.bestWholeShare >= CLEAN_SHARE) return ms >= SHORTEST_KEY_MS;
    return press.bestWholeShare >= LEAST_NOISY_SHARE && ms >= SHORTEST_NOISY_KEY_MS;
  }

  #release(): void {
    const press = this.#press;
    this.#press = undefined;
    if (!press || !this.#isLongEnough(press)) return;
    const { key, frames } = press;
    const columnHz = COLUMNS_HZ[key & 3];
    const rowError = press.rowErrorHz / frames / ROWS_HZ[key >> 2];
    const columnError = press.columnErrorHz / frames / columnHz;
    const error = Math.abs(rowError) > Math.abs(columnError) ? rowError : columnError;
    const variance = press.squaredErrors / frames / columnHz ** 2 - columnError ** 2;
    const twistDb = 20 * Math.log10(press.columnAmplitude / press.rowAmplitude);
    if (Math.abs(error) > FREQUENCY_TOLERANCE || variance > MOST_WANDER ** 2) return;
    if (press.bestShare < LEAST_BEST_SHARE + SHARE_FOR_ERROR * Math.abs(error)) return;
    if (twistDb >= LEAST_TWIST_DB && twistDb <= MOST_TWIST_DB) this.#add(press, error, twistDb);
  }

  #add(press: Press, error: number, twistDb: number): void {
    const keyMs = press.lastMs - press.firstMs + this.#hopMs + this.#unseenMs;
    const endMs = press.lastMs + this.#hopMs / 2 - ((1 - FILL) * DTMF_WINDOW_SAMPLES) / this.#samplesAMs;
    const before = this.#sequence ?? { keys: "", startMs: endMs - keyMs, frequencyError: 0, twistDb, keyMs };
    const keys = before.keys + KEYS[press.key];
    this.#sequence = {
      keys,
      startMs: before.startMs,
      endMs,
      frequencyError: Math.abs(error) > Math.abs(before.frequencyError) ? error : before.frequencyError,
      twistDb: before.twistDb + (twistDb - before.twistDb) / keys.length,
      keyMs: before.keyMs + (keyMs - before.keyMs) / keys.length,
    };
    if (keys.length === MOST_KEYS) this.#report();
  }

  #report(): void {
    const sequence = this.#sequence;
    this.#sequence = undefined;
    if (sequence) this.#onKeys(sequence);
  }
}
