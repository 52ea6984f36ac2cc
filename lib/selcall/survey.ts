/**
 * Hears selcalls wherever in the audio band they are, for `selbox decode` and the page. One receiver stays at home,
 * where it hears calls too weak to show in the spectrum. A second is opened wherever else the spectrum points, and is
 * played the last few seconds again.
 */
import type { Dsp } from "../dsp/dsp.js";
import { BandSearch } from "../dsp/fsk/band-search.js";
import type { Arriving } from "../dsp/selcall/selcall-slots.js";
import { SELCALL_CENTRE_HZ } from "./frame.js";
import { type ArrivingHeader, type HeardCall, type SelcallListener, SelcallReceiver } from "./receiver.js";

/** A receiver reaches 110 Hz either way at full sensitivity, and the search may be 25 Hz out. */
const IN_REACH_HZ = 85;
/** The search takes up to 2.5 s to settle, and a call may have no dots. */
const REPLAY_MS = 3500;
/** Both receivers can hear a call that lies between them, and then time it alike. */
const SAME_END_MS = 300;
const SAME_CENTRE_HZ = 200;
const REMEMBERED_CALLS = 4;

export class SelcallSurvey implements SelcallListener {
  readonly #dsp: Dsp;
  readonly #rateHz: number;
  readonly #onCall: (call: HeardCall) => void;
  readonly #homeHz: number;
  readonly #home: SelcallReceiver;
  readonly #search: BandSearch;
  readonly #recent: HeardCall[] = [];
  #away: { readonly centreHz: number; readonly receiver: SelcallReceiver } | undefined;

  constructor(dsp: Dsp, rateHz: number, onCall: (call: HeardCall) => void, homeHz = SELCALL_CENTRE_HZ) {
    this.#dsp = dsp;
    this.#rateHz = rateHz;
    this.#onCall = onCall;
    this.#homeHz = homeHz;
    this.#home = this.#open(homeHz);
    this.#search = new BandSearch(dsp, rateHz);
  }

  get busy(): boolean {
    return this.#active.busy;
  }

  get arriving(): Arriving {
    return this.#active.arriving;
  }

  get calledAddress(): string | undefined {
    return this.#active.calledAddress;
  }

  get header(): ArrivingHeader | undefined {
    return this.#active.header;
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    const away = this.#away;
    this.#home.hear(samples, count, endMs);
    away?.receiver.hear(samples, count, endMs);
    const foundHz = this.#search.hear(samples, count);
    if (foundHz === undefined || away?.receiver.arriving === "call") return;
    if (foundHz === 0 || Math.abs(foundHz - this.#homeHz) <= IN_REACH_HZ) {
      if (!away?.receiver.busy) this.#closeAway();
    } else if (!away || Math.abs(foundHz - away.centreHz) > IN_REACH_HZ) {
      this.#closeAway();
      this.#away = { centreHz: foundHz, receiver: this.#open(foundHz) };
      this.#search.replay(this.#away.receiver, endMs - REPLAY_MS, endMs);
    }
  }

  retuned(): void {
    this.#home.retuned();
    this.#closeAway();
  }

  close(): void {
    this.#home.close();
    this.#closeAway();
    this.#search.close();
  }

  get #active(): SelcallReceiver {
    return this.#away?.receiver.busy ? this.#away.receiver : this.#home;
  }

  #open(centreHz: number): SelcallReceiver {
    return new SelcallReceiver(this.#dsp, this.#rateHz, (call) => this.#deliver(call), centreHz);
  }

  #closeAway(): void {
    const away = this.#away;
    this.#away = undefined;
    away?.receiver.close();
  }

  #deliver(call: HeardCall): void {
    const isSame = ({ endMs, centreHz }: HeardCall): boolean =>
      Math.abs(endMs - call.endMs) < SAME_END_MS && Math.abs(centreHz - call.centreHz) < SAME_CENTRE_HZ;
    if (this.#recent.some(isSame)) return;
    if (this.#recent.push(call) > REMEMBERED_CALLS) this.#recent.shift();
    this.#onCall({ ...call, offsetHz: call.centreHz - this.#homeHz });
  }
}
