/** MPT codeword events, cut into bit fields by the firmware's own tables. */
import type { BoxEvent } from "../../firmware/events.js";
import type { MptWordEvent } from "../../firmware/mpt/events.js";
import type { BitField } from "../../lib/identity/field.js";
import { codewordFromHex } from "../../lib/mpt/check-bits.js";
import { bitsOf, compileLayouts, fits } from "../../lib/mpt/layout.js";
import { ADDRESS_LAYOUTS, DATA_LAYOUTS } from "../../lib/mpt/layouts.js";

const LAYOUTS = compileLayouts([...ADDRESS_LAYOUTS, ...DATA_LAYOUTS]);
const CHECK_FIRST_BIT = 49;
const CHECK_BITS = 16;

export function isWord(event: BoxEvent): event is MptWordEvent {
  const { mode, hex, fields } = event;
  const numbered = fields instanceof Object && Object.values(fields).every(Number.isInteger);
  return mode === "mpt" && numbered && typeof hex === "string" && /^[0-9A-F]{16}$/.test(hex);
}

/** All 64 bits in sending order. Fixed bits have no name. Empty if no layout gives the event's fields. */
export function bitFieldsOf({ hex, kind, fields }: MptWordEvent): BitField[] {
  const word = codewordFromHex(hex);
  const names = Object.keys(fields).join();
  const layout = LAYOUTS.find(
    (each) =>
      (each.name === kind || kind === "CCSC" || kind === "DATA") &&
      fits(each, word) &&
      [...new Set(each.names)].join() === names,
  );
  if (!layout) return [];
  const parts = layout.names.map((name, i) => ({ name, first: layout.firsts[i], bits: layout.widths[i] }));
  let next = 1;
  return [...parts, { name: "check", first: CHECK_FIRST_BIT, bits: CHECK_BITS }]
    .flatMap((part) => {
      const fixed = { name: "", first: next, bits: part.first - next };
      next = part.first + part.bits;
      return fixed.bits > 0 ? [fixed, part] : [part];
    })
    .map(({ name, first, bits }) => ({ name, bits, value: bitsOf(word, first, bits) }));
}
