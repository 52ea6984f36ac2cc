/** The log as CSV (RFC 4180) and its positions as GPX 1.1. Text from the air stays text in both. */
import type { Entry } from "./call-log.js";
import { positionOf, shown } from "./summary.js";
import { utcText } from "./time.js";

/** The box's own GPS time where it has one, and otherwise the computer's. */
function timeOf({ event, date }: Entry): string | undefined {
  const stated = new Date(typeof event.utc === "string" && date ? event.utc : Number.NaN);
  return date && utcText(Number.isNaN(stated.getTime()) ? date : stated);
}

const COLUMNS: Readonly<Record<string, (entry: Entry) => unknown>> = {
  utc: timeOf,
  source: ({ trace }) => trace.fileName ?? "live",
  seconds: ({ event }) => event.t,
  mode: ({ event }) => event.mode,
  kind: ({ event }) => event.kind,
  from: ({ summary }) => summary.from,
  to: ({ summary }) => summary.to,
  content: ({ event, summary }) => (positionOf(event) ? event.text : summary.content),
  lat: ({ event }) => event.lat,
  lon: ({ event }) => event.lon,
  range_km: ({ event }) => event.rangeKm,
  bearing: ({ event }) => event.bearing,
  snr_db: ({ event }) => event.snr,
  offset_hz: ({ event }) => event.offset,
  count: ({ count }) => count,
  raw: ({ event }) => event.hex ?? event.symbols ?? event.tones,
};

/**
 * A spreadsheet runs a cell that starts with one of = + - @, quoted or not, so an apostrophe goes in front. One that is
 * set to cut at semicolons would start a cell after each, so the same goes there.
 */
function cell(value: unknown): string {
  if (typeof value === "number") return String(value);
  const text = shown(value).replace(/(^|;)(?=[ "]*[=+\-@])/g, "$1'");
  return /[",;]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvOf(entries: readonly Entry[]): string {
  const rows = entries.map((entry) => Object.values(COLUMNS).map((column) => cell(column(entry))));
  return [Object.keys(COLUMNS), ...rows].map((row) => `${row.join(",")}\r\n`).join("");
}

function xmlElement(name: string, text: string | undefined): string {
  if (!text) return "";
  return `<${name}>${shown(text).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`)}</${name}>`;
}

function waypoint(entry: Entry): string[] {
  const { event, summary, trace } = entry;
  const position = positionOf(event);
  if (!position) return [];
  // GPX's longitudes stop short of 180.
  const lon = position.lon === 180 ? -180 : position.lon;
  const children = [
    xmlElement("time", timeOf(entry)),
    xmlElement("name", summary.from),
    xmlElement("desc", `${event.kind} from ${summary.from} to ${summary.to}`),
    xmlElement("src", trace.fileName),
    xmlElement("type", event.kind),
  ];
  return [`  <wpt lat="${position.lat.toFixed(6)}" lon="${lon.toFixed(6)}">${children.join("")}</wpt>`];
}

export function gpxOf(entries: readonly Entry[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<gpx version="1.1" creator="selbox" xmlns="http://www.topografix.com/GPX/1/1">',
    ...entries.flatMap(waypoint),
    "</gpx>\n",
  ].join("\n");
}
