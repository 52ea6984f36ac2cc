import { type Dsp, type Kernel, milliHz } from "../dsp.js";
import type { Sound } from "../sound.js";

const QUEUE_SOUND = 0;

/** Turns sounds into samples, through synth.c. */
export class Synth {
  readonly #kernel: Kernel;
  readonly #rateHz: number;
  readonly #words = new Int32Array(7);

  /** `level` is the peak, where 1 is full scale. */
  constructor(dsp: Dsp, rateHz: number, level: number) {
    this.#kernel = dsp.open("synth", Int32Array.of(milliHz(rateHz), Math.round(level * 32767)));
    this.#rateHz = rateHz;
  }

  /** Queues a sound. False if the queue is full: render, then offer it again. */
  add(sound: Sound): boolean {
    const words = this.#words;
    let samples: number;
    if (sound.kind === "fsk") {
      words[0] = milliHz(sound.modem.zeroHz);
      words[1] = milliHz(sound.modem.oneHz);
      words[2] = 0;
      words[3] = sound.bits;
      words[4] = sound.count;
      samples = this.#rateHz / sound.modem.baud;
    } else {
      words[0] = sound.kind === "tone" ? milliHz(sound.hz) : 0;
      words[2] = sound.kind === "tone" ? milliHz(sound.secondHz ?? 0) : 0;
      words[3] = 0;
      words[4] = 1;
      samples = (this.#rateHz * sound.ms) / 1000;
    }
    words[5] = samples;
    words[6] = (samples % 1) * 2 ** 32;
    return this.#kernel.control(QUEUE_SOUND, words) === 1;
  }

  /** Fills up to `count` samples, and returns how many the queued sounds reached to. */
  render(samples: Int16Array, count: number): number {
    return this.#kernel.process(samples, count, this.#words);
  }

  close(): void {
    this.#kernel.close();
  }
}
