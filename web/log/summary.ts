/** An event in a few words. Events may come down a wire from anything, so no field is trusted to have its type. */
import type { BoxEvent } from "../../firmware/events.js";
import { printable } from "../../lib/format.js";
import { showAddress } from "../../lib/mpt/idents.js";
import type { SettingTexts } from "../worker/messages.js";
import { describeWord, isWord, partiesOf } from "./mpt-words.js";

export interface Summary {
  readonly from: string;
  readonly to: string;
  readonly content: string;
  /** For the waterfall. It is empty for news that is no signal. */
  readonly tag: string;
}

/** Any value as text. Control characters are spelt out, and so are those that turn the writing round. */
export function shown(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (Array.isArray(value)) return value.map(shown).join(" ");
  if (typeof value !== "object") return String(value).replace(/\p{C}/gu, printable);
  return Object.entries(value)
    .map(([name, part]) => `${name} ${shown(part)}`)
    .join(", ");
}

export function positionOf({ lat, lon }: BoxEvent): { readonly lat: number; readonly lon: number } | undefined {
  return typeof lat === "number" && typeof lon === "number" ? { lat, lon } : undefined;
}

export function positionText(event: BoxEvent): string | undefined {
  const position = positionOf(event);
  if (!position) return undefined;
  const { lat, lon } = position;
  return `${Math.abs(lat).toFixed(4)}° ${lat < 0 ? "S" : "N"}, ${Math.abs(lon).toFixed(4)}° ${lon < 0 ? "W" : "E"}`;
}

export function rangeText({ rangeKm, bearing }: BoxEvent): string | undefined {
  return rangeKm === undefined ? undefined : `${shown(rangeKm)} km, bearing ${shown(bearing).padStart(3, "0")}°`;
}

function contentParts(event: BoxEvent): unknown[] {
  switch (event.mode) {
    case "hf":
      return [
        event.text ?? event.number ?? event.result,
        event.checkFailed && "check failed",
        positionText(event),
        rangeText(event),
        event.fault && `no position (${shown(event.fault)})`,
        event.serial && `serial ${shown(event.serial)}, version ${shown(event.version)}`,
        event.kind === "unknown" && event.symbols,
      ];
    case "mpt":
      return [event.procedure, event.sys && `system ${shown(event.sys)}`, event.sync, event.detail];
    case "tone":
      return [event.signal, event.tones && `${shown(event.set)} ${shown(event.tones)}`, event.ack && "acknowledgement"];
    default:
      return [event.keys ?? event.text ?? event.signals, event.outcome];
  }
}

function tagOf({ mode, kind, text }: BoxEvent, about: string): string {
  if (mode === "mpt") return "";
  if (kind === "text") return shown(text).trim();
  return `${mode === "tone" || mode === "dtmf" ? mode : shown(kind)} ${about}`;
}

export function summaryOf(event: BoxEvent, settings: SettingTexts): Summary {
  if (isWord(event)) {
    const parties = partiesOf(event).map(({ prefix, ident }) => showAddress(prefix, ident));
    // A lone address may be either party's.
    const [to, from] = parties.length === 2 ? parties : ["", ""];
    return { to, from, content: describeWord(event, settings), tag: `${shown(event.kind)} ${parties[0] ?? ""}`.trim() };
  }
  const to = shown(event.to ?? (event.mode === "sitor" ? event.number : event.radio));
  const from = shown(event.from);
  const content = contentParts(event).filter(Boolean).map(shown).join("; ");
  return { from, to, content, tag: tagOf(event, to ? `${from && `${from} → `}${to}` : content) };
}
