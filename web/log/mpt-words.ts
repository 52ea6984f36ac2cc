/** MPT codeword events, put into words and bit fields by the firmware's own tables. */

import type { BoxEvent } from "../../firmware/events.js";
import { describe, describeContent } from "../../firmware/mpt/monitor/describe.js";
import { describeSystem, WHOLE_ADDRESS_BITS } from "../../firmware/mpt/monitor/describe-site.js";
import { Directory } from "../../firmware/mpt/monitor/directory.js";
import { MPT_DIRECTION, MPT_FLEETS, MPT_PLAN } from "../../firmware/mpt/settings.js";
import type { RadioAddress } from "../../lib/identity/dialled-number.js";
import type { BitField } from "../../lib/identity/field.js";
import type { Content } from "../../lib/mpt/appended.js";
import { codewordFromHex } from "../../lib/mpt/check-bits.js";
import { decodeAddress, type Message } from "../../lib/mpt/codec.js";
import { DUMMYI } from "../../lib/mpt/idents.js";
import { bitsOf, compileLayouts, type Fields, fits } from "../../lib/mpt/layout.js";
import { ADDRESS_LAYOUTS, DATA_LAYOUTS, type Direction } from "../../lib/mpt/layouts.js";
import type { SettingTexts } from "../worker/messages.js";

export interface WordEvent extends BoxEvent {
  readonly hex: string;
  readonly fields: Fields;
}

const LAYOUTS = compileLayouts([...ADDRESS_LAYOUTS, ...DATA_LAYOUTS]);
const CHECK_FIRST_BIT = 49;
const CHECK_BITS = 16;

export function isWord(event: BoxEvent): event is WordEvent {
  const { mode, hex, fields } = event;
  const numbered = fields instanceof Object && Object.values(fields).every(Number.isInteger);
  return mode === "mpt" && numbered && typeof hex === "string" && /^[0-9A-F]{16}$/.test(hex);
}

/** The addresses in IDENT1 and IDENT2. Those that name nobody, or only a share of the radios, are left out. */
export function partiesOf({ fields }: WordEvent): RadioAddress[] {
  const { PFIX, PFIX2 = PFIX, IDENT1 = DUMMYI, IDENT2 = DUMMYI, M = WHOLE_ADDRESS_BITS } = fields;
  const parties = [
    { prefix: PFIX, ident: IDENT1 },
    { prefix: PFIX2, ident: IDENT2 },
  ];
  return parties.filter(({ prefix, ident }) => prefix !== undefined && ident !== DUMMYI && M >= WHOLE_ADDRESS_BITS);
}

/** Most names belong to one direction. For the rest, the monitor's setting is the best guide. */
function directionOf(event: WordEvent, settings: SettingTexts): Direction {
  const ways = MPT_DIRECTION.choices.filter(
    (way) => decodeAddress(codewordFromHex(event.hex), way).name === event.kind,
  );
  return ways.find((way) => way === settings[MPT_DIRECTION.name]) ?? ways[0] ?? "forward";
}

/** `settings` has only those that differ from their defaults. */
export function describeWord(event: WordEvent, settings: SettingTexts): string {
  const { kind, fields, hex } = event;
  try {
    if (kind === "CCSC") return `system ${describeSystem(fields.SYS)}`;
    const directory = new Directory(settings[MPT_PLAN.name] ?? "", settings[MPT_FLEETS.name] ?? "");
    const content = event.content ? describeContent(event.content as Content, directory) : undefined;
    if (kind === "DATA") return content ?? hex;
    const message = { name: kind, fields } as Message;
    const text = describe(message, codewordFromHex(hex), directionOf(event, settings), directory);
    return content ? `${text}; ${content}` : text;
  } catch {
    // A word from firmware that is newer than the page.
    return hex;
  }
}

/** All 64 bits in sending order. Fixed bits have no name. Empty if no layout gives the event's fields. */
export function bitFieldsOf({ hex, kind, fields }: WordEvent): BitField[] {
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
