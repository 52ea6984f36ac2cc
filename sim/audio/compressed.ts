/** FLAC, MP3, Ogg Vorbis and Ogg Opus, through the wasm-audio-decoders libraries. Each is loaded only when needed. */
import { InputError } from "../../lib/input-error.js";
import type { AudioChunk, AudioReader } from "./pcm.js";

export type CompressedFormat = "FLAC" | "MP3" | "Ogg Vorbis" | "Ogg Opus";

interface Decoded {
  readonly channelData: readonly Float32Array[];
  readonly samplesDecoded: number;
  readonly sampleRate: number;
}

interface LibraryDecoder {
  readonly ready: Promise<unknown>;
  decode(bytes: Uint8Array): Decoded | Promise<Decoded>;
  flush?(): Decoded | Promise<Decoded>;
  free(): unknown;
}

async function libraryDecoder(format: CompressedFormat): Promise<LibraryDecoder> {
  switch (format) {
    case "FLAC":
      return new (await import("@wasm-audio-decoders/flac")).FLACDecoder();
    case "MP3":
      return new (await import("mpg123-decoder")).MPEGDecoder();
    case "Ogg Vorbis":
      return new (await import("@wasm-audio-decoders/ogg-vorbis")).OggVorbisDecoder();
    case "Ogg Opus":
      return new (await import("ogg-opus-decoder")).OggOpusDecoder();
  }
}

export class CompressedReader implements AudioReader {
  readonly #format: CompressedFormat;
  readonly #decoder: Promise<LibraryDecoder>;
  #gaveAudio = false;

  constructor(format: CompressedFormat) {
    this.#format = format;
    this.#decoder = libraryDecoder(format).then(async (decoder) => {
      await decoder.ready;
      return decoder;
    });
  }

  push(bytes: Uint8Array): Promise<AudioChunk | undefined> {
    // The libraries look into a piece's buffer from its start, so each gets a buffer of its own.
    return this.#run((decoder) => decoder.decode(new Uint8Array(bytes)));
  }

  async end(): Promise<AudioChunk | undefined> {
    const last = await this.#run((decoder) => decoder.flush?.());
    (await this.#decoder).free();
    if (!this.#gaveAudio) throw this.#damaged();
    return last;
  }

  async #run(
    work: (decoder: LibraryDecoder) => Decoded | Promise<Decoded> | undefined,
  ): Promise<AudioChunk | undefined> {
    const decoder = await this.#decoder;
    // The libraries write to the console about each damaged frame. Skipping such frames is all that we want of them.
    const { error, warn } = console;
    console.error = console.warn = () => {};
    try {
      const decoded = await work(decoder);
      if (!decoded?.samplesDecoded) return undefined;
      this.#gaveAudio = true;
      return { rateHz: decoded.sampleRate, channels: decoded.channelData };
    } catch {
      throw this.#damaged();
    } finally {
      Object.assign(console, { error, warn });
    }
  }

  #damaged(): InputError {
    return new InputError(`it starts like ${this.#format}, but its audio cannot be read`);
  }
}
