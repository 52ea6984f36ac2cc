import type { ClockPort } from "../ports.js";

/** The most that a sound card's clock is taken to be out. */
const DRIFT = 0.001;
/** A stream's silence runs slower than any sound card, so that none of it can pile up in front of the next call. */
const SILENCE_PACE = 1 - 3 * DRIFT;
/** After a stall, the silence that was missed is not made up. */
const LONGEST_SILENCE_MS = 200;

/** What is known of the player at the far end. */
export interface OutputTiming {
  readonly rateHz: number;
  /** From when an idle player is given a sample until it sounds. */
  readonly delayMs: number;
  /** How much longer than that it may take. PTT waits for this. */
  readonly marginMs: number;
  /** How much audio the player is given in advance, which is how long this process may be held up in mid-call. */
  readonly cushionMs: number;
  /** Silence after each transmission, to push its end through a player that waits for a full buffer. */
  readonly padMs: number;
  /** Whether it is given silence between transmissions, or nothing. */
  readonly continuous: boolean;
}

export interface AudioSink {
  write(samples: Int16Array): void;
  /** Takes back what the player has not yet read, where that can be done. */
  discard?(): void;
}

/**
 * The audio output, and when it will sound. The player is left to run empty between transmissions, so each one starts
 * with the same delay, whatever stalls and drift went before.
 */
export class AudioOutput {
  readonly #clock: ClockPort;
  readonly #sink: AudioSink;
  #sending = false;
  /** Whether the last transmission should be over, so that anything unread is stale. */
  #silent = false;
  #partSample = 0;
  #startMs = 0;
  /** When all that the player was given will have sounded. */
  #queuedUntilMs = 0;

  constructor(
    clock: ClockPort,
    readonly timing: OutputTiming,
    sink: AudioSink,
  ) {
    this.#clock = clock;
    this.#sink = sink;
  }

  writeStartMs(): number {
    return Math.max(this.#queuedUntilMs, this.#clock.nowMs() + this.timing.delayMs);
  }

  write(samples: Int16Array): void {
    const startMs = this.writeStartMs();
    if (!this.#sending) {
      if (this.#silent) this.#sink.discard?.();
      this.#startMs = startMs;
    }
    this.#sending = true;
    this.#silent = false;
    this.#sink.write(samples);
    this.#queuedUntilMs = startMs + (samples.length * 1000) / this.timing.rateHz;
  }

  /** Ends a transmission, and gives the time by which the last of it must have sounded. */
  finish(): number {
    if (!this.#sending) return 0;
    const endMs = this.#queuedUntilMs;
    this.write(this.#silence(this.timing.padMs));
    this.#sending = false;
    return endMs + this.timing.marginMs + (endMs - this.#startMs) * DRIFT;
  }

  /** Keeps a continuous stream going. */
  tick(): void {
    const untilMs = this.writeStartMs();
    if (this.#sending || !this.timing.continuous || untilMs <= this.#queuedUntilMs) return;
    this.#sink.write(this.#silence(Math.min(untilMs - this.#queuedUntilMs, LONGEST_SILENCE_MS) * SILENCE_PACE));
    this.#queuedUntilMs = untilMs;
    this.#silent = true;
  }

  /** The part of a sample that is left over is carried, since rounding it would outweigh the silence's slow pace. */
  #silence(ms: number): Int16Array {
    const count = (ms * this.timing.rateHz) / 1000 + this.#partSample;
    this.#partSample = count % 1;
    return new Int16Array(Math.floor(count));
  }
}
