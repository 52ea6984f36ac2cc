import { LOST_BYTES } from "../ports.js";
import type { Device } from "./device.js";

export const FIFO_BYTES = 128;
const QUEUE_CHARACTERS = 1024;

/** What a UART has received, and the firmware has not yet read. */
export class ReceiveQueue {
  readonly #textOf: Device["textOf"];
  /** Public so that an idle port can see that it is empty without a call. */
  text = "";

  constructor(device: Device) {
    this.#textOf = device.textOf;
  }

  /** Takes all that a FIFO held. Nothing reports an overflow, so one that was full is taken to have had one. */
  put(bytes: ArrayBuffer): void {
    const count = bytes.byteLength;
    const room = QUEUE_CHARACTERS - this.text.length;
    if (room > 0) this.text += count > room ? this.#textOf(bytes).slice(0, room) : this.#textOf(bytes);
    if ((count >= FIFO_BYTES || count > room) && !this.text.endsWith(LOST_BYTES)) this.text += LOST_BYTES;
  }

  take(limit: number): string {
    const { text } = this;
    const whole = text.length <= limit;
    this.text = whole ? "" : text.slice(limit);
    return whole ? text : text.slice(0, limit);
  }
}
