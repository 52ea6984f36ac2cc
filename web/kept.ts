/** Small things that the browser keeps between visits, in localStorage. It may be switched off, full or damaged. */
import { type Signal, signal } from "@preact/signals";
import type { Notices } from "./notices.js";

/** A value that is stored at each change. `read` makes a good one of whatever is found, which may be undefined. */
export function kept<Held>(key: string, read: (found: unknown) => Held, notices: Notices): Signal<Held> {
  let found: unknown;
  try {
    found = JSON.parse(localStorage.getItem(key) ?? "null") ?? undefined;
  } catch {
    // A store that is switched off is told of at the first change.
  }
  const initial = read(found);
  const held = signal(initial);
  let changed = false;
  held.subscribe((value) => {
    changed ||= value !== initial;
    if (!changed) return;
    try {
      localStorage.setItem(key, JSON.stringify(value));
      notices.stand("settings", undefined);
    } catch {
      notices.stand("settings", "The browser will not store the page's settings, so a reload will lose the changes.");
    }
  });
  return held;
}

/** The members of a stored object that are of that type. */
export function membersOf<Member>(found: unknown, type: "string" | "number"): Record<string, Member> {
  return Object.fromEntries(Object.entries(found ?? {}).filter(([, member]) => typeof member === type));
}
