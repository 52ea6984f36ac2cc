/** IMA ADPCM as WAV files hold it (coding 0x0011), after the IMA's Recommended Practices, revision 3.00. */
import { InputError } from "../../lib/input-error.js";
import { type AudioChunk, joinBytes, type SampleReader } from "./pcm.js";

const STEPS = [
  7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118,
  130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060,
  1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484,
  7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794, 32767,
];
const INDEX_CHANGES = [-1, -1, -1, -1, 2, 4, 6, 8];
/** The channels take turns by words. A block's first word for each is its first sample and its step index. */
const WORD_BYTES = 4;
const SAMPLES_PER_WORD = 8;

/** Expands one channel of a block into `samples` from `at`, and gives where it ended. */
function expand(block: Uint8Array, channel: number, rowBytes: number, samples: Float32Array, at: number): number {
  const first = channel * WORD_BYTES;
  let value = ((block[first] | (block[first + 1] << 8)) << 16) >> 16;
  let index = Math.min(block[first + 2], STEPS.length - 1);
  let next = at;
  samples[next++] = value / 32768;
  for (let word = first + rowBytes; word < block.length; word += rowBytes) {
    for (let nibble = 0; nibble < SAMPLES_PER_WORD; nibble++) {
      const code = (block[word + (nibble >> 1)] >> (4 * (nibble & 1))) & 15;
      const step = STEPS[index];
      const size = (step >> 3) + (code & 4 ? step : 0) + (code & 2 ? step >> 1 : 0) + (code & 1 ? step >> 2 : 0);
      value = Math.max(-32768, Math.min(value + (code & 8 ? -size : size), 32767));
      index = Math.max(0, Math.min(index + INDEX_CHANGES[code & 7], STEPS.length - 1));
      samples[next++] = value / 32768;
    }
  }
  return next;
}

export class ImaAdpcmReader implements SampleReader {
  /** One word of each channel. */
  readonly #rowBytes: number;
  #rest: Uint8Array = new Uint8Array(0);

  constructor(
    readonly rateHz: number,
    readonly channelCount: number,
    readonly blockBytes: number,
  ) {
    this.#rowBytes = channelCount * WORD_BYTES;
    if (blockBytes <= this.#rowBytes || blockBytes % this.#rowBytes !== 0)
      throw new InputError(`an IMA ADPCM block cannot have ${blockBytes} bytes`);
  }

  push(bytes: Uint8Array): AudioChunk {
    return this.#read(joinBytes(this.#rest, bytes), this.blockBytes);
  }

  /** The last block may be short. */
  end(): AudioChunk {
    return this.#read(this.#rest, this.#rowBytes);
  }

  #read(all: Uint8Array, unitBytes: number): AudioChunk {
    const bytes = all.subarray(0, all.length - (all.length % unitBytes));
    this.#rest = Uint8Array.from(all.subarray(bytes.length));
    const channels = Array.from({ length: this.channelCount }, (_, channel) => {
      const samples = new Float32Array((bytes.length / this.#rowBytes) * SAMPLES_PER_WORD);
      let count = 0;
      for (let at = 0; at < bytes.length; at += this.blockBytes)
        count = expand(bytes.subarray(at, at + this.blockBytes), channel, this.#rowBytes, samples, count);
      return samples.subarray(0, count);
    });
    return { rateHz: this.rateHz, channels };
  }
}
