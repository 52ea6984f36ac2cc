/**
 * The I2C bus, on the SDK's asynchronous class. Its own task waits for the wires, so that the firmware does
 * not. Each part has at most one transfer under way, because their callbacks share a queue of ten messages with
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
  /** Set while the bus seems jammed: no missing part is looked for before this time. */
  jammedUntilMs?: number;
}

/** The PCF8574's limit. It sees the display's traffic too, so the whole bus keeps to it. A page takes 12 ms. */
const BUS_HZ = 100_000;
const TIMEOUT_MS = 50;
/** A little under the second at which a box with neither part asks for them. */
const RETRY_MS = 900;
/**
 * ESP-IDF tries to clear a jammed bus before each transfer, and may spin for 50 ms in a task that outranks the firmware.
 * The audio can spare that once, but not twice running. So after a slow failure the parts take turns, with a rest between.
 */
const SLOW_MS = 45;
const JAM_REST_MS = 500;
const JAM_RETRY_MS = 1800;

/** One part on the bus, which may come and go. It is looked for at each of its addresses in turn. */
export class Link {
  /** Whether the last transfer was answered. */
  #present = false;
  readonly #bus: Bus;
  /** All are opened at the start, since opening one waits for the bus. */
  readonly #candidates: readonly AsyncI2c[];
  readonly #onDone: (answered: boolean) => void;
  readonly #done: Done = (error) => this.#finish(!error);
  #candidate = 0;
  #busy = false;
  #startedAtMs = 0;
  #retryAtMs = 0;

  constructor(bus: Bus, addresses: readonly number[], onDone: (answered: boolean) => void) {
    this.#bus = bus;
    this.#onDone = onDone;
    this.#candidates = addresses.map(
      (address) => new bus.I2C({ data: bus.sda, clock: bus.scl, address, hz: BUS_HZ, timeout: TIMEOUT_MS }),
    );
  }

  /** Whether a transfer may start now. */
  get ready(): boolean {
    if (this.#busy || this.#present) return !this.#busy;
    return this.#bus.clock.nowMs() >= Math.max(this.#retryAtMs, this.#bus.jammedUntilMs ?? 0);
  }

  start(direction: "read" | "write", bytes: Uint8Array): void {
    const bus = this.#bus;
    this.#busy = true;
    this.#startedAtMs = bus.clock.nowMs();
    if (bus.jammedUntilMs !== undefined) bus.jammedUntilMs = this.#startedAtMs + JAM_REST_MS;
    try {
      this.#candidates[this.#candidate][direction](bytes, this.#done);
    } catch {
      this.#finish(false);
    }
  }

  #finish(answered: boolean): void {
    this.#busy = false;
    if (answered) this.#bus.jammedUntilMs = undefined;
    else this.#backOff();
    this.#present = answered;
    this.#onDone(answered);
  }

  /** One transfer that was only refused, as the radio's own signal can cause, is followed at once by another try. */
  #backOff(): void {
    const nowMs = this.#bus.clock.nowMs();
    const jammed = nowMs - this.#startedAtMs >= SLOW_MS;
    this.#bus.jammedUntilMs = jammed ? nowMs + JAM_REST_MS : undefined;
    if (jammed) this.#retryAtMs = nowMs + JAM_RETRY_MS;
    else if (!this.#present) {
      this.#candidate = (this.#candidate + 1) % this.#candidates.length;
      this.#retryAtMs = nowMs + RETRY_MS;
    }
  }
}
