/**
 * Listens wherever in the audio band the signal is, for `selbox decode`. One receiver is moved to where the spectrum
 * points, unless it is reading something already, and is then played the last few seconds again.
 */
import type { Dsp } from "../../lib/dsp/dsp.js";
import { BandSearch } from "../../lib/dsp/fsk/band-search.js";
import type { SitorReceiver } from "../../lib/sitor/receiver.js";
import { EMPTY_LOOKS, IN_REACH_HZ } from "../../lib/sitor/tuning.js";
import type { Listener } from "../services.js";

export class Survey implements Listener {
  readonly #search: BandSearch;
  readonly #homeHz: number;
  readonly #open: (centreHz: number) => SitorReceiver;
  #receiver: SitorReceiver;
  #centreHz: number;
  #emptyLooks = 0;
  #readUntilMs = Number.NEGATIVE_INFINITY;

  constructor(dsp: Dsp, rateHz: number, homeHz: number, open: (centreHz: number) => SitorReceiver) {
    this.#search = new BandSearch(dsp, rateHz);
    this.#homeHz = this.#centreHz = homeHz;
    this.#open = open;
    this.#receiver = open(homeHz);
  }

  get busy(): boolean {
    return this.#receiver.present;
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    this.#receiver.hear(samples, count, endMs);
    const foundHz = this.#search.hear(samples, count);
    if (foundHz === undefined) return;
    this.#emptyLooks = foundHz || this.#receiver.present ? 0 : this.#emptyLooks + 1;
    if (this.#receiver.present) return;
    if (foundHz && Math.abs(foundHz - this.#centreHz) > IN_REACH_HZ) {
      this.#move(Math.abs(foundHz - this.#homeHz) > IN_REACH_HZ ? foundHz : this.#homeHz, endMs);
    } else if (this.#emptyLooks >= EMPTY_LOOKS && this.#centreHz !== this.#homeHz) this.#move(this.#homeHz, endMs);
  }

  close(): void {
    this.#receiver.close();
    this.#search.close();
  }

  /** What the old receiver read is not played again, so nothing is reported twice. */
  #move(centreHz: number, endMs: number): void {
    const old = this.#receiver;
    old.close();
    this.#readUntilMs = Math.max(this.#readUntilMs, old.heardUntilMs);
    this.#receiver = this.#open(centreHz);
    this.#centreHz = centreHz;
    this.#search.replay(this.#receiver, this.#readUntilMs, endMs);
  }
}
