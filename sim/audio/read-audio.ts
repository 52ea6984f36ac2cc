/** Audio in any form that we read. */
import { InputError, messageOf } from "../../lib/input-error.js";
import { checkRate } from "../resampler.js";
import { CompressedReader } from "./compressed.js";
import { type AudioChunk, type AudioReader, joinBytes, PcmReader, SAMPLE_FORMS } from "./pcm.js";
import { sniff } from "./sniff.js";
import { WavReader } from "./wav-reader.js";

/** Silence packs very small, so the decoders get small pieces, lest one swell to many minutes of samples. */
const COMPRESSED_PIECE_BYTES = 4096;
const KNOWN_FORMS = "WAV, FLAC, MP3 or Ogg";

export interface ReadOptions {
  /** Goes in front of every error. */
  readonly name: string;
  /** With this, bytes that have no header are signed 16-bit little-endian mono at this rate. */
  readonly rawRateHz?: number;
  readonly onWarning?: (text: string) => void;
}

/** Holds bytes back until their form is known, and passes over any ID3 tags. */
class Opener {
  head: Uint8Array = new Uint8Array(0);
  #skip = 0;
  #tagged = false;

  constructor(readonly rawRateHz: number | undefined) {}

  /** Gives the reader for `head`, once there is enough of it. No bytes mean the end. */
  open(bytes: Uint8Array | undefined): AudioReader | undefined {
    if (bytes) this.head = joinBytes(this.head, bytes);
    for (;;) {
      const skipped = Math.min(this.#skip, this.head.length);
      this.#skip -= skipped;
      this.head = this.head.subarray(skipped);
      const form = sniff(this.head, !bytes);
      if (form === "more") return undefined;
      if (form === "WAV") return new WavReader();
      if (form === "unknown") return this.#fallBack();
      if (typeof form === "string") return new CompressedReader(form);
      this.#skip = form.tagBytes;
      this.#tagged = true;
    }
  }

  #fallBack(): AudioReader {
    if (this.#tagged) return new CompressedReader("MP3");
    if (this.head.length === 0) throw new InputError("it is empty");
    if (this.rawRateHz) return new PcmReader(this.rawRateHz, SAMPLE_FORMS.pcm16, 1);
    throw new InputError(`it is not audio in a form that selbox reads (${KNOWN_FORMS})`);
  }
}

async function* decodePieces(reader: AudioReader, bytes: Uint8Array): AsyncGenerator<AudioChunk | undefined> {
  const size = reader instanceof CompressedReader ? COMPRESSED_PIECE_BYTES : bytes.length;
  for (let at = 0; at < bytes.length; at += size) yield await reader.push(bytes.subarray(at, at + size));
}

async function* decodeAll(
  source: AsyncIterable<Uint8Array>,
  options: ReadOptions,
): AsyncGenerator<AudioChunk | undefined> {
  const opener = new Opener(options.rawRateHz);
  let reader: AudioReader | undefined;
  for await (const bytes of source) {
    if (reader) yield* decodePieces(reader, bytes);
    else {
      reader = opener.open(bytes);
      if (reader) yield* decodePieces(reader, opener.head);
    }
  }
  if (!reader) {
    reader = opener.open(undefined) as AudioReader;
    yield* decodePieces(reader, opener.head);
  }
  yield await reader.end();
  if (reader instanceof WavReader && reader.cutShort) options.onWarning?.(`${options.name}: the file is cut short`);
}

/** Decodes a stream of bytes as it comes. Every chunk has the same rate and channels. Errors are InputErrors. */
export async function* readAudio(source: AsyncIterable<Uint8Array>, options: ReadOptions): AsyncGenerator<AudioChunk> {
  let first: AudioChunk | undefined;
  try {
    for await (const chunk of decodeAll(source, options)) {
      if (!chunk) continue;
      checkRate(chunk.rateHz);
      first ??= chunk;
      if (chunk.rateHz !== first.rateHz || chunk.channels.length !== first.channels.length) {
        throw new InputError("its sample rate or channels change part of the way through");
      }
      yield chunk;
    }
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${options.name}: ${messageOf(error)}`) : error;
  }
}
