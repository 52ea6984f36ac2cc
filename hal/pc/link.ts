import { InputError, messageOf } from "../../lib/input-error.js";

const RETRY_MS = 1000;

export interface Connection {
  close(): Promise<void>;
}

/** Throws the cause if it cannot. `onLost` may be called any number of times. */
export type Opener<C> = (onLost: (cause: string) => void) => Promise<C>;

/** A device has been lost, for that cause, or is back. */
export type DeviceNews = (device: string, lostBy: string | undefined) => void;

/** A device that is opened again, for as long as it takes, whenever it is lost. */
export class Link<C extends Connection> {
  /** Undefined while it is not open. */
  current: C | undefined;
  readonly #open: Opener<C>;
  readonly #news: DeviceNews;
  #closed = false;
  #timer: NodeJS.Timeout | undefined;
  #work: Promise<unknown> = Promise.resolve();

  constructor(
    readonly name: string,
    open: Opener<C>,
    news: DeviceNews,
  ) {
    this.#open = open;
    this.#news = news;
  }

  /** A device that is not there at the start is more likely a mistake, so that is an error. */
  async start(): Promise<void> {
    await this.#inTurn(() => this.#connect()).catch((error: unknown) => {
      throw new InputError(`${this.name}: ${messageOf(error)}`);
    });
  }

  /** Closes and opens it, to change how it is opened. */
  reopen(): void {
    if (!this.current) return;
    this.#disconnect();
    this.#inTurn(() => this.#connect()).catch((error: unknown) => this.#lose(messageOf(error)));
  }

  async close(): Promise<void> {
    this.#closed = true;
    clearTimeout(this.#timer);
    await this.#work;
    this.#disconnect();
    await this.#work;
  }

  /** A port cannot be opened until its last use has been closed. */
  #inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.#work.then(work);
    this.#work = done.catch(() => {});
    return done;
  }

  async #connect(): Promise<void> {
    if (this.#closed) return;
    let lostBy: string | undefined;
    let connection: C | undefined;
    connection = await this.#open((cause) => {
      lostBy ??= cause;
      if (!connection || connection !== this.current) return;
      this.#disconnect();
      this.#lose(cause);
    });
    if (lostBy !== undefined) {
      await connection.close();
      throw new Error(lostBy);
    }
    this.current = connection;
  }

  #disconnect(): void {
    const connection = this.current;
    this.current = undefined;
    if (connection) void this.#inTurn(() => connection.close()).catch(() => {});
  }

  #lose(cause: string): void {
    if (this.#closed) return;
    this.#news(this.name, cause);
    this.#retry();
  }

  #retry(): void {
    if (this.#closed) return;
    this.#timer = setTimeout(() => {
      this.#inTurn(() => this.#connect()).then(
        () => this.current && this.#news(this.name, undefined),
        () => this.#retry(),
      );
    }, RETRY_MS);
  }
}
