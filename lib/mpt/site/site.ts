/**
 * A trunking system controller (TSC) for a bench. This file joins its parts, and hands each message from a radio to the
 * procedure that waits for it, or to a new one. answers.ts, demands.ts and call.ts hold the procedures.
 */
import type { RadioAddress } from "../../identity/dialled-number.js";
import { InputError } from "../../input-error.js";
import type { Destination } from "../appended.js";
import type { Codeword } from "../check-bits.js";
import type { Message } from "../codec.js";
import type { HeardWord } from "../receiver.js";
import { answer, requesterOf } from "./answers.js";
import type { Call } from "./call.js";
import { ForwardChannel, type Outgoing } from "./forward-channel.js";
import { addressKey } from "./parties.js";
import { type Procedure, type Task, Tasks, type Wait } from "./tasks.js";
import { slotTiming } from "./timing.js";
import type { ChannelUse, Incoming, Notice, Outcome, Policy, RadioRecord, SiteConfig } from "./types.js";
import { reply } from "./waits.js";

const MOST_TASKS = 6;
const MOST_BACKLOG = 6;
const MOST_RADIOS = 16;
const MOST_DIVERSIONS = 8;

export class Site {
  readonly forward: ForwardChannel;
  readonly tasks = new Tasks();
  readonly notify: (notice: Notice) => void;
  /** By `addressKey`, with the radio heard longest ago first. */
  readonly radios = new Map<number, RadioRecord>();
  readonly diversions = new Map<number, Destination>();
  /** Set from the grant until the last CLEAR has gone. */
  call: Call | undefined;
  /** Stands in for the configured policy while a test runs. */
  policyOverride: Policy | undefined;
  /** Has a call on another channel granted, but not followed there, which spares somebody two retunes. */
  staysOnControl = false;
  grantCount = 0;
  heardItself = false;
  nowMs = 0;
  #config: SiteConfig;
  #clearings = 0;
  #assembling: Incoming | undefined;

  constructor(config: SiteConfig, notify: (notice: Notice) => void) {
    this.#config = config;
    this.notify = notify;
    this.forward = new ForwardChannel(config);
  }

  get config(): SiteConfig {
    return this.#config;
  }

  get policy(): Policy {
    return this.policyOverride ?? this.#config;
  }

  /** Whether the equipment around the box must change channel for a call. */
  get callsNeedRetune(): boolean {
    const { channel, trafficChannel = channel } = this.#config;
    return trafficChannel !== channel;
  }

  get followsCalls(): boolean {
    return !(this.staysOnControl && this.callsNeedRetune);
  }

  get channelUse(): ChannelUse {
    return this.forward.wanted;
  }

  configure(config: SiteConfig): void {
    this.#config = config;
    this.forward.setIdentity(config);
  }

  /** `nowMs` is how far the return channel has been heard. */
  tick(nowMs: number): void {
    this.nowMs = nowMs;
    this.tasks.tick(nowMs);
  }

  /** Starts a procedure for the user. */
  run(procedure: Procedure<Outcome | undefined>): Task {
    if (this.tasks.all.length >= MOST_TASKS) throw new InputError("The site is busy; try again in a moment");
    return this.tasks.start(procedure, (outcome) => this.report(outcome));
  }

  report(outcome: Outcome | undefined): void {
    if (outcome) this.notify({ kind: "outcome", outcome });
  }

  send(...words: Codeword[]): Outgoing {
    return this.forward.send(words, "control");
  }

  demand(
    words: Codeword[],
    accepts: (message: Message) => boolean,
    channel: ChannelUse = "control",
    replySlots = 1,
  ): Wait {
    return reply(this.forward, { words, accepts, channel, replySlots, pathDelayMs: this.#config.pathDelayMs });
  }

  /** Ends the call, and any that is ringing or queued. */
  clear(reason: string): void {
    this.#clearings++;
    if (this.call) this.call.ending ??= reason;
  }

  /** Gives a test of whether `clear` has been called since now. */
  watchClearing(): () => boolean {
    const clearings = this.#clearings;
    return () => this.#clearings !== clearings;
  }

  /** Notes that a radio was heard, and anything learnt about it. */
  noteRadio(address: RadioAddress, learnt?: Partial<Pick<RadioRecord, "registered" | "serial">>): void {
    const key = addressKey(address);
    const known = this.radios.get(key);
    const record = { address, registered: false, ...known, ...learnt, lastHeardMs: this.nowMs };
    remember(this.radios, key, record, MOST_RADIOS);
    if (record.registered !== known?.registered || record.serial !== known.serial)
      this.notify({ kind: "radio", record });
  }

  divert(from: RadioAddress, to: Destination | undefined): void {
    if (to) remember(this.diversions, addressKey(from), to, MOST_DIVERSIONS);
    else this.diversions.delete(addressKey(from));
  }

  hear(heard: HeardWord): void {
    if (heard.role === "ccsc" || heard.sync !== this.#config.sync) return;
    if (heard.role === "data") {
      if (this.#assembling?.data.length === heard.index) this.#assembling.data.push(heard.word);
    } else if (this.forward.isEcho(heard.word, heard.endMs)) {
      // Read as a return word, the site's own ahoy is a request.
      if (!this.heardItself) this.notify({ kind: "echo" });
      this.heardItself = true;
    } else {
      const { message, word, channel } = heard;
      const endMs = heard.endMs - this.#config.pathDelayMs;
      const timing = channel === "control" ? slotTiming(endMs, this.forward.slotStartMs) : undefined;
      this.#assembling = { message, word, data: [], channel, endMs, timing };
    }
    const incoming = this.#assembling;
    if (incoming?.message !== heard.message || incoming.data.length < heard.dataWords) return;
    this.#assembling = undefined;
    if (!this.tasks.offer(incoming)) this.#answer(incoming);
  }

  hearBadWord(): void {
    this.#assembling = undefined;
    this.forward.noteCollision();
  }

  #answer(request: Incoming): void {
    const radio = requesterOf(request.message);
    if (!radio) return;
    this.noteRadio(radio);
    // A radio does one thing at a time: it repeats its request, or else has given that one up.
    for (const task of this.tasks.all) {
      const earlier = task.request && requesterOf(task.request.message);
      if (!earlier || addressKey(earlier) !== addressKey(radio)) continue;
      this.tasks.stop(task);
    }
    // An overloaded site says nothing, and the radio tries again.
    if (this.tasks.all.length >= MOST_TASKS || this.forward.backlog(this.channelUse) >= MOST_BACKLOG) return;
    this.tasks.start(answer(this, radio, request), (outcome) => this.report(outcome), request);
  }
}

/** Makes the entry the newest, and forgets the oldest if there are too many. */
function remember<Value>(map: Map<number, Value>, key: number, value: Value, most: number): void {
  map.delete(key);
  map.set(key, value);
  if (map.size > most) map.delete(map.keys().next().value as number);
}
