/** The calls sent and heard, from the box on the bench and from recordings. It outlives the page. */
import { signal } from "@preact/signals";
import type { BoxEvent } from "../../firmware/events.js";
import { type MptWordEvent, partiesOf } from "../../firmware/mpt/events.js";
import type { SettingsReader } from "../../firmware/settings/setting.js";
import { isUserIdent } from "../../lib/mpt/idents.js";
import { Feed } from "../feed.js";
import { paced } from "../paced.js";
import { awaitsAcknowledgement, type Entry, type Heard, isEmergency } from "./entry.js";
import { LogSaver } from "./log-saver.js";
import type { LogStore } from "./log-store.js";
import { isWord } from "./mpt-words.js";
import { isOpen, summaryOf } from "./summary.js";

export const MOST_ENTRIES = 100_000;
/** A full log makes room for this many at once. */
export const ROOM_ENTRIES = 1000;
const MOST_RECENT_WORDS = 1000;
const REDRAW_MS = 150;
/** A control channel says the same few words over and over. One that comes again within this is only counted. */
const REPEAT_SECONDS = 30;
/** A word about particular radios is a new call, unless it comes again at once. */
const ADDRESSED_REPEAT_SECONDS = 3;
/** These tell of the box's state, and have their places in other views. */
const NOT_CALLS = /^(mpt (test-.*|site|radio|quality)|hf (alarm|repeating))$/;

/** What the bench leaves behind goes before any of the station's own traffic. */
function worthOf(entry: Entry): number {
  if (awaitsAcknowledgement(entry)) return 2;
  return entry.event.mode === "mpt" || entry.source.kind === "recording" ? 0 : 1;
}

export class CallLog {
  /** Every event, logged or not. */
  readonly heard = new Feed<Heard>();
  readonly cleared = new Feed();
  readonly selected = signal<Entry | undefined>(undefined);
  /** The user has chosen an entry. */
  readonly picked = new Feed<Entry>();
  /** How many entries Undo would bring back. */
  readonly clearedCount = signal(0);
  /** Whether old entries have had to make room. */
  readonly overflowed = signal(false);
  /** Settles once the stored entries are in. */
  readonly loaded: Promise<void>;
  readonly #saver: LogSaver;
  readonly #revision = signal(0);
  readonly #changed = paced(REDRAW_MS, () => this.#revision.value++);
  /** By their hex, the least recently heard first. */
  readonly #recentWords = new Map<string, { readonly entry: Entry; readonly seconds: number }>();
  readonly #visit = Math.random().toString(36).slice(2, 8);
  #entries: Entry[] = [];
  #bin: Entry[] = [];
  #stamp = 0;

  constructor(store: LogStore, onTrouble: (text: string | undefined) => void) {
    this.#saver = new LogSaver(store, onTrouble);
    this.loaded = this.#saver.load().then((stored) => this.#takeStored(stored));
  }

  /** Oldest first. A view that reads this is drawn again when the log changes. */
  get entries(): readonly Entry[] {
    void this.#revision.value;
    return this.#entries;
  }

