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
  readonly firsts: Uint8Array;
  readonly widths: Uint8Array;
}

/** Up to this width, a field is handled in 32-bit arithmetic, which is much the faster on a chip with no FPU. */
const NARROW_BITS = 30;

export function compileLayouts(rows: readonly Row[]): readonly Layout[] {
  return frozen(rows.map(compile));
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
  return { name, way, mask, match, names, firsts: Uint8Array.from(firsts), widths: Uint8Array.from(widths) };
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
 * Makes a word by the first of the layouts of that name that can hold the fields. A field left out is 0, or has the
 * value that the layout fixes.
 */
export function writeFields(layouts: readonly Layout[], name: string, fields: Partial<Fields>): Codeword {
  let unknownField: string | undefined;
  let named = false;
  for (let i = 0; i < layouts.length; i++) {
    const layout = layouts[i];
    if (layout.name !== name) continue;
    named = true;
    const word = write(layout, fields);
    if (word === undefined) continue;
    const unknown = Object.keys(fields).find((field) => !layout.names.includes(field));
    if (unknown === undefined) return word;
    unknownField ??= noSuchField(layout, unknown);
  }
  throw new InputError(unknownField ?? (named ? `No ${name} has those values` : `There is no codeword named ${name}`));
}

function noSuchField(layout: Layout, field: string): string {
  const names = layout.names.filter((name, at) => layout.names.indexOf(name) === at);
  return `${layout.name} has no field ${field}; it has ${names.join(" ")}`;
}

/** Undefined if a value contradicts the layout's fixed bits. */
function write(layout: Layout, fields: Partial<Fields>): Codeword | undefined {
  const { names, firsts, widths } = layout;
  const halves = [0, 0];
  const given = [0, 0];
  const unplaced: Record<string, number> = {};
  let misfit: string | undefined;
  for (let i = names.length - 1; i >= 0; i--) {
    const name = names[i];
    const value = unplaced[name] ?? fields[name];
    if (value === undefined) continue;
    const range = widths[i] > NARROW_BITS ? 2 ** widths[i] : 1 << widths[i];
    if (!(value >= 0 && Number.isInteger(value)) || (value >= range && names.indexOf(name) === i)) {
      misfit = name;
      continue;
    }
    unplaced[name] = value < range ? 0 : Math.floor(value / range);
    place(halves, firsts[i], widths[i], value < range ? value : value % range);
    place(given, firsts[i], widths[i], range - 1);
  }
  if ((halves[0] ^ layout.match) & given[0] & layout.mask) return undefined;
  if (misfit !== undefined) {
    const bits = names.reduce((sum, name, at) => (name === misfit ? sum + widths[at] : sum), 0);
    throw new InputError(`${misfit} must be a whole number from 0 to ${2 ** bits - 1}`);
  }
  return withCheckBits(halves[0] | layout.match, halves[1]);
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
