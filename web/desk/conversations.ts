/** Pages, sorted by the station at the other end. */
import { type Entry, isOutgoing, kindOf } from "../log/entry.js";

export interface Conversation {
  readonly address: string;
  /** Oldest first. */
  readonly pages: Entry[];
  readonly unread: Entry[];
}

/** The one with the newest page comes first. */
export function conversationsOf(entries: readonly Entry[]): Conversation[] {
  const conversations = new Map<string, Conversation>();
  for (const entry of entries) {
    if (kindOf(entry) !== "page") continue;
    const sent = isOutgoing(entry);
    const address = sent ? entry.summary.to : entry.summary.from;
    const conversation = conversations.get(address) ?? { address, pages: [], unread: [] };
    conversation.pages.push(entry);
    if (!sent && entry.seenAtMs === undefined && entry.source.kind !== "recording") conversation.unread.push(entry);
    conversations.delete(address);
    conversations.set(address, conversation);
  }
  return [...conversations.values()].reverse();
}
