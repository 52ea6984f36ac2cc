/** Decides where the radio should be: on the chosen channel, going round the scan, or held where somebody is using it. */
import type { SettingsReader } from "../settings/setting.js";
import type { Channel, Channels } from "./channels.js";
import type { Choice } from "./choice.js";
import { Dwell } from "./dwell.js";
import type { Health } from "./health.js";
import { SCAN_DWELL, SCAN_HOLD } from "./settings.js";
import type { Tuner } from "./tuner.js";
import type { ScanListener } from "./tuning.js";

const LOOK_EVERY_MS = 200;
/** After an exchange that needed no operator, in case there is more. */
const LINGER_MS = 1000;
/** A carrier, or other people's talk, holds the channel for no longer than this. */
const LONGEST_OVERHEARD_MS = 600_000;
/** After an emergency call, the quiet time in which an answer on its own channel would have begun. */
const PAUSE_HOLD_MS = 10_000;

export type ScanState = "off" | "scanning" | "paused";

/**
 * `talk`: the mute is open. `exchange`: the box is sending, or waits for an answer. `pause`: its repeating emergency is
 * between calls. Whoever heard an earlier one calls back on that one's channel, so a scan goes on soon.
 */
export type ChannelUse = "talk" | "exchange" | "pause" | undefined;

export interface ScannerParts {
  readonly settings: SettingsReader;
  readonly channels: Channels;
  readonly choice: Choice;
  readonly tuner: Tuner;
  readonly health: Health;
  /** Undefined unless the HF mode is listening. */
  listener(): ScanListener | undefined;
  use(): ChannelUse;
  /** Whether anybody is on the air, this box included. */
  isActive(nowMs: number): boolean;
  /** The dots that a caller with this box's channels sends. */
  scanSeconds(): number;
  notice(text: string): void;
}

export function chanLine(name: string): string {
  return `CHAN: ${name.includes(" ") ? `"${name}"` : name}`;
}

export class Scanner {
  /** Where the radio is meant to be now. */
  current: Channel | undefined;
  /** Whether somebody is using the channel, so that the radio stays there until `hangup` or a quiet time. */
  held = false;
  lookAtMs = 0;
  readonly #parts: ScannerParts;
  readonly #dwell: Dwell;
  readonly #jammed: (string | undefined)[] = [];
  /** The chosen channel. */
  #home: Channel | undefined;
  #usedAtMs = 0;
  #activeAtMs = 0;
  #lingerUntilMs = 0;
  #turnedToHz: number | undefined;
  /** The channel of the last emergency call, while the scan runs in the pause after it. */
  #pausedOn: Channel | undefined;

  constructor(parts: ScannerParts) {
    this.#parts = parts;
    this.#dwell = new Dwell(parts.scanSeconds);
    this.#home = this.#storedHome();
    this.#go(this.#home);
  }

  get state(): ScanState {
    const { choice, channels } = this.#parts;
    if (!choice.scan) return "off";
    return this.held || channels.scanCount === 0 || !this.#parts.listener() ? "paused" : "scanning";
  }

