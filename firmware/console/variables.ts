/** What CICS puts in place of `$GPS`, `$DATE`, `$TIME`, `$TZ` and `$VER` inside double quotes. */

import { nmeaFields } from "../../lib/position.js";
import type { Gps } from "../gps.js";
import type { Utc } from "../utc.js";

/** The version of CICS that the box answers to. Programs take it as the sign of a Codan radio. */
export const CICS_VERSION = "V3.37";

function positionText(gps: Gps, time: string): string {
  const fix = gps.fix();
  if (!fix.position) return "NO VALID GPS POSITION";
  const [lat, north, lon, east] = nmeaFields(fix.position, 2);
  const altitudeM = fix.altitudeM ?? 0;
  return `${lat}${north} ${lon}${east} ${altitudeM < 0 ? "" : "+"}${altitudeM.toFixed(1)}M ${time.replaceAll(":", "")} (A)`;
}

function dateText(date: Date | undefined): string {
  if (!date) return "DATE NOT SET";
  // "Thu, 05 Feb 2004 02:18:16 GMT"
  const [weekday, day, month, year] = date.toUTCString().toUpperCase().replace(",", "").split(" ");
  return `${weekday} ${month} ${day} ${year}`;
}

export function variable(name: string, gps: Gps, utc: Utc, nowMs: number): string | undefined {
  const time = utc.timeOfDayAt(nowMs) ?? "--:--:--";
  switch (name) {
    case "GPS":
      return positionText(gps, time);
    case "DATE":
      return dateText(utc.dateAt(nowMs));
    case "TIME":
      return time;
    case "TZ":
      return "UTC";
    case "VER":
      return CICS_VERSION;
    default:
      return undefined;
  }
}
