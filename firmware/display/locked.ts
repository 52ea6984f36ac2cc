import { isDigit, type Key } from "../../lib/display/keys.js";
import { banner, framed, type Row, spread, wrapped } from "../../lib/display/rows.js";
import { InputError } from "../../lib/input-error.js";
import type { Host, Screen } from "./screen.js";

/** One more than a PIN has, so that one which is too long is refused and not cut to fit. */
const LONGEST_TYPED = 17;
/** A PIN that was left half typed is forgotten. */
const FORGET_MS = 30_000;

/** All that a locked box shows. The PIN goes to `unlock`, so its tries count with the console's. */
export class LockedScreen implements Screen {
  readonly #box: Host;
  #pin = "";
  #typedAtMs = 0;
  #refusal = "";

  constructor(box: Host) {
    this.#box = box;
  }

  rows(): Row[] {
    this.#forgetIfLeft();
    const { length } = this.#pin;
    const top = [banner("LOCKED"), ""];
    if (this.#refusal !== "") return framed([...top, ...wrapped(this.#refusal)], "Type the PIN, then #");
    if (length === 0) return framed([...top, "This box cannot send", "or ring"], "Type the PIN, then #");
    return framed([...top, "", { text: "•".repeat(length), style: "tall" }], spread("#:Unlock", "*:Erase"));
  }

  press(key: Key): boolean {
    this.#forgetIfLeft();
    this.#typedAtMs = this.#box.nowMs();
    this.#refusal = "";
    if (isDigit(key)) this.#pin = (this.#pin + key).slice(0, LONGEST_TYPED);
    else if (key === "*") this.#pin = this.#pin.slice(0, -1);
    else if (key === "D") this.#pin = "";
    else if (key === "#" && this.#pin !== "") this.#unlock();
    return true;
  }

  #forgetIfLeft(): void {
    if (this.#box.nowMs() - this.#typedAtMs >= FORGET_MS) this.#pin = this.#refusal = "";
  }

  #unlock(): void {
    const pin = this.#pin;
    this.#pin = "";
    try {
      this.#box.execute(["unlock", pin]);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#refusal = error.message;
    }
  }
}
