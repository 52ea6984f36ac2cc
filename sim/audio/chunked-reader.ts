/** WAV and AIFF files are both a row of named chunks, of which one gives the format and a later one the samples. */
import { InputError } from "../../lib/input-error.js";
import { checkInputRate } from "../resampler.js";
import { type AudioChunk, type AudioReader, joinBytes, type SampleReader } from "./pcm.js";

const FILE_HEADER_BYTES = 12;
const CHUNK_HEADER_BYTES = 8;
const LONGEST_FORMAT_BYTES = 4096;
const MOST_CHANNELS = 8;
/** A program that cannot go back to fill in the length writes 0, or a number near 2^31 or 2^32 (RF64 does too). */
const UNFILLED_LENGTH = 0x7f000000;

export interface Container {
  readonly name: string;
  readonly littleEndian: boolean;
  readonly formatChunk: string;
  readonly dataChunk: string;
  /** Bytes of the data chunk that come before its samples. The first four count any further padding. */
  readonly dataHeaderBytes: number;
  readFormat(view: DataView): SampleReader;
}

export function ascii(bytes: Uint8Array, from: number, to: number): string {
  return String.fromCharCode(...bytes.subarray(from, to));
}

export function checkLayout(channelCount: number, rateHz: number): void {
  if (channelCount < 1 || channelCount > MOST_CHANNELS) {
    throw new InputError(`it has ${channelCount} channels, and may have 1 to ${MOST_CHANNELS}`);
  }
  checkInputRate(rateHz);
}

/** Reads a file as it streams in, in constant memory. */
export class ChunkedReader implements AudioReader {
  /** Whether the file ended before the length in its header. */
  cutShort = false;
  readonly #container: Container;
  #header: Uint8Array = new Uint8Array(0);
  #skip = FILE_HEADER_BYTES;
  #samples: SampleReader | undefined;
  /** How many bytes of samples are still to come, once they have begun. */
  #dataLeft: number | undefined;

  constructor(container: Container) {
    this.#container = container;
  }

  push(bytes: Uint8Array): AudioChunk | undefined {
    const rest = this.#dataLeft === undefined ? this.#readHeader(bytes) : this.#skipped(bytes);
    if (this.#dataLeft === undefined) return undefined;
    const data = rest.subarray(0, Math.min(rest.length, this.#dataLeft));
    this.#dataLeft -= data.length;
    return this.#samples?.push(data);
  }

  end(): AudioChunk | undefined {
    if (this.#dataLeft === undefined)
      throw new InputError(`the ${this.#container.name} file ends before its audio begins`);
    this.cutShort = this.#dataLeft > 0 && this.#dataLeft < Infinity;
    return this.#samples?.end();
  }

  #skipped(bytes: Uint8Array): Uint8Array {
    const count = Math.min(this.#skip, bytes.length);
    this.#skip -= count;
    return bytes.subarray(count);
  }

  /** Works through the chunks before the samples, and gives what follows them. */
  #readHeader(bytes: Uint8Array): Uint8Array {
    const { name, littleEndian, formatChunk, dataChunk, dataHeaderBytes, readFormat } = this.#container;
    let rest = joinBytes(this.#header, bytes);
    for (;;) {
      rest = this.#skipped(rest);
      if (rest.length < CHUNK_HEADER_BYTES + dataHeaderBytes) break;
      const chunk = ascii(rest, 0, 4);
      const view = new DataView(rest.buffer, rest.byteOffset);
      const length = view.getUint32(4, littleEndian);
      if (!/^[ -~]{4}$/.test(chunk)) throw new InputError(`the ${name} header is damaged`);
      if (chunk === dataChunk) {
        if (!this.#samples) throw new InputError(`the ${name} file has no format chunk before its audio`);
        const before = dataHeaderBytes && dataHeaderBytes + view.getUint32(CHUNK_HEADER_BYTES, littleEndian);
        this.#dataLeft = length <= before || length >= UNFILLED_LENGTH ? Infinity : length - before;
        this.#skip = CHUNK_HEADER_BYTES + before;
        return this.#skipped(rest);
      }
      if (chunk === formatChunk) {
        if (length > LONGEST_FORMAT_BYTES) throw new InputError(`the ${name} format chunk is damaged`);
        if (rest.length < CHUNK_HEADER_BYTES + length) break;
        this.#samples = readFormat(new DataView(rest.buffer, rest.byteOffset + CHUNK_HEADER_BYTES, length));
      }
      this.#skip = CHUNK_HEADER_BYTES + length + (length % 2);
    }
    this.#header = Uint8Array.from(rest);
    return rest;
  }
}
