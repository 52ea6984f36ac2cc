/** An event in a few words. Events may come down a wire from anything, so no field is trusted to have its type. */
import { type BoxEvent, type Summary, summary } from "../../firmware/events.js";
import { summarise } from "../../firmware/modes.js";
import { partiesOf } from "../../firmware/mpt/events.js";
import type { SettingsReader } from "../../firmware/settings/setting.js";
import { digits, printable } from "../../lib/format.js";
import { rangeAndBearing } from "../../lib/gps/range.js";
import { showAddress } from "../../lib/mpt/idents.js";
import type { Position } from "../../lib/position.js";
import { type Entry, isOutgoing } from "./entry.js";
import { isWord } from "./mpt-words.js";

/** The states of a call sent that are still to change, in words. */
const OPEN_STATES: Readonly<Record<string, string | undefined>> = {
  waiting: "waiting for the channel",
  sending: "sending",
  listening: "awaiting the answer",
  pausing: "will try again",
};

/** Any value as text. Control characters are spelt out, and so are those that turn the writing round. */
export function shown(value: unknown): string {
  if (value === undefined || value === null) return "";
  if (Array.isArray(value)) return value.map(shown).join(" ");
  if (typeof value !== "object") return String(value).replace(/\p{C}/gu, printable);
  return Object.entries(value)
    .map(([name, part]) => `${name} ${shown(part)}`)
    .join(", ");
}

export function positionOf({ lat, lon }: BoxEvent): Position | undefined {
  const good = typeof lat === "number" && typeof lon === "number" && Math.abs(lat) <= 90 && Math.abs(lon) <= 180;
  return good ? { lat, lon } : undefined;
}

/** As the box reckoned it when the call came. */
export function rangeText({ rangeKm, bearing }: BoxEvent): string | undefined {
  return rangeKm === undefined ? undefined : `${shown(rangeKm)} km, bearing ${shown(bearing).padStart(3, "0")}°`;
}

export function wayText(from: Position, to: Position): string {
  const { rangeKm, bearingDegrees } = rangeAndBearing(from, to);
  return `${rangeKm.toFixed(1)} km, bearing ${digits(Math.round(bearingDegrees) % 360, 3)}°`;
}

export function summaryOf(event: BoxEvent, settings: SettingsReader): Summary {
  let found: Summary | undefined;
  try {
    found = event.kind === "outgoing" ? undefined : summarise(event, settings);
  } catch {
    // From firmware that is newer than the page.
  }
  const { from, to, content } =
    found ?? summary(shown(event.from), shown(event.to), shown(event.text ?? event.number ?? event.hex));
  return { from: shown(from), to: shown(to), content: shown(content) };
}

/** Whether a call sent has yet to come to its outcome. */
export function isOpen({ kind, state }: BoxEvent): boolean {
  return kind === "outgoing" && Object.hasOwn(OPEN_STATES, shown(state));
}

/** What became of a call sent. Empty for a call heard. */
export function outcomeOf(entry: Entry): string {
  if (!isOutgoing(entry)) return "";
  const { event } = entry;
  const state = shown(event.state);
  const words = isOpen(event) ? OPEN_STATES[state] : state.replaceAll("-", " ");
  const tries = Number(shown(event.attempt)) > 1 ? `, try ${shown(event.attempt)} of ${shown(event.tries)}` : "";
  return `${words}${event.reason ? `: ${shown(event.reason).replaceAll("-", " ")}` : ""}${tries}`;
}

/** For the waterfall. It is empty for what is no signal heard. */
export function tagOf(entry: Entry): string {
  const { event, summary } = entry;
  const { mode, kind } = event;
  if (isWord(event)) {
    const [party] = partiesOf(event);
    return party ? `${shown(kind)} ${showAddress(party.prefix, party.ident)}` : shown(kind);
  }
  if (mode === "mpt" || isOutgoing(entry) || kind === "overdue") return "";
  if (kind === "text") return summary.content.trim();
  const about = summary.to ? `${summary.from && `${summary.from} → `}${summary.to}` : summary.content;
  return `${mode === "tone" || mode === "dtmf" ? mode : shown(kind)} ${about}`;
}
