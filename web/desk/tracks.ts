import { type Entry, timeOf } from "../log/entry.js";
import { positionOf } from "../log/summary.js";

/** An overdue notice repeats the last position, and is no news of it. */
export function isFix({ event }: Entry): boolean {
  return event.kind !== "overdue" && positionOf(event) !== undefined;
}

/** A box's log may bring in calls that are older than those before them. One with no time keeps its place. */
function inOrderOfTime(fixes: Entry[]): Entry[] {
  if (fixes.every(({ source }) => source.kind !== "box-log")) return fixes;
  let atMs = 0;
  const timed = fixes.map((fix) => {
    atMs = timeOf(fix) ?? atMs;
    return { fix, atMs };
  });
  return timed.sort((a, b) => a.atMs - b.atMs).map(({ fix }) => fix);
}

/** The entries that hold a position, by their sender, oldest first. */
export function tracksOf(entries: readonly Entry[]): Map<string, Entry[]> {
  const tracks = new Map<string, Entry[]>();
  for (const entry of entries) {
    if (!isFix(entry)) continue;
    const track = tracks.get(entry.summary.from);
    if (track) track.push(entry);
    else tracks.set(entry.summary.from, [entry]);
  }
  for (const [address, fixes] of tracks) tracks.set(address, inOrderOfTime(fixes));
  return tracks;
}
