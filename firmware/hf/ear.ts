import { SelcallReceiver } from "../../lib/selcall/receiver.js";
import type { ScanListener } from "../radio/tuning.js";
import type { Listener, Services } from "../services.js";
import type { Caller } from "./caller.js";
import type { Incoming } from "./incoming.js";

/** The station's open receiver. It gives the audio to the selcall receiver, and to the revertive's while one is due. */
export class Ear implements Listener, ScanListener {
  readonly #box: Services;
  readonly #caller: Caller;
  readonly #incoming: Incoming;
  #receiver: SelcallReceiver | undefined;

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

  get arriving(): ScanListener["arriving"] {
    return this.busy ? "dots" : "nothing";
  }

  open(): this {
    const { dsp, inputRateHz } = this.#box;
    this.#receiver = new SelcallReceiver(dsp, inputRateHz, (heard) => this.#incoming.take(heard));
    return this;
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    this.#receiver?.hear(samples, count, endMs);
    this.#caller.revertive?.hear(samples, count);
  }

  retuned(): void {}

  close(): void {
    this.#receiver?.close();
    this.#receiver = undefined;
  }
}
