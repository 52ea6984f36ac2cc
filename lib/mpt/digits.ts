/** Dialled digits, at four bits each in dialling order. */
import { InputError } from "../input-error.js";

/** By value. F is padding; A, D and E are reserved, and shown as letters. */
export const KEYS = "0123456789A*#DE";
const PADDING = 15;

/** The digits in a field of `count` of them (at most 13), less the padding. */
export function unpackDigits(value: number, count: number): string {
  let digits = "";
  for (const nibble of value.toString(16).padStart(count, "0")) digits += KEYS.charAt(Number.parseInt(nibble, 16));
  return digits;
}

/** A field of `count` digits, from the start of `digits`, with padding after them. */
export function packDigits(digits: string, count: number): number {
  let value = 0;
  for (let i = 0; i < count; i++) value = value * 16 + (i < digits.length ? KEYS.indexOf(digits[i]) : PADDING);
  return value;
}

export function checkDigits(digits: string, most: number): void {
  if (!/^[0-9*#]+$/.test(digits) || digits.length > most) {
    throw new InputError(`A number must have 1 to ${most} of the digits 0 to 9, * and #`);
  }
}
