import type { SerialFormat } from "../ports.js";
import { type Cabling, type Notice, radioName } from "./keeper-messages.js";
import { type DeviceNews, Link } from "./link.js";
import { type ByteLine, type ModemLine, openSerial, type SerialLine, serialCause } from "./serial-line.js";
import { openTcp } from "./tcp-line.js";

/** A box that is running sends the unkey command itself. It has this long to say so. */
const UNKEY_GRACE_MS = 100;

/** Holds the connections that can key the radio, and unkeys it when its lease runs out. */
export class Keeper {
  readonly #line: ModemLine | undefined;
  readonly #ptt: Link<SerialLine> | undefined;
  readonly #radio: Link<ByteLine> | undefined;
  /** The radio's link, if it is a serial port. One port may carry PTT too, as on a Digirig. */
  readonly #serial: Link<SerialLine> | undefined;
  #format: SerialFormat;
  #unkey = "";
  #timers: NodeJS.Timeout[] = [];
  #raised = false;

  constructor({ ptt, radio }: Cabling, format: SerialFormat, tell: (notice: Notice) => void) {
    const news: DeviceNews = (device, lostBy) => {
      // The radio may have been left keyed when its link went.
      if (lostBy === undefined && device === this.#radio?.name) this.write(this.#unkey);
      tell({ kind: "device", device, lostBy });
    };
    const onBytes = (bytes: string): void => tell({ kind: "bytes", bytes });
    this.#format = format;
    this.#line = ptt?.line;
    const shared = ptt && radio?.kind === "serial" && ptt.path === radio.path;
    if (radio?.kind === "serial") {
      const line = shared ? ptt.line : undefined;
      this.#serial = new Link(radio.path, (onLost) => this.#openLowered(radio.path, line, onBytes, onLost), news);
      this.#radio = this.#serial;
    } else if (radio) {
      this.#radio = new Link(radioName(radio), (onLost) => openTcp(radio.host, radio.port, onBytes, onLost), news);
    }
    if (shared) this.#ptt = this.#serial;
    else if (ptt)
      this.#ptt = new Link(ptt.path, (onLost) => this.#openLowered(ptt.path, ptt.line, () => {}, onLost), news);
  }

  async start(): Promise<void> {
    for (const link of this.#links) await link.start();
  }

  setFormat(format: SerialFormat): void {
    const { stopBits, baud } = this.#format;
    this.#format = format;
    if (format.stopBits !== stopBits) this.#serial?.reopen();
    else if (format.baud !== baud) this.#serial?.current?.setBaud(format.baud);
  }

  write(bytes: string): void {
    if (bytes !== "") this.#radio?.current?.write(bytes);
  }

  hold(forMs: number, unkey: string): void {
    for (const timer of this.#timers.splice(0)) clearTimeout(timer);
    this.#unkey = unkey;
    this.#raise(forMs > 0);
    if (forMs <= 0) return;
    this.#timers = [
      setTimeout(() => this.#raise(false), forMs),
      setTimeout(() => this.write(unkey), forMs + UNKEY_GRACE_MS),
    ];
  }

  async stop(): Promise<void> {
    this.hold(0, this.#unkey);
    this.write(this.#unkey);
    await Promise.all(this.#links.map((link) => link.close()));
  }

  get #links(): Link<ByteLine>[] {
    return [...new Set([this.#ptt, this.#radio])].filter((link) => link !== undefined);
  }

  #raise(raised: boolean): void {
    if (raised === this.#raised) return;
    this.#raised = raised;
    // Closing the port lowers its lines too, and opening it again tells whether it is lost.
    this.#ptt?.current?.raise(raised ? this.#line : undefined).catch(() => this.#ptt?.reopen());
  }

  /** Opening a port raises RTS and DTR, and either may be wired to PTT. `needed` is the line that must work. */
  async #openLowered(
    path: string,
    needed: ModemLine | undefined,
    onBytes: (bytes: string) => void,
    onLost: (cause: string) => void,
  ): Promise<SerialLine> {
    const port = await openSerial(path, this.#format, onBytes, onLost);
    try {
      await port.raise();
    } catch (error) {
      if (!needed) return port;
      await port.close();
      throw new Error(`its ${needed.toUpperCase()} line cannot be set: ${serialCause(error)}`);
    }
    return port;
  }
}
