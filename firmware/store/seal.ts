/** A stored line is sealed by putting its CRC-32 and a space in front of it. Lines hold printable ASCII only. */
import type { StorePort } from "../../hal/ports.js";
import { hex32 } from "../../lib/format.js";

const CRC_DIGITS = 8;

/** The reflected polynomial of IEEE 802.3. */
const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

export function seal(text: string): string {
  let crc = -1;
  for (let i = 0, length = text.length; i < length; i++)
    crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ text.charCodeAt(i)) & 255];
  return `${hex32(~crc)} ${text}`;
}

/** The text of a line that is known to be whole. */
export function textOf(line: string): string {
  return line.slice(CRC_DIGITS + 1);
}

export function checksumOf(line: string): number {
  return Number.parseInt(line.slice(0, CRC_DIGITS), 16);
}

export function isWhole(line: string): boolean {
  return /^[ -~]+$/.test(line) && seal(textOf(line)) === line;
}

/** A read that failed. It says nothing of what the key holds, so nothing may be written on the strength of it. */
export const READ_FAILED = null;

/** A key's text, or undefined if it is absent. */
export function tryRead(store: Pick<StorePort, "read">, key: string): string | undefined | typeof READ_FAILED {
  try {
    return store.read(key);
  } catch {
    return READ_FAILED;
  }
}
