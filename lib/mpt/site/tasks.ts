/**
 * The site's procedures are generators, so each reads as the standard tells it: send this, wait for that. A procedure
 * yields what it waits for, and is resumed with the message that ended the wait, if one did.
 */
import type { Incoming } from "./types.js";

export interface Wait {
  /** Whether to stop waiting, with no message. */
  isOver(nowMs: number): boolean;
  /** Undefined if the message is not the awaited one. Where several waits want it, the highest claim wins. */
  claim?(incoming: Incoming): number | undefined;
  /** Called when the wait has ended, for whatever reason. */
  end?(incoming?: Incoming): void;
}

export type Procedure<Result> = Generator<Wait, Result, Incoming | undefined>;

export interface Task {
  /** The request that it answers. */
  readonly request?: Incoming;
}

interface Running extends Task {
  readonly procedure: Procedure<unknown>;
  onEnd(result: unknown): void;
  wait?: Wait;
}

export class Tasks {
  /** Replaced and never changed, so that a procedure may start or stop others while the list is being walked. */
  #running: readonly Running[] = [];

  get all(): readonly Task[] {
    return this.#running;
  }

  start<Result>(procedure: Procedure<Result>, onEnd: (result: Result) => void, request?: Incoming): Task {
    const task: Running = { procedure, onEnd, request };
    this.#running = [...this.#running, task];
    return task;
  }

  /** Ends a task where it stands. Its `onEnd` is not called. */
  stop(task: Task): void {
    this.#running.find((running) => running === task)?.wait?.end?.();
    this.#running = this.#running.filter((running) => running !== task);
  }

  /** Returns whether any procedure was waiting for the message. */
  offer(incoming: Incoming): boolean {
    let taker: Running | undefined;
    let highest = Number.NEGATIVE_INFINITY;
    for (const task of this.#running) {
      const claim = task.wait?.claim?.(incoming);
      if (claim !== undefined && claim > highest) {
        taker = task;
        highest = claim;
      }
    }
    if (taker) this.#resume(taker, incoming);
    return taker !== undefined;
  }

  /** Also gives new tasks their first turn, so that no procedure ever runs inside another, on a small stack. */
  tick(nowMs: number): void {
    const running = this.#running;
    for (let i = 0; i < running.length; i++) {
      const task = running[i];
      if (running !== this.#running && !this.#running.includes(task)) continue;
      if (task.wait === undefined || task.wait.isOver(nowMs)) this.#resume(task);
    }
  }

  #resume(task: Running, incoming?: Incoming): void {
    task.wait?.end?.(incoming);
    task.wait = undefined;
    const step = task.procedure.next(incoming);
    if (step.done) {
      this.stop(task);
      task.onEnd(step.value);
    } else {
      task.wait = step.value;
    }
  }
}
