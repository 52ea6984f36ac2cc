/**
 * Listens wherever in the audio band the signal is, for `selbox decode`. One receiver is moved to where the spectrum
 * points, unless it is reading something already, and is then played the last few seconds again.
 */
import { type Dsp, MAX_BLOCK_SAMPLES } from "../../lib/dsp/dsp.js";
import { CentreFinder } from "../../lib/dsp/sitor/sitor-finder.js";
import type { SitorReceiver } from "../../lib/sitor/receiver.js";
import type { Listener } from "../services.js";

const KEPT_SECONDS = 5;
/** The receiver reaches 70 Hz either way, and the finder may be 25 Hz out. */
const IN_REACH_HZ = 45;
/** Looks overlap, so one loud vowel can fill two of them. */
const STEADY_LOOKS = 3;
const STEADY_HZ = 30;
/** A signal too weak to show in the spectrum is likeliest at the usual centre. */
const EMPTY_LOOKS = 8;

export class Survey implements Listener {
  readonly #finder: CentreFinder;
  readonly #rateHz: number;
  readonly #homeHz: number;
  readonly #open: (centreHz: number) => SitorReceiver;
  readonly #kept: Int16Array;
  #keptCount = 0;
  #receiver: SitorReceiver;
  #centreHz: number;
  #foundHz = 0;
  #steadyLooks = 0;
  #emptyLooks = 0;
  #readUntilMs = Number.NEGATIVE_INFINITY;

  constructor(dsp: Dsp, rateHz: number, homeHz: number, open: (centreHz: number) => SitorReceiver) {
    this.#finder = new CentreFinder(dsp, rateHz);
    this.#rateHz = rateHz;
    this.#homeHz = this.#centreHz = homeHz;
    this.#open = open;
    this.#kept = new Int16Array(Math.round(2 * KEPT_SECONDS * rateHz));
    this.#receiver = open(homeHz);
  }

  get busy(): boolean {
    return this.#receiver.present;
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    this.#keep(samples, count);
    this.#receiver.hear(samples, count, endMs);
    const foundHz = this.#finder.hear(samples, count);
    if (foundHz === undefined) return;
    this.#steadyLooks = Math.abs(foundHz - this.#foundHz) <= STEADY_HZ ? this.#steadyLooks + 1 : 1;
    const steady = foundHz !== 0 && this.#steadyLooks >= STEADY_LOOKS;
    this.#foundHz = foundHz;
    this.#emptyLooks = steady || this.#receiver.present ? 0 : this.#emptyLooks + 1;
    if (this.#receiver.present) return;
    if (steady && Math.abs(foundHz - this.#centreHz) > IN_REACH_HZ) {
      this.#move(Math.abs(foundHz - this.#homeHz) > IN_REACH_HZ ? foundHz : this.#homeHz, endMs);
    } else if (this.#emptyLooks >= EMPTY_LOOKS && this.#centreHz !== this.#homeHz) this.#move(this.#homeHz, endMs);
  }

  close(): void {
    this.#receiver.close();
    this.#finder.close();
  }

  #keep(samples: Int16Array, count: number): void {
    const kept = this.#kept;
    if (this.#keptCount + count > kept.length) {
      const half = kept.length >> 1;
      kept.copyWithin(0, this.#keptCount - half, this.#keptCount);
      this.#keptCount = half;
    }
    kept.set(samples.subarray(0, count), this.#keptCount);
    this.#keptCount += count;
  }

  /** What the old receiver read is not played again, so nothing is reported twice. */
  #move(centreHz: number, endMs: number): void {
    const old = this.#receiver;
    old.close();
    this.#readUntilMs = Math.max(this.#readUntilMs, old.heardUntilMs);
    this.#receiver = this.#open(centreHz);
    this.#centreHz = centreHz;
    const sampleMs = 1000 / this.#rateHz;
    const replayMs = Math.min(KEPT_SECONDS * 1000, endMs - this.#readUntilMs);
    const last = this.#keptCount;
    for (let at = Math.max(0, last - Math.floor(replayMs / sampleMs)); at < last; at += MAX_BLOCK_SAMPLES) {
      const block = this.#kept.subarray(at, Math.min(at + MAX_BLOCK_SAMPLES, last));
      this.#receiver.hear(block, block.length, endMs - (last - at - block.length) * sampleMs);
    }
  }
}
