/** The stations, from the log, the contacts and what the box itself knows. */
import type { Contact } from "../../firmware/network/contacts.js";
import { Fleet } from "../../firmware/network/fleet.js";
import type { Position } from "../../lib/position.js";
import { isAddress, reachOf } from "../../lib/selcall/address.js";
import type { FleetRow } from "../box/network-answers.js";
import { awaitsAcknowledgement, type Entry, isOutgoing, timeOf } from "../log/entry.js";
import { positionOf, shown } from "../log/summary.js";
import { isFix, tracksOf } from "./tracks.js";

/** The map draws this much of a track. GPX has all of it. */
const MOST_TRACK_POINTS = 500;
/** The box gives ages in whole seconds, and its answer takes a while. */
const SAME_FIX_MS = 10_000;
/** Two like gaps in a row show a station's interval. */
const FIXES_FOR_AN_INTERVAL = 3;

export interface Fix extends Position {
  /** When the station was there, if that is known. */
  readonly atMs?: number;
  /** Why it may not be where the station is now. */
  readonly doubt?: string;
}

export interface Station {
  readonly address: string;
  readonly name?: string;
  /** Oldest first. */
  readonly track: readonly Fix[];
  readonly heardAtMs?: number;
  readonly state: "emergency" | "overdue" | "ok";
}

export interface FleetSources {
  readonly entries: readonly Entry[];
  readonly contacts: readonly Contact[];
  readonly rows: readonly FleetRow[];
  /** When each forgotten station was forgotten. What it sends after that brings it back. */
  readonly forgotten: Readonly<Record<string, number | undefined>>;
  /** The setting `overdue.minutes`. */
  readonly overdueMinutes: number;
  readonly nowMs: number;
}

interface Seen {
  name?: string;
  heardAtMs?: number;
  emergency?: boolean;
  overdue?: boolean;
}

function fixOf(entry: Entry): Fix {
  const { event, source } = entry;
  const doubt = source.kind === "recording" ? "from a recording" : event.lastKnown ? "last known" : undefined;
  return { ...(positionOf(event) as Position), atMs: event.lastKnown ? undefined : timeOf(entry), doubt };
}

/** A recording may be of any age, so it counts only for a station that nothing else has placed. */
function trackOf(logged: readonly Entry[], row: FleetRow | undefined): Fix[] {
  const live = logged.filter(({ source }) => source.kind !== "recording");
  const track = (live.length > 0 || row?.fix ? live : logged).slice(-MOST_TRACK_POINTS).map(fixOf);
  const last = track.at(-1);
  if (row?.fix && (!last || (row.fix.atMs ?? 0) > (last.atMs ?? 0) + SAME_FIX_MS)) track.push(row.fix);
  return track;
}

/** The box forgets its fleet at a restart and the log does not, so the box's own rule is put to the log as well. */
function isSilent(
  address: string,
  logged: readonly Entry[],
  { overdueMinutes, nowMs }: FleetSources,
  last?: Fix,
): boolean {
  const reports = logged.filter(({ event, source }) => event.kind === "gps" && source.kind === "live");
  const times = reports.slice(-FIXES_FOR_AN_INTERVAL).map((entry) => timeOf(entry) ?? 0);
  if (times.length === 0) return false;
  const fleet = new Fleet();
  for (const atMs of times) fleet.reported(address, atMs - times[0], false);
  if (last?.atMs) fleet.heard(address, last.atMs - times[0], 0, undefined, { position: last });
  return fleet.checkSilence(0, nowMs - times[0], overdueMinutes * 60);
}

function seenIn(entries: readonly Entry[]): Map<string, Seen> {
  const stations = new Map<string, Seen>();
  for (const entry of entries) {
    const { event, summary, source } = entry;
    const seen = stations.get(summary.from) ?? {};
    stations.set(summary.from, seen);
    if (event.name) seen.name = shown(event.name);
    if (source.kind === "recording") continue;
    if (event.kind === "overdue") seen.overdue = true;
    else seen.heardAtMs = Math.max(seen.heardAtMs ?? 0, timeOf(entry) ?? 0) || undefined;
    if (isFix(entry)) seen.overdue = false;
    seen.emergency ||= awaitsAcknowledgement(entry);
  }
  return stations;
}

/** Those in trouble come first, and then the contacts by name. */
export function stationsOf(sources: FleetSources): Station[] {
  const { contacts, rows, forgotten } = sources;
  const heard = sources.entries.filter((entry) => {
    if (entry.event.mode !== "hf" || isOutgoing(entry)) return false;
    const sinceMs = forgotten[entry.summary.from];
    return sinceMs === undefined || Number.parseInt(entry.id, 10) > sinceMs * 1000;
  });
  const tracks = tracksOf(heard);
  const seen = seenIn(heard);
  const addresses = new Set([...seen.keys(), ...[...contacts, ...rows].map(({ address }) => address)]);
  const stations = [...addresses]
    .filter((address) => isAddress(address) && (seen.has(address) || reachOf(address) === "individual"))
    .map((address): Station => {
      const { name, heardAtMs, emergency, overdue } = seen.get(address) ?? {};
      const logged = tracks.get(address) ?? [];
      const row = rows.find((each) => each.address === address);
      const track = trackOf(logged, row);
      const last = track.at(-1);
      const placedSince = (last?.atMs ?? 0) > (row?.fix?.atMs ?? 0) + SAME_FIX_MS;
      const late = overdue || (row?.overdue && !placedSince) || isSilent(address, logged, sources, last);
      return {
        address,
        name: contacts.find((contact) => contact.address === address)?.name ?? name,
        track,
        heardAtMs,
        state: emergency ? "emergency" : late ? "overdue" : "ok",
      };
    });
  const rank = ({ state, name }: Station): number => 2 * ["emergency", "overdue", "ok"].indexOf(state) + (name ? 0 : 1);
  return stations.sort(
    (a, b) => rank(a) - rank(b) || (a.name ?? a.address).localeCompare(b.name ?? b.address, "en", { numeric: true }),
  );
}
