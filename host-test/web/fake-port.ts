/** Stands in for a Web Serial port, in Node or in a page. Bytes travel as text, a character each. */

/** What lies at the far end. */
export interface Device {
  /** Gives whatever it has to say at once. */
  take(bytes: string, baud: number): string | Promise<string>;
  setSignals?(signals: SerialOutputSignals): unknown;
}

/** Like a real port, it refuses to open twice, or to close while a stream is locked. */
export class FakePort {
  readable: ReadableStream<Uint8Array> | null = null;
  writable: WritableStream<Uint8Array> | null = null;
  readonly #device: Device;
  #incoming: ReadableStreamDefaultController<Uint8Array> | undefined;

  constructor(device: Device) {
    this.#device = device;
  }

  getInfo(): SerialPortInfo {
    return {};
  }

  async open({ baudRate }: SerialOptions): Promise<void> {
    if (this.readable) throw new DOMException("The port is already open.", "InvalidStateError");
    this.readable = new ReadableStream({
      start: (controller) => {
        this.#incoming = controller;
      },
      cancel: () => {
        this.#incoming = undefined;
      },
    });
    this.writable = new WritableStream({
      // The answer has been read before the write ends, so that no wait for it can run out on a busy computer.
      write: async (bytes) => {
        this.say(await this.#device.take(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""), baudRate));
        await new Promise((resolve) => setTimeout(resolve));
      },
    });
  }

  async setSignals(signals: SerialOutputSignals): Promise<void> {
    await this.#device.setSignals?.(signals);
  }

  async close(): Promise<void> {
    if (this.readable?.locked || this.writable?.locked) throw new TypeError("Cannot cancel a locked stream");
    this.readable = this.writable = null;
  }

  /** Gives the page bytes as if the device had sent them. */
  say(bytes: string): void {
    if (bytes !== "") this.#incoming?.enqueue(Uint8Array.from(bytes, (character) => character.charCodeAt(0)));
  }

  unplug(): void {
    this.#incoming?.error(new DOMException("The device has been lost.", "NetworkError"));
    this.#incoming = undefined;
    this.readable = null;
  }
}
