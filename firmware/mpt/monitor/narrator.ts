/** The text view: a line for each message that is news. */
import type { Content } from "../../../lib/mpt/appended.js";
import { type Codeword, codewordToHex } from "../../../lib/mpt/check-bits.js";
import type { Direction } from "../../../lib/mpt/layouts.js";
import type { HeardWord } from "../../../lib/mpt/receiver.js";
import { describe, describeContent } from "./describe.js";
import { describeSystem } from "./describe-site.js";
import type { Directory } from "./directory.js";
import { Repeats } from "./repeats.js";

export type AddressWord = Extract<HeardWord, { role: "address" }>;

/** An address word, and such of its data words as were read. */
export interface Utterance {
  readonly address: AddressWord;
  readonly data: Codeword[];
  /** Bits, in all its words. */
  corrected: number;
}

function line(name: string, text: string, corrected: number): string {
  return `MPT ${name}: ${text}${corrected > 0 ? ` [${corrected} bit${corrected > 1 ? "s" : ""} corrected]` : ""}`;
}

export class Narrator {
  readonly #direction: Direction;
  readonly #directory: Directory;
  readonly #repeats = new Repeats();
  #folded = 0;
  #heardSite = false;

  constructor(direction: Direction, directory: Directory) {
    this.#direction = direction;
    this.#directory = directory;
  }

  /** The line for a site that was not being heard. Unless it is the first, all that it says will be news. */
  newSite(ccsc: HeardWord, sys: number): string {
    if (this.#heardSite) this.#repeats.clear();
    this.#heardSite = true;
    const kind = `${ccsc.sync === "french" ? "French " : ""}${ccsc.channel === "control" ? "control" : "data"}`;
    return line("CCSC", `${kind} channel of system ${describeSystem(sys)}`, ccsc.corrected);
  }

  /** The line for a message, unless it is a repeat. `whole` is false if a data word was lost. */
  tell({ address, data, corrected }: Utterance, content: Content | undefined, whole: boolean): string | undefined {
    const { message, word, endMs, dataWords } = address;
    // The same address word may lead different data.
    if (dataWords === 0 && this.#repeats.note(message, word, endMs)) {
      this.#folded++;
      return undefined;
    }
    let text = describe(message, word, this.#direction, this.#directory);
    if (!whole) text += "; its data was lost";
    else if (content) text += `; ${describeContent(content, this.#directory)}`;
    else if (data.length > 0) text += `; data ${data.map(codewordToHex).join(" ")}`;
    else if (message.name === "SAMIS") text += `; ${codewordToHex(word)}`;
    return line(message.name, text, corrected);
  }

  /** How many repeats were left out since the last call. */
  takeFolded(): number {
    const folded = this.#folded;
    this.#folded = 0;
    return folded;
  }
}
