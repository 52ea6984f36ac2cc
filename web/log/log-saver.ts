/** Writes the log's changes to its store, a batch at a time, and keeps trying while the store refuses. */
import { messageOf } from "../../lib/input-error.js";
import { paced } from "../paced.js";
import type { Entry } from "./entry.js";
import type { LogStore } from "./log-store.js";

/** Copying a batch holds the page up. */
const BATCH_ENTRIES = 1000;
const UNHURRIED_MS = 3000;

function troubleText(error: unknown): string {
  if (error instanceof Error && error.name === "QuotaExceededError") {
    return "The browser's store is full, so a reload will lose the newest calls. Export the log, clear it and delete it.";
  }
  return `The browser will not store the log (${messageOf(error)}), so a reload will lose it. Export what you need.`;
}

export class LogSaver {
  readonly #store: LogStore;
  readonly #onTrouble: (text: string | undefined) => void;
  readonly #changed = new Set<Entry>();
  readonly #removed = new Set<string>();
  readonly #saveSoon = paced(UNHURRIED_MS, () => void this.#save());
  #saving = false;

  /** `onTrouble` gets undefined once all is stored. */
  constructor(store: LogStore, onTrouble: (text: string | undefined) => void) {
    this.#store = store;
    this.#onTrouble = onTrouble;
  }

  async load(): Promise<Entry[]> {
    try {
      return await this.#store.load();
    } catch (error) {
      this.#onTrouble(troubleText(error));
      return [];
    }
  }

  put(entry: Entry, urgent = true): void {
    this.#changed.add(entry);
    if (urgent) void this.#save();
    else this.#saveSoon();
  }

  remove(entry: Entry): void {
    this.#changed.delete(entry);
    this.#removed.add(entry.id);
    void this.#save();
  }

  async #save(): Promise<void> {
    if (this.#saving) return;
    this.#saving = true;
    // The rest of this turn's changes join the batch.
    await Promise.resolve();
    try {
      while (this.#changed.size + this.#removed.size > 0) await this.#saveBatch();
      this.#onTrouble(undefined);
    } catch (error) {
      this.#onTrouble(troubleText(error));
    }
    this.#saving = false;
  }

  /** Removals go first and alone, since a full store still takes those. */
  async #saveBatch(): Promise<void> {
    const removed = [...this.#removed];
    const changed = removed.length > 0 ? [] : [...this.#changed].slice(0, BATCH_ENTRIES);
    for (const entry of changed) this.#changed.delete(entry);
    try {
      await this.#store.save(changed, removed);
    } catch (error) {
      for (const entry of changed) if (!this.#removed.has(entry.id)) this.#changed.add(entry);
      throw error;
    }
    for (const id of removed) this.#removed.delete(id);
  }
}
