import { KEYS } from "../../lib/display/keys.js";
import { InputError } from "../../lib/input-error.js";
import type { ClockPort, KeypadPort } from "../ports.js";

/** Each press is a gap, the key, and a gap. The first lets a box that has just started see the keys up. */
const GAP_MS = 60;
const DOWN_MS = 80;
const PRESS_MS = GAP_MS + DOWN_MS + GAP_MS;

function bitsOf(keys: string): number[] {
  return Array.from(keys.toUpperCase(), (key) => {
    // The keys are not repeated, in case they are a PIN.
    if (!KEYS.includes(key)) throw new InputError("The keypad has only the keys 0 to 9, A to D, * and #");
    return 1 << KEYS.indexOf(key);
  });
}

export class VirtualKeypad implements KeypadPort {
  plugged = true;
  readonly #clock: ClockPort;
  #presses: number[] = [];
  #startMs = 0;
  #held = 0;

  constructor(clock: ClockPort) {
    this.#clock = clock;
  }

  /** Whether a press has yet to end. */
  get busy(): boolean {
    return this.#clock.nowMs() < this.#startMs + this.#presses.length * PRESS_MS;
  }

  /** Presses keys in turn, after any that are waiting. Spaces are passed over. */
  type(keys: string): void {
    const presses = bitsOf(keys.replace(/\s/g, ""));
    if (!this.busy) {
      this.#presses = [];
      this.#startMs = this.#clock.nowMs();
    }
    this.#presses = this.#presses.concat(presses);
  }

  /** Keeps these keys down, and no others, until it is called again. */
  hold(keys: string): void {
    this.#held = bitsOf(keys).reduce((all, bit) => all | bit, 0);
  }

  keysDown(): number | undefined {
    if (!this.plugged) return undefined;
    const elapsedMs = this.#clock.nowMs() - this.#startMs;
    const phaseMs = elapsedMs % PRESS_MS;
    const down = phaseMs >= GAP_MS && phaseMs < GAP_MS + DOWN_MS;
    return this.#held | (down ? (this.#presses[Math.floor(elapsedMs / PRESS_MS)] ?? 0) : 0);
  }
}
