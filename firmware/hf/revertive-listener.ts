/**
 * Hears the tones that answer a call, and measures them. It listens at the frequency that the pattern holds longest,
 * and looks for one bin that stands out while the pattern is on that frequency and not while it is off. A carrier fails
 * the second test, and speech the first.
 */
import type { Dsp } from "../../lib/dsp/dsp.js";
import { FRAME_MS, TonePeak } from "../../lib/dsp/meter/tone-peak.js";
import { LATEST_REPLY_MS } from "./replies.js";
import { lengthMs, type Tone } from "./revertive.js";

/** -15 dB in 3000 Hz. The strongest bin of hiss passes it in about one frame of five. */
const LEAST_FRAME_SNR = 0.03;
/** The tone must show in this share of the frames where it is due, and in at least so many. */
const LEAST_SHARE_ON = 0.6;
const LEAST_FRAMES_ON = 5;
const MOST_SHARE_OFF = 0.2;
/** How far the radios may be apart: 110 Hz. */
const FARTHEST_BIN = 7;
const NO_TONE = 127;

function hzOf(tone: Tone): number {
  return tone.kind === "tone" ? tone.hz : 0;
}

function mainHz(tones: readonly Tone[]): number {
  const heldMs = (hz: number): number => (hz === 0 ? 0 : lengthMs(tones.filter((tone) => hzOf(tone) === hz)));
  return tones.map(hzOf).reduce((best, hz) => (heldMs(hz) > heldMs(best) ? hz : best));
}

export class RevertiveListener {
  readonly #peak: TonePeak;
  /** The frames, counted from the pattern's start, at which the main tone goes on and off in turn. */
  readonly #edges: number[] = [];
  readonly #bins: Int8Array;
  readonly #snrs: Float32Array;
  readonly #framesInBin = new Uint8Array(2 * FARTHEST_BIN + 1);
  #frames = 0;

  /** Open it as PTT drops. */
  constructor(dsp: Dsp, rateHz: number, tones: readonly Tone[]) {
    const hz = mainHz(tones);
    let atMs = 0;
    for (const tone of tones) {
      if (hzOf(tone) === hz) this.#edges.push(Math.round(atMs / FRAME_MS), Math.round((atMs + tone.ms) / FRAME_MS));
      atMs += tone.ms;
    }
    this.#bins = new Int8Array(Math.ceil((LATEST_REPLY_MS + atMs) / FRAME_MS) + 1).fill(NO_TONE);
    this.#snrs = new Float32Array(this.#bins.length);
    this.#peak = new TonePeak(dsp, rateHz, hz);
  }

  /** Whether it has been given any audio. In another mode the box gives it none. */
  get listened(): boolean {
    return this.#frames > 0;
  }

  hear(samples: Int16Array, count: number): void {
    const frame = this.#peak.hear(samples, count);
    if (!frame || this.#frames === this.#bins.length) return;
    const at = this.#frames++;
    if (frame.snr < LEAST_FRAME_SNR || Math.abs(frame.bin) > FARTHEST_BIN) return;
    this.#bins[at] = frame.bin;
    this.#snrs[at] = frame.snr;
    this.#framesInBin[frame.bin + FARTHEST_BIN]++;
  }

  /** The S/N of the tones in dB, in 3000 Hz, or undefined if they did not come. */
  snrDb(): number | undefined {
    const bins = this.#bins;
    const bin = this.#framesInBin.indexOf(Math.max(...this.#framesInBin)) - FARTHEST_BIN;
    const hitsBefore = new Uint8Array(bins.length + 1);
    const snrs: number[] = [];
    for (let at = 0; at < bins.length; at++) {
      if (bins[at] >= bin - 1 && bins[at] <= bin + 1) snrs.push(this.#snrs[at]);
      hitsBefore[at + 1] = snrs.length;
    }
    if (snrs.length < LEAST_FRAMES_ON || !this.#fitsPattern(hitsBefore)) return undefined;
    // The median passes over the frames in which a tone starts or stops.
    return 10 * Math.log10(Float32Array.from(snrs).sort()[snrs.length >> 1]);
  }

  close(): void {
    this.#peak.close();
  }

  #fitsPattern(hitsBefore: Uint8Array): boolean {
    const edges = this.#edges;
    const frames = this.#bins.length;
    let framesOn = 0;
    for (let i = 0; i < edges.length; i += 2) framesOn += edges[i + 1] - edges[i];
    let hitsOn = 0;
    for (let delay = 0; delay * FRAME_MS <= LATEST_REPLY_MS; delay++) {
      let hits = 0;
      for (let i = 0; i < edges.length; i += 2) hits += hitsBefore[delay + edges[i + 1]] - hitsBefore[delay + edges[i]];
      if (hits > hitsOn) hitsOn = hits;
    }
    const quietWhenOff = hitsBefore[frames] - hitsOn <= MOST_SHARE_OFF * (frames - framesOn);
    return quietWhenOff && hitsOn >= Math.max(LEAST_FRAMES_ON, LEAST_SHARE_ON * framesOn);
  }
}
