/** HF selcall and maritime DSC as test audio. The framing is written out again here, apart from the box's own. */

import type { Random } from "../../sim/channel/random.js";
import { type FskOptions, fskAudio } from "./fsk.js";

export interface SelcallOptions extends Omit<FskOptions, "zeroHz" | "oneHz"> {
  /** 2 unless given. */
  readonly dotsSeconds?: number;
  /** 1785 and 170 unless given. */
  readonly centreHz?: number;
  readonly shiftHz?: number;
}

function bitsOf(value: number): number[] {
  const data = [0, 1, 2, 3, 4, 5, 6].map((place) => (value >> place) & 1);
  const zeros = data.filter((bit) => bit === 0).length;
  return [...data, zeros >> 2, (zeros >> 1) & 1, zeros & 1];
}

function interleaved(dx: readonly number[], rx: readonly number[]): number[] {
  return dx.flatMap((value, index) => [value, rx[index]]);
}

export function dotBits(seconds: number, first = 0): number[] {
  return Array.from({ length: Math.round(seconds * 100) }, (_, index) => (index + first) % 2);
}

/** The phasing and the body, a value a slot. */
export function selcallSlots(symbols: readonly number[]): number[] {
  const format = symbols[0];
  const end = symbols[symbols.length - 1];
  const dx = [125, 125, 125, 125, 125, 125, ...symbols, end, end];
  return interleaved(dx, [109, 108, 107, 106, 105, 104, format, format, ...symbols]);
}

/** Dots, then any slots at all, on the selcall tones. */
export function slotsAudio(slots: readonly number[], options: SelcallOptions = {}): Float32Array {
  const dots = dotBits(options.dotsSeconds ?? 2, options.random?.integer(0, 1));
  const { centreHz = 1785, shiftHz = 170 } = options;
  const tones = { zeroHz: centreHz - shiftHz / 2, oneHz: centreHz + shiftHz / 2 };
  return fskAudio([...dots, ...slots.flatMap(bitsOf)], { ...tones, ...options });
}

/** A whole call, from its symbols FORMAT to END. */
export function selcallAudio(symbols: readonly number[], options: SelcallOptions = {}): Float32Array {
  return slotsAudio(selcallSlots(symbols), options);
}

/** The symbols of a plain call between two random addresses. */
export function randomSelcall(random: Random, digits: 4 | 6 = 4): number[] {
  const address = (): number[] => Array.from({ length: digits / 2 }, () => random.integer(0, 99));
  return [120, ...address(), 100, ...address(), 117];
}

/** A 4-digit position call from anywhere, or with a `lead` of 122 an emergency. */
export function randomPosition(random: Random, lead = 121): number[] {
  const angle = (limit: number): string =>
    String(random.integer(0, limit - 1) * 100_000 + random.integer(0, 59_999)).padStart(8, "0");
  const pairs = (angle(90) + angle(180)).match(/../g) ?? [];
  const fields = [random.integer(0, 3), ...pairs.map(Number)];
  return [...randomSelcall(random).slice(0, -1), lead, ...fields, fields.reduce((a, b) => a ^ b), 117];
}

/** A Codan page of 64 characters, from 7177 to 1234, whose check digits are those of a real radio. */
export function longestPage(random: Random): number[] {
  const text = Array.from({ length: 64 }, () => random.integer(5, 99));
  return [123, 12, 34, 100, 71, 77, 102, 100, ...text, 117, 65, 23, 117];
}

/** A DSC call of ITU-R M.493, from its symbols: the format specifier (once) to the end of sequence. */
export function dscAudio(symbols: readonly number[], options: SelcallOptions = {}): Float32Array {
  const end = symbols[symbols.length - 1];
  const message = [symbols[0], ...symbols, symbols.reduce((check, value) => check ^ value)];
  const dx = [125, 125, 125, 125, 125, 125, ...message, end, end];
  const slots = interleaved(dx, [111, 110, 109, 108, 107, 106, 105, 104, ...message]);
  const bits = [...dotBits(options.dotsSeconds ?? 2), ...slots.flatMap(bitsOf)];
  return fskAudio(bits, { zeroHz: 1785, oneHz: 1615, ...options });
}
