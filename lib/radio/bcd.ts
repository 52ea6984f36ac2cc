/** Packed decimal, two digits to a byte. */

export type ByteOrder = "high-first" | "low-first";

export function toBcd(value: number, byteCount: number, order: ByteOrder): string {
  let bytes = "";
  for (let rest = value, left = byteCount; left > 0; left--) {
    const pair = rest % 100;
    const units = pair % 10;
    const byte = String.fromCharCode((((pair - units) / 10) << 4) | units);
    bytes = order === "low-first" ? bytes + byte : byte + bytes;
    rest = (rest - pair) / 100;
  }
  return bytes;
}

/** Undefined if a digit is over 9. */
export function fromBcd(bytes: string, order: ByteOrder): number | undefined {
  let value = 0;
  for (let i = 0, last = bytes.length - 1; i <= last; i++) {
    const byte = bytes.charCodeAt(order === "low-first" ? last - i : i);
    if (byte > 0x99 || (byte & 15) > 9) return undefined;
    value = value * 100 + (byte >> 4) * 10 + (byte & 15);
  }
  return value;
}