  /** Where a call goes that names no channel. */
  get callChannel(): Channel | undefined {
    if (this.state !== "scanning") return this.current;
    const home = this.#home;
    return home?.receiveOnly ? (this.#parts.channels.after(home.name, "transmit") ?? home) : home;
  }

  /** The operator's choice. It holds a scan, and does not end it. */
  choose(channel: Channel, nowMs: number): void {
    const { choice, health } = this.#parts;
    this.#home = channel;
    this.#pausedOn = undefined;
    choice.choose(channel.name, undefined, nowMs);
    health.forgetRefusal();
    if (choice.scan) this.hold(nowMs, false);
    this.#go(channel);
  }

  /** Stopping it leaves a channel that is in use alone, and otherwise goes back to the chosen one. */
  setScan(on: boolean, nowMs: number): void {
    const { choice } = this.#parts;
    const stays = !on && choice.scan && (this.held || this.#dwell.isStopped(nowMs));
    if (stays) this.#home = this.current;
    choice.choose(stays ? this.#home?.name : undefined, on, nowMs);
    if (!on && this.current !== this.#home && !this.#parts.use()) this.#go(this.#home);
    this.held = false;
    this.lookAtMs = 0;
  }

  /** Goes there for a transmission, or back after one. A console that knew the channel is told of the new one. */
  visit(channel: Channel | undefined): void {
    this.#pausedOn = undefined;
    if (channel === this.current && this.#parts.health.fault !== "TURNED BY HAND") return;
    const name = channel?.name;
    if (name && name !== this.current?.name && this.state !== "scanning") this.#parts.notice(chanLine(name));
    this.#go(channel);
  }

  hold(nowMs: number, tellChannel = true): void {
    const name = this.current?.name;
    if (this.state === "scanning") {
      this.#parts.notice("SCAN: OFF");
      if (tellChannel && name) this.#parts.notice(chanLine(name));
    }
    this.held = true;
    this.#usedAtMs = this.#activeAtMs = nowMs;
  }

  /** Ends a hold. Returns whether the radio now has somewhere else to go. */
  release(): boolean {
    if (!this.held) return false;
    this.held = false;
    this.#lingerUntilMs = this.lookAtMs = 0;
    if (this.state !== "scanning") return this.current?.name !== this.#home?.name;
    this.#parts.notice("SCAN: ON");
    return true;
  }

  /** The channel of that name was added, replaced or deleted. */
  onChannelChange(name: string): void {
    const { channels, health } = this.#parts;
    const [home, current] = [this.#home, this.current];
    health.forgetRefusal();
    this.#jammed.length = 0;
    if ((home?.name ?? name) === name) this.#home = this.#storedHome();
    if (current === home) {
      if (this.#home !== home) this.#go(this.#home);
    } else if (current?.name === name) this.#go(channels.find(name) ?? this.#home);
  }

  onTuned(nowMs: number): void {
    this.#parts.listener()?.retuned();
    this.#beginDwell(nowMs);
  }

  /** Whether the scan has stopped for a call that is still coming in. */
  isReceiving(nowMs: number): boolean {
    const listener = this.#parts.listener();
    if (!listener || this.#parts.tuner.moving || this.state !== "scanning") return false;
    return !this.#dwell.isOver(nowMs, listener) && this.#dwell.isStopped(nowMs);
  }

  /** Whether somebody is heard who may be answering: any signal, unless the scan is only passing. */
  mayHearAnswer(nowMs: number): boolean {
    return this.state === "scanning" ? this.isReceiving(nowMs) : this.#parts.isActive(nowMs);
  }

  look(nowMs: number): void {
    const { tuner, health, channels } = this.#parts;
    this.lookAtMs = nowMs + LOOK_EVERY_MS;
    if (this.#isTaken(nowMs) || tuner.moving) return;
    const listener = this.state === "scanning" ? this.#parts.listener() : undefined;
    if (health.fault === "NO ANSWER") {
      if (listener) this.#takeBackHop();
      return;
    }
    if (!listener) {
      this.visit(this.#home);
      return;
    }
    const dwell = this.#dwell;
    if (!dwell.isOver(nowMs, listener)) this.lookAtMs = dwell.lookAtMs;
    // A radio that is slow to answer is left to finish.
    else if (tuner.busy) this.lookAtMs = 0;
    else {
      this.#noteJam(dwell.jammed);
      const next = channels.after(this.current?.name, "scan");
      if (next?.name !== this.current?.name || health.fault) this.#go(next, "hop");
      else this.#beginDwell(nowMs);
    }
  }

  /** Whether the radio must stay where it is, for a person or for an exchange of calls. */
  #isTaken(nowMs: number): boolean {
    const { tuner, health, settings, choice } = this.#parts;
    const given = this.#parts.use();
    const scansInPause = given === "pause" && choice.scan;
    const use = scansInPause ? undefined : given === "pause" ? "talk" : given;
    const turnedToHz = health.fault === "TURNED BY HAND" ? tuner.hz : undefined;
    if (turnedToHz !== undefined && turnedToHz !== this.#turnedToHz) this.hold(nowMs, false);
    this.#turnedToHz = turnedToHz;
    if (use === "talk" && !this.held) {
      // An operator who stops the emergency to talk must find the radio where it last called.
      if (this.#pausedOn && !this.#dwell.isStopped(nowMs)) this.visit(this.#pausedOn);
      this.hold(nowMs);
    }
    if (use) {
      this.#usedAtMs = nowMs;
      this.#lingerUntilMs = use === "exchange" && !this.held ? nowMs + LINGER_MS : 0;
    }
    if (this.held) {
      if (nowMs < this.#usedAtMs + LONGEST_OVERHEARD_MS && this.#parts.isActive(nowMs)) this.#activeAtMs = nowMs;
      const quietMs = scansInPause ? PAUSE_HOLD_MS : settings.get(SCAN_HOLD) * 1000;
      if (!use && nowMs >= this.#activeAtMs + quietMs) this.release();
    }
    if (scansInPause) this.#pausedOn ??= this.current;
    else if (use !== "exchange") this.#pausedOn = undefined;
    if (!use && !this.held && nowMs >= this.#lingerUntilMs) return false;
    // The time spent here must not count against the dots of the next call.
    if (!this.#dwell.isStopped(nowMs)) this.#dwell.begin(nowMs, 0, false);
    return true;
  }

  /** A radio that has fallen silent is still where it last said, and what is heard belongs to that channel. */
  #takeBackHop(): void {
    const { tuner, channels } = this.#parts;
    if (tuner.hz === undefined || tuner.hz === this.current?.hz) return;
    const channel = channels.atOrAbove(tuner.hz);
    if (channel?.hz === tuner.hz) this.#go(channel);
  }

  #beginDwell(nowMs: number): void {
    this.#dwell.begin(nowMs, this.#parts.settings.get(SCAN_DWELL), this.#jammed.includes(this.current?.name));
    this.lookAtMs = this.#dwell.lookAtMs;
  }

  #noteJam(jammed: boolean): void {
    const name = this.current?.name;
    const at = this.#jammed.indexOf(name);
    if (jammed && at < 0) this.#jammed.push(name);
    if (!jammed && at >= 0) this.#jammed.splice(at, 1);
  }

  #storedHome(): Channel | undefined {
    const { channels, choice } = this.#parts;
    return channels.find(choice.channel) ?? channels.after(undefined, "any");
  }

  #go(channel: Channel | undefined, how?: "hop"): void {
    this.current = channel;
    this.#parts.tuner.tune(channel, how);
  }
}
