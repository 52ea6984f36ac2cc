/** Tells the form of an audio file from its first bytes, and never from its name. */
import { InputError } from "../../lib/input-error.js";
import type { CompressedFormat } from "./compressed.js";
import { ascii } from "./wav-reader.js";

/** `more`: the bytes so far do not tell. `tagBytes`: an ID3 tag of that length comes first. */
export type Form = "WAV" | CompressedFormat | "unknown" | "more" | { readonly tagBytes: number };

/** Enough to reach the codec's name on the first page of an Ogg file. */
const SNIFF_BYTES = 40;
const ID3_HEADER_BYTES = 10;

/** Layer III's rates in kbit/s, for MPEG-1 and for MPEG-2 and 2.5 (ISO/IEC 11172-3 and 13818-3). */
const BIT_RATES = [
  [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];

/** The length of the MP3 frame that starts here, or 0 if none does. */
function mp3FrameBytes(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== 0xff || (bytes[at + 1] & 0xe6) !== 0xe2) return 0;
  const version = (bytes[at + 1] >> 3) & 3;
  const rateHz = [44100, 48000, 32000][(bytes[at + 2] >> 2) & 3] * [0.25, 0, 0.5, 1][version];
  const bitRate = 1000 * BIT_RATES[version === 3 ? 0 : 1][bytes[at + 2] >> 4];
  if (!rateHz || !bitRate) return 0;
  return Math.floor(((version === 3 ? 144 : 72) * bitRate) / rateHz) + ((bytes[at + 2] >> 1) & 1);
}

export function sniff(head: Uint8Array, ended: boolean): Form {
  if (head.length < SNIFF_BYTES && !ended) return "more";
  const text = ascii(head, 0, SNIFF_BYTES);
  if (/^(RIFF|RF64|BW64)/.test(text)) {
    if (head.length < 12 || text.startsWith("WAVE", 8)) return "WAV";
    throw new InputError("it is a RIFF file, but not WAV audio");
  }
  if (text.startsWith("fLaC")) return "FLAC";
  if (text.startsWith("OggS")) {
    if (text.includes("vorbis")) return "Ogg Vorbis";
    if (text.includes("OpusHead")) return "Ogg Opus";
    if (text.includes("FLAC")) return "FLAC";
    throw new InputError("it is an Ogg file, but not Vorbis, Opus or FLAC");
  }
  if (text.startsWith("ID3") && head[3] < 5) {
    return { tagBytes: ID3_HEADER_BYTES + head.subarray(6, 10).reduce((size, byte) => size * 128 + (byte & 127), 0) };
  }
  // One frame's sync bits could as well be a raw sample, so a second must follow in its place.
  const frameBytes = mp3FrameBytes(head, 0);
  if (frameBytes > 0 && head.length < frameBytes + 3 && !ended) return "more";
  return frameBytes > 0 && mp3FrameBytes(head, frameBytes) > 0 ? "MP3" : "unknown";
}
