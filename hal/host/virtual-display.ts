import { PAGES, WIDTH_DOTS } from "../../lib/display/rows.js";
import type { DisplayPort } from "../ports.js";

/** What a display's memory holds at power-up is anything but blank. */
const POWER_UP_DOTS = 0xa5;

export class VirtualDisplay implements DisplayPort {
  /** Page by page, as the port takes them. */
  readonly dots = new Uint8Array(PAGES * WIDTH_DOTS);
  dimmed = false;
  /** Goes up whenever the picture may have changed. */
  changes = 0;
  bytesWritten = 0;
  /** While the bus is jammed it seems to be there, and takes nothing. */
  jammed = false;
  #connection = 1;
  #plugged = true;

  get plugged(): boolean {
    return this.#plugged;
  }

  set plugged(plugged: boolean) {
    if (plugged === this.#plugged) return;
    this.#plugged = plugged;
    this.#connection++;
    this.dots.fill(plugged ? POWER_UP_DOTS : 0);
    this.dimmed = false;
    this.changes++;
  }

  isLit(x: number, y: number): boolean {
    return ((this.dots[(y >> 3) * WIDTH_DOTS + x] >> (y & 7)) & 1) === 1;
  }

  connection(): number {
    return this.#plugged ? this.#connection : 0;
  }

  write(page: number, column: number, bytes: Uint8Array): boolean {
    if (!this.#plugged || this.jammed) return false;
    this.dots.set(bytes, page * WIDTH_DOTS + column);
    this.bytesWritten += bytes.length;
    this.changes++;
    return true;
  }

  setDimmed(dimmed: boolean): void {
    this.dimmed = dimmed;
    this.changes++;
  }
}
