import { hex } from "../../lib/format.js";
import { InputError } from "../../lib/input-error.js";
import { checkRate } from "../resampler.js";
import { type AudioChunk, type AudioReader, joinBytes, PcmReader, SAMPLE_FORMS, type SampleForm } from "./pcm.js";

const RIFF_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
const LONGEST_FORMAT_BYTES = 4096;
const MOST_CHANNELS = 8;
const EXTENSIBLE = 0xfffe;
const CODINGS: Readonly<Record<number, string>> = { 1: "pcm", 3: "float", 6: "alaw", 7: "mulaw" };
/** A program that cannot go back to fill in the length writes 0, or a number near 2^31 or 2^32 (RF64 does too). */
const UNFILLED_LENGTH = 0x7fff0000;

export function ascii(bytes: Uint8Array, from: number, to: number): string {
  return String.fromCharCode(...bytes.subarray(from, to));
}

function readFormat(view: DataView): PcmReader {
  if (view.byteLength < 16) throw new InputError("the WAV format chunk is too short");
  const outerTag = view.getUint16(0, true);
  const tag = outerTag === EXTENSIBLE && view.byteLength >= 26 ? view.getUint16(24, true) : outerTag;
  const channelCount = view.getUint16(2, true);
  const rateHz = view.getUint32(4, true);
  if (channelCount < 1 || channelCount > MOST_CHANNELS) {
    throw new InputError(`it has ${channelCount} channels, and may have 1 to ${MOST_CHANNELS}`);
  }
  checkRate(rateHz);
  if (!CODINGS[tag]) throw new InputError(`its WAV coding is 0x${hex(tag, 4)}, not PCM, float, A-law or mu-law`);
  // Samples fill whole bytes from the top, so 20 bits read as 24.
  const bits = Math.ceil(view.getUint16(14, true) / 8) * 8;
  const form = (SAMPLE_FORMS as Record<string, SampleForm | undefined>)[CODINGS[tag] + bits];
  if (!form) throw new InputError(`${CODINGS[tag]} samples of ${bits} bits are not supported`);
  return new PcmReader(rateHz, form, channelCount);
}

/** Reads a WAV file as it streams in, in constant memory. */
export class WavReader implements AudioReader {
  /** Whether the file ended before the length in its header. */
  cutShort = false;
  #header: Uint8Array = new Uint8Array(0);
  #skip = RIFF_HEADER_BYTES;
  #pcm: PcmReader | undefined;
  /** How many bytes of samples are still to come, once they have begun. */
  #dataLeft: number | undefined;

  push(bytes: Uint8Array): AudioChunk | undefined {
    const rest = this.#dataLeft === undefined ? this.#readHeader(bytes) : bytes;
    if (this.#dataLeft === undefined) return undefined;
    const data = rest.subarray(0, Math.min(rest.length, this.#dataLeft));
    this.#dataLeft -= data.length;
    return this.#pcm?.push(data);
  }

  end(): undefined {
    if (this.#dataLeft === undefined) throw new InputError("the WAV file ends before its audio begins");
    this.cutShort = this.#dataLeft > 0 && this.#dataLeft < Infinity;
    return undefined;
  }

  /** Works through the chunks before the samples, and gives what follows them. */
  #readHeader(bytes: Uint8Array): Uint8Array {
    let rest = joinBytes(this.#header, bytes);
    for (;;) {
      const skipped = Math.min(this.#skip, rest.length);
      this.#skip -= skipped;
      rest = rest.subarray(skipped);
      if (rest.length < CHUNK_HEADER_BYTES) break;
      const name = ascii(rest, 0, 4);
      const length = new DataView(rest.buffer, rest.byteOffset).getUint32(4, true);
      if (!/^[ -~]{4}$/.test(name)) throw new InputError("the WAV header is damaged");
      if (name === "data") {
        if (!this.#pcm) throw new InputError("the WAV file has no format chunk before its audio");
        this.#dataLeft = length === 0 || length >= UNFILLED_LENGTH ? Infinity : length;
        return rest.subarray(CHUNK_HEADER_BYTES);
      }
      if (name === "fmt ") {
        if (length > LONGEST_FORMAT_BYTES) throw new InputError("the WAV format chunk is damaged");
        if (rest.length < CHUNK_HEADER_BYTES + length) break;
        this.#pcm = readFormat(new DataView(rest.buffer, rest.byteOffset + CHUNK_HEADER_BYTES, length));
      }
      this.#skip = CHUNK_HEADER_BYTES + length + (length % 2);
    }
    this.#header = Uint8Array.from(rest);
    return rest;
  }
}

/** A whole WAV file at once. */
export function parseWav(bytes: Uint8Array): AudioChunk {
  const reader = new WavReader();
  const audio = reader.push(bytes);
  reader.end();
  return audio as AudioChunk;
}
