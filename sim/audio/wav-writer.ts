const WAV_HEADER_BYTES = 44;

/** What a stream's header gives as its length, since it cannot be filled in afterwards. */
const UNKNOWN_LENGTH = 0x7ffff000;

/** The header of a mono 16-bit WAV file. Without a count, it is that of a stream. */
export function wavHeader(rateHz: number, sampleCount?: number): Uint8Array {
  const dataBytes = Math.min(sampleCount === undefined ? UNKNOWN_LENGTH : sampleCount * 2, 2 ** 32 - WAV_HEADER_BYTES);
  const header = new TextEncoder().encode("RIFF....WAVEfmt ....................data....");
  const view = new DataView(header.buffer);
  view.setUint32(4, WAV_HEADER_BYTES - 8 + dataBytes, true);
  view.setUint32(16, 16, true);
  view.setUint16(20, 1, true);
  view.setUint16(22, 1, true);
  view.setUint32(24, rateHz, true);
  view.setUint32(28, rateHz * 2, true);
  view.setUint16(32, 2, true);
  view.setUint16(34, 16, true);
  view.setUint32(40, dataBytes, true);
  return header;
}

/** Samples as bytes. Every host that runs WebAssembly at speed is little-endian, as WAV is. */
export function sampleBytes(samples: Int16Array): Uint8Array {
  return new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
}

export function wavFile(samples: Int16Array, rateHz: number): Uint8Array<ArrayBuffer> {
  const file = new Uint8Array(WAV_HEADER_BYTES + samples.byteLength);
  file.set(wavHeader(rateHz, samples.length));
  file.set(sampleBytes(samples), WAV_HEADER_BYTES);
  return file;
}
