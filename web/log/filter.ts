import type { BoxEvent } from "../../firmware/events.js";
import type { Contact } from "../../firmware/network/contacts.js";
import { type Entry, isOutgoing, kindOf, timeOf } from "./entry.js";
import { outcomeOf, shown } from "./summary.js";
import { utcText } from "./time.js";

/** By the event, which is replaced whenever an entry changes. */
const TEXTS = new WeakMap<BoxEvent, string>();

function textOf(entry: Entry): string {
  const { event, summary, source } = entry;
  const known = TEXTS.get(event);
  if (known !== undefined) return known;
  const atMs = timeOf(entry);
  const words = [
    atMs !== undefined && utcText(atMs).slice(0, 10),
    ...[event.mode, kindOf(entry), summary.from, summary.to, summary.content],
    ...[event.name, event.toName, event.channel, event.hex].map(shown),
    isOutgoing(entry) && `sent ${outcomeOf(entry)}`,
    source.kind === "recording" && source.fileName,
  ];
  const text = words.filter(Boolean).join(" ").toLowerCase();
  TEXTS.set(event, text);
  return text;
}

/** The entries that hold every word of the filter. A contact's name finds the calls from before it had one, too. */
export function filtered(entries: readonly Entry[], filter: string, contacts: readonly Contact[]): Entry[] {
  const tests = filter
    .toLowerCase()
    .split(" ")
    .filter(Boolean)
    .map((word) => {
      const addresses = contacts.filter(({ name }) => name.toLowerCase().includes(word)).map(({ address }) => address);
      return (entry: Entry): boolean =>
        textOf(entry).includes(word) || addresses.includes(entry.summary.from) || addresses.includes(entry.summary.to);
    });
  return entries.filter((entry) => tests.every((test) => test(entry)));
}
