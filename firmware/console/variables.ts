/** What CICS puts in place of `$GPS`, `$DATE`, `$TIME`, `$TZ` and `$VER` inside double quotes. */
import { nmeaFields } from "../../lib/position.js";
import type { Gps } from "../gps.js";

/** The version of CICS that the box answers to. Programs take it as the sign of a Codan radio. */
export const CICS_VERSION = "V3.37";

function positionText(gps: Gps, time: string): string {
  const fix = gps.fix();
  if (!fix.position) return "NO VALID GPS POSITION";
  const [lat, north, lon, east] = nmeaFields(fix.position, 2);
  const altitudeM = fix.altitudeM ?? 0;
  return `${lat}${north} ${lon}${east} ${altitudeM < 0 ? "" : "+"}${altitudeM.toFixed(1)}M ${time.replaceAll(":", "")} (A)`;
}

export function variable(name: string, gps: Gps, nowMs: number): string | undefined {
  // "Thu, 05 Feb 2004 02:18:16 GMT"
  const [weekday, day, month, year, time] = gps.dateAt(nowMs).toUTCString().toUpperCase().split(/,? /);
  switch (name) {
    case "GPS":
      return positionText(gps, time);
    case "DATE":
      return `${weekday} ${month} ${day} ${year}`;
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
