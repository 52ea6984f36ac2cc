/** A station of the fleet, as lines and as an event. */
import { hex, rounded } from "../../lib/format.js";
import { checksumOf } from "../../lib/gps/nmea.js";
import { rangeAndBearing } from "../../lib/gps/range.js";
import { nmeaFields, type Position } from "../../lib/position.js";
import { type BoxEvent, eventTime } from "../events.js";
import type { Member } from "./fleet.js";

/** A station has missed its reports. The position is its last. */
export interface OverdueEvent extends BoxEvent {
  readonly mode: "hf";
  readonly kind: "overdue";
  readonly from: string;
  readonly name?: string;
  /** Since it was last heard, if it ever was. */
  readonly minutes?: number;
  readonly lat?: number;
  readonly lon?: number;
}

function degrees(position: Position | undefined): string {
  return position ? `${position.lat.toFixed(5)}, ${position.lon.toFixed(5)}` : "-, -";
}

export function fleetLine(member: Member, name: string | undefined, here: Position | undefined): string {
  const { address, position, heard } = member;
  const way = here && position && rangeAndBearing(here, position);
  return [
    `FLEET: ${address}`,
    name ?? "-",
    degrees(position),
    member.positionAgeSeconds === undefined ? "-" : `${member.positionAgeSeconds} s`,
    way ? `${way.rangeKm.toFixed(1)} km, ${Math.round(way.bearingDegrees) % 360} deg` : "-, -",
    member.channel ?? "-",
    heard ? `${heard.snrDb} dB, heard ${heard.ageSeconds} s` : "-, -",
    member.overdue ? "OVERDUE" : "ok",
  ].join(", ");
}

export function overdueEvent(member: Member, name: string | undefined, nowMs: number): OverdueEvent {
  const { address, heard, position } = member;
  return {
    t: eventTime(nowMs),
    mode: "hf",
    kind: "overdue",
    from: address,
    name,
    minutes: heard && Math.round(heard.ageSeconds / 60),
    lat: position && rounded(position.lat, 6),
    lon: position && rounded(position.lon, 6),
  };
}

export function overdueLine({ from, name, minutes }: OverdueEvent, position: Position | undefined): string {
  const silence = minutes === undefined ? "never heard" : `last heard ${minutes} min ago`;
  return `OVERDUE: ${from}, ${name ?? "-"}, ${degrees(position)}, ${silence}`;
}

/** NMEA 0183's WPL sentence. */
export function waypointSentence(position: Position, name: string): string {
  const body = `GPWPL,${nmeaFields(position, 4).join(",")},${name}`;
  return `$${body}*${hex(checksumOf(body), 2)}`;
}
