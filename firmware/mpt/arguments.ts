/** The words after a form of `mpt`: its values in order, then options in any order and either case. */
import { parseRadioAddress, type RadioAddress } from "../../lib/identity/dialled-number.js";
import { capitals, echoed, type Field, parseField, rangeOf } from "../../lib/identity/field.js";
import { InputError } from "../../lib/input-error.js";
import { identNamed } from "../../lib/mpt/idents.js";

export class Arguments {
  readonly #words: string[] = [];

  /** `=` and `?` part words, as they do in every command, but for the message that stands at `textAt`. */
  constructor(words: readonly string[], textAt?: number) {
    for (let rest of words) {
      const whole = rest;
      while (this.#words.length !== textAt) {
        const mark = rest.replaceAll("?", "=").indexOf("=");
        if (mark < 0) break;
        if (mark > 0) this.#words.push(rest.slice(0, mark));
        rest = rest.slice(mark + 1);
      }
      if (rest !== "" || whole === "") this.#words.push(rest);
    }
  }

  get isEmpty(): boolean {
    return this.#words.length === 0;
  }

  /** `what` finishes the sentence "Give ...". */
  next(what: string): string {
    const word = this.#words.shift();
    if (word === undefined) throw new InputError(`Give ${what}`);
    return word;
  }

  rest(): string[] {
    return this.#words.splice(0);
  }

  number(field: Field): number {
    return parseField(field, this.next(`a ${field.name.toLowerCase()}, ${rangeOf(field)}`));
  }

  radio(): RadioAddress {
    return parseRadioAddress(this.next("an address, such as 43/124 or 243-2001-322"));
  }

  /** Takes the next word if it is one of these. */
  oneOf<Word extends string>(choices: readonly Word[]): Word | undefined {
    const choice = choices.find((word) => word === this.#words[0]?.toLowerCase());
    if (choice !== undefined) this.#words.shift();
    return choice;
  }

  /** Takes the word from wherever it is. */
  flag(name: string): boolean {
    return this.#take(name, 1) !== undefined;
  }

  /** `from ADDR`, where the address may also be the name of a special ident. */
  sender(): RadioAddress | undefined {
    const taken = this.#take("from", 2);
    if (!taken) return undefined;
    if (taken.length < 2) throw new InputError("Give an address after from, or a name such as PSTNGI");
    const ident = identNamed(capitals(taken[1]));
    return ident === undefined ? parseRadioAddress(taken[1]) : { prefix: 0, ident };
  }

  /** Refuses any word that is left. */
  end(): void {
    if (!this.isEmpty) throw new InputError(`Unexpected word ${echoed(this.#words[0])}: see help mpt`);
  }

  #take(name: string, count: number): string[] | undefined {
    const at = this.#words.findIndex((word) => word.toLowerCase() === name);
    return at < 0 ? undefined : this.#words.splice(at, count);
  }
}
