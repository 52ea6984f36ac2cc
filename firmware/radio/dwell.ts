/** How long the scan stays on one channel. */
import type { ScanListener } from "./tuning.js";

const LOOK_EVERY_MS = 100;
/** What a signal that may be dots is given to prove itself. */
const SECOND_LOOK_MS = 600;
/** Bridges a fade. The receiver itself bridges the gap between the last dots and the lock on phasing. */
const HANG_MS = 1200;
/** Unless `hf.preamble auto` asks for more. */
const LONGEST_PREAMBLE_MS = 20_000;
/** Dots that outlast the longest preamble by this are a stuck transmitter. */
const SPARE_DOTS_MS = 3000;
const LONGEST_BODY_MS = 27_000;

export class Dwell {
  /** When `isOver` is next worth asking. */
  lookAtMs = 0;
  /** Whether the channel has dots that never end. They then stop the scan no more, until it is found without them. */
  jammed = false;
  #beganAtMs = 0;
  #endMs = 0;
  #stayUntilMs = 0;
  readonly #scanSeconds: () => number;

  constructor(scanSeconds: () => number) {
    this.#scanSeconds = scanSeconds;
  }

  begin(nowMs: number, dwellMs: number, jammed: boolean): void {
    this.jammed = jammed;
    this.#beganAtMs = nowMs;
    this.#endMs = this.lookAtMs = nowMs + dwellMs;
    this.#stayUntilMs = 0;
  }

  /** Whether it has stopped for what may be a call to this box. */
  isStopped(nowMs: number): boolean {
    return nowMs < this.#stayUntilMs;
  }

  isOver(nowMs: number, { arriving }: ScanListener): boolean {
    if (nowMs < this.#endMs) return false;
    this.lookAtMs = nowMs + LOOK_EVERY_MS;
    const stayedMs = nowMs - this.#beganAtMs;
    // The time beyond the longest preamble, which a mere hop need not work out.
    const overMs =
      stayedMs < LONGEST_PREAMBLE_MS ? 0 : stayedMs - Math.max(LONGEST_PREAMBLE_MS, this.#scanSeconds() * 1000);
    if (arriving === "other" || overMs > SPARE_DOTS_MS + LONGEST_BODY_MS) this.#stayUntilMs = 0;
    else if (arriving === "call") this.#stayUntilMs = nowMs + HANG_MS;
    else if (this.jammed) this.jammed = arriving !== "nothing";
    else if (arriving === "dots") {
      this.jammed = overMs > SPARE_DOTS_MS;
      this.#stayUntilMs = this.jammed ? 0 : nowMs + HANG_MS;
    } else if (arriving === "likely" && nowMs < this.#endMs + SECOND_LOOK_MS) return false;
    return !this.isStopped(nowMs);
  }
}
