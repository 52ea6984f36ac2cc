/** The words that follow a form of `id`: some bare, then `NAME VALUE` pairs and flags in any order and either case. */
import { echoed, type Field, parseField, rangeOf } from "../../lib/identity/field.js";
import { InputError } from "../../lib/input-error.js";

export class Options {
  /** The words before the first name. */
  readonly bare: string[] = [];
  readonly #given = new Map<string, string[]>();

  /** Each name takes the words up to the next name. */
  constructor(words: readonly string[], names: readonly string[]) {
    let current = this.bare;
    for (const word of words) {
      const name = word.toLowerCase();
      if (!names.includes(name)) {
        current.push(word);
        continue;
      }
      if (this.#given.has(name)) throw new InputError(`"${name}" is given twice`);
      current = [];
      this.#given.set(name, current);
    }
  }

  has(name: string): boolean {
    return this.#given.has(name);
  }

  flag(name: string): boolean {
    refuseExtra(this.#given.get(name) ?? [], 0);
    return this.has(name);
  }

  list(name: string): string[] {
    return listOf(this.#given.get(name) ?? []);
  }

  /** The name's words as one text, so that a value may stand apart from its unit. */
  text(name: string): string | undefined {
    return this.#given.get(name)?.join(" ");
  }

  number(name: string, field: Field): number | undefined {
    const words = this.#given.get(name);
    return words && soleNumber(words, field);
  }

  required(name: string, field: Field): number {
    return this.number(name, field) ?? missing(field, `${name} N`);
  }

  /** Refuses any of `others` beside `name`. */
  exclude(name: string, others: readonly string[]): void {
    const clash = this.has(name) ? others.find((other) => this.has(other)) : undefined;
    if (clash) throw new InputError(`Give "${name}" or "${clash}", not both`);
  }
}

function missing(field: Field, form?: string): never {
  throw new InputError(`${field.name} is missing: give ${form ? `"${form}", ` : ""}${rangeOf(field)}`);
}

export function refuseExtra(words: readonly string[], expected: number): void {
  if (words.length > expected) throw new InputError(`Unexpected word ${echoed(words[expected])}: see help id`);
}

export function numberAt(words: readonly string[], index: number, field: Field): number {
  return index < words.length ? parseField(field, words[index]) : missing(field);
}

export function soleNumber(words: readonly string[], field: Field): number {
  const value = numberAt(words, 0, field);
  refuseExtra(words, 1);
  return value;
}

/** Items with spaces or commas between them. */
export function listOf(words: readonly string[]): string[] {
  return words
    .join(" ")
    .split(/[ ,]/)
    .filter((item) => item !== "");
}
