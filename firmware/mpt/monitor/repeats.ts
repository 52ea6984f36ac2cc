/** Tells news from repeats, so that the text view of a busy site fits a 9600 Bd console. */
import type { Codeword } from "../../../lib/mpt/check-bits.js";
import type { Message } from "../../../lib/mpt/codec.js";
import { isDummy } from "./describe.js";
import { isAloha, WHOLE_ADDRESS_BITS } from "./describe-site.js";

/** What a site says about itself is news again only after it has gone unsaid for this long. */
const STANDING_MS = 600_000;
/** Enough for 15 neighbours, each announced in two ways, and the rest. */
const MOST_STANDING = 48;
/** Other words are sent several times over for safety, a slot or a few apart. */
const PASSING_MS = 1000;
const MOST_PASSING = 8;

/** A bounded memory of when each key was last seen. */
class Recent {
  readonly #seenMs = new Map<number, number>();
  readonly #spanMs: number;
  readonly #most: number;

  constructor(spanMs: number, most: number) {
    this.#spanMs = spanMs;
    this.#most = most;
  }

  /** Notes the key, and returns whether it was seen within the span. */
  note(key: number, nowMs: number): boolean {
    const seen = this.#seenMs;
    const lastMs = seen.get(key);
    // A map keeps its keys in the order of their coming, so this leaves the stalest first.
    if (lastMs !== undefined) seen.delete(key);
    else if (seen.size === this.#most) seen.delete(seen.keys().next().value as number);
    seen.set(key, nowMs);
    return lastMs !== undefined && nowMs - lastMs < this.#spanMs;
  }

  clear(): void {
    this.#seenMs.clear();
  }
}

function keyOf(high: number, low: number): number {
  return high * 0x10000 + (low >>> 16);
}

/** N, the length of a random access frame, changes from one repeat to the next. It ends at bit 48. */
function withoutFrame({ name, fields }: Message, low: number): number {
  return "N" in fields ? low & (name === "GTC" ? ~0x30000 : ~0xf0000) : low;
}

export class Repeats {
  readonly #standing = new Recent(STANDING_MS, MOST_STANDING);
  readonly #passing = new Recent(PASSING_MS, MOST_PASSING);

  /** Notes an address word, and returns whether it only repeats a recent one. */
  note(message: Message, { high, low }: Codeword, nowMs: number): boolean {
    const rest = withoutFrame(message, low);
    // A site shares the slots out by running through the addresses in its alohas, which lie above bit 22.
    if (isAloha(message) && message.fields.M < WHOLE_ADDRESS_BITS)
      return this.#standing.note(keyOf(high & 0x3ff, rest), nowMs);
    const { name } = message;
    const standing = name === "BCAST" || name === "MARK" || name === "CUSTOM" || isDummy(message);
    return (standing ? this.#standing : this.#passing).note(keyOf(high, rest), nowMs);
  }

  clear(): void {
    this.#standing.clear();
    this.#passing.clear();
  }
}
