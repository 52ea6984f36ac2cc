/** Audio in any form that we read, told by its first bytes and never by its name. */
import { InputError, messageOf } from "../../lib/input-error.js";
import { checkRate } from "../resampler.js";
import { type CompressedFormat, CompressedReader } from "./compressed.js";
import { type AudioChunk, type AudioReader, joinBytes, PcmReader, SAMPLE_FORMS } from "./pcm.js";
import { ascii, WavReader } from "./wav-reader.js";

/** Enough to reach the codec's name on the first page of an Ogg file. */
const SNIFF_BYTES = 40;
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

function compressedFormat(head: Uint8Array, mayBeRaw: boolean): CompressedFormat | undefined {
  const text = ascii(head, 0, SNIFF_BYTES);
  if (text.startsWith("fLaC")) return "FLAC";
  if (text.startsWith("OggS")) {
    if (text.includes("vorbis")) return "Ogg Vorbis";
    if (text.includes("OpusHead")) return "Ogg Opus";
    if (text.includes("FLAC")) return "FLAC";
    throw new InputError("it is an Ogg file, but not Vorbis, Opus or FLAC");
  }
  // A layer II or III frame's sync bits could as well be a raw sample.
  const frameSync = head[0] === 0xff && [0xe2, 0xe4].includes(head[1] & 0xe6) && !mayBeRaw;
  return (text.startsWith("ID3") && head[3] < 5) || frameSync ? "MP3" : undefined;
}

function readerFor(head: Uint8Array, rawRateHz: number | undefined): AudioReader {
  if (head.length === 0) throw new InputError("it is empty");
  if (/^(RIFF|RF64|BW64)$/.test(ascii(head, 0, 4))) {
    if (head.length >= 12 && ascii(head, 8, 12) !== "WAVE")
      throw new InputError("it is a RIFF file, but not WAV audio");
    return new WavReader();
  }
  const format = compressedFormat(head, rawRateHz !== undefined);
  if (format) return new CompressedReader(format);
  if (rawRateHz === undefined) throw new InputError(`it is not audio in a form that selbox reads (${KNOWN_FORMS})`);
  return new PcmReader(rawRateHz, SAMPLE_FORMS.pcm16, 1);
}

async function* decodePieces(reader: AudioReader, bytes: Uint8Array): AsyncGenerator<AudioChunk | undefined> {
  const size = reader instanceof CompressedReader ? COMPRESSED_PIECE_BYTES : bytes.length;
  for (let at = 0; at < bytes.length; at += size) yield await reader.push(bytes.subarray(at, at + size));
}

async function* decodeAll(
  source: AsyncIterable<Uint8Array>,
  options: ReadOptions,
): AsyncGenerator<AudioChunk | undefined> {
  let head: Uint8Array = new Uint8Array(0);
  let reader: AudioReader | undefined;
  for await (const bytes of source) {
    if (reader) yield* decodePieces(reader, bytes);
    else {
      head = joinBytes(head, bytes);
      if (head.length < SNIFF_BYTES) continue;
      reader = readerFor(head, options.rawRateHz);
      yield* decodePieces(reader, head);
    }
  }
  if (!reader) {
    reader = readerFor(head, options.rawRateHz);
    yield* decodePieces(reader, head);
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
