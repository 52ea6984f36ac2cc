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
import { checksumOf, isWhole, READ_FAILED, seal, textOf, tryRead } from "./seal.js";

const FORMAT_VERSION = 1;

/**
 * `damaged`: neither copy was whole, and only the whole lines were kept. `newer`: a later firmware's format.
 * `unread`: a read failed, so the flash may hold more than is known. Neither of those two is ever written.
 */
export type RecordHealth = "sound" | "damaged" | "newer" | "unread";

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

function parseCopy(text: string, checked: boolean): Copy {
  // XS takes longer to split by a regular expression than to check the seals.
  const all = text.replaceAll("\r\n", "\n").split("\n");
  const whole = checked ? all.slice(0, -1) : all.filter(isWhole);
  const heading = whole.find((line) => nameOf(line) === "selbox");
  const lines = whole.filter((line) => nameOf(line) !== "selbox");
  if (heading && Number(textOf(heading).split(" ")[1]) > FORMAT_VERSION) return { lines, health: "newer" };
  return { lines, health: heading && serialise(lines).startsWith(heading) ? "sound" : "damaged" };
}

export class StoredRecord {
  readonly #store: StorePort;
  readonly #firstKey: string;
  readonly #secondKey: string;
  #health: RecordHealth = "unread";
  #lines: string[] = [];
  /** Until the second copy holds today's values, the first must not be put at risk. */
  #secondIsBehind = false;

  /** One that `wasSound` when it was last opened is not checked line by line again, unless its copies now differ. */
  constructor(store: StorePort, name: string, wasSound = false) {
    this.#store = store;
    this.#firstKey = `${name}.a`;
    this.#secondKey = `${name}.b`;
    this.readIfUnread(wasSound);
  }

  get health(): RecordHealth {
    return this.#health;
  }

  /** Tries again after a failed read. Returns whether that has now brought the values in. */
  readIfUnread(wasSound = false): boolean {
    if (this.#health !== "unread") return false;
    const texts = [tryRead(this.#store, this.#firstKey), tryRead(this.#store, this.#secondKey)];
    const copies = (texts[0] === texts[1] ? [texts[0]] : texts).flatMap((text) =>
      typeof text === "string" ? [parseCopy(text, wasSound && texts[0] === texts[1])] : [],
    );
    const best = copies.find((copy) => copy.health !== "damaged");
    this.#lines = best?.lines ?? [];
    for (const line of best ? [] : copies.flatMap((copy) => copy.lines)) {
      if (this.get(nameOf(line)) === undefined) this.#lines.push(line);
    }
    // Only a whole first copy is sure to be the newest, whatever the other holds.
    if (texts[0] === READ_FAILED || (texts[1] === READ_FAILED && !best)) return false;
    this.#health = best?.health ?? (copies.length ? "damaged" : "sound");
    this.#secondIsBehind = texts[0] !== texts[1] && best !== undefined;
    if (this.#secondIsBehind && this.#health === "sound") this.#mend(texts);
    return true;
  }

  get(name: string): string | undefined {
    const at = this.#indexOf(this.#lines, name);
    return at < 0 ? undefined : textOf(this.#lines[at]).slice(name.length + 1);
  }

  /** Changes all the entries or none; undefined removes one. Entries of unknown names are kept. */
  update(changes: Readonly<Record<string, string | undefined>>): void {
    if (this.#health === "unread") throw new InputError("Not stored: the store cannot be read");
    if (this.#health === "newer") throw new InputError("Not stored: the store was written by newer firmware");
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
  #mend(texts: readonly ReturnType<typeof tryRead>[]): void {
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
