import { rounded } from "../../lib/format.js";
import { type Heard, timeOf } from "./entry.js";

const AGE_UNITS = [
  { name: "days", ms: 86_400_000, least: 2 },
  { name: "h", ms: 3_600_000, least: 2 },
  { name: "min", ms: 60_000, least: 1 },
];

/** `1:05.2` */
export function minutesAndSeconds(seconds: number, places: number): string {
  const total = rounded(Math.max(0, seconds), places);
  return `${Math.floor(total / 60)}:${(total % 60).toFixed(places).padStart(places > 0 ? places + 3 : 2, "0")}`;
}

/** The time in UTC, with the date unless that is today's; or how far into its recording. */
export function whenText(heard: Heard): string {
  if (heard.source.kind === "recording") return minutesAndSeconds(heard.event.t, 1);
  const atMs = timeOf(heard);
  if (atMs === undefined) return "time unknown";
  const [day, time] = utcText(atMs).split("T");
  return utcText(Date.now()).startsWith(day) ? time : `${day} ${time}`;
}

/** `2031-04-05T06:07:08Z` */
export function utcText(atMs: number): string {
  return `${new Date(atMs).toISOString().slice(0, 19)}Z`;
}

/** `5 min ago` */
export function ageText(ageMs: number): string {
  const unit = AGE_UNITS.find(({ ms, least }) => ageMs >= least * ms);
  return unit ? `${Math.floor(ageMs / unit.ms)} ${unit.name} ago` : "just now";
}
