import { MemoryStore } from "../../hal/host/memory-store.js";

type Tear = (old: string | undefined, text: string) => string | undefined;

/** The ways in which power loss can leave the key that was being written. */
export const TEARS: Record<string, Tear> = {
  unchanged: (old) => old,
  missing: () => undefined,
  empty: () => "",
  half: (_, text) => text.slice(0, text.length / 2),
  "first line": (_, text) => text.slice(0, text.indexOf("\n") + 1),
  "over the old": (old, text) => text.slice(0, text.indexOf("\n") + 1) + (old ?? "").slice(text.indexOf("\n") + 1),
  written: (_, text) => text,
};

/** Power goes during write number `cutAt`. Nothing after that reaches the flash. */
export class FailingStore extends MemoryStore {
  writes = 0;
  cutAt = Infinity;
  tear = TEARS.unchanged;
  full = false;
  /** Reads of these keys fail. */
  unreadable: (key: string) => boolean = () => false;

  override read(key: string): string | undefined {
    if (this.unreadable(key)) throw new Error("the flash does not answer");
    return super.read(key);
  }

  override write(key: string, text: string): void {
    if (this.full) throw new Error("the flash is full");
    this.#change(key, this.writes === this.cutAt ? this.tear(super.read(key), text) : text);
  }

  override remove(key: string): void {
    this.#change(key, undefined);
  }

  #change(key: string, text: string | undefined): void {
    if (this.writes++ > this.cutAt) return;
    if (text === undefined) super.remove(key);
    else super.write(key, text);
  }
}
