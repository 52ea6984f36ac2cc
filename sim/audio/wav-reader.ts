import { hex } from "../../lib/format.js";
import { InputError } from "../../lib/input-error.js";
import { ChunkedReader, type Container, checkLayout } from "./chunked-reader.js";
import { ForeignFormat } from "./foreign-format.js";
import { ImaAdpcmReader } from "./ima-adpcm.js";
import { type AudioChunk, PcmReader, type SampleReader, sampleForm } from "./pcm.js";

const EXTENSIBLE = 0xfffe;
const IMA_ADPCM = 0x11;
const CODINGS: Readonly<Record<number, string>> = { 1: "pcm", 3: "float", 6: "alaw", 7: "mulaw" };

function readFormat(view: DataView): SampleReader {
  if (view.byteLength < 16) throw new InputError("the WAV format chunk is too short");
  const outerTag = view.getUint16(0, true);
  const tag = outerTag === EXTENSIBLE && view.byteLength >= 26 ? view.getUint16(24, true) : outerTag;
  const channelCount = view.getUint16(2, true);
  const rateHz = view.getUint32(4, true);
  const bits = view.getUint16(14, true);
  checkLayout(channelCount, rateHz);
  if (tag === IMA_ADPCM && bits === 4) return new ImaAdpcmReader(rateHz, channelCount, view.getUint16(12, true));
  if (!CODINGS[tag]) throw new ForeignFormat(`WAV with coding 0x${hex(tag, 4)}`);
  return new PcmReader(rateHz, sampleForm(CODINGS[tag], bits), channelCount);
}

export const WAV: Container = {
  name: "WAV",
  littleEndian: true,
  formatChunk: "fmt ",
  dataChunk: "data",
  dataHeaderBytes: 0,
  readFormat,
};

/** A whole WAV file of uncompressed samples at once. */
export function parseWav(bytes: Uint8Array): AudioChunk {
  const reader = new ChunkedReader(WAV);
  const audio = reader.push(bytes);
  reader.end();
  return audio as AudioChunk;
}
