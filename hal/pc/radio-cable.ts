import { fork } from "node:child_process";
import { InputError } from "../../lib/input-error.js";
import type { RadioPort, SerialFormat } from "../ports.js";
import { type Cabling, type Notice, type Order, radioName } from "./keeper-messages.js";
import { type Connection, type DeviceNews, Link } from "./link.js";

/** The build puts keeper-main.ts under this name, beside this module's bundle. */
const KEEPER = new URL("radio-keeper.js", import.meta.url);
const UNREAD_BYTES = 4096;

interface KeeperProcess extends Connection {
  send(order: Order): void;
}

/** PTT and the radio's control port, both by way of the keeper's process. */
export class RadioCable implements RadioPort {
  readonly displacesGps = false;
  /** Gives the radio's own unkey command, or nothing while it is not keyed by commands. */
  unkeyCommand = (): string => "";
  readonly #cabling: Cabling;
  readonly #news: DeviceNews;
  readonly #link: Link<KeeperProcess> | undefined;
  readonly #lost = new Set<string>();
  #format: SerialFormat = { baud: 9600, stopBits: 1 };
  #isOpen = false;
  #received = "";

  /** With no cabling, the radio is keyed by its VOX. */
  constructor(cabling: Cabling, news: DeviceNews) {
    this.#cabling = cabling;
    this.#news = news;
    if (!cabling.ptt && !cabling.radio) return;
    this.#link = new Link(
      "the PTT keeper",
      (onLost) => this.#spawn(onLost),
      (name, lostBy) => {
        // A keeper that died cannot have unkeyed the radio.
        if (lostBy === undefined) this.write(this.unkeyCommand());
        news(name, lostBy);
      },
    );
  }

  async start(): Promise<void> {
    await this.#link?.start().catch((error: Error) => {
      throw new InputError(error.message.replace(`${this.#link?.name}: `, ""));
    });
  }

  async stop(): Promise<void> {
    await this.#link?.close();
  }

  isWorking(): boolean {
    const { ptt, radio } = this.#cabling;
    if (this.#link && !this.#link.current) return false;
    if (ptt && this.#lost.has(ptt.path)) return false;
    return !(radio && this.#lost.has(radioName(radio)) && this.unkeyCommand() !== "");
  }

  hold(forMs: number): void {
    this.#send({ kind: "hold", forMs, unkey: this.unkeyCommand() });
  }

  open(format: SerialFormat): void {
    this.#format = format;
    this.#isOpen = true;
    this.#send({ kind: "format", format });
  }

  close(): void {
    this.#isOpen = false;
    this.#received = "";
  }

  read(limit: number): string {
    const bytes = this.#received.slice(0, limit);
    this.#received = this.#received.slice(bytes.length);
    return bytes;
  }

  /** While the radio is lost its bytes are dropped, since they would be stale by the time that it came back. */
  write(bytes: string): number {
    this.#send({ kind: "write", bytes });
    return bytes.length;
  }

  #send(order: Order): void {
    this.#link?.current?.send(order);
  }

  #spawn(onLost: (cause: string) => void): Promise<KeeperProcess> {
    // In a session of its own, it is spared what a terminal sends to the station.
    const child = fork(KEEPER, { detached: true, stdio: ["ignore", "ignore", "ignore", "ipc"] });
    const ended = new Promise<void>((resolve) => child.once("exit", () => resolve()).on("error", () => resolve()));
    const send = (order: Order): void => void child.send(order, () => {});
    const close = (): Promise<void> => {
      send({ kind: "stop" });
      return ended;
    };
    return new Promise((resolve, reject) => {
      void ended.then(() => {
        reject(new Error("the process that keys the radio would not start"));
        onLost("its process ended");
      });
      child.on("message", (notice: Notice) => {
        if (notice.kind === "ready") {
          for (const device of [...this.#lost]) this.#note(device, undefined);
          resolve({ send, close });
        } else if (notice.kind === "failed") {
          reject(new Error(notice.cause));
          void close();
        } else if (notice.kind === "device") this.#note(notice.device, notice.lostBy);
        else if (this.#isOpen) this.#received = (this.#received + notice.bytes).slice(-UNREAD_BYTES);
      });
      send({ kind: "start", cabling: this.#cabling, format: this.#format });
    });
  }

  #note(device: string, lostBy: string | undefined): void {
    if (lostBy === undefined) this.#lost.delete(device);
    else this.#lost.add(device);
    this.#news(device, lostBy);
  }
}
