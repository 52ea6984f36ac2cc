import type { ClockPort, PttPort } from "../ports.js";
import type { AudioOutput } from "./audio-output.js";

export interface PttWiring {
  /** Whether the audio output and the means of keying are both there. */
  isWorking(): boolean;
  /** Keys the radio for this long from now; 0 unkeys it. */
  hold(forMs: number): void;
  onChange(keyed: boolean): void;
}

/** PTT's lease and its timing. It drops when a device is lost, so that the box knows that its call did not go out. */
export class PcPtt implements PttPort {
  readonly #clock: ClockPort;
  readonly #output: AudioOutput;
  readonly #wiring: PttWiring;
  #keyed = false;
  #dropAtMs = 0;

  constructor(clock: ClockPort, output: AudioOutput, wiring: PttWiring) {
    this.#clock = clock;
    this.#output = output;
    this.#wiring = wiring;
  }

  key(leaseMs: number): void {
    if (!this.#wiring.isWorking()) return;
    this.#holdUntil(this.#clock.nowMs() + leaseMs);
    if (!this.#keyed) this.#wiring.onChange(true);
    this.#keyed = true;
  }

  releaseAfterAudio(): void {
    const endMs = this.#output.finish();
    if (this.#keyed) this.#holdUntil(Math.min(this.#dropAtMs, endMs));
  }

  /** What the player already holds cannot be taken back, and sounds with PTT down. */
  release(): void {
    this.#output.finish();
    if (!this.#keyed) return;
    this.#keyed = false;
    this.#wiring.hold(0);
    this.#wiring.onChange(false);
  }

  isKeyed(): boolean {
    return this.#keyed;
  }

  tick(): void {
    if (this.#keyed && (this.#clock.nowMs() >= this.#dropAtMs || !this.#wiring.isWorking())) this.release();
  }

  #holdUntil(atMs: number): void {
    this.#dropAtMs = atMs;
    this.#wiring.hold(Math.max(0, atMs - this.#clock.nowMs()));
  }
}
