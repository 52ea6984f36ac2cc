const UNPRINTABLE = /[^ -~]/;

/** Capital hex digits, filled with zeros to `width`. */
export function hex(value: number, width: number): string {
  // From 2^31 up XS holds a number as a double, and writes its digits in slow floating point.
  if (value >= 2 ** 31 && value < 2 ** 32) return hex(value >>> 16, width - 4) + hex(value & 0xffff, 4);
  return value.toString(16).toUpperCase().padStart(width, "0");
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
  return !UNPRINTABLE.test(text)
    ? text
    : text.replace(/[^ -~]/g, (character) => `\\u${hex(character.charCodeAt(0), 4)}`);
}

/** Text in double quotes, with quotes and backslashes inside it protected by a backslash. */
export function quoted(text: string): string {
  return `"${printable(text.replace(/["\\]/g, "\\$&"))}"`;
}
