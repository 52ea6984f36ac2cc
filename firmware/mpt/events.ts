/** The MPT mode's events, and how each is put to a person. */
import type { RadioAddress } from "../../lib/identity/dialled-number.js";
import type { Content } from "../../lib/mpt/appended.js";
import type { SyncFamily } from "../../lib/mpt/ccsc.js";
import { codewordFromHex } from "../../lib/mpt/check-bits.js";
import { decodeAddress, type Message } from "../../lib/mpt/codec.js";
import { DUMMYI, showAddress } from "../../lib/mpt/idents.js";
import type { Fields } from "../../lib/mpt/layout.js";
import type { ChannelUse, Outcome } from "../../lib/mpt/site/types.js";
import { type BoxEvent, eventTime, type Summary, summary } from "../events.js";
import type { SettingsReader } from "../settings/setting.js";
import { describe, describeContent } from "./monitor/describe.js";
import { describeSystem, WHOLE_ADDRESS_BITS } from "./monitor/describe-site.js";
import { Directory } from "./monitor/directory.js";
import type { QualityReport } from "./monitor/quality.js";
import { MPT_DIRECTION, MPT_FLEETS, MPT_PLAN } from "./settings.js";
import type { Verdict } from "./test/step.js";

interface Event<Kind extends string> extends BoxEvent {
  readonly mode: "mpt";
  readonly kind: Kind;
}

/** A codeword. Its kind is the standard's name for it, in capitals. */
export interface MptWordEvent extends Event<Message["name"] | "CCSC" | "DATA"> {
  readonly hex: string;
  /** Bits. */
  readonly corrected: number;
  readonly fields: Fields;
  /** On the last word of a message, what its data says. */
  readonly content?: Content;
  readonly channel: ChannelUse;
  readonly sync: SyncFamily;
  /** Decibels in 3000 Hz. */
  readonly snr: number;
}

/** Each kind of news, with its fields. A system code is in hex, and a radio is `PREFIX/IDENT`. */
export type MptNews =
  | { readonly kind: "other-sync"; readonly sync: SyncFamily }
  | { readonly kind: "site-lost"; readonly sys: string }
  | ({ readonly kind: "quality" } & QualityReport)
  | {
      readonly kind: "site";
      readonly state: ChannelUse;
      readonly sys: string;
      readonly channel: number;
      readonly sync: SyncFamily;
      readonly retune?: boolean;
    }
  | { readonly kind: "site"; readonly state: "off"; readonly reason?: string }
  | { readonly kind: "warning"; readonly problem: "echo" | "forbidden-sys"; readonly detail: string }
  | ({ readonly kind: "procedure"; readonly radio?: string; readonly party?: string } & Omit<
      Outcome,
      "radio" | "party"
    >)
  | { readonly kind: "radio"; readonly radio: string; readonly registered: boolean; readonly serial?: string }
  | { readonly kind: "ringing"; readonly radio: string }
  | {
      readonly kind: "test-start";
      readonly steps: readonly { readonly step: string; readonly title: string; readonly manual: boolean }[];
    }
  | { readonly kind: "test-step"; readonly step: string; readonly state: "running" }
  | {
      readonly kind: "test-step";
      readonly step: string;
      readonly state: "prompt";
      readonly detail: string;
      /** How long the person has. */
      readonly seconds: number;
    }
  | ({ readonly kind: "test-step"; readonly step: string } & Verdict)
  | {
      readonly kind: "test-end";
      readonly result: "pass" | "fail" | "stopped";
      readonly radio?: string;
      readonly passed: number;
      readonly failed: number;
      readonly skipped: number;
    };

/** What the monitor, the test site and `mpt test` have to tell. */
export type MptNewsEvent = MptNews & Event<MptNews["kind"]> & { readonly hex?: undefined };

export type MptEvent = MptWordEvent | MptNewsEvent;

export function newsEvent(atMs: number, news: MptNews): MptNewsEvent {
  return { t: eventTime(atMs), mode: "mpt", ...news };
}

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
      typeof event.radio === "string" ? event.radio : undefined,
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
