/**
 * The last calls received. Each is one sealed line under a key of its own in a ring, so a write is small, power loss can
 * spoil only that entry, and the log takes no RAM once it is written. The line is `2 NUMBER UTC TEXT`, or format 1's
 * `1 NUMBER TEXT` where the time is not known.
 */
import type { StorePort } from "../hal/ports.js";
import { printable } from "../lib/format.js";
import { isWhole, READ_FAILED, seal, textOf, tryRead } from "./store/seal.js";
import { showUtc } from "./utc.js";

const ENTRIES = 20;
const ALL_SLOTS = 2 ** ENTRIES - 1;
const ENTRY_LENGTH = 160;
/** Spares the flash when calls flood in. */
const WRITE_EVERY_MS = 5000;

export interface LogEntry {
  /** It counts on through restarts. */
  readonly number: number;
  readonly text: string;
  readonly utc?: string;
}

function keyOf(number: number): string {
  return `log.${number % ENTRIES}`;
}

function slotBit(number: number): number {
  return 1 << (number % ENTRIES);
}

export class CallLog {
  readonly #store: StorePort;
  #unsaved: LogEntry[] = [];
  #nextNumber = 0;
  /** One more than the highest number known to be in the flash. */
  #storedEnd = 0;
  /** A bit for each slot that could not be read. It may hold the newest entry, and so is never written. */
  #unreadSlots = ALL_SLOTS;
  #writeAtMs = 0;

  constructor(store: StorePort) {
    this.#store = store;
    this.#readUnread();
  }

  get hasUnsaved(): boolean {
    return this.#unsaved.length > 0;
  }

  /** Returns the entry's number. It takes the place of the entry `replaced`, if the log still holds that. */
  add(text: string, date?: Date, replaced?: number): number {
    const line = printable(text);
    const kept = line.length > ENTRY_LENGTH ? `${line.slice(0, ENTRY_LENGTH - 3)}...` : line;
    const number = replaced !== undefined && replaced >= this.#nextNumber - ENTRIES ? replaced : this.#nextNumber++;
    const oldest = this.#nextNumber - ENTRIES;
    this.#unsaved = this.#unsaved.filter((entry) => entry.number !== number && entry.number >= oldest);
    this.#unsaved.push({ number, text: kept, utc: date && showUtc(date) });
    return number;
  }

  /** The number of the last entry, or -1. */
  get newest(): number {
    return this.#nextNumber - 1;
  }

  at(number: number): LogEntry | undefined {
    const entry = this.#unsaved.find((unsaved) => unsaved.number === number) ?? this.#read(number);
    return entry !== READ_FAILED && entry?.number === number ? entry : undefined;
  }

  /** Oldest first. */
  *stored(): Generator<LogEntry> {
    this.#readUnread();
    const end = this.#nextNumber;
    for (let number = Math.max(0, end - ENTRIES); number < end; number++) {
      const entry = this.at(number);
      if (entry) yield entry;
    }
  }

  /** Their report lines. */
  *entries(): Generator<string> {
    for (const { text } of this.stored()) yield text;
  }

  /** A flash write stalls the chip, so the box calls this only while the air is quiet. */
  saveOne(nowMs: number): void {
    if (nowMs < this.#writeAtMs) return;
    this.#writeAtMs = nowMs + WRITE_EVERY_MS;
    this.#saveOldest();
  }

  saveAll(): void {
    while (this.hasUnsaved && this.#saveOldest());
  }

  #saveOldest(): boolean {
    this.#readUnread();
    if (this.#unreadSlots === ALL_SLOTS) return false;
    while (this.#unreadSlots & slotBit(this.#unsaved[0].number)) {
      this.#renumber(this.#unsaved[0].number + 1, Math.min(this.#unsaved[0].number, this.#storedEnd));
    }
    const { number, text, utc } = this.#unsaved[0];
    try {
      this.#store.write(keyOf(number), seal(utc ? `2 ${number} ${utc} ${text}` : `1 ${number} ${text}`));
    } catch {
      // The entry stays in RAM, where `log` still shows it.
      return false;
    }
    this.#storedEnd = Math.max(this.#storedEnd, number + 1);
    this.#unsaved.shift();
    return true;
  }

  /** What comes to light may be newer than was thought, and the entries that are not yet saved then move up behind it. */
  #readUnread(): void {
    const knownEnd = this.#storedEnd;
    for (let slot = 0; slot < ENTRIES && this.#unreadSlots !== 0; slot++) {
      const entry = this.#unreadSlots & slotBit(slot) ? this.#read(slot) : READ_FAILED;
      if (entry === READ_FAILED) continue;
      this.#unreadSlots &= ~slotBit(slot);
      this.#storedEnd = Math.max(this.#storedEnd, (entry?.number ?? -1) + 1);
    }
    if (this.#storedEnd > knownEnd) this.#renumber(this.#storedEnd, knownEnd);
  }

  /** Numbers the unsaved entries from `from` up anew, starting at `first`. */
  #renumber(first: number, from: number): void {
    let number = Math.max(first, this.#storedEnd);
    this.#unsaved = this.#unsaved.map((entry) => (entry.number < from ? entry : { ...entry, number: number++ }));
    this.#nextNumber = number;
  }

  #read(number: number): LogEntry | undefined | typeof READ_FAILED {
    const line = tryRead(this.#store, keyOf(number));
    if (line === undefined || line === READ_FAILED) return line;
    const match = isWhole(line) ? /^(?:1 (\d+)|2 (\d+) (\S+)) /.exec(textOf(line)) : null;
    if (!match) return undefined;
    return { number: Number(match[1] ?? match[2]), text: textOf(line).slice(match[0].length), utc: match[3] };
  }
}
