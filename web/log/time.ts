import { rounded } from "../../lib/format.js";
import type { Heard } from "./call-log.js";

/** `1:05.2` */
export function minutesAndSeconds(seconds: number, places: number): string {
  const total = rounded(Math.max(0, seconds), places);
  return `${Math.floor(total / 60)}:${(total % 60).toFixed(places).padStart(places > 0 ? places + 3 : 2, "0")}`;
}

/** The time of day in UTC, or how far into its recording. */
export function whenText({ event, date }: Heard): string {
  return date ? utcText(date).slice(11) : minutesAndSeconds(event.t, 1);
}

/** `2031-04-05T06:07:08Z` */
export function utcText(date: Date): string {
  return `${date.toISOString().slice(0, 19)}Z`;
}
