/** The MPT mode's events, and how each is put to a person. */
import type { RadioAddress } from "../../lib/identity/dialled-number.js";
import type { Content } from "../../lib/mpt/appended.js";
import { codewordFromHex } from "../../lib/mpt/check-bits.js";
import { decodeAddress, type Message } from "../../lib/mpt/codec.js";
import { DUMMYI, showAddress } from "../../lib/mpt/idents.js";
import type { Fields } from "../../lib/mpt/layout.js";
import { type BoxEvent, type Summary, summary } from "../events.js";
import type { SettingsReader } from "../settings/setting.js";
import { describe, describeContent } from "./monitor/describe.js";
import { describeSystem, WHOLE_ADDRESS_BITS } from "./monitor/describe-site.js";
import { Directory } from "./monitor/directory.js";
import { MPT_DIRECTION, MPT_FLEETS, MPT_PLAN } from "./settings.js";

/** A codeword. Its kind is the standard's name for it, in capitals. */
export interface MptWordEvent extends BoxEvent {
  readonly mode: "mpt";
  readonly kind: Message["name"] | "CCSC" | "DATA";
  readonly hex: string;
  readonly corrected: number;
  readonly fields: Fields;
  readonly content?: Content;
  readonly snr: number;
}

/** What the monitor, the test site and `mpt test` have to tell. */
export interface MptNewsEvent extends BoxEvent {
  readonly mode: "mpt";
  readonly kind:
    | "other-sync"
    | "site-lost"
    | "quality"
    | "site"
    | "warning"
    | "procedure"
    | "radio"
    | "ringing"
    | "test-start"
    | "test-step"
    | "test-end";
  readonly hex?: undefined;
  readonly radio?: string;
  readonly procedure?: string;
  readonly sys?: string;
  readonly sync?: string;
  readonly detail?: string;
}

export type MptEvent = MptWordEvent | MptNewsEvent;

/** The addresses in IDENT1 and IDENT2. Those that name nobody, or only a share of the radios, are left out. */
export function partiesOf({ fields }: MptWordEvent): RadioAddress[] {
  const { PFIX, PFIX2 = PFIX, IDENT1 = DUMMYI, IDENT2 = DUMMYI, M = WHOLE_ADDRESS_BITS } = fields;
  const parties = [
    { prefix: PFIX, ident: IDENT1 },
    { prefix: PFIX2, ident: IDENT2 },
  ];
  return parties.filter(({ prefix, ident }) => prefix !== undefined && ident !== DUMMYI && M >= WHOLE_ADDRESS_BITS);
}

function describeWord({ kind, fields, hex, content }: MptWordEvent, settings: SettingsReader): string {
  if (kind === "CCSC") return `system ${describeSystem(fields.SYS)}`;
  const directory = new Directory(settings.get(MPT_PLAN), settings.get(MPT_FLEETS));
  const appended = content && describeContent(content, directory);
  if (kind === "DATA") return appended ?? hex;
  const word = codewordFromHex(hex);
  // Most names belong to one direction. For the rest, the monitor's setting is the best guide.
  const ways = MPT_DIRECTION.choices.filter((way) => decodeAddress(word, way).name === kind);
  const direction = ways.find((way) => way === settings.get(MPT_DIRECTION)) ?? ways[0] ?? "forward";
  const text = describe({ name: kind, fields } as Message, word, direction, directory);
  return appended ? `${text}; ${appended}` : text;
}

export function summariseMpt(event: MptEvent, settings: SettingsReader): Summary {
  if (event.hex === undefined) {
    return summary(
      undefined,
      event.radio,
      event.procedure,
      event.sys && `system ${event.sys}`,
      event.sync,
      event.detail,
    );
  }
  const parties = partiesOf(event).map(({ prefix, ident }) => showAddress(prefix, ident));
  // A lone address may be either party's.
  const [to, from] = parties.length === 2 ? parties : [];
  return summary(from, to, describeWord(event, settings));
}
