/**
 * Hears selcalls wherever in the audio band they are, for `selbox decode` and the page. One receiver stays at home,
 * where it hears calls too weak to show in the spectrum. A second is opened wherever else the spectrum points, and is
 * played the last few seconds again.
 *
 * Both may hear one call: it can lie between them, and a strong one leaks into a receiver hundreds of hertz away, which
 * then misjudges its centre and sideband. So a call is held while either still reads, and the better SNR is reported.
 */
import type { Dsp } from "../dsp/dsp.js";
import { BandSearch } from "../dsp/fsk/band-search.js";
import type { Arriving } from "../dsp/selcall/selcall-slots.js";
import { readHeader } from "./codec.js";
import { SELCALL_CENTRE_HZ } from "./frame.js";
import { type ArrivingHeader, type HeardCall, type SelcallListener, SelcallReceiver } from "./receiver.js";
import { LOST_SYMBOL } from "./symbol.js";
import { IN_REACH_HZ, MAX_HOLD_MS, REPLAY_MS, SAME_CENTRE_HZ, SAME_END_MS } from "./tuning.js";

const REMEMBERED_CALLS = 4;

function isSameCall(a: HeardCall, b: HeardCall): boolean {
  if (Math.abs(a.endMs - b.endMs) >= SAME_END_MS) return false;
  if (Math.abs(a.centreHz - b.centreHz) < SAME_CENTRE_HZ) return true;
  const first = readHeader(a.symbols);
  const second = readHeader(b.symbols);
  return first !== undefined && first.to === second?.to && first.from === second.from;
}

/** A whole call is better than a damaged one. */
function isBetter(a: HeardCall, b: HeardCall): boolean {
  const damaged = a.symbols.includes(LOST_SYMBOL);
  return damaged === b.symbols.includes(LOST_SYMBOL) ? a.snrDb > b.snrDb : !damaged;
}

export class SelcallSurvey implements SelcallListener {
  readonly #dsp: Dsp;
  readonly #rateHz: number;
  readonly #onCall: (call: HeardCall) => void;
  readonly #homeHz: number;
  readonly #home: SelcallReceiver;
  readonly #search: BandSearch;
  readonly #recent: HeardCall[] = [];
  #held: HeardCall | undefined;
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
    if (foundHz !== undefined && away?.receiver.arriving !== "call") this.#follow(foundHz, endMs);
    if (!this.#held) return;
    const reading = this.#home.arriving === "call" || this.#away?.receiver.arriving === "call";
    if (!reading || endMs - this.#held.endMs > MAX_HOLD_MS) this.#release();
  }

  retuned(): void {
    this.#home.retuned();
    this.#closeAway();
    this.#release();
  }

  close(): void {
    this.#home.close();
    this.#closeAway();
    this.#release();
    this.#search.close();
  }

  get #active(): SelcallReceiver {
    return this.#away?.receiver.busy ? this.#away.receiver : this.#home;
  }

  #follow(foundHz: number, endMs: number): void {
    const away = this.#away;
    if (foundHz === 0 || Math.abs(foundHz - this.#homeHz) <= IN_REACH_HZ) {
      if (!away?.receiver.busy) this.#closeAway();
    } else if (!away || Math.abs(foundHz - away.centreHz) > IN_REACH_HZ) {
      this.#closeAway();
      this.#away = { centreHz: foundHz, receiver: this.#open(foundHz) };
      this.#search.replay(this.#away.receiver, endMs - REPLAY_MS, endMs);
    }
  }

  #open(centreHz: number): SelcallReceiver {
    return new SelcallReceiver(this.#dsp, this.#rateHz, (call) => this.#hold(call), centreHz);
  }

  #closeAway(): void {
    const away = this.#away;
    this.#away = undefined;
    away?.receiver.close();
  }

  #hold(call: HeardCall): void {
    if (this.#recent.some((earlier) => isSameCall(earlier, call))) return;
    if (this.#held && !isSameCall(this.#held, call)) this.#release();
    if (!this.#held || isBetter(call, this.#held)) this.#held = call;
  }

  #release(): void {
    const call = this.#held;
    if (!call) return;
    this.#held = undefined;
    if (this.#recent.push(call) > REMEMBERED_CALLS) this.#recent.shift();
    this.#onCall({ ...call, offsetHz: call.centreHz - this.#homeHz });
  }
}
