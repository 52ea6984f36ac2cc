/** The log as CSV (RFC 4180) and its positions as GPX 1.1. Text from the air stays text in both. */
import { tracksOf } from "../desk/tracks.js";
import { type Entry, isOutgoing, kindOf, timeOf } from "./entry.js";
import { outcomeOf, positionOf, shown } from "./summary.js";
import { utcText } from "./time.js";

/** Gives the present name of an address, if it has one. */
export type Namer = (address: string) => string | undefined;

/** The box's own time where it has one, and otherwise the computer's. */
function utcOf(entry: Entry): string | undefined {
  const atMs = timeOf(entry);
  return atMs === undefined ? undefined : utcText(Date.parse(shown(entry.event.utc)) || atMs);
}

function sourceOf({ source }: Entry): string {
  return source.kind === "recording" ? source.fileName : source.kind;
}

/** The other station's name: as it is now, or else as it was at the time. */
export function nameOf(entry: Entry, namer: Namer): string {
  const { event, summary } = entry;
  const [address, then] = isOutgoing(entry) ? [summary.to, event.toName] : [summary.from, event.name];
  return (event.mode === "hf" && namer(address)) || shown(then);
}

const COLUMNS: Readonly<Record<string, (entry: Entry, namer: Namer) => unknown>> = {
  utc: utcOf,
  source: sourceOf,
  seconds: ({ event }) => event.t,
  mode: ({ event }) => event.mode,
  kind: kindOf,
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
  direction: (entry) => (isOutgoing(entry) ? "sent" : "received"),
  outcome: outcomeOf,
  name: nameOf,
  channel: ({ event }) => event.channel,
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

export function csvOf(entries: readonly Entry[], namer: Namer): string {
  const rows = entries.map((entry) => Object.values(COLUMNS).map((column) => cell(column(entry, namer))));
  return [Object.keys(COLUMNS), ...rows].map((row) => `${row.join(",")}\r\n`).join("");
}

function xmlElement(name: string, text: string | undefined): string {
  if (!text) return "";
  return `<${name}>${shown(text).replace(/[<>&"']/g, (character) => `&#${character.charCodeAt(0)};`)}</${name}>`;
}

function point(tag: "wpt" | "trkpt", entry: Entry, name?: string): string {
  const { event, summary, source } = entry;
  const { lat, lon } = positionOf(event) ?? { lat: 0, lon: 0 };
  const children = [
    xmlElement("time", utcOf(entry)),
    xmlElement("name", name),
    xmlElement("desc", tag === "wpt" ? `${event.kind} from ${summary.from} to ${summary.to}` : undefined),
    xmlElement("src", source.kind === "recording" ? source.fileName : undefined),
    xmlElement("type", event.kind),
  ];
  // GPX's longitudes stop short of 180.
  return `<${tag} lat="${lat.toFixed(6)}" lon="${(lon === 180 ? -180 : lon).toFixed(6)}">${children.join("")}</${tag}>`;
}

/** One track a station, and waypoints for its last position and its emergencies. */
export function gpxOf(entries: readonly Entry[], namer: Namer): string {
  const tracks = [...tracksOf(entries)].map(([address, fixes]) => {
    const name = nameOf(fixes[fixes.length - 1], namer);
    return { fixes, name: name ? `${name} (${address})` : address };
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<gpx version="1.1" creator="selbox" xmlns="http://www.topografix.com/GPX/1/1">',
    ...tracks.flatMap(({ fixes, name }) =>
      fixes
        .filter((fix) => fix === fixes.at(-1) || fix.event.kind === "emergency")
        .map((fix) => `  ${point("wpt", fix, name)}`),
    ),
    ...tracks.flatMap(({ fixes, name }) => [
      `  <trk>${xmlElement("name", name)}<trkseg>`,
      ...fixes.map((fix) => `    ${point("trkpt", fix)}`),
      "  </trkseg></trk>",
    ]),
    "</gpx>\n",
  ].join("\n");
}
