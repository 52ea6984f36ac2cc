/** Reads the box's answers about its radio, channels, contacts and fleet, and writes the commands that store them. */
import type { Contact } from "../../firmware/network/contacts.js";
import type { Position } from "../../lib/position.js";

export interface ChannelRow {
  readonly name: string;
  readonly khz: string;
  /** As `channel add` takes them: the sideband, and any of `data`, `rxonly` and `noscan`. */
  readonly options: readonly string[];
}

export interface RadioState {
  /** `OK`, or the fault. */
  readonly health: string;
  readonly khz?: string;
  readonly sideband?: string;
  readonly channel?: string;
  readonly scan: string;
}

export interface FleetRow {
  readonly address: string;
  readonly fix?: Position & { readonly atMs?: number };
  readonly overdue: boolean;
}

/** The answer to `radio`. A notice of a fault starts with the fault, in capitals. */
export const RADIO_LINE = /^RADIO: (none$|[a-z\d]+, )/;

/** The fields of each line under that heading. */
function rowsIn(lines: readonly string[], heading: string, leastFields: number): string[][] {
  return lines
    .filter((line) => line.startsWith(`${heading}: `))
    .map((line) => line.slice(heading.length + 2).split(", "))
    .filter((fields) => fields.length >= leastFields);
}

export function channelsIn(lines: readonly string[]): ChannelRow[] {
  return rowsIn(lines, "CHANNEL", 3).map(([name, khz, ...options]) => ({
    name,
    khz,
    options: options.map((option) => option.toLowerCase()),
  }));
}

export function contactsIn(lines: readonly string[]): Contact[] {
  return rowsIn(lines, "CONTACT", 2).map(([name, address]) => ({ name, address }));
}

export function radioIn(lines: readonly string[]): RadioState | undefined {
  const answers = lines.filter((line) => RADIO_LINE.test(line));
  const [fields] = rowsIn(answers, "RADIO", 6);
  if (!fields) return undefined;
  const [khz, sideband, channel] = fields.slice(2).map((field) => (field === "-" ? undefined : field));
  return { health: fields[1], khz, sideband, channel, scan: fields[5] };
}

export function fleetIn(lines: readonly string[], nowMs: number): FleetRow[] {
  return rowsIn(lines, "FLEET", 11).map((fields) => {
    const [lat, lon, ageSeconds] = fields.slice(2, 5).map(Number.parseFloat);
    const atMs = Number.isNaN(ageSeconds) ? undefined : nowMs - ageSeconds * 1000;
    const fix = Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon, atMs } : undefined;
    return { address: fields[0], fix, overdue: fields[10] === "OVERDUE" };
  });
}

export function channelCommand({ name, khz, options }: ChannelRow): string[] {
  return ["channel", "add", name, khz, ...options];
}

export function contactCommand({ name, address }: Contact): string[] {
  return ["contact", "add", name, address];
}
