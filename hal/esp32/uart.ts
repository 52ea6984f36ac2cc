import type { SerialPort } from "../ports.js";
import type { Device, Serial, SerialOptions } from "./device.js";
import { FIFO_BYTES, ReceiveQueue } from "./receive-queue.js";

/** `onWritable` comes when the FIFO holds fewer than 10 bytes, and one more may be on the wire. */
const LAST_BYTES = 11;
const BITS_PER_BYTE = 10;
const FIRST_BAUD = 9600;
const SEND_QUEUE_CHARACTERS = 512;

/** The SDK's port 2 ends up on the registers of port 1, and cannot be used. */
export type UartPins = Pick<SerialOptions, "receive" | "transmit"> & { readonly port: 0 | 1 };

/** A queue each way around the SDK's Serial, which has only the hardware's FIFOs. */
export class Uart implements SerialPort {
  readonly #device: Device;
  readonly #options: Omit<SerialOptions, "baud">;
  /** Undefined while it is suspended. */
  #serial: Serial | undefined;
  #baud = FIRST_BAUD;
  /** A new rate waits for the text written at the old one to go out. */
  #nextBaud: number | undefined;
  #reopening = false;
  readonly #received: ReceiveQueue;
  #unsent = "";
  /** The least room that the FIFO can have. */
  #roomBytes = 0;

  constructor(device: Device, pins: UartPins) {
    this.#device = device;
    this.#received = new ReceiveQueue(device);
    this.#options = {
      ...pins,
      format: "buffer",
      onReadable: () => this.#receive(),
      onWritable: (roomBytes) => {
        this.#roomBytes = roomBytes;
        this.#send();
      },
    };
    this.resume();
    // With nothing wired to it, the pin would float and give noise as bytes.
    device.driver.pullUp(pins.receive);
  }

  read(limit: number): string {
    const received = this.#received;
    const bytes = this.#serial?.read();
    if (typeof bytes === "object") received.put(bytes);
    return received.text === "" ? "" : received.take(limit);
  }

  write(text: string): number {
    if (this.#options.transmit === undefined || !this.#serial) return text.length;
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

  /** Lets go of the UART and its pins. Until `resume`, nothing comes in, and what is written is thrown away. */
  suspend(): void {
    this.#receive();
    this.#serial?.close();
    this.#serial = undefined;
    this.#unsent = "";
    this.#roomBytes = 0;
  }

  resume(): void {
    if (this.#serial) return;
    this.#baud = this.#nextBaud ?? this.#baud;
    this.#nextBaud = undefined;
    this.#serial = new this.#device.Serial({ ...this.#options, baud: this.#baud });
  }

  #reopen(): void {
    this.#reopening = false;
    if (!this.#serial || this.#nextBaud === undefined) return;
    this.suspend();
    this.resume();
  }

  #receive(): void {
    const bytes = this.#serial?.read();
    if (typeof bytes === "object") this.#received.put(bytes);
  }

  #send(): void {
    const count = Math.min(this.#unsent.length, this.#roomBytes);
    if (count > 0) {
      this.#serial?.write(this.#device.bytesOf(this.#unsent.slice(0, count)));
      this.#unsent = this.#unsent.slice(count);
      this.#roomBytes -= count;
    } else if (this.#nextBaud !== undefined && this.#roomBytes >= FIFO_BYTES - LAST_BYTES && !this.#reopening) {
      this.#reopening = true;
      this.#device.Timer.set(() => this.#reopen(), Math.ceil((LAST_BYTES * BITS_PER_BYTE * 1000) / this.#baud) + 1);
    }
  }
}
