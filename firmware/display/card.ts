/** A received call, cut down to what the display says of it. It comes from an event or from the log. */
import { COLUMNS, spread, wrapped } from "../../lib/display/rows.js";
import { digits } from "../../lib/format.js";
import { frozen } from "../../lib/frozen.js";
import { rangeAndBearing } from "../../lib/gps/range.js";
import { type Position, positionOf } from "../../lib/position.js";
import type { LogEntry } from "../call-log.js";
import type { BoxEvent } from "../events.js";
import { type LoggedCall, loggedCall } from "../hf/logged-call.js";
import { summarise } from "../modes.js";
import type { Host } from "./screen.js";

export interface Card {
  readonly title: string;
  /** Empty if it is not known. */
  readonly time: string;
  readonly mode?: string;
  /** The station that it is from, or about. */
  readonly from?: string;
  readonly position?: Position;
  readonly paragraphs: readonly string[];
}

/** What events and logged calls have in common. */
type Fields = Partial<Omit<LoggedCall, "mode" | "kind">> & { readonly kind: string; readonly lost?: number };

/** Each leaves room for a date and a time. */
const TITLES: Readonly<Record<string, string>> = frozen({
  "page-ack": "PAGE ACK",
  gps: "POSITION",
  "gps-request": "POS ASKED",
  "status-request": "QUESTION",
  acknowledgement: "ACK",
});
const POINTS: readonly string[] = frozen(["N", "NE", "E", "SE", "S", "SW", "W", "NW"]);
const BODY_ROWS = 4;

function hfCard(call: Fields, time: string): Card {
  const { kind, from, to, channel } = call;
  const position = positionOf(call.lat, call.lon);
  const placed = kind === "gps" || kind === "emergency" || kind === "overdue";
  const paragraphs = [
    (call.checkFailed || call.lost) && "MAY HAVE ERRORS:",
    call.text,
    call.number && `Dial ${call.number}`,
    placed && (position ? call.lastKnown && "Last known position" : "No position"),
    kind === "selcall" && `To ${to}`,
    kind !== "page" && channel && `Channel ${channel}`,
  ].filter((paragraph) => typeof paragraph === "string");
  return { title: TITLES[kind] ?? kind.toUpperCase(), time, mode: "hf", from, position, paragraphs };
}

/** `HH:MM` in UTC, or empty. */
export function clockOf(box: Host): string {
  return box.utc.timeOfDayAt(box.nowMs())?.slice(0, 5) ?? "";
}

export function cardOfEvent(box: Host, event: BoxEvent): Card {
  const { mode, kind } = event;
  if (mode === "hf" && kind !== "status") return hfCard(event as Fields, clockOf(box));
  const { from, to, content } = summarise(event, box.settings) ?? { from: "", to: "", content: "" };
  const volts = typeof event.supplyVolts === "number" ? `Supply ${event.supplyVolts.toFixed(1)} V` : "";
  const name = event.ack ? "answered" : kind.replace("-", " ");
  return {
    title: (mode === "hf" ? name : `${mode} ${name}`).toUpperCase(),
    time: clockOf(box),
    mode,
    from: from || undefined,
    paragraphs: [content, volts, to && mode !== "hf" ? `Number ${to}` : ""],
  };
}

export function cardOfEntry({ text, utc }: LogEntry): Card {
  const time = utc ? `${utc.slice(8, 10)}/${utc.slice(5, 7)} ${utc.slice(11, 16)}` : "";
  const call = loggedCall(text);
  return call ? hfCard(call, time) : { title: "CALL", time, paragraphs: [text] };
}

/** A station's name and address, as far as one row holds them. */
export function whoIs(box: Host, address: string): string {
  const name = box.network.nameOf(address);
  if (name === undefined) return address;
  return name.length + address.length < COLUMNS ? `${name} ${address}` : name;
}

export function showRange(rangeKm: number): string {
  return `${rangeKm.toFixed(rangeKm < 1 ? 2 : rangeKm < 100 ? 1 : 0)} km`;
}

/** Range and bearing are from where the box is now, so that a driver can follow them. */
function placeLines(box: Host, position: Position): string[] {
  const { lat, lon } = position;
  const north = `${Math.abs(lat).toFixed(4)}°${lat < 0 ? "S" : "N"}`;
  const place = spread(north, `${Math.abs(lon).toFixed(4)}°${lon < 0 ? "W" : "E"}`);
  const here = box.gps.here();
  if (!here) return [place, "No own fix for range"];
  const { rangeKm, bearingDegrees } = rangeAndBearing(here, position);
  const point = POINTS[Math.round(bearingDegrees / 45) % POINTS.length];
  return [spread(showRange(rangeKm), `${digits(Math.round(bearingDegrees) % 360, 3)}° ${point}`), place];
}

export function linesOf(box: Host, { position, paragraphs }: Card): string[] {
  const lines = position ? placeLines(box, position) : [];
  for (const paragraph of paragraphs) lines.push(...wrapped(paragraph, BODY_ROWS - lines.length));
  return lines;
}
