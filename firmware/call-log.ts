/**
 * The last calls received. Each is one sealed line, `VERSION NUMBER TEXT`, under a key of its own in a ring, so a write
 * is small, power loss can spoil only that entry, and the log takes no RAM once it is written.
 */
import type { StorePort } from "../hal/ports.js";
import { printable } from "../lib/format.js";
import { isWhole, readKey, seal, textOf } from "./store/seal.js";

const FORMAT_VERSION = 1;
const ENTRIES = 20;
const ENTRY_LENGTH = 160;
/** Spares the flash when calls flood in. */
const WRITE_EVERY_MS = 5000;

interface Entry {
  readonly number: number;
  readonly text: string;
}

export class CallLog {
  readonly #store: StorePort;
  readonly #unsaved: Entry[] = [];
  #nextNumber = 0;
  #writeAtMs = 0;

  constructor(store: StorePort) {
    this.#store = store;
    for (let slot = 0; slot < ENTRIES; slot++) {
      this.#nextNumber = Math.max(this.#nextNumber, (this.#read(slot)?.number ?? -1) + 1);
    }
  }

  get hasUnsaved(): boolean {
    return this.#unsaved.length > 0;
  }

  add(text: string): void {
    const line = printable(text);
    const kept = line.length > ENTRY_LENGTH ? `${line.slice(0, ENTRY_LENGTH - 3)}...` : line;
    if (this.#unsaved.push({ number: this.#nextNumber++, text: kept }) > ENTRIES) this.#unsaved.shift();
  }

  /** Oldest first. */
  *entries(): Generator<string> {
    const end = this.#nextNumber;
    for (let number = Math.max(0, end - ENTRIES); number < end; number++) {
      const entry = this.#unsaved.find((unsaved) => unsaved.number === number) ?? this.#read(number % ENTRIES);
      if (entry?.number === number) yield entry.text;
    }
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
    const { number, text } = this.#unsaved[0];
    try {
      this.#store.write(`log.${number % ENTRIES}`, seal(`${FORMAT_VERSION} ${number} ${text}`));
    } catch {
      // The entry stays in RAM, where `log` still shows it.
      return false;
    }
    this.#unsaved.shift();
    return true;
  }

  #read(slot: number): Entry | undefined {
    const line = readKey(this.#store, `log.${slot}`) ?? "";
    const match = isWhole(line) ? /^(\d+) (\d+) /.exec(textOf(line)) : null;
    if (!match || Number(match[1]) !== FORMAT_VERSION) return undefined;
    return { number: Number(match[2]), text: textOf(line).slice(match[0].length) };
  }
}
