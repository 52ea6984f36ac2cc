import type { ClockPort } from "../../hal/ports.js";
import type { Sound } from "../../lib/dsp/sound.js";
import type { Transmission } from "./transmission.js";
import type { TransmitQueue } from "./transmitter.js";

/** CICS drops PTT after this long, unless `ptt on` is repeated. */
const HOLD_MS = 30_000;
const STEP_MS = 100;

/** PTT keyed by a command: silent for a console's own audio, or with a tone for setting levels. */
export class ManualPtt {
  readonly #transmitter: TransmitQueue;
  readonly #clock: ClockPort;
  readonly #notice: (text: string) => void;
  #held: Transmission | undefined;
  #toneHz = 0;
  #untilMs = 0;

  constructor(transmitter: TransmitQueue, clock: ClockPort, notice: (text: string) => void) {
    this.#transmitter = transmitter;
    this.#clock = clock;
    this.#notice = notice;
  }

  get held(): boolean {
    return this.#held !== undefined;
  }

  /** Keys, or holds on for longer. False if the transmitter is in use or resting after its time limit. */
  hold(toneHz = 0, forMs = HOLD_MS): boolean {
    if (!this.#held) {
      this.#transmitter.cancelBackground();
      if (this.#transmitter.keyed || !this.#transmitter.settled || this.#transmitter.resting) return false;
      const held: Transmission = {
        priority: "call",
        listenFirst: false,
        leadMs: 0,
        exclusive: true,
        next: (startMs) => this.#next(startMs),
        onEnd: () => {
          if (this.#held === held) this.#notice("PTT: OFF");
          this.#held = undefined;
        },
      };
      this.#transmitter.send(held);
      this.#held = held;
    }
    this.#toneHz = toneHz;
    this.#untilMs = this.#clock.nowMs() + forMs;
    return true;
  }

  release(): void {
    const held = this.#held;
    this.#held = undefined;
    if (held) this.#transmitter.cancel(held);
  }

  #next(startMs: number): Sound | undefined {
    const ms = Math.min(STEP_MS, this.#untilMs - startMs);
    if (ms < 1) return undefined;
    return this.#toneHz ? { kind: "tone", hz: this.#toneHz, ms } : { kind: "silence", ms };
  }
}
