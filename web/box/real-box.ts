/** A box on a serial port: finds its speed, and leaves its console as it was found. */
import { CONSOLE_BAUD } from "../../firmware/settings/box-settings.js";
import { InputError } from "../../lib/input-error.js";
import { SerialLink } from "./serial-link.js";
import { NoAnswer, Session, type SessionListener } from "./session.js";

/** Opening its port may restart a board, so the likeliest speed gets this many tries. */
const FIRST_SPEED_TRIES = 5;
/** Enough for the exchange at 1200 Bd. */
const TRY_MS = 1200;

export class RealBox {
  readonly session: Session;
  baud = Number(CONSOLE_BAUD.choices[0]);
  readonly #link: SerialLink;
  #closed = false;

  constructor(
    readonly port: SerialPort,
    listener: SessionListener,
    onLost: () => void,
  ) {
    this.session = new Session((text) => this.#link.write(text), listener);
    this.#link = new SerialLink(port, { onText: (text) => this.session.receive(text), onLost });
  }

  /** Tries each speed that a box can have, starting with the likeliest. */
  async find(likeliest = this.baud): Promise<void> {
    for (const baud of new Set([likeliest, ...CONSOLE_BAUD.choices.map(Number)])) {
      await this.#link.open(baud);
      for (let tries = baud === likeliest ? FIRST_SPEED_TRIES : 1; tries > 0 && !this.#closed; tries--) {
        this.baud = baud;
        if (await this.#answers()) return;
      }
      if (this.#closed) break;
    }
    await this.#link.close();
    throw new InputError("No box answers on that port, at any speed");
  }

  /** `farewell` is the commands that put the console back. Their answers are not waited for. */
  async close(farewell: readonly string[]): Promise<void> {
    this.#closed = true;
    this.session.abandon();
    this.#link.write(`${farewell.join("\r")}\r`);
    await this.#link.close();
  }

  async #answers(): Promise<boolean> {
    try {
      await this.session.synchronise(TRY_MS);
      return true;
    } catch (error) {
      if (error instanceof NoAnswer) return false;
      throw error;
    }
  }
}
