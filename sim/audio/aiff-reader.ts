/** Apple's AIFF 1.3, and AIFF-C with uncompressed or G.711 samples. */
import { printable } from "../../lib/format.js";
import { InputError } from "../../lib/input-error.js";
import { ascii, type Container, checkLayout } from "./chunked-reader.js";
import { ForeignFormat } from "./foreign-format.js";
import { PcmReader, type SampleForm, type SampleReader, sampleForm } from "./pcm.js";

const COMMON_BYTES = 18;
const SIGNED_8: SampleForm = { bytes: 1, read: (view, at) => view.getInt8(at) / 128 };

function bigEndian({ bytes, read }: SampleForm): SampleForm {
  const reversed = new DataView(new ArrayBuffer(bytes));
  return {
    bytes,
    read(view, at) {
      for (let i = 0; i < bytes; i++) reversed.setUint8(i, view.getUint8(at + bytes - 1 - i));
      return read(reversed, 0);
    },
  };
}

function formOf(compression: string, bits: number): SampleForm {
  switch (compression.toLowerCase()) {
    case "none":
    case "twos":
    case "in24":
    case "in32":
      return bits > 0 && bits <= 8 ? SIGNED_8 : bigEndian(sampleForm("pcm", bits));
    case "sowt":
      return bits > 0 && bits <= 8 ? SIGNED_8 : sampleForm("pcm", bits);
    case "raw ":
      return sampleForm("pcm", 8);
    case "fl32":
      return bigEndian(sampleForm("float", 32));
    case "fl64":
      return bigEndian(sampleForm("float", 64));
    case "alaw":
      return sampleForm("alaw", 8);
    case "ulaw":
      return sampleForm("mulaw", 8);
    default:
      throw new ForeignFormat(`AIFF with coding ${printable(compression)}`);
  }
}

function readFormat(view: DataView): SampleReader {
  if (view.byteLength < COMMON_BYTES) throw new InputError("the AIFF format chunk is too short");
  const channelCount = view.getUint16(0);
  // An 80-bit float: the exponent, then a mantissa whose top bit counts as 1.
  const rateHz = Math.round(view.getUint32(10) * 2 ** (view.getUint16(8) - 16383 - 31));
  checkLayout(channelCount, rateHz);
  const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
  const compression = ascii(bytes, COMMON_BYTES, COMMON_BYTES + 4) || "NONE";
  return new PcmReader(rateHz, formOf(compression, view.getUint16(6)), channelCount);
}

export const AIFF: Container = {
  name: "AIFF",
  littleEndian: false,
  formatChunk: "COMM",
  dataChunk: "SSND",
  dataHeaderBytes: 8,
  readFormat,
};