  /** Gives the new entry, if the event made one. */
  add(heard: Heard, settings: SettingsReader): Entry | undefined {
    const { event, place } = heard;
    this.heard.emit(heard);
    if (NOT_CALLS.test(`${event.mode} ${event.kind}`)) return undefined;
    const word = isWord(event) ? event : undefined;
    const repeated = word && this.#takeRecent(word, heard);
    const entry = repeated ?? { ...heard, id: this.#nextId(), summary: summaryOf(event, settings), count: 0 };
    entry.count++;
    if (word && place) this.#recentWords.set(word.hex, { entry, seconds: place.seconds });
    this.#saver.put(entry, !word);
    if (!repeated && this.#entries.push(entry) > MOST_ENTRIES) this.#makeRoom();
    // A browser may hold back the timers of a tab that is out of sight.
    if (isEmergency(entry)) queueMicrotask(() => this.#revision.value++);
    else this.#changed();
    return repeated ? undefined : entry;
  }

  /** Changes some fields of an entry's event, as a call sent goes on. */
  amend(entry: Entry, fields: Partial<BoxEvent>): void {
    entry.event = { ...entry.event, ...fields };
    this.#saver.put(entry);
    this.#changed();
  }

  /** Acknowledges emergencies, or marks pages as read. */
  markSeen(entries: readonly Entry[]): void {
    for (const entry of entries) {
      entry.seenAtMs ??= Date.now();
      this.#saver.put(entry);
    }
    if (entries.length > 0) this.#revision.value++;
  }

  pick(entry: Entry): void {
    this.selected.value = entry;
    this.picked.emit(entry);
  }

  /** An emergency that nobody has acknowledged stays. What an earlier Clear took is now deleted. */
  clear(): void {
    this.deleteCleared();
    const gone = this.#entries.filter((entry) => !awaitsAcknowledgement(entry));
    this.#entries = this.#entries.filter(awaitsAcknowledgement);
    this.#mark(gone, true);
    this.#setBin(gone);
    this.#recentWords.clear();
    this.overflowed.value = false;
    this.selected.value = undefined;
    this.cleared.emit();
  }

  undoClear(): void {
    this.#mark(this.#bin, false);
    this.#entries = [...this.#bin, ...this.#entries].sort((a, b) => (a.id < b.id ? -1 : 1));
    this.#setBin([]);
  }

  deleteCleared(): void {
    for (const entry of this.#bin) this.#saver.remove(entry);
    this.#setBin([]);
  }

  #mark(entries: readonly Entry[], cleared: boolean): void {
    for (const entry of entries) {
      entry.cleared = cleared;
      this.#saver.put(entry);
    }
  }

  #setBin(entries: Entry[]): void {
    this.#bin = entries;
    this.clearedCount.value = entries.length;
    this.#revision.value++;
  }

  #takeStored(found: readonly Entry[]): void {
    const stored = found.filter(({ id }) => !id.endsWith(this.#visit));
    for (const entry of stored) if (isOpen(entry.event)) entry.event = { ...entry.event, state: "unknown" };
    // The order must hold even if the computer's clock has been put back.
    this.#stamp = Math.max(this.#stamp, Number.parseInt(stored.at(-1)?.id ?? "", 10) || 0);
    this.#entries = [...stored.filter(({ cleared }) => !cleared), ...this.#entries];
    this.#setBin([...stored.filter(({ cleared }) => cleared), ...this.#bin]);
  }

  /** The stamp counts microseconds, and has 16 digits until the year 2255. */
  #nextId(): string {
    this.#stamp = Math.max(this.#stamp + 1, Date.now() * 1000);
    return `${this.#stamp}-${this.#visit}`;
  }

  #makeRoom(): void {
    const byWorth = [0, 1, 2].flatMap((worth) => this.#entries.filter((entry) => worthOf(entry) === worth));
    const gone = new Set(byWorth.slice(0, ROOM_ENTRIES));
    for (const entry of gone) this.#saver.remove(entry);
    this.#entries = this.#entries.filter((entry) => !gone.has(entry));
    this.#recentWords.clear();
    this.overflowed.value = true;
  }

  #takeRecent(word: MptWordEvent, { place }: Heard): Entry | undefined {
    const { hex } = word;
    const within = partiesOf(word).some(({ ident }) => isUserIdent(ident)) ? ADDRESSED_REPEAT_SECONDS : REPEAT_SECONDS;
    const words = this.#recentWords;
    const recent = words.get(hex);
    words.delete(hex);
    if (words.size >= MOST_RECENT_WORDS) words.delete(words.keys().next().value as string);
    if (!recent || !place || recent.entry.place?.trace !== place.trace) return undefined;
    return place.seconds - recent.seconds <= within ? recent.entry : undefined;
  }
}
