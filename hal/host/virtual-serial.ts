import type { RadioPort, SerialFormat, SerialPort } from "../ports.js";

const BITS_PER_BYTE = 10;
const FIFO_BYTES = 128;

/** A UART on the virtual clock. Unless it is `paced`, it carries any amount at once. */
export class VirtualSerial implements SerialPort {
  baud = 9600;
  /** While set, the far end takes nothing. */
  stalled = false;
  readonly #paced: boolean;
  #incoming = "";
  #outgoing = "";
  #readCredit = 0;
  #writeCredit = FIFO_BYTES;

  constructor(paced: boolean) {
    this.#paced = paced;
  }

  /** How many bytes the box has yet to read. */
  get backlog(): number {
    return this.#incoming.length;
  }

  /** Sends bytes to the box. */
  send(bytes: string): void {
    this.#incoming += bytes;
  }

  /** Sends bytes that have all arrived already, whatever the baud rate. */
  inject(bytes: string): void {
    this.send(bytes);
    this.#readCredit = this.backlog;
  }

  /** What the box has written since the last call. */
  take(): string {
    const text = this.#outgoing;
    this.#outgoing = "";
    return text;
  }

  advance(ms: number): void {
    const bytes = (this.baud * ms) / 1000 / BITS_PER_BYTE;
    this.#readCredit = Math.min(this.#readCredit + bytes, this.#incoming.length);
    this.#writeCredit = Math.min(this.#writeCredit + bytes, Math.max(FIFO_BYTES, bytes));
  }

  read(limit: number): string {
    const bytes = this.#incoming.slice(0, this.#paced ? Math.min(limit, Math.floor(this.#readCredit)) : limit);
    this.#incoming = this.#incoming.slice(bytes.length);
    this.#readCredit = Math.max(0, this.#readCredit - bytes.length);
    return bytes;
  }

  write(text: string): number {
    if (this.stalled) return 0;
    const taken = this.#paced ? text.slice(0, Math.floor(this.#writeCredit)) : text;
    this.#outgoing += taken;
    if (this.#paced) this.#writeCredit -= taken.length;
    return taken.length;
  }

  setBaud(baud: number): void {
    this.baud = baud;
  }
}

/** The radio's control port, held to its baud rate. */
export class VirtualRadioPort extends VirtualSerial implements RadioPort {
  readonly displacesGps: boolean = false;
  /** Undefined while it is closed. */
  format: SerialFormat | undefined;

  constructor() {
    super(true);
  }

  open(format: SerialFormat): void {
    this.format = format;
    this.setBaud(format.baud);
  }

  close(): void {
    this.format = undefined;
  }

  override send(bytes: string): void {
    if (this.format) super.send(bytes);
  }
}
