/** Automatic calls on a timer: a round of them every so many minutes, one at a time, and only while the radio is free. */
import { InputError, messageOf } from "../../lib/input-error.js";
import type { Timer } from "../services.js";
import type { NumberSetting, TextSetting } from "../settings/setting.js";
import type { Calls } from "./calls.js";

/** The radio must be found free this many times in a row, which leaves people a gap, and a scan time to go round. */
const FREE_LOOKS = 4;
const LOOK_EVERY_MS = 1000;
/** A call that could not be made, for want of a fix or a clear channel, is tried again after this. */
const RETRY_MS = 30_000;
/** Rounds start up to this share of the interval early or late, so that two stations do not collide every time. */
const JITTER = 0.05;
const LONGEST_JITTER_MS = 30_000;

export interface RoundPlan {
  /** Who is called; no round runs while it is empty. */
  readonly who: TextSetting;
  readonly minutes: NumberSetting;
  /** The address or name at that place in the round, or undefined at its end. */
  stationAt(index: number): string | undefined;
  /** Makes one call, or throws an InputError. `done` is told whether it went out. */
  call(station: string, done: (sent: boolean) => void): void;
  /** A round of one call is tried again until it goes out. A longer one must not stop for one station. */
  readonly insists: boolean;
}

export class Round {
  readonly #calls: Calls;
  readonly #plan: RoundPlan;
  #timer: Timer | undefined;
  /** Counts restarts, so that the end of a call from before one is passed over. */
  #run = 0;
  #index = 0;
  #beganAtMs = 0;
  #chance: number;
  /** The reasons told for calls that could not be made, since a round last went without one. */
  #told: string[] = [];
  #faultless = true;

  /** `seed` differs from box to box. */
  constructor(calls: Calls, plan: RoundPlan, seed: number) {
    this.#calls = calls;
    this.#plan = plan;
    this.#chance = seed;
    this.restart();
  }

  restart(): void {
    this.#timer?.cancel();
    this.#run++;
    this.#index = 0;
    this.#told = [];
    if (this.#calls.settings.get(this.#plan.who) !== "") this.#wait(0);
  }

  #wait(delayMs: number, freeLooks = 0): void {
    this.#timer = this.#calls.timers.after(delayMs, () => {
      const looks = this.#calls.isFree() ? freeLooks + 1 : 0;
      if (looks < FREE_LOOKS) this.#wait(LOOK_EVERY_MS, looks);
      else this.#callNext();
    });
  }

  #callNext(): void {
    const station = this.#plan.stationAt(this.#index);
    const run = this.#run;
    if (this.#index === 0) this.#beganAtMs = this.#calls.nowMs();
    try {
      if (station === undefined) this.#goOn(true);
      else this.#plan.call(station, (sent) => run === this.#run && this.#goOn(sent));
    } catch (error) {
      this.#faultless = false;
      this.#goOn(false);
      if (!(error instanceof InputError)) throw error;
      const reason = messageOf(error);
      if (this.#told.includes(reason)) return;
      this.#told.push(reason);
      this.#calls.notice(`WARNING: ${this.#plan.who.name} cannot call ${station}: ${reason}`);
    }
  }

  #goOn(sent: boolean): void {
    if (!sent && this.#plan.insists) this.#wait(RETRY_MS);
    else if (this.#plan.stationAt(++this.#index) !== undefined) this.#wait(0);
    else this.#endRound();
  }

  #endRound(): void {
    if (this.#faultless) this.#told = [];
    this.#faultless = true;
    this.#index = 0;
    // The golden ratio's steps spread evenly from any start.
    this.#chance = (this.#chance + 0.618034) % 1;
    const intervalMs = this.#calls.settings.get(this.#plan.minutes) * 60_000;
    const jitterMs = (2 * this.#chance - 1) * Math.min(JITTER * intervalMs, LONGEST_JITTER_MS);
    const dueMs = this.#beganAtMs + intervalMs + jitterMs - (FREE_LOOKS - 1) * LOOK_EVERY_MS;
    this.#wait(Math.max(0, dueMs - this.#calls.nowMs()));
  }
}
