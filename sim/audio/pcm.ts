/** Uncompressed samples, in each of the forms that WAV files hold them. */
import { InputError } from "../../lib/input-error.js";

/** A stretch of decoded audio: one array a channel, with samples from -1 to 1. */
export interface AudioChunk {
  readonly rateHz: number;
  readonly channels: readonly Float32Array[];
}

/** Turns a file's bytes, given in pieces of any size, into audio. */
export interface AudioReader {
  push(bytes: Uint8Array): AudioChunk | undefined | Promise<AudioChunk | undefined>;
  /** Throws an InputError if the file ended before any audio could. */
  end(): AudioChunk | undefined | Promise<AudioChunk | undefined>;
}

/** A reader of the samples inside a container. */
export interface SampleReader extends AudioReader {
  push(bytes: Uint8Array): AudioChunk;
  end(): AudioChunk | undefined;
}

export interface SampleForm {
  readonly bytes: number;
  read(view: DataView, at: number): number;
}

/** ITU-T G.711, table 1. */
function aLaw(byte: number): number {
  const code = byte ^ 0x55;
  const segment = (code >> 4) & 7;
  const size = segment === 0 ? ((code & 15) << 4) + 8 : (((code & 15) << 4) + 0x108) << (segment - 1);
  return (code & 0x80 ? size : -size) / 32768;
}

/** ITU-T G.711, table 2. */
function muLaw(byte: number): number {
  const code = ~byte;
  const size = ((((code & 15) << 3) + 0x84) << ((code >> 4) & 7)) - 0x84;
  return (code & 0x80 ? -size : size) / 32768;
}

/** One bad float would spoil every filter behind it. */
function finite(value: number): number {
  return Number.isFinite(value) ? Math.max(-8, Math.min(value, 8)) : 0;
}

export const SAMPLE_FORMS = {
  pcm8: { bytes: 1, read: (view, at) => (view.getUint8(at) - 128) / 128 },
  pcm16: { bytes: 2, read: (view, at) => view.getInt16(at, true) / 2 ** 15 },
  pcm24: { bytes: 3, read: (view, at) => (view.getInt16(at + 1, true) * 256 + view.getUint8(at)) / 2 ** 23 },
  pcm32: { bytes: 4, read: (view, at) => view.getInt32(at, true) / 2 ** 31 },
  float32: { bytes: 4, read: (view, at) => finite(view.getFloat32(at, true)) },
  float64: { bytes: 8, read: (view, at) => finite(view.getFloat64(at, true)) },
  alaw8: { bytes: 1, read: (view, at) => aLaw(view.getUint8(at)) },
  mulaw8: { bytes: 1, read: (view, at) => muLaw(view.getUint8(at)) },
} satisfies Record<string, SampleForm>;

/** Samples fill whole bytes from the top, so 20 bits read as 24. */
export function sampleForm(coding: string, bits: number): SampleForm {
  const form = (SAMPLE_FORMS as Record<string, SampleForm | undefined>)[coding + Math.ceil(bits / 8) * 8];
  if (!form) throw new InputError(`${coding} samples of ${bits} bits are not supported`);
  return form;
}

export function joinBytes(first: Uint8Array, second: Uint8Array): Uint8Array {
  if (first.length === 0) return second;
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** Reads interleaved samples with no header. */
export class PcmReader implements SampleReader {
  #rest: Uint8Array = new Uint8Array(0);

  constructor(
    readonly rateHz: number,
    readonly form: SampleForm,
    readonly channelCount: number,
  ) {}

  push(bytes: Uint8Array): AudioChunk {
    const { form, channelCount, rateHz } = this;
    const all = joinBytes(this.#rest, bytes);
    const view = new DataView(all.buffer, all.byteOffset, all.length);
    const frameBytes = form.bytes * channelCount;
    const frames = Math.floor(all.length / frameBytes);
    this.#rest = Uint8Array.from(all.subarray(frames * frameBytes));
    const channels = Array.from({ length: channelCount }, (_, channel) => {
      const samples = new Float32Array(frames);
      for (let i = 0; i < frames; i++) samples[i] = form.read(view, i * frameBytes + channel * form.bytes);
      return samples;
    });
    return { rateHz, channels };
  }

  end(): undefined {
    return undefined;
  }
}
