/** On the audio thread: passes the input to the live box's worker, and plays what comes back. */
import type { InputPiece } from "./loss.js";
import { OUTPUT_RATE_HZ } from "./rates.js";

declare const sampleRate: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

const INPUT_PIECE_SAMPLES = 512;
/** Blocks of 20 ms held in hand, against the worker being late. */
const CUSHION_BLOCKS = 4;

class SoundCardProcessor extends AudioWorkletProcessor {
  readonly #input = new Float32Array(INPUT_PIECE_SAMPLES);
  readonly #queue: Int16Array[] = [];
  #worker: MessagePort | undefined;
  #filled = 0;
  #position = 0;
  #playing = false;
  #starved = false;

  constructor() {
    super();
    this.port.onmessage = ({ data: worker }: MessageEvent<MessagePort>): void => {
      this.#worker = worker;
      worker.onmessage = ({ data }: MessageEvent<Int16Array>): void => this.#enqueue(data);
    };
  }

  process([[input]]: Float32Array[][], [[output]]: Float32Array[][]): boolean {
    for (let i = 0; i < output.length; i++) {
      output[i] = this.#nextSample();
      this.#input[this.#filled++] = input?.[i] ?? 0;
      if (this.#filled === INPUT_PIECE_SAMPLES) {
        const piece: InputPiece = {
          samples: this.#input,
          atMs: Date.now(),
          listening: input !== undefined,
          starved: this.#starved,
        };
        this.#worker?.postMessage(piece);
        this.#starved = false;
        this.#filled = 0;
      }
    }
    return true;
  }

  /** The delay that a stall has left behind is taken out of silence, and never out of a call. */
  #enqueue(block: Int16Array): void {
    if (this.#queue.length > 2 * CUSHION_BLOCKS && block.every((sample) => sample === 0)) return;
    if (this.#queue.push(block) >= CUSHION_BLOCKS) this.#playing = true;
  }

  #nextSample(): number {
    const block = this.#queue[0];
    if (this.#playing && this.#queue.length < 2) {
      this.#playing = false;
      this.#starved ||= block.some((sample) => sample !== 0);
    }
    if (!this.#playing) return 0;
    const at = Math.floor(this.#position);
    const following = at + 1 < block.length ? block[at + 1] : this.#queue[1][0];
    const sample = block[at] + (following - block[at]) * (this.#position - at);
    this.#position += OUTPUT_RATE_HZ / sampleRate;
    if (this.#position >= block.length) {
      this.#position -= block.length;
      this.#queue.shift();
    }
    return sample / 32_768;
  }
}

registerProcessor("sound-card", SoundCardProcessor);
