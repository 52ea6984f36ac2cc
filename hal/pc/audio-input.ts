import { INPUT_RATE_HZ } from "../host/virtual-audio.js";
import type { ClockPort } from "../ports.js";

const SAMPLE_MS = 1000 / INPUT_RATE_HZ;
/** How fast the count of samples may be pulled on towards the clock: three times what the worst sound card needs. */
const SLEW = 0.003;
/** Audio that stays this late for this long has not been held up, but lost. */
const LATE_MS = 250;
const LATE_FOR_MS = 1000;
/** A caller has given up by now, so audio as old as this is not worth working through. */
const STALE_MS = 30_000;

/**
 * Audio that arrives in pieces, late and by another clock, put on the box's timeline. Each piece is timed by counting
 * samples, so a backlog keeps its true times. No piece can have ended after it arrived, which ties the count to the clock.
 */
export class AudioInput {
  overruns = 0;
  readEndMs = 0;
  readonly #clock: ClockPort;
  readonly #pieces: { samples: Int16Array; readonly endMs: number }[] = [];
  #unread = 0;
  /** When the newest sample ended, once there is one. */
  #endMs: number | undefined;
  #lateSinceMs: number | undefined;
  #dropping = false;

  constructor(clock: ClockPort) {
    this.#clock = clock;
  }

  get backlogMs(): number {
    return this.#unread * SAMPLE_MS;
  }

  push(samples: Int16Array): void {
    const nowMs = this.#clock.nowMs();
    let endMs = Math.min(nowMs, (this.#endMs ?? nowMs) + samples.length * SAMPLE_MS * (1 + SLEW));
    this.#lateSinceMs = nowMs - endMs > LATE_MS ? (this.#lateSinceMs ?? nowMs) : undefined;
    const lost = nowMs - (this.#lateSinceMs ?? nowMs) > LATE_FOR_MS;
    if (lost) endMs = nowMs;
    const stale = nowMs - endMs > STALE_MS;
    if ((lost || stale) && !this.#dropping) this.overruns++;
    this.#dropping = stale;
    this.#endMs = endMs;
    if (!stale) this.#queue(samples, endMs);
  }

  /** Makes up silence until now, for a source that has stopped. */
  fillWithSilence(): void {
    const nowMs = this.#clock.nowMs();
    const lengthMs = Math.min(nowMs - (this.#endMs ?? nowMs), STALE_MS);
    this.#endMs = nowMs;
    this.#queue(new Int16Array(Math.round(lengthMs / SAMPLE_MS)), nowMs);
  }

  read(block: Int16Array): number {
    let count = 0;
    while (count < block.length && this.#pieces.length > 0) {
      const piece = this.#pieces[0];
      const part = piece.samples.subarray(0, block.length - count);
      block.set(part, count);
      count += part.length;
      piece.samples = piece.samples.subarray(part.length);
      this.readEndMs = Math.max(this.readEndMs, piece.endMs - piece.samples.length * SAMPLE_MS);
      if (piece.samples.length === 0) this.#pieces.shift();
    }
    this.#unread -= count;
    return count;
  }

  #queue(samples: Int16Array, endMs: number): void {
    this.#pieces.push({ samples, endMs });
    this.#unread += samples.length;
  }
}
