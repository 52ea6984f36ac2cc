/** Named numbers with a range, read as people type them. Every refusal names the field and its range. */
import { hex, quoted } from "../format.js";
import { InputError } from "../input-error.js";

export interface Field {
  readonly name: string;
  readonly min: number;
  readonly max: number;
  /** Given for a field that is written in hex. Other fields are written in decimal. */
  readonly hexDigits?: number;
}

/** One part of a packed value. A list of them runs from the most significant bit down. */
export interface BitField {
  readonly name: string;
  readonly bits: number;
  readonly value: number;
}

const LONGEST_ECHO = 40;

/** What the user typed, made safe and short enough for an error line. */
export function echoed(text: string): string {
  return quoted(text.length > LONGEST_ECHO ? `${text.slice(0, LONGEST_ECHO)}...` : text);
}

/** Raises a to z alone. `toUpperCase` would also turn some letters outside ASCII into valid ones. */
export function capitals(text: string): string {
  return text.replace(/[a-z]+/g, (letters) => letters.toUpperCase());
}

export function written(field: Field, value: number): string {
  return field.hexDigits === undefined ? String(value) : hex(value, field.hexDigits);
}

export function rangeOf(field: Field): string {
  return `${written(field, field.min)} to ${written(field, field.max)}${field.hexDigits === undefined ? "" : " in hex"}`;
}

function holds(field: Field, value: number): boolean {
  return Number.isInteger(value) && value >= field.min && value <= field.max;
}

export function checked(field: Field, value: number): number {
  if (holds(field, value)) return value;
  throw new InputError(`${field.name} must be ${rangeOf(field)}, not ${written(field, value)}`);
}

/** The digits of `0x2F09`, `2f09h` or `$2F09`; undefined where nothing marks the text as hex. */
export function markedHexDigits(text: string): string | undefined {
  const match = /^(?:(?:0x|\$)([0-9a-f]+)|([0-9a-f]+)h)$/i.exec(text);
  return match ? (match[1] ?? match[2]) : undefined;
}

/** Bare digits are read in the field's own base. Any field takes marked hex. */
export function parseField(field: Field, text: string): number {
  const trimmed = text.trim();
  const marked = markedHexDigits(trimmed);
  const digits = marked ?? trimmed;
  const inHex = marked !== undefined || field.hexDigits !== undefined;
  const value = (inHex ? /^[0-9a-f]+$/i : /^\d+$/).test(digits) ? Number.parseInt(digits, inHex ? 16 : 10) : Number.NaN;
  if (holds(field, value)) return value;
  throw new InputError(`${field.name} must be ${rangeOf(field)}, not ${echoed(text)}`);
}
