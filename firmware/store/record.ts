/**
 * Named values that outlive power loss at any moment.
 *
 * A record is a heading, `selbox VERSION SUM`, and a line `NAME VALUE` for each entry. Each line is sealed, and SUM
 * adds up the entries' checksums, so one write seals only the lines that it changes. The record is kept twice, and
 * the copies are always written in the same order: if the first is whole it is the newer, and if it is torn the second
 * still holds the old values.
 */
import type { StorePort } from "../../hal/ports.js";
import { hex32 } from "../../lib/format.js";
import { InputError, messageOf } from "../../lib/input-error.js";
import { checksumOf, isWhole, readKey, seal, textOf } from "./seal.js";

const FORMAT_VERSION = 1;

/** `damaged`: neither copy was whole, and only the whole lines were kept. `newer`: a later firmware's format. */
export type RecordHealth = "sound" | "damaged" | "newer";

function serialise(lines: readonly string[]): string {
  const sum = lines.reduce((total, line) => (total + checksumOf(line)) >>> 0, 0);
  return `${[seal(`selbox ${FORMAT_VERSION} ${hex32(sum)}`), ...lines].join("\n")}\n`;
}

function nameOf(line: string): string {
  return textOf(line).split(" ", 1)[0];
}

interface Copy {
  readonly lines: string[];
  readonly health: RecordHealth;
}

function parseCopy(text: string): Copy {
  const whole = text.split(/\r?\n/).filter(isWhole);
  const heading = whole.find((line) => nameOf(line) === "selbox");
  const lines = whole.filter((line) => nameOf(line) !== "selbox");
  if (heading && Number(textOf(heading).split(" ")[1]) > FORMAT_VERSION) return { lines, health: "newer" };
  return { lines, health: heading && serialise(lines).startsWith(heading) ? "sound" : "damaged" };
}

export class StoredRecord {
  readonly health: RecordHealth;
  readonly #store: StorePort;
  readonly #firstKey: string;
  readonly #secondKey: string;
  #lines: string[] = [];
  /** Until the second copy holds today's values, the first must not be put at risk. */
  #secondIsBehind = false;

  constructor(store: StorePort, name: string) {
    this.#store = store;
    this.#firstKey = `${name}.a`;
    this.#secondKey = `${name}.b`;
    const texts = [readKey(store, this.#firstKey), readKey(store, this.#secondKey)];
    const copies = (texts[0] === texts[1] ? [texts[0]] : texts).flatMap((text) =>
      text === undefined ? [] : [parseCopy(text)],
    );
    const best = copies.find((copy) => copy.health !== "damaged");
    this.health = best?.health ?? (copies.length ? "damaged" : "sound");
    for (const line of best?.lines ?? copies.flatMap((copy) => copy.lines)) {
      if (this.get(nameOf(line)) === undefined) this.#lines.push(line);
    }
    this.#secondIsBehind = texts[0] !== texts[1] && best !== undefined;
    if (this.#secondIsBehind && this.health === "sound") this.#mend(texts);
  }

  get(name: string): string | undefined {
    const at = this.#indexOf(this.#lines, name);
    return at < 0 ? undefined : textOf(this.#lines[at]).slice(name.length + 1);
  }

  /** Changes all the entries or none; undefined removes one. Entries of unknown names are kept. */
  update(changes: Readonly<Record<string, string | undefined>>): void {
    if (this.health === "newer") throw new InputError("Not stored: the store was written by newer firmware");
    const lines = this.#lines.slice();
    for (const name of Object.keys(changes)) {
      const at = this.#indexOf(lines, name);
      if (at >= 0) lines.splice(at, 1);
      if (changes[name] !== undefined) lines.push(seal(`${name} ${changes[name]}`));
    }
    const text = serialise(lines);
    try {
      if (this.#secondIsBehind) this.#store.write(this.#secondKey, serialise(this.#lines));
      this.#secondIsBehind = false;
      this.#store.write(this.#firstKey, text);
    } catch (error) {
      throw new InputError(`Not stored: ${messageOf(error)}`);
    }
    this.#lines = lines;
    this.#secondIsBehind = !this.#tryWrite(this.#secondKey, text);
  }

  #indexOf(lines: readonly string[], name: string): number {
    const start = ` ${name} `;
    return lines.findIndex((line) => line.startsWith(start, 8));
  }

  /** Brings the copy that was not used up to date. */
  #mend(texts: readonly (string | undefined)[]): void {
    const text = serialise(this.#lines);
    if (texts[0] !== text) this.#tryWrite(this.#firstKey, text);
    this.#secondIsBehind = texts[1] !== text && !this.#tryWrite(this.#secondKey, text);
  }

  #tryWrite(key: string, text: string): boolean {
    try {
      this.#store.write(key, text);
      return true;
    } catch {
      return false;
    }
  }
}
