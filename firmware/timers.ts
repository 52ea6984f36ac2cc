import type { ClockPort } from "../hal/ports.js";
import type { Timer, Timers } from "./services.js";

class Pending implements Timer {
  constructor(
    readonly list: Pending[],
    readonly dueMs: number,
    readonly callback: () => void,
  ) {}

  cancel(): void {
    const at = this.list.indexOf(this);
    if (at >= 0) this.list.splice(at, 1);
  }
}

/** Timers on the box's own clock, soonest first. */
export class TimerList implements Timers {
  readonly #clock: ClockPort;
  readonly #pending: Pending[] = [];

  constructor(clock: ClockPort) {
    this.#clock = clock;
  }

  after(delayMs: number, callback: () => void): Timer {
    const pending = this.#pending;
    const timer = new Pending(pending, this.#clock.nowMs() + delayMs, callback);
    let at = pending.length;
    while (at > 0 && pending[at - 1].dueMs > timer.dueMs) at--;
    pending.splice(at, 0, timer);
    return timer;
  }

  tick(nowMs: number): void {
    const pending = this.#pending;
    // The count stops a callback that keeps setting a timer of no delay from holding the tick for ever.
    for (let left = pending.length; left > 0 && pending.length > 0 && pending[0].dueMs <= nowMs; left--) {
      pending.shift()?.callback();
    }
  }
}
