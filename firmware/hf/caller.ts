import { InputError } from "../../lib/input-error.js";
import type { Call } from "../../lib/selcall/call.js";
import type { Services } from "../services.js";
import type { CallProgress } from "./events.js";
import { type CallHolder, type CallOptions, OutgoingCall } from "./outgoing-call.js";
import type { Progress } from "./progress.js";
import { STATUS_SECONDS } from "./replies.js";
import type { RevertiveListener } from "./revertive-listener.js";

/** Calls that are held back, or pausing between tries. The transmitter bounds the rest. */
const MOST_PUT_OFF = 16;

/** Whether the answer to one could be taken for the answer to the other. */
function shareAnswer(one: OutgoingCall, other: OutgoingCall): boolean {
  const kind = one.reply?.kind;
  return kind !== undefined && kind !== "tones" && kind === other.reply?.kind && one.progress.to === other.progress.to;
}

/**
 * Holds this station's own calls until their outcomes are known. An answer does not say which call it is for, so a
 * second page or request to a station is held back until the first is settled.
 */
export class Caller implements CallHolder {
  /** CICS's `statustime`: how long the equipment on a console has to answer a status call. */
  statusSeconds = STATUS_SECONDS;
  /** Of the last call that a person placed. */
  latest: CallProgress | undefined;
  /** It wants the audio, while tones are due. */
  revertive: RevertiveListener | undefined;
  readonly #box: Services;
  readonly #progress: Progress;
  #calls: OutgoingCall[] = [];
  #placed = 0;

  constructor(box: Services, progress: Progress) {
    this.#box = box;
    this.#progress = progress;
  }

  get working(): boolean {
    return this.#calls.length > 0;
  }

  /** Whether a reply is awaited on the channel. */
  get listening(): boolean {
    return this.#calls.length > 0 && this.#calls.some(({ progress }) => progress.state === "listening");
  }

  /** Throws an InputError if the call cannot be sent, and then leaves no trace of it. */
  send(content: Call, options: CallOptions = {}): OutgoingCall {
    const call = new OutgoingCall(this.#box, this, options.background ? 0 : this.#placed + 1, content, options);
    const waits = this.#calls.some((other) => shareAnswer(call, other));
    if (waits || options.repeat) {
      const putOff = this.#calls.filter((other) => other.held || other.options.repeat).length;
      if (putOff >= MOST_PUT_OFF) throw new InputError("System is busy", `${MOST_PUT_OFF} calls are waiting`);
    }
    if (!options.background) this.#placed++;
    this.#calls.push(call);
    this.onProgress(call);
    if (!waits) call.transmit();
    return call;
  }

  /** The call of ours that this one answers. */
  answeredBy(heard: Call): OutgoingCall | undefined {
    return this.#calls.find((call) => call.isAnsweredBy(heard));
  }

  /** That station has just been heard. */
  hurry(address: string): void {
    for (const call of this.#calls) if (call.progress.to === address) call.hurry();
  }

  /** Gives up every call but the emergencies, or those alone. Returns whether there was one still to be sent. */
  cancel(emergencies: boolean): boolean {
    const calls = this.#calls.filter(({ progress }) => (progress.call === "emergency") === emergencies);
    const unsent = calls.some(({ progress }) => progress.state !== "listening");
    // The last go first, so that the end of one does not set free the call held behind it.
    for (const call of calls.reverse()) call.cancel();
    return unsent;
  }

  onProgress(call: OutgoingCall): void {
    const { progress } = call;
    if (call.finished) this.#calls = this.#calls.filter((other) => other !== call);
    this.revertive = call.revertive ?? this.#calls.find((other) => other.revertive)?.revertive;
    if (!call.options.background) {
      if (progress.id === this.#placed) this.latest = progress;
      this.#progress.ofCall(progress);
    }
    if (!call.finished) return;
    const next = this.#calls.find((other) => shareAnswer(call, other));
    if (next?.held) next.transmit();
  }
}
