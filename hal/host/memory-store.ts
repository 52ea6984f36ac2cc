import type { StorePort } from "../ports.js";

/** Flash that lasts as long as the object. */
export class MemoryStore implements StorePort {
  readonly entries: Map<string, string>;

  constructor(entries: Iterable<readonly [string, string]> = []) {
    this.entries = new Map(entries);
  }

  read(key: string): string | undefined {
    return this.entries.get(key);
  }

  write(key: string, text: string): void {
    this.entries.set(key, text);
  }

  remove(key: string): void {
    this.entries.delete(key);
  }
}
