/** One SITOR channel: audio in; mode A calls, mode B calls and lines of text out. */
import { type Dsp, MAX_BLOCK_SAMPLES } from "../dsp/dsp.js";
import { type BurstSource, type Place, type Quality, SitorDemodulator, type SitorSink } from "../dsp/sitor/sitor.js";
import { CallWatcher, type HeardCall } from "./call-watcher.js";
import { FecFramer } from "./fec-framer.js";
import { FecReader, type FecReport } from "./fec-reader.js";
import { MeanQuality } from "./quality.js";

/** After a silence this long, the signal is measured afresh. */
const NEW_STREAM_MS = 500;

interface SitorHandler {
  arqCall(call: HeardCall): void;
  fec(report: FecReport, quality: Quality): void;
}

export class SitorReceiver implements SitorSink {
  readonly calls = new CallWatcher();
  /** Whether to look for mode A calls. A station that is in a link does not. */
  watching = true;
  readonly #demodulator: SitorDemodulator;
  readonly #handler: SitorHandler;
  readonly #silence = new Int16Array(MAX_BLOCK_SAMPLES);
  readonly #framer: FecFramer;
  readonly #quality = new MeanQuality();
  #streamHeardUntilMs = Number.NEGATIVE_INFINITY;

  constructor(dsp: Dsp, rateHz: number, centreHz: number, handler: SitorHandler) {
    this.#demodulator = new SitorDemodulator(dsp, rateHz, centreHz);
    this.#handler = handler;
    this.#framer = new FecFramer(new FecReader((report) => handler.fec(report, this.#quality.value)));
  }

  get bursts(): BurstSource {
    return this.#demodulator;
  }

  /** Whether a call or a text is coming in now. */
  get present(): boolean {
    return this.#framer.present || this.calls.present;
  }

  /** The end of the latest audio that was part of a call or a text. */
  get heardUntilMs(): number {
    return Math.max(this.#streamHeardUntilMs, this.calls.heardUntilMs);
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    this.#demodulator.hear(samples, count, endMs, this);
    if (!this.watching) this.calls.clear();
    const call = this.calls.poll(this.#demodulator, endMs);
    if (call) this.#handler.arqCall(call);
  }

  /** Lets time pass as if in silence. */
  hearNothing(count: number, endMs: number): void {
    this.hear(this.#silence, count, endMs);
  }

  bit(soft: number, endMs: number): void {
    if (!this.#framer.push(soft, endMs)) return;
    if (endMs - this.#streamHeardUntilMs > NEW_STREAM_MS) this.#quality.restart();
    this.#streamHeardUntilMs = endMs;
    this.#quality.add(this.#demodulator.measure());
  }

  firstBlock(place: Place, inverted: boolean): void {
    if (this.watching) this.calls.offer(place, inverted);
  }

  /** Reports the line that is under way. */
  close(): void {
    this.#demodulator.close();
    this.#framer.finish();
  }
}
