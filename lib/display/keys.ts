/** The keys of a 4 × 4 keypad, and how presses are told from bounce, gloves and stuck keys. */

/** Row by row, in the order of the keypad port's bits. */
export const KEYS = "123A456B789C*0#D";

export type Digit = "0" | "1" | "2" | "3" | "4" | "5" | "6" | "7" | "8" | "9";
export type Key = Digit | "A" | "B" | "C" | "D" | "*" | "#";

/** A key that has been down for this long no longer keeps the others from working. */
const STUCK_MS = 3000;

export function isDigit(key: string): key is Digit {
  return key >= "0" && key <= "9";
}

/**
 * Turns readings, 20 ms apart, into presses. Two readings in a row must agree, which outlasts contact bounce. A key
 * never repeats, since a gloved press is a long one, and keys that go down together are no press at all.
 */
export class Debouncer {
  /** Whether another reading with no key down would change nothing. */
  allUp = false;
  #reading: number | undefined;
  /** Undefined until the keypad has been read. Whatever is down then is taken to be stuck. */
  #down: number | undefined;
  #stuck = 0;
  #changedAtMs = 0;

  /** `reading` has a bit for each key that is down, and is undefined while there is no keypad. */
  take(reading: number | undefined, nowMs: number): Key | undefined {
    const steady = reading === this.#reading;
    const before = this.#down;
    this.#reading = reading;
    this.allUp = reading === 0 && before === 0;
    if (reading === before) return undefined;
    if (reading === undefined || before === undefined) {
      this.#down = reading;
      this.#stuck = reading ?? 0;
      return undefined;
    }
    if (!steady) return undefined;
    if (nowMs - this.#changedAtMs >= STUCK_MS) this.#stuck = before;
    this.#changedAtMs = nowMs;
    this.#down = reading;
    this.#stuck &= reading;
    const live = reading & ~this.#stuck;
    const alone = live !== 0 && (live & (live - 1)) === 0;
    return alone && (live & before) === 0 ? (KEYS[31 - Math.clz32(live)] as Key) : undefined;
  }
}
