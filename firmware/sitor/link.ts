/** What the two ends of a mode A link share. */
import type { BurstSource } from "../../lib/dsp/sitor/sitor.js";
import { durationMs, type Sound } from "../../lib/dsp/sound.js";
import { InputError } from "../../lib/input-error.js";
import type { Services } from "../services.js";
import type { Transmission } from "../transmit/transmission.js";
import { SITOR_LEAD } from "./settings.js";

const TAIL_MS = 5;
/** A burst that would start later than this would be read as other bits. */
const LATEST_START_MS = 1;

export interface Link {
  /** Whether the link has taken over the channel, so that other calls are no longer looked for. */
  readonly engaged: boolean;
  readonly over: boolean;
  /** Carries on, now that audio up to `heardMs` is in. */
  poll(source: BurstSource, heardMs: number): void;
  /** Stops sending, and reports what there is to tell. */
  close(): void;
}

/** The soonest that a burst could start. */
export function earliestBurstMs(box: Services): number {
  return box.transmitter.earliestStartMs() + box.settings.get(SITOR_LEAD);
}

/** One burst. `starting` is told when it would start, and may hold it back. */
export function burstOf(box: Services, sound: Sound, starting: (startMs: number) => boolean): Transmission {
  let asked = false;
  return {
    priority: "answer",
    leadMs: box.settings.get(SITOR_LEAD),
    tailMs: TAIL_MS,
    durationMs: durationMs(sound),
    next(startMs) {
      const first = !asked;
      asked = true;
      return first && starting(startMs) ? sound : undefined;
    },
  };
}

/** A burst that goes out at its place in the cycle or not at all. */
export function timedBurstOf(box: Services, sound: Sound, startAtMs: number): Transmission {
  const burst = burstOf(box, sound, (startMs) => startMs <= startAtMs + LATEST_START_MS);
  return { ...burst, startAtMs, followsClosely: true };
}

/** The bursts of one link that are queued or on the air. */
export class Bursts {
  readonly #box: Services;
  #live: Transmission[] = [];

  constructor(box: Services) {
    this.#box = box;
  }

  get idle(): boolean {
    return this.#live.length === 0;
  }

  /** Queues a burst, or throws an InputError. */
  send(burst: Transmission): void {
    const tracked = this.#tracked(burst);
    this.#box.transmitter.send(tracked);
    this.#live.push(tracked);
  }

  /** Queues a burst and returns true, unless the transmitter refuses it or is leaving the earlier ones waiting. */
  offer(burst: Transmission): boolean {
    if (this.#live.length >= 2) return false;
    try {
      this.send(burst);
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  /** As `offer`, but it counts as one of the box's automatic answers. */
  answer(burst: Transmission): boolean {
    const tracked = this.#tracked(burst);
    const queued = this.#box.transmitter.answer(tracked);
    if (queued) this.#live.push(tracked);
    return queued;
  }

  cancel(): void {
    for (const burst of this.#live) this.#box.transmitter.cancel(burst);
  }

  #tracked(burst: Transmission): Transmission {
    const tracked: Transmission = {
      ...burst,
      onEnd: (outcome) => {
        this.#live = this.#live.filter((other) => other !== tracked);
        burst.onEnd?.(outcome);
      },
    };
    return tracked;
  }
}
