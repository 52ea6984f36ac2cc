import type { BoxEvent } from "../firmware/events.js";
import type { ModeName } from "../firmware/modes.js";
import { MODE } from "../firmware/modes.js";
import { BLOCK_MS } from "../hal/host/virtual-audio.js";
import { rounded } from "../lib/format.js";
import { BlockCutter } from "./block-cutter.js";
import { Resampler } from "./resampler.js";
import { rethrow, VirtualBox } from "./virtual-box.js";

/** Silence after the audio, in which every receiver finds that its last call has ended. */
const RUN_OUT_MS = 3000;

/** What a decoder heard. It has an event under `events=json`, a line under `events=text`, and often both. */
export interface Report {
  /** Seconds into the audio. */
  readonly t: number;
  readonly event?: BoxEvent;
  readonly text?: string;
}

export interface DecoderOptions {
  readonly rateHz: number;
  /** All of them, unless given. */
  readonly modes?: readonly ModeName[];
  readonly settings?: Readonly<Record<string, string>>;
  /** Seconds of the audio that went before the first sample. */
  readonly startSeconds?: number;
  readonly onReport: (report: Report) => void;
}

/** A box that only listens, fed with one channel of audio in pieces of any size. */
export class Decoder {
  readonly #box: VirtualBox;
  readonly #resampler: Resampler;
  readonly #cutter = new BlockCutter();
  readonly #rateHz: number;
  #audioSeconds: number;
  /** How far the box's clock is ahead of the audio's. */
  #aheadSeconds: number;

  constructor({ rateHz, modes, settings, startSeconds = 0, onReport }: DecoderOptions) {
    this.#rateHz = rateHz;
    this.#audioSeconds = startSeconds;
    this.#aheadSeconds = -startSeconds;
    this.#resampler = new Resampler(rateHz);
    this.#box = new VirtualBox({
      survey: modes?.length ? modes : MODE.choices,
      settings: { monitor: "on", ...settings },
      onReport: (event, text) => {
        const t = rounded((event?.t ?? this.#box.nowMs / 1000) - this.#aheadSeconds, 3);
        onReport({ t, event: event && { ...event, t }, text });
      },
      onFault: rethrow,
    });
  }

  /** `samples` run from -1 to 1. */
  push(samples: Float32Array): void {
    this.#audioSeconds += samples.length / this.#rateHz;
    this.#hear(this.#cutter.push(this.#resampler.push(samples)));
  }

  /** Reports what the receivers hold, as if the channel had fallen silent. The silence is left out of later times. */
  flush(): void {
    this.#runOut();
    this.#aheadSeconds = this.#box.nowMs / 1000 - this.#audioSeconds;
  }

  /** Reports what the end of the audio cut off, and frees the kernels. */
  end(): void {
    this.#hear(this.#cutter.push(this.#resampler.end()));
    this.#runOut();
    this.#box.close();
  }

  #runOut(): void {
    this.#hear(this.#cutter.end());
    for (let ms = 0; ms < RUN_OUT_MS; ms += BLOCK_MS) this.#box.hear();
  }

  #hear(blocks: Iterable<Int16Array>): void {
    for (const block of blocks) this.#box.hear(block);
    this.#box.hal.console.take();
  }
}
