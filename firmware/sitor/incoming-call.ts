/** The box as the called station of mode A: it keeps to the caller's cycle, and answers each block. */
import type { BurstSource } from "../../lib/dsp/sitor/sitor.js";
import type { FskModem } from "../../lib/dsp/sound.js";
import { ArqCalled } from "../../lib/sitor/arq-called.js";
import type { BlockFollower } from "../../lib/sitor/block-follower.js";
import type { HeardCall } from "../../lib/sitor/call-watcher.js";
import { soundOf } from "../../lib/sitor/code.js";
import type { Services } from "../services.js";
import type { Transmission } from "../transmit/transmission.js";
import { Bursts, earliestBurstMs, type Link, timedBurstOf } from "./link.js";
import { linkReport } from "./reports.js";
import { modemFor, SITOR_DELAY } from "./settings.js";

export class IncomingCall implements Link {
  readonly engaged = true;
  readonly #box: Services;
  readonly #signals: string;
  readonly #follower: BlockFollower;
  readonly #modem: FskModem;
  readonly #called: ArqCalled;
  readonly #bursts: Bursts;
  #broken = false;
  #warned = false;

  constructor(box: Services, call: HeardCall) {
    this.#box = box;
    this.#signals = call.signals;
    this.#follower = call.follower;
    // Whatever swapped the caller's tones will swap the answer's back.
    this.#modem = modemFor(box.settings, call.follower.inverted);
    this.#called = new ArqCalled(call.signals);
    this.#bursts = new Bursts(box);
  }

  get over(): boolean {
    return this.#broken || (this.#called.over && this.#bursts.idle);
  }

  /** Whether the caller ended the link, so that any further call is a new one. */
  get ended(): boolean {
    return this.#called.result.outcome === "ended";
  }

  /** Sends the first answer. The whole link counts as one automatic answer: false if the box has none to give. */
  open(): boolean {
    return this.#bursts.answer(this.#burstOf(this.#called.firstAnswer));
  }

  poll(source: BurstSource, heardMs: number): void {
    if (this.#called.over) return;
    const block = this.#follower.next(source, heardMs);
    if (!block) {
      this.#broken ||= this.#follower.isStale(heardMs);
      return;
    }
    const signal = this.#called.answer(block.soft);
    if (signal === undefined) return;
    const burst = this.#burstOf(signal);
    if (this.#answerAtMs >= earliestBurstMs(this.#box)) this.#broken ||= !this.#bursts.offer(burst);
    else if (!this.#warned) {
      this.#warned = true;
      this.#box.reporter.notice("WARNING: A SITOR answer was not ready in time: raise sitor.delay or lower sitor.lead");
    }
  }

  close(): void {
    this.#bursts.cancel();
    const { event, text } = linkReport(this.#signals, this.#called.result, this.#follower.lastEndMs);
    this.#box.reporter.call(event, text, "quiet");
  }

  get #answerAtMs(): number {
    return this.#follower.lastEndMs + this.#box.settings.get(SITOR_DELAY);
  }

  #burstOf(signal: number): Transmission {
    return timedBurstOf(this.#box, soundOf([signal], this.#modem), this.#answerAtMs);
  }
}
