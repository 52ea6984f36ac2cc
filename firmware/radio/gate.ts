/** What stands between a queued transmission and PTT: its channel, and the radio's word that it is there. */
import type { Channel, Channels } from "./channels.js";
import type { Health } from "./health.js";
import type { Scanner } from "./scanner.js";
import type { Tuner } from "./tuner.js";
import type { Clearance, Route } from "./tuning.js";

/** A transmission that has not asked for this long starts again. */
const FORGET_MS = 200;
/** While a call waits for a clear channel, the radio is asked this often. */
const RECHECK_MS = 500;
/** Bursts that keep time, such as SITOR's, go on the word that the radio gave before the first. */
const SAME_RUN_MS = 1000;
const EMERGENCY_WAIT_MS = 1500;
/** For a radio that answers, but is never where it should be for long. */
const LONGEST_WAIT_MS = 15_000;

export interface GateParts {
  readonly channels: Channels;
  readonly scanner: Scanner;
  readonly tuner: Tuner;
  readonly health: Health;
  lastKeyedMs(): number;
}

export class Gate {
  readonly #parts: GateParts;
  #route: Route | undefined;
  #askedAtMs = 0;
  /** The channel that the radio was sent to for this route, and the first of the tuner's checks that counts. */
  #sent: { readonly channel: Channel | undefined; readonly check: number } | undefined;
  #waitingSinceMs = 0;
  /** A call that waits for the end of one that is coming in on another channel. */
  #deferred: Route | undefined;

  constructor(parts: GateParts) {
    this.#parts = parts;
  }

  /** An emergency leaves a receive-only channel if there is any other. */
  channelFor({ channel: name, priority }: Route): Channel | undefined {
    const { scanner, channels } = this.#parts;
    const { current } = scanner;
    const channel = (name && (name === current?.name ? current : channels.find(name))) || scanner.callChannel;
    if (!channel?.receiveOnly || priority !== "emergency") return channel;
    return channels.after(channel.name, "transmit") ?? channel;
  }

  clearance(route: Route, nowMs: number): Clearance {
    const { scanner, tuner, health } = this.#parts;
    const emergency = route.priority === "emergency";
    if (route !== this.#route || nowMs - this.#askedAtMs > FORGET_MS) {
      this.#route = route;
      this.#sent = undefined;
      this.#waitingSinceMs = nowMs;
    }
    this.#askedAtMs = nowMs;
    const turned = health.fault === "TURNED BY HAND" && !tuner.busy;
    if (!this.#sent || this.#sent.channel !== scanner.current || turned) {
      const channel = this.channelFor(route);
      const obstacle = this.#obstacle(route, channel, nowMs);
      if (obstacle === "tuning") this.#waitingSinceMs = nowMs;
      if (obstacle) return obstacle;
      this.#sent = { channel, check: this.#send(channel, route, nowMs) };
    }
    const clearance = this.#radiosWord(this.#sent.check, nowMs);
    const waitedMs = nowMs - this.#waitingSinceMs;
    if (emergency) {
      const hopeful = clearance === "tuning" && health.fault !== "NO ANSWER" && waitedMs < EMERGENCY_WAIT_MS;
      return hopeful ? "tuning" : "clear";
    }
    if (clearance === "clear") this.#waitingSinceMs = nowMs;
    return clearance === "tuning" && waitedMs > LONGEST_WAIT_MS ? "radio-fault" : clearance;
  }

  /** Why the radio may not be sent to that channel now. */
  #obstacle(route: Route, channel: Channel | undefined, nowMs: number): Clearance | undefined {
    const { scanner, health } = this.#parts;
    const leaves = channel?.name !== scanner.current?.name;
    if (route.priority === "emergency") {
      return leaves && nowMs < (route.yieldsUntilMs ?? 0) && scanner.mayHearAnswer(nowMs) ? "tuning" : undefined;
    }
    if (channel?.receiveOnly) return "receive-only";
    // Its caller is on the frequency that the radio was turned to, and on a stored channel nobody awaits it.
    if (route.priority === "answer")
      return !route.channel && health.fault === "TURNED BY HAND" ? "receive-only" : undefined;
    const deferred = route === this.#deferred;
    this.#deferred = leaves && scanner.isReceiving(nowMs) ? route : undefined;
    if (this.#deferred) return "tuning";
    // The call that it waited for has rung, and the radio must stay for the talk.
    return deferred && leaves && scanner.held ? "channel-busy" : undefined;
  }

  #send(channel: Channel | undefined, route: Route, nowMs: number): number {
    const { scanner, tuner } = this.#parts;
    scanner.visit(channel);
    if (route.exclusive) scanner.hold(nowMs);
    const inRun = route.startAtMs !== undefined && nowMs - this.#parts.lastKeyedMs() < SAME_RUN_MS;
    if (inRun && tuner.confirmedCheck > 0) return tuner.confirmedCheck;
    tuner.check();
    return tuner.checks + 1;
  }

  #radiosWord(firstCheck: number, nowMs: number): Clearance {
    const { tuner, health } = this.#parts;
    if (tuner.confirmedCheck >= firstCheck) {
      if (!tuner.busy && nowMs - tuner.confirmedAtMs > RECHECK_MS) tuner.check();
      return tuner.responsive && !tuner.moving ? "clear" : "tuning";
    }
    return tuner.failedCheck >= firstCheck && health.fault !== "TURNED BY HAND" ? "radio-fault" : "tuning";
  }
}
