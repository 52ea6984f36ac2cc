import { LOST_BYTES, type SerialPort } from "../ports.js";
import type { Device, Serial, SerialOptions } from "./device.js";

const FIFO_BYTES = 128;
/** `onWritable` comes when the FIFO holds fewer than 10 bytes, and one more may be on the wire. */
const LAST_BYTES = 11;
const BITS_PER_BYTE = 10;
const FIRST_BAUD = 9600;
const RECEIVE_QUEUE_CHARACTERS = 1024;
const SEND_QUEUE_CHARACTERS = 512;

/** The SDK's port 2 ends up on the registers of port 1, and cannot be used. */
export type UartPins = Pick<SerialOptions, "receive" | "transmit"> & { readonly port: 0 | 1 };

/** A queue each way around the SDK's Serial, which has only the hardware's FIFOs. */
export class Uart implements SerialPort {
  readonly #device: Device;
  readonly #options: Omit<SerialOptions, "baud">;
  #serial: Serial;
  #baud = FIRST_BAUD;
  /** A new rate waits for the text written at the old one to go out. */
  #nextBaud: number | undefined;
  #reopening = false;
  #received = "";
  #unsent = "";
  /** The least room that the FIFO can have. */
  #roomBytes = 0;

  constructor(device: Device, pins: UartPins) {
    this.#device = device;
    this.#options = {
      ...pins,
      format: "buffer",
      onReadable: () => this.#receive(),
      onWritable: (roomBytes) => {
        this.#roomBytes = roomBytes;
        this.#send();
      },
    };
    this.#serial = new device.Serial({ ...this.#options, baud: FIRST_BAUD });
  }

  read(limit: number): string {
    this.#receive();
    const received = this.#received;
    if (received === "") return received;
    this.#received = received.slice(limit);
    return received.slice(0, limit);
  }

  write(text: string): number {
    if (this.#options.transmit === undefined) return text.length;
    if (this.#nextBaud !== undefined) return 0;
    const taken = text.slice(0, SEND_QUEUE_CHARACTERS - this.#unsent.length);
    this.#unsent += taken;
    this.#send();
    return taken.length;
  }

  setBaud(baud: number): void {
    if (baud === (this.#nextBaud ?? this.#baud)) return;
    this.#nextBaud = baud;
    if (this.#options.transmit === undefined) this.#reopen();
    else this.#send();
  }

  #reopen(): void {
    this.#receive();
    this.#serial.close();
    this.#baud = this.#nextBaud ?? this.#baud;
    this.#nextBaud = undefined;
    this.#roomBytes = 0;
    this.#reopening = false;
    this.#serial = new this.#device.Serial({ ...this.#options, baud: this.#baud });
  }

  /** The SDK reports no overflow, so a FIFO that is found full is taken to have had one. */
  #receive(): void {
    const bytes = this.#serial.read();
    if (typeof bytes !== "object") return;
    const room = RECEIVE_QUEUE_CHARACTERS - this.#received.length;
    if (room > 0) this.#received += this.#device.textOf(bytes).slice(0, room);
    const lost = bytes.byteLength >= FIFO_BYTES || bytes.byteLength > room;
    if (lost && !this.#received.endsWith(LOST_BYTES)) this.#received += LOST_BYTES;
  }

  #send(): void {
    const count = Math.min(this.#unsent.length, this.#roomBytes);
    if (count > 0) {
      this.#serial.write(this.#device.bytesOf(this.#unsent.slice(0, count)));
      this.#unsent = this.#unsent.slice(count);
      this.#roomBytes -= count;
    } else if (this.#nextBaud !== undefined && this.#roomBytes >= FIFO_BYTES - LAST_BYTES && !this.#reopening) {
      this.#reopening = true;
      this.#device.Timer.set(() => this.#reopen(), Math.ceil((LAST_BYTES * BITS_PER_BYTE * 1000) / this.#baud) + 1);
    }
  }
}
