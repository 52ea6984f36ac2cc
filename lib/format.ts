import { frozen } from "./frozen.js";

/** Capital hex digits, filled with zeros to `width`. */
export function hex(value: number, width: number): string {
  return value.toString(16).toUpperCase().padStart(width, "0");
}

const BYTES: readonly string[] = frozen(Array.from({ length: 256 }, (_, byte) => hex(byte, 2)));

/** The low 32 bits as eight hex digits. It uses a table, since XS is slow at writing numbers out. */
export function hex32(value: number): string {
  const bits = value | 0;
  return BYTES[(bits >> 24) & 255] + BYTES[(bits >> 16) & 255] + BYTES[(bits >> 8) & 255] + BYTES[bits & 255];
}

/** Decimal digits, filled with zeros to `width`. */
export function digits(value: number, width: number): string {
  return String(value).padStart(width, "0");
}

/** Rounds to `places` decimals, and never gives -0. */
export function rounded(value: number, places: number): number {
  const scale = 10 ** places;
  return Math.round(value * scale) / scale + 0;
}

/** Writes each character outside printable ASCII as `\uXXXX`, which is safe on a terminal and valid inside JSON. */
export function printable(text: string): string {
  return text.replace(/[^ -~]/g, (character) => `\\u${hex(character.charCodeAt(0), 4)}`);
}

/** Text in double quotes, with quotes and backslashes inside it protected by a backslash. */
export function quoted(text: string): string {
  return `"${printable(text.replace(/["\\]/g, "\\$&"))}"`;
}
