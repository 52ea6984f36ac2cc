import { type HeardCall, type SelcallListener, SelcallReceiver } from "../../lib/selcall/receiver.js";
import { SelcallSurvey } from "../../lib/selcall/survey.js";
import type { ScanListener } from "../radio/tuning.js";
import type { Listener, Services } from "../services.js";
import type { Caller } from "./caller.js";
import type { Incoming } from "./incoming.js";
import { CENTRE } from "./settings.js";

/** The station's open receiver. It gives the audio to the selcall receiver, and to the revertive's while one is due. */
export class Ear implements Listener, ScanListener {
  readonly #box: Services;
  readonly #caller: Caller;
  readonly #incoming: Incoming;
  #receiver: SelcallListener | undefined;
  #calledAddress: string | undefined;

  constructor(box: Services, caller: Caller, incoming: Incoming) {
    this.#box = box;
    this.#caller = caller;
    this.#incoming = incoming;
  }

  get isOpen(): boolean {
    return this.#receiver !== undefined;
  }

  get busy(): boolean {
    return this.#receiver?.busy ?? false;
  }

  get likely(): boolean {
    return this.#receiver?.arriving === "likely";
  }

  get arriving(): ScanListener["arriving"] {
    const arriving = this.#receiver?.arriving ?? "nothing";
    const called = arriving === "call" ? this.#receiver?.calledAddress : undefined;
    return called === undefined || this.#incoming.mayConcern(called) ? arriving : "other";
  }

  open(): this {
    const { dsp, inputRateHz, settings, surveying } = this.#box;
    const onCall = (heard: HeardCall): void => this.#incoming.take(heard);
    this.#receiver = new (surveying ? SelcallSurvey : SelcallReceiver)(dsp, inputRateHz, onCall, settings.get(CENTRE));
    return this;
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    this.#receiver?.hear(samples, count, endMs);
    this.#caller.revertive?.hear(samples, count);
    const to = this.#receiver?.calledAddress;
    if (to === this.#calledAddress) return;
    this.#calledAddress = to;
    this.#incoming.onCalledAddress(to);
  }

  retuned(): void {
    this.#receiver?.retuned();
  }

  close(): void {
    this.#receiver?.close();
    this.#receiver = undefined;
  }
}
