/** A Web Serial port, as text in both directions. */
import { InputError, messageOf } from "../../lib/input-error.js";

/** After these the port is still there, and gives a new stream. */
const LINE_ERRORS = ["BreakError", "BufferOverrunError", "FramingError", "ParityError"];
const BUFFER_BYTES = 65_536;

export const NO_WEB_SERIAL =
  "This browser has no Web Serial, so it cannot reach a real box; Chrome and Edge have it, on https or localhost.";

/** Lets the user pick a port. Undefined if they pick none. */
export async function choosePort(): Promise<SerialPort | undefined> {
  if (!navigator.serial) throw new InputError(NO_WEB_SERIAL);
  try {
    return await navigator.serial.requestPort();
  } catch (error) {
    if ((error as Error).name === "NotFoundError") return undefined;
    throw new InputError("The browser refused the serial port", messageOf(error));
  }
}

interface SerialListener {
  onText(text: string): void;
  onLost(): void;
}

export class SerialLink {
  readonly #port: SerialPort;
  readonly #listener: SerialListener;
  #open: { readonly writer: WritableStreamDefaultWriter<Uint8Array>; reading?: Promise<void> } | undefined;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #written: Promise<void> | undefined;

  constructor(port: SerialPort, listener: SerialListener) {
    this.#port = port;
    this.#listener = listener;
  }

  /** Opens the port, or changes its speed. */
  async open(baudRate: number): Promise<void> {
    await this.close();
    try {
      await this.#port.open({ baudRate, bufferSize: BUFFER_BYTES });
    } catch (error) {
      throw new InputError("The port cannot be opened, and may be in use by another program", messageOf(error));
    }
    if (!this.#port.writable) throw new InputError("The box was unplugged");
    this.#open = { writer: this.#port.writable.getWriter() };
    this.#open.reading = this.#read();
  }

  write(text: string): void {
    this.#written = this.#open?.writer.write(new TextEncoder().encode(text)).catch(() => this.#lose());
  }

  /** Never fails: a port that was unplugged refuses each step, and is closed all the same. */
  async close(): Promise<void> {
    const open = this.#open;
    if (!open) return;
    this.#open = undefined;
    await this.#written;
    await Promise.allSettled([open.writer.close(), this.#reader?.cancel(), open.reading]);
    open.writer.releaseLock();
    await Promise.allSettled([this.#port.close()]);
  }

  async #read(): Promise<void> {
    const decoder = new TextDecoder("latin1");
    for (let carryOn = true; carryOn && this.#open && this.#port.readable; ) {
      const reader = this.#port.readable.getReader();
      this.#reader = reader;
      try {
        for (let next = await reader.read(); !next.done; next = await reader.read()) {
          this.#listener.onText(decoder.decode(next.value));
        }
        carryOn = false;
      } catch (error) {
        carryOn = LINE_ERRORS.includes((error as Error).name);
      } finally {
        reader.releaseLock();
      }
    }
    this.#lose();
  }

  #lose(): void {
    if (this.#open) this.#listener.onLost();
  }
}
