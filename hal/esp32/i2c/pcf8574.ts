/**
 * A 4 × 4 keypad behind a PCF8574: rows on P0 to P3, and columns on P4 to P7. A pin that is written as 1 is only
 * pulled up, so a key draws it down to one that is written as 0. At rest all the rows are low, and one read shows that
 * no key is down. Only a column that reads low is then driven, to find its rows.
 */
import { frozen } from "../../../lib/frozen.js";
import type { KeypadPort } from "../../ports.js";
import { type Bus, Link } from "./bus.js";

/** The PCF8574 and the PCF8574A, with their address pins low. */
const ADDRESSES: readonly number[] = frozen([0x20, 0x38]);
const SIDE = 4;
const ROWS = 0x0f;
const AT_REST = 0xf0;
/** With a tick of 20 ms, a press needs 60 ms while the keypad is in use, and the first after 10 s of rest needs 80. */
const SKIPS_IN_USE = 1;
const SKIPS_DOZING = 2;
const SCANS_BEFORE_DOZING = 250;

type Step = "set-up" | "rest" | "read-columns" | "drive-column" | "read-rows";

export class Pcf8574Keypad implements KeypadPort {
  readonly #link: Link;
  readonly #pins = new Uint8Array(1);
  #step: Step = "set-up";
  /** Undefined until a whole scan has been answered. */
  #keys: number | undefined;
  #keysSoFar = 0;
  #columnsLeft = 0;
  #column = 0;
  #skipsLeft = 0;
  /** Scans in a row that found no key down. */
  #emptyScans = 0;

  constructor(bus: Bus) {
    this.#link = new Link(bus, ADDRESSES, (answered) => this.#onDone(answered));
    this.keysDown();
  }

  /** Gives the last scan, and starts the next. While no key is down some are left out, since each costs 25,000 cycles. */
  keysDown(): number | undefined {
    if (this.#keys === 0 && this.#skipsLeft-- > 0) return 0;
    if (!this.#link.ready) return this.#keys;
    this.#emptyScans = this.#keys === 0 ? this.#emptyScans + 1 : 0;
    this.#skipsLeft = this.#emptyScans < SCANS_BEFORE_DOZING ? SKIPS_IN_USE : SKIPS_DOZING;
    if (this.#keys === undefined) this.#write("set-up", AT_REST);
    else this.#read("read-columns");
    return this.#keys;
  }

  #write(step: Step, pins: number): void {
    this.#step = step;
    this.#pins[0] = pins;
    this.#link.start("write", this.#pins);
  }

  #read(step: Step): void {
    this.#step = step;
    this.#link.start("read", this.#pins);
  }

  #onDone(answered: boolean): void {
    const pins = this.#pins[0];
    if (!answered) this.#keys = undefined;
    else if (this.#step === "read-columns") this.#takeColumns(pins);
    else if (this.#step === "drive-column") this.#read("read-rows");
    else if (this.#step === "read-rows") this.#takeRows(pins);
    else if (this.#step === "set-up") this.#read("read-columns");
    else this.#keys = this.#keysSoFar;
  }

  #takeColumns(pins: number): void {
    this.#keysSoFar = 0;
    this.#columnsLeft = (~pins & AT_REST) >> SIDE;
    // A row can be high only if the chip has lost power, and forgotten what was written.
    if ((pins & ROWS) !== 0) this.#keys = undefined;
    else if (this.#columnsLeft === 0) this.#keys = 0;
    else this.#driveColumn();
  }

  #driveColumn(): void {
    this.#column = 31 - Math.clz32(this.#columnsLeft);
    this.#columnsLeft ^= 1 << this.#column;
    this.#write("drive-column", ~(1 << (SIDE + this.#column)));
  }

  #takeRows(pins: number): void {
    for (let row = 0; row < SIDE; row++)
      if ((pins & (1 << row)) === 0) this.#keysSoFar |= 1 << (row * SIDE + this.#column);
    if (this.#columnsLeft !== 0) this.#driveColumn();
    else this.#write("rest", AT_REST);
  }
}
