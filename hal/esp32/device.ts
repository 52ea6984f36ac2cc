/**
 * What the ports use of the Moddable SDK and of our own C. sdk.ts gives the real things, and the tests give stand-ins.
 * The SDK's typings promise more than its ESP32 classes have, so only what is used, and is there, is named here.
 */
import type { Dsp } from "../../lib/dsp/dsp.js";
import type { Board } from "./board.js";
import type { AsyncI2cClass } from "./i2c/bus.js";

export interface Device {
  readonly board: Board;
  readonly driver: Driver;
  readonly radioUart: RadioUart;
  readonly dsp: Dsp;
  readonly Serial: new (options: SerialOptions) => Serial;
  readonly Digital: DigitalClass;
  readonly I2C?: AsyncI2cClass;
  readonly keyValue: { open(options: { path: string; format: "string" }): Storage };
  readonly Timer: Timers;
  /** Each byte as the character of that number. */
  textOf(bytes: ArrayBuffer): string;
  bytesOf(ascii: string): ArrayBuffer;
}

/** driver/audio-driver.h. */
export interface Driver {
  /** Takes the 32-bit words of `chip_pins`, and blocks while the rates are measured. Throws if the audio fails. */
  start(pins: ArrayBufferLike): void;
  nowMs(): number;
  inputRateHz(): number;
  outputRateHz(): number;
  read(this: unknown, block: Int16Array): number;
  readEndMs(this: unknown): number;
  overruns(): number;
  /** Of the input, or of the output. `read` is what notices that one has stopped. */
  restarts(output: boolean): number;
  /** While nothing is queued, each call picks a new time for the next write. */
  writeStartMs(): number;
  write(samples: Int16Array, count: number): void;
  key(leaseMs: number): void;
  releaseAfterAudio(): void;
  release(): void;
  isKeyed(): boolean;
  /** At the pin of an `analog_input`. */
  volts(input: number): number;
  /** Does nothing on a pin that has no pull-up. */
  pullUp(pin: number): void;
  resetReason(): string;
  serialNumber(): number;
}

/** driver/radio-uart.h. */
export interface RadioUart {
  open(port: number, transmitPin: number, receivePin: number, baud: number, stopBits: number): void;
  /** All that the FIFO holds. */
  read(): ArrayBuffer | undefined;
  /** Returns how many bytes fitted. */
  write(bytes: ArrayBufferLike): number;
  drain(): void;
}

export interface SerialOptions {
  readonly port: number;
  readonly baud: number;
  readonly receive: number;
  /** The SDK takes a property that is there for a pin, even if it is undefined. */
  readonly transmit?: number;
  readonly format: "buffer";
  onReadable(): void;
  /** Comes once after opening, and then whenever a write has nearly left the FIFO. */
  onWritable(roomBytes: number): void;
}

export interface Serial {
  /** All that the FIFO holds. */
  read(): ArrayBuffer | number | undefined;
  /** Throws if the bytes do not fit the FIFO. */
  write(bytes: ArrayBuffer): void;
  close(): void;
}

export interface DigitalClass {
  new (options: { pin: number; mode: unknown }): Digital;
  readonly InputPullUp: unknown;
  /** An output starts low. */
  readonly Output: unknown;
}

export interface Digital {
  read(): 0 | 1;
  write(level: 0 | 1): void;
}

export interface Storage {
  read(key: string): unknown;
  write(key: string, text: string): void;
  delete(key: string): void;
}

export interface Timers {
  set(callback: () => void, delayMs: number): unknown;
  repeat(callback: () => void, periodMs: number): unknown;
}
