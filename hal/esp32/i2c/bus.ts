/**
 * The I2C bus, on the SDK's asynchronous class. Its own task waits for the wires, so a jammed bus never holds up the
 * firmware. Each part has at most one transfer under way, because their callbacks share a queue of ten messages with
 * the UARTs. Nothing is written with no bytes: the SDK makes that a probe, which ignores the timeout.
 */
import type { ClockPort } from "../../ports.js";

/** `error` is null if the part answered. */
export type Done = (error: unknown) => void;

/** What is used of the SDK's `I2C.Async`. Bytes to write are copied at once. */
export interface AsyncI2c {
  write(bytes: Uint8Array, done: Done): void;
  read(bytes: Uint8Array, done: Done): void;
}

export type AsyncI2cClass = new (options: {
  data: number;
  clock: number;
  address: number;
  hz: number;
  timeout: number;
}) => AsyncI2c;

export interface Bus {
  readonly I2C: AsyncI2cClass;
  readonly sda: number;
  readonly scl: number;
  readonly clock: ClockPort;
}

/** The PCF8574's limit. It sees the display's traffic too, so the whole bus keeps to it. A page takes 12 ms. */
const BUS_HZ = 100_000;
const TIMEOUT_MS = 50;
/** A little under the second at which a box with neither part asks for them. */
const RETRY_MS = 900;

/** One part on the bus, which may come and go. It is looked for at each of its addresses in turn. */
export class Link {
  /** Whether the last transfer was answered. */
  present = false;
  readonly #clock: ClockPort;
  /** All are opened at the start, since opening one waits for the bus. */
  readonly #candidates: readonly AsyncI2c[];
  readonly #onDone: (answered: boolean) => void;
  readonly #done: Done = (error) => this.#finish(!error);
  #candidate = 0;
  #busy = false;
  #retryAtMs = 0;

  constructor(bus: Bus, addresses: readonly number[], onDone: (answered: boolean) => void) {
    this.#clock = bus.clock;
    this.#onDone = onDone;
    this.#candidates = addresses.map(
      (address) => new bus.I2C({ data: bus.sda, clock: bus.scl, address, hz: BUS_HZ, timeout: TIMEOUT_MS }),
    );
  }

  /** Whether a transfer may start now. */
  get ready(): boolean {
    return !this.#busy && (this.present || this.#clock.nowMs() >= this.#retryAtMs);
  }

  start(direction: "read" | "write", bytes: Uint8Array): void {
    this.#busy = true;
    try {
      this.#candidates[this.#candidate][direction](bytes, this.#done);
    } catch {
      this.#finish(false);
    }
  }

  #finish(answered: boolean): void {
    this.#busy = false;
    // One lost transfer, as the radio's own signal can cause, is followed at once by another try.
    if (!answered && !this.present) {
      this.#candidate = (this.#candidate + 1) % this.#candidates.length;
      this.#retryAtMs = this.#clock.nowMs() + RETRY_MS;
    }
    this.present = answered;
    this.#onDone(answered);
  }
}
