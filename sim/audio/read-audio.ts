/** Audio in any form that we read. */
import { InputError } from "../../lib/input-error.js";
import { checkInputRate } from "../resampler.js";
import { AIFF } from "./aiff-reader.js";
import { ascii, ChunkedReader } from "./chunked-reader.js";
import { CompressedReader } from "./compressed.js";
import { type AudioChunk, type AudioReader, joinBytes, PcmReader, SAMPLE_FORMS } from "./pcm.js";
import { sniff } from "./sniff.js";
import { WAV } from "./wav-reader.js";

/** Silence packs very small, so the decoders get small pieces, lest one swell to many minutes of samples. */
const COMPRESSED_PIECE_BYTES = 4096;
const KNOWN_FORMS = "WAV, AIFF, FLAC, MP3, Ogg, M4A or WebM";
const ZEROS = new Uint8Array(16_384);
/** Longer than any padding. A live stream that opens with silence must not be held back for ever. */
const LONGEST_PADDING_BYTES = 65_536;

export interface ReadOptions {
  /** Goes in front of every error. */
  readonly name: string;
  /** With this, bytes that have no header are signed 16-bit little-endian mono at this rate. */
  readonly rawRateHz?: number;
  /** Zeros at the start are silence at once, and not held back in case they pad an MP3 file. */
  readonly unpadded?: boolean;
  /** Told if the bytes are taken so. */
  readonly onRaw?: () => void;
  readonly onWarning?: (text: string) => void;
}

/** Holds bytes back until their form is known, and passes over any ID3 tags and padding. */
class Opener {
  head: Uint8Array = new Uint8Array(0);
  /** How many zero bytes the stream began with. They pad an MP3 file, or else are raw silence. */
  zeroBytes = 0;
  #skip = 0;
  #tagged = false;

  constructor(readonly options: ReadOptions) {}

  /** Gives the reader for `head`, once there is enough of it. No bytes mean the end. */
  open(bytes: Uint8Array | undefined): AudioReader | undefined {
    if (bytes) this.head = joinBytes(this.head, bytes);
    for (;;) {
      const skipped = Math.min(this.#skip, this.head.length);
      this.#skip -= skipped;
      this.head = this.head.subarray(skipped);
      this.#dropZeros();
      const form = sniff(this.head, !bytes);
      if (form === "more") return this.#isSilentStream() ? this.#fallBack() : undefined;
      if (form === "WAV") return new ChunkedReader(WAV);
      if (form === "AIFF") return new ChunkedReader(AIFF);
      if (form === "unknown") return this.#fallBack();
      if (typeof form === "string") return new CompressedReader(form);
      this.#skip = form.tagBytes;
      this.#tagged = true;
    }
  }

  #isSilentStream(): boolean {
    const { rawRateHz, unpadded } = this.options;
    return rawRateHz !== undefined && !this.#tagged && this.zeroBytes > (unpadded ? 0 : LONGEST_PADDING_BYTES);
  }

  #dropZeros(): void {
    const { head } = this;
    const first = head.findIndex((byte) => byte !== 0);
    const zeros = first < 0 ? head.length : first;
    // An M4A file begins with a length, whose zeros are its own, and then a name.
    if (head.length < 8 || (zeros < 4 && /^[a-z]{4}$/.test(ascii(head, 4, 8)))) return;
    this.zeroBytes += zeros;
    this.head = head.subarray(zeros);
  }

  #fallBack(): AudioReader {
    if (this.#tagged) return new CompressedReader("MP3");
    if (this.head.length + this.zeroBytes === 0) throw new InputError("it is empty");
    if (this.options.rawRateHz) return new PcmReader(this.options.rawRateHz, SAMPLE_FORMS.pcm16, 1);
    throw new InputError(`it is not audio in a form that selbox reads (${KNOWN_FORMS})`);
  }
}

async function* decodePieces(reader: AudioReader, bytes: Uint8Array): AsyncGenerator<AudioChunk | undefined> {
  const size = reader instanceof CompressedReader ? COMPRESSED_PIECE_BYTES : bytes.length;
  for (let at = 0; at < bytes.length; at += size) yield await reader.push(bytes.subarray(at, at + size));
}

async function* decodeHead(
  reader: AudioReader,
  { head, zeroBytes, options }: Opener,
): AsyncGenerator<AudioChunk | undefined> {
  if (reader instanceof PcmReader) {
    options.onRaw?.();
    for (let left = zeroBytes; left > 0; left -= ZEROS.length) yield reader.push(ZEROS.subarray(0, left));
  }
  yield* decodePieces(reader, head);
}

async function* decodeAll(
  source: AsyncIterable<Uint8Array>,
  options: ReadOptions,
): AsyncGenerator<AudioChunk | undefined> {
  const opener = new Opener(options);
  let reader: AudioReader | undefined;
  for await (const bytes of source) {
    if (reader) yield* decodePieces(reader, bytes);
    else {
      reader = opener.open(bytes);
      if (reader) yield* decodeHead(reader, opener);
    }
  }
  if (!reader) {
    reader = opener.open(undefined) as AudioReader;
    yield* decodeHead(reader, opener);
  }
  yield await reader.end();
  if (reader instanceof ChunkedReader && reader.cutShort) options.onWarning?.(`${options.name}: the file is cut short`);
}

/** Decodes a stream of bytes as it comes. Every chunk has the same rate and channels. Errors are InputErrors. */
export async function* readAudio(source: AsyncIterable<Uint8Array>, options: ReadOptions): AsyncGenerator<AudioChunk> {
  let first: AudioChunk | undefined;
  try {
    for await (const chunk of decodeAll(source, options)) {
      if (!chunk) continue;
      checkInputRate(chunk.rateHz);
      first ??= chunk;
      if (chunk.rateHz !== first.rateHz || chunk.channels.length !== first.channels.length) {
        throw new InputError("its sample rate or channels change part of the way through");
      }
      yield chunk;
    }
  } catch (error) {
    if (error instanceof InputError) error.message = `${options.name}: ${error.message}`;
    throw error;
  }
}
