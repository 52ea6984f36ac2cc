/** The SDK's ESP32 Serial class with its limits, after modules/io/serial/esp32/serial.c, and the UART beneath it. */
import type { RadioUart, Serial, SerialOptions } from "../../../hal/esp32/device.js";

const FIFO_BYTES = 128;
const READABLE_BYTES = 96;
const WRITABLE_BELOW_BYTES = 10;

/** A UART and the far end of its wires. */
export class StandInUart {
  /** What has left the pin, with the rate at which it did. */
  readonly sent: { byte: number; baud: number }[] = [];
  heldBySdk = false;
  readonly #arriving: number[] = [];
  #options: SerialOptions | undefined;
  #receiveFifo: number[] = [];
  #sendFifo: number[] = [];
  #byteTimes = 0;
  #wantsWritable = false;

  get baud(): number | undefined {
    return this.#options?.baud;
  }

  get unsentBytes(): number {
    return this.#sendFifo.length;
  }

  get text(): string {
    return this.sent.map(({ byte }) => String.fromCharCode(byte)).join("");
  }

  /** Starts the far end sending. */
  feed(text: string): void {
    for (const character of text) this.#arriving.push(character.charCodeAt(0));
  }

  /** Opening empties both FIFOs. */
  open(options: SerialOptions): Serial {
    if (!(options.baud > 0)) throw new RangeError("invalid baud");
    this.#options = options;
    this.heldBySdk = true;
    this.#receiveFifo = [];
    this.#sendFifo = [];
    this.#wantsWritable = "transmit" in options;
    const checkOpen = (): void => {
      if (this.#options !== options) throw new SyntaxError("invalid host data");
    };
    return {
      read: () => {
        checkOpen();
        return this.#receiveFifo.length > 0 ? Uint8Array.from(this.#receiveFifo.splice(0)).buffer : undefined;
      },
      write: (bytes) => {
        checkOpen();
        if (!(bytes instanceof ArrayBuffer)) throw new TypeError("invalid buffer");
        if (bytes.byteLength > FIFO_BYTES - this.#sendFifo.length) throw new Error("output full");
        this.#sendFifo.push(...new Uint8Array(bytes));
        this.#wantsWritable = "transmit" in options;
      },
      close: () => {
        this.#options = undefined;
        this.heldBySdk = false;
      },
    };
  }

  /** The hardware's part of a millisecond. A full FIFO loses bytes, and nothing tells of it. */
  shift(): void {
    if (!this.#options) return;
    const { baud } = this.#options;
    for (this.#byteTimes += baud / 10_000; this.#byteTimes >= 1; this.#byteTimes--) {
      const [leaving, arriving] = [this.#sendFifo.shift(), this.#arriving.shift()];
      if (leaving !== undefined) this.sent.push({ byte: leaving, baud });
      if (arriving !== undefined && this.#receiveFifo.length < FIFO_BYTES) this.#receiveFifo.push(arriving);
    }
  }

  /** The callbacks, which come only while JavaScript is idle. */
  deliver(): void {
    const enoughBytes = this.#arriving.length > 0 ? READABLE_BYTES : 1;
    if (this.#receiveFifo.length >= enoughBytes) this.#options?.onReadable();
    if (this.#wantsWritable && this.#sendFifo.length < WRITABLE_BELOW_BYTES) {
      this.#wantsWritable = false;
      this.#options?.onWritable(FIFO_BYTES - this.#sendFifo.length);
    }
  }
}

interface Chip {
  readonly uarts: readonly StandInUart[];
  stall(ms: number): void;
}

/** driver/radio-uart.h. It knows nothing of the SDK, so it must not be opened on a UART that a Serial holds. */
export class StandInRadioUart implements RadioUart {
  wiring: readonly number[] = [];
  readonly #chip: Chip;
  #open: { uart: StandInUart; serial: Serial } | undefined;

  constructor(chip: Chip) {
    this.#chip = chip;
  }

  open(port: number, transmit: number, receive: number, baud: number, stopBits: number): void {
    const uart = this.#chip.uarts[port];
    if (uart.heldBySdk) throw new Error("the SDK's interrupt is still on");
    this.wiring = [port, transmit, receive, baud, stopBits];
    const serial = uart.open({ port, receive, baud, format: "buffer", onReadable() {}, onWritable() {} });
    uart.heldBySdk = false;
    this.#open = { uart, serial };
  }

  read(): ArrayBuffer | undefined {
    return this.#opened().serial.read() as ArrayBuffer | undefined;
  }

  write(bytes: ArrayBuffer): number {
    const { uart, serial } = this.#opened();
    const fitting = bytes.slice(0, FIFO_BYTES - uart.unsentBytes);
    serial.write(fitting);
    return fitting.byteLength;
  }

  drain(): void {
    while (this.#opened().uart.unsentBytes > 0) this.#chip.stall(1);
  }

  #opened(): { uart: StandInUart; serial: Serial } {
    if (!this.#open) throw new Error("the UART is not open");
    return this.#open;
  }
}
