/** The log in the browser's IndexedDB: one record an entry, under its id. */
import type { Entry } from "./entry.js";

const DATABASE = "selbox";
const VERSION = 1;
const TABLE = "log";

export interface LogStore {
  /** Oldest first. */
  load(): Promise<Entry[]>;
  /** Stores all of the changes or none. */
  save(changed: readonly Entry[], removed: readonly string[]): Promise<void>;
}

function resultOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.onsuccess = (): void => resolve(request.result);
    request.onerror = (): void => reject(request.error);
  });
}

function isEntry(record: Partial<Entry>): record is Entry {
  const { id, event, summary, source } = record;
  return [id, event?.mode, event?.kind, summary?.content, source?.kind].every((part) => typeof part === "string");
}

export class BrowserLogStore implements LogStore {
  #database: IDBDatabase | undefined;
  #askedToKeep = false;

  async load(): Promise<Entry[]> {
    const table = (await this.#open()).transaction(TABLE).objectStore(TABLE);
    return (await resultOf(table.getAll())).filter(isEntry);
  }

  async save(changed: readonly Entry[], removed: readonly string[]): Promise<void> {
    // Unless it is asked, a browser that is short of room may drop a site's data.
    if (!this.#askedToKeep && changed.some(({ source }) => source.kind !== "recording")) {
      this.#askedToKeep = true;
      navigator.storage?.persist().catch(() => {});
    }
    const transaction = (await this.#open()).transaction(TABLE, "readwrite");
    const table = transaction.objectStore(TABLE);
    for (const { place: _, ...stored } of changed) table.put(stored);
    for (const id of removed) table.delete(id);
    transaction.commit();
    return new Promise((resolve, reject) => {
      transaction.oncomplete = (): void => resolve();
      transaction.onabort = (): void => reject(transaction.error);
    });
  }

  async #open(): Promise<IDBDatabase> {
    if (this.#database) return this.#database;
    const request = indexedDB.open(DATABASE, VERSION);
    request.onupgradeneeded = (): void => void request.result.createObjectStore(TABLE, { keyPath: "id" });
    const database = await resultOf(request);
    // The browser closes it when the user clears the site's data, and a later release may want to change its form.
    database.onclose = database.onversionchange = (): void => {
      database.close();
      this.#database = undefined;
    };
    this.#database = database;
    return database;
  }
}
