/** Tells the form of an audio file from its first bytes, and never from its name. */
import { InputError } from "../../lib/input-error.js";
import { ascii } from "./chunked-reader.js";
import type { CompressedFormat } from "./compressed.js";
import { ForeignFormat } from "./foreign-format.js";

/** `more`: the bytes so far do not tell. `tagBytes`: an ID3 tag of that length comes first. */
export type Form = "WAV" | "AIFF" | CompressedFormat | "unknown" | "more" | { readonly tagBytes: number };

/** Enough to reach the codec's name on the first page of an Ogg file. */
const SNIFF_BYTES = 40;
const ID3_HEADER_BYTES = 10;
const FRAME_HEADER_BYTES = 7;
const FRAMES_TO_BE_SURE = 3;

/** Layer III's rates in kbit/s, for MPEG-1 and for MPEG-2 and 2.5 (ISO/IEC 11172-3 and 13818-3). */
const BIT_RATES = [
  [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160],
];

/** Other decoders' forms, by how their files begin. Each mark is too long to come up by chance in raw samples. */
// biome-ignore-start lint/suspicious/noControlCharactersInRegex: these are the files' own marks
const FOREIGN_MARKS: readonly (readonly [RegExp, string])[] = [
  [/^.{4}(ftyp|styp|moov|moof|mdat|wide)/s, "M4A"],
  [/^\x1A\x45\xDF\xA3/, "WebM"],
  [/^#!AMR/, "AMR"],
  [/^caff\x00\x01/, "CAF"],
  [/^\x30\x26\xB2\x75\x8E\x66/, "WMA"],
  [/^\.snd\x00/, "Sun AU"],
  [/^riff\x2E\x91/, "Wave64"],
  [/^RIFX.{4}WAVE/s, "big-endian WAV"],
  [/^wvpk/, "WavPack"],
  [/^FLV\x01/, "FLV"],
  [/^OggS/, "Ogg with an unusual codec"],
];
const NOT_AUDIO_MARKS: readonly (readonly [RegExp, string])[] = [
  [/^(RIFF|RF64|BW64)/, "a RIFF file, but not WAV audio"],
  [/^PK\x03\x04/, "a ZIP archive: unpack it first"],
  [/^\x1F\x8B\x08[\x00\x08]/, "packed with gzip: unpack it first"],
];
// biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above

/** The length of the MP3 frame that starts here, or 0 if none does. */
function mp3FrameBytes(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== 0xff || (bytes[at + 1] & 0xe6) !== 0xe2) return 0;
  const version = (bytes[at + 1] >> 3) & 3;
  const rateHz = [44100, 48000, 32000][(bytes[at + 2] >> 2) & 3] * [0.25, 0, 0.5, 1][version];
  const bitRate = 1000 * BIT_RATES[version === 3 ? 0 : 1][bytes[at + 2] >> 4];
  if (!rateHz || !bitRate) return 0;
  return Math.floor(((version === 3 ? 144 : 72) * bitRate) / rateHz) + ((bytes[at + 2] >> 1) & 1);
}

/** The same for AAC in its ADTS framing (ISO/IEC 13818-7). */
function aacFrameBytes(bytes: Uint8Array, at: number): number {
  if (bytes[at] !== 0xff || (bytes[at + 1] & 0xf6) !== 0xf0) return 0;
  const length = ((bytes[at + 3] & 3) << 11) | (bytes[at + 4] << 3) | (bytes[at + 5] >> 5);
  return length > FRAME_HEADER_BYTES ? length : 0;
}

/** One frame's sync bits could as well be a raw sample, so more frames must follow, each in its place. */
function startsWithFrames(head: Uint8Array, ended: boolean, frameBytes: typeof mp3FrameBytes): boolean | "more" {
  for (let at = 0, frames = 0; frames < FRAMES_TO_BE_SURE; frames++) {
    if (head.length < at + FRAME_HEADER_BYTES) return ended ? frames > 1 : "more";
    const length = frameBytes(head, at);
    if (length === 0) return false;
    at += length;
  }
  return true;
}

/** Throws a ForeignFormat for what another decoder could read. */
export function sniff(head: Uint8Array, ended: boolean): Form {
  if (head.length < SNIFF_BYTES && !ended) return "more";
  const text = ascii(head, 0, SNIFF_BYTES);
  if (/^(RIFF|RF64|BW64)/.test(text) && (head.length < 12 || text.startsWith("WAVE", 8))) return "WAV";
  if (/^FORM.{4}AIF[FC]/s.test(text)) return "AIFF";
  if (text.startsWith("fLaC")) return "FLAC";
  if (text.startsWith("OggS")) {
    if (text.includes("vorbis")) return "Ogg Vorbis";
    if (text.includes("OpusHead")) return "Ogg Opus";
    if (text.includes("FLAC")) return "FLAC";
  }
  if (text.startsWith("ID3") && head[3] < 5) {
    return { tagBytes: ID3_HEADER_BYTES + head.subarray(6, 10).reduce((size, byte) => size * 128 + (byte & 127), 0) };
  }
  for (const [mark, format] of FOREIGN_MARKS) if (mark.test(text)) throw new ForeignFormat(format);
  for (const [mark, what] of NOT_AUDIO_MARKS) if (mark.test(text)) throw new InputError(`it is ${what}`);
  const aac = startsWithFrames(head, ended, aacFrameBytes);
  if (aac === true) throw new ForeignFormat("AAC");
  const mp3 = startsWithFrames(head, ended, mp3FrameBytes);
  if (mp3 === true) return "MP3";
  return aac || mp3 || "unknown";
}
