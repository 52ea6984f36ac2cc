/** Reads and writes the fields of a codeword by a row of layouts.ts. */
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import { type Codeword, withCheckBits } from "./check-bits.js";
import type { Direction } from "./layouts.js";

export type Fields = Readonly<Record<string, number>>;

export type Row = readonly [name: string, way: Direction | "both", layout: string];

type NameIn<Token> = Token extends `${infer Name}${":" | "="}${string}` ? Name : never;

/** The names of the fields that a layout's text holds. */
export type FieldNames<Text> = Text extends `${infer Token} ${infer Rest}`
  ? NameIn<Token> | FieldNames<Rest>
  : NameIn<Text>;

export interface Layout {
  readonly name: string;
  readonly way: Direction | "both";
  /** The fixed bits, which all lie in bits 1 to 32, and their values. */
  readonly mask: number;
  readonly match: number;
  /** For each part of a field: its name, its first bit and its width. */
  readonly names: readonly string[];
  readonly firsts: readonly number[];
  readonly widths: readonly number[];
}

/** Up to this width, a field is handled in 32-bit arithmetic, which is much the faster on a chip with no FPU. */
const NARROW_BITS = 30;

export function compileLayouts(rows: readonly Row[]): readonly Layout[] {
  return frozen(rows.map(compile));
}

export type LayoutsByName = Readonly<Record<string, readonly Layout[] | undefined>>;

export function byName(layouts: readonly Layout[]): LayoutsByName {
  const named: Record<string, Layout[]> = Object.create(null);
  for (const layout of layouts) named[layout.name] = [...(named[layout.name] ?? []), layout];
  return frozen(named);
}

function compile([name, way, text]: Row): Layout {
  const names: string[] = [];
  const firsts: number[] = [];
  const widths: number[] = [];
  let mask = 0;
  let match = 0;
  let first = 1;
  for (const token of text.split(" ")) {
    const split = token.search(/[:=]/);
    const tail = token.slice(split + 1);
    const pattern = token[split] === ":" ? "x".repeat(Number(tail)) : tail;
    if (split > 0) {
      names.push(token.slice(0, split));
      firsts.push(first);
      widths.push(pattern.length);
    }
    for (const bit of pattern) {
      if (bit !== "x") mask |= 1 << (32 - first);
      if (bit === "1") match |= 1 << (32 - first);
      first++;
    }
  }
  if (first !== 49) throw new Error(`the layout of ${name} has ${first - 1} bits`);
  return { name, way, mask, match, names, firsts, widths };
}

/** The value of `width` bits (at most 48) from bit `first`, where bit 1 is the first sent. */
export function bitsOf(word: Codeword, first: number, width: number): number {
  if (width > NARROW_BITS) return bitsOf(word, first, width - 24) * 2 ** 24 + bitsOf(word, first + width - 24, 24);
  const skipped = first - 1;
  if (skipped >= 32) return (word.low << (skipped - 32)) >>> (32 - width);
  return ((word.high << skipped) | ((word.low >>> 1) >>> (31 - skipped))) >>> (32 - width);
}

export function fits(layout: Layout, word: Codeword): boolean {
  return (word.high & layout.mask) === layout.match;
}

export function readFields(layout: Layout, word: Codeword): Fields {
  const { names, firsts, widths } = layout;
  const fields: Record<string, number> = {};
  for (let i = 0; i < names.length; i++) {
    const width = widths[i];
    const part = bitsOf(word, firsts[i], width);
    const higher = fields[names[i]];
    fields[names[i]] = higher ? higher * 2 ** width + part : part;
  }
  return fields;
}

/**
 * Makes a word by the first of the layouts, which share a name, that can hold the fields. A field left out is 0, or has
 * the value that the layout fixes.
 */
export function writeFields(layouts: readonly Layout[], fields: Partial<Fields>): Codeword {
  let complaint: string | undefined;
  for (let i = 0; i < layouts.length; i++) {
    const written = write(layouts[i], fields);
    if (typeof written === "object") return written;
    complaint ??= written;
  }
  throw new InputError(complaint ?? `No ${layouts[0].name} has those values`);
}

/** Gives the word; or nothing, if a value contradicts the fixed bits; or else what is wrong with a field. */
function write(layout: Layout, fields: Partial<Fields>): Codeword | string | undefined {
  const { names, firsts, widths, mask, match } = layout;
  const halves = [match, 0];
  let complaint: string | undefined;
  for (const name in fields) {
    let rest = fields[name] ?? 0;
    let at = names.lastIndexOf(name);
    if (at < 0) complaint ??= `${layout.name} has no field ${name}; it has ${[...new Set(names)].join(" ")}`;
    // The parts of a split field are filled from the lowest.
    for (; at >= 0; at = at === 0 ? -1 : names.lastIndexOf(name, at - 1)) {
      const first = firsts[at];
      const width = widths[at];
      const range = width > NARROW_BITS ? 2 ** width : 1 << width;
      const part = rest < range ? rest : rest % range;
      if (!(part >= 0 && Number.isInteger(part))) break;
      const shift = 33 - first - width;
      if (shift >= 0 && ((part << shift) ^ match) & mask & ((range - 1) << shift)) return undefined;
      place(halves, first, width, part);
      rest = rest < range ? 0 : (rest - part) / range;
      if (rest === 0) break;
    }
    if (rest !== 0) complaint ??= `${name} must be a whole number from 0 to ${2 ** widthOf(layout, name) - 1}`;
  }
  return complaint ?? withCheckBits(halves[0], halves[1]);
}

function widthOf({ names, widths }: Layout, field: string): number {
  return names.reduce((sum, name, at) => (name === field ? sum + widths[at] : sum), 0);
}

function place(halves: number[], first: number, width: number, value: number): void {
  if (width > NARROW_BITS) {
    place(halves, first, width - 24, Math.floor(value / 2 ** 24));
    place(halves, first + width - 24, 24, value % 2 ** 24);
    return;
  }
  const last = first + width - 1;
  if (last <= 32) {
    halves[0] |= value << (32 - last);
  } else {
    halves[0] |= value >>> (last - 32);
    halves[1] |= value << (64 - last);
  }
}
