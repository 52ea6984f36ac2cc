/** Finds the audio that a browser loses without a word when the computer is busy. */

/** What the audio thread passes to the live box. */
export interface InputPiece {
  readonly samples: Float32Array;
  /** The computer's clock as the piece ended. */
  readonly atMs: number;
  /** Whether an input is open. */
  readonly listening: boolean;
  /** Whether the output ran dry in the middle of a sound. */
  readonly starved: boolean;
}

export type Loss = { readonly way: "input"; readonly ms: number } | { readonly way: "output" };

/** Pieces come in bursts, so the lag is judged by the earliest one in this much audio. */
const WINDOW_MS = 1000;
/** Two bits of a selcall. The drift of a sound card's clock and the jitter of its driver are well below this. */
const LEAST_SLIP_MS = 20;
/** A receiver's noise never holds this many zeros in a row. */
const SHORTEST_HOLE_SAMPLES = 128;
/** Longer silence is a squelch or a pause, and so is silence that follows a short sound, such as a DTMF key. */
const LONGEST_HOLE_MS = 250;
const STEADY_SOUND_MS = 1000;
/** An audio thread that is this late is racing to catch up, and its input cannot keep pace. */
const RACING_MS = 200;

/**
 * When the audio thread is late, input is thrown away, and the samples fall behind the clock: a slip. When the input
 * is late, zeros are put in its place: a hole.
 */
export class LossGauge {
  readonly #sampleMs: number;
  readonly #onLoss: (loss: Loss) => void;
  #audioMs = 0;
  #windowEndMs = WINDOW_MS;
  #leastLagMs = Number.POSITIVE_INFINITY;
  #usualLagMs = Number.POSITIVE_INFINITY;
  #zeros = 0;
  #racedInZeros = false;
  #soundMs = 0;

  constructor(rateHz: number, onLoss: (loss: Loss) => void) {
    this.#sampleMs = 1000 / rateHz;
    this.#onLoss = onLoss;
  }

  take({ samples, atMs, listening, starved }: InputPiece): void {
    if (starved) this.#onLoss({ way: "output" });
    this.#audioMs += samples.length * this.#sampleMs;
    const lagMs = atMs - this.#audioMs;
    this.#findHoles(samples, lagMs - this.#usualLagMs >= RACING_MS);
    this.#leastLagMs = Math.min(this.#leastLagMs, lagMs);
    if (!listening) this.#usualLagMs = this.#leastLagMs = Number.POSITIVE_INFINITY;
    if (this.#audioMs < this.#windowEndMs) return;
    const slipMs = this.#leastLagMs - this.#usualLagMs;
    if (slipMs >= LEAST_SLIP_MS) this.#onLoss({ way: "input", ms: slipMs });
    this.#usualLagMs = this.#leastLagMs;
    this.#leastLagMs = Number.POSITIVE_INFINITY;
    this.#windowEndMs = this.#audioMs + WINDOW_MS;
  }

  #findHoles(samples: Float32Array, racing: boolean): void {
    for (const sample of samples) {
      if (sample === 0) {
        this.#zeros++;
        this.#racedInZeros ||= racing;
        continue;
      }
      if (this.#zeros >= SHORTEST_HOLE_SAMPLES) {
        const ms = this.#zeros * this.#sampleMs;
        if ((ms <= LONGEST_HOLE_MS || this.#racedInZeros) && this.#soundMs >= STEADY_SOUND_MS)
          this.#onLoss({ way: "input", ms });
        else this.#soundMs = 0;
      }
      this.#zeros = 0;
      this.#racedInZeros = false;
      this.#soundMs += this.#sampleMs;
    }
  }
}
