import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { StorePort } from "../ports.js";

/** Flash as a folder, with one file a key. Node only. */
export class FolderStore implements StorePort {
  readonly #folder: string;

  constructor(folder: string) {
    mkdirSync(folder, { recursive: true });
    this.#folder = folder;
  }

  read(key: string): string | undefined {
    try {
      return readFileSync(join(this.#folder, key), "latin1");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
      throw error;
    }
  }

  write(key: string, text: string): void {
    const path = join(this.#folder, key);
    writeFileSync(`${path}.new`, text, { encoding: "latin1", mode: 0o600 });
    renameSync(`${path}.new`, path);
  }

  remove(key: string): void {
    rmSync(join(this.#folder, key), { force: true });
  }
}
