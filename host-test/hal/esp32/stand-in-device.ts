/** A chip and the SDK's classes on a virtual clock. Each stand-in refuses what the real class refuses. */
import type { Board } from "../../../hal/esp32/board.js";
import type { Device, DigitalClass, Serial, SerialOptions, Storage, Timers } from "../../../hal/esp32/device.js";
import { hostDsp } from "../../../hal/host/wasm-dsp.js";
import { DEFAULT_BOARD, readBoard } from "../../../tools/firmware-boards.js";
import { StandInDriver } from "./stand-in-driver.js";
import { StandInRadioUart, StandInUart } from "./stand-in-serial.js";

const NVS_NAME_CHARACTERS = 15;
const NVS_STRING_BYTES = 4000;
/** Five pages of 126 entries; the sixth is kept free. */
const NVS_ENTRIES = 630;
const NVS_ENTRY_BYTES = 32;
const INPUT_PULL_UP = 1;
const OUTPUT = 8;

function openStorage(flash: Map<string, unknown>, path: string, format: string): Storage {
  if (path.length > NVS_NAME_CHARACTERS) throw new Error("ESP_ERR_NVS_KEY_TOO_LONG");
  return {
    read(key) {
      const value = flash.get(key);
      if (value !== undefined && (format !== "string" || typeof value !== "string")) throw new TypeError("mismatch");
      return value;
    },
    write(key, text) {
      if (format !== "string") throw new TypeError("invalid buffer");
      if (key.length > NVS_NAME_CHARACTERS) throw new Error("ESP_ERR_NVS_KEY_TOO_LONG");
      if (Buffer.byteLength(text) >= NVS_STRING_BYTES) throw new Error("ESP_ERR_NVS_VALUE_TOO_LONG");
      // The old value is erased only once the new one is written.
      const sizes = [...flash.values(), text].map(
        (value) => 1 + Math.ceil((String(value).length + 1) / NVS_ENTRY_BYTES),
      );
      if (sizes.reduce((sum, size) => sum + size) > NVS_ENTRIES) throw new Error("ESP_ERR_NVS_NOT_ENOUGH_SPACE");
      flash.set(key, text);
    },
    delete: (key) => flash.delete(key),
  };
}

export class StandInDevice implements Device {
  nowMs = 0;
  readonly board: Board;
  readonly driver = new StandInDriver(this);
  readonly dsp = hostDsp();
  readonly uarts = [new StandInUart(), new StandInUart(), new StandInUart()];
  readonly radioUart = new StandInRadioUart(this);
  readonly levels = new Map<number, 0 | 1>();
  readonly flash: Map<string, unknown>;
  readonly Serial: Device["Serial"];
  readonly Digital: DigitalClass;
  readonly keyValue: Device["keyValue"] = { open: ({ path, format }) => openStorage(this.flash, path, format) };
  readonly Timer: Timers = {
    set: (callback, delayMs) => this.#timers.add({ callback, dueMs: this.nowMs + delayMs, periodMs: 0 }),
    repeat: (callback, periodMs) => this.#timers.add({ callback, dueMs: this.nowMs + periodMs, periodMs }),
  };
  readonly #timers = new Set<{ callback(): void; dueMs: number; periodMs: number }>();
  readonly #usedPins = new Set<number>();

  constructor(boardName = DEFAULT_BOARD, flash = new Map<string, unknown>()) {
    this.board = readBoard(boardName).config.board;
    this.flash = flash;
    const device = this;

    this.Serial = class {
      readonly read: Serial["read"];
      readonly write: Serial["write"];
      readonly close: Serial["close"];
      constructor(options: SerialOptions) {
        const pins = "transmit" in options ? [options.receive, options.transmit] : [options.receive];
        const used = pins.map((pin) => device.#usePin(pin));
        const serial = device.uarts[options.port].open(options);
        this.read = serial.read;
        this.write = serial.write;
        this.close = () => {
          serial.close();
          for (const pin of used) device.#usedPins.delete(pin);
        };
      }
    };

    this.Digital = class {
      static readonly InputPullUp = INPUT_PULL_UP;
      static readonly Output = OUTPUT;
      readonly #pin: number;
      readonly #mode: unknown;
      constructor({ pin, mode }: { pin: number; mode: unknown }) {
        this.#pin = device.#usePin(pin);
        this.#mode = mode;
        device.levels.set(pin, mode === INPUT_PULL_UP ? 1 : 0);
      }
      read(): 0 | 1 {
        return device.levels.get(this.#pin) ?? 0;
      }
      write(level: 0 | 1): void {
        if (this.#mode !== OUTPUT) throw new Error("can't write input");
        device.levels.set(this.#pin, level);
      }
    };
  }

  textOf = (bytes: ArrayBuffer): string => Buffer.from(bytes).toString("latin1");
  bytesOf = (text: string): ArrayBuffer => Uint8Array.from(Buffer.from(text)).buffer;

  /** Lets time pass while JavaScript is busy. */
  stall(ms: number): void {
    for (let i = 0; i < ms; i++) {
      this.nowMs++;
      for (const uart of this.uarts) uart.shift();
    }
  }

  /** Lets time pass with the event loop turning. */
  run(ms: number): void {
    for (let i = 0; i < ms; i++) {
      this.stall(1);
      for (const timer of [...this.#timers].filter(({ dueMs }) => dueMs <= this.nowMs)) {
        if (timer.periodMs === 0) this.#timers.delete(timer);
        timer.dueMs += timer.periodMs;
        timer.callback();
      }
      for (const uart of this.uarts) uart.deliver();
    }
  }

  #usePin(pin: number | undefined): number {
    if (pin === undefined) throw new Error("invalid pin");
    if (this.#usedPins.has(pin) || this.driver.pins.includes(pin)) throw new Error("in use");
    this.#usedPins.add(pin);
    return pin;
  }
}
