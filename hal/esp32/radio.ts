import type { AudioPort, PttPort } from "../ports.js";
import type { Pins } from "./board.js";
import type { Driver } from "./device.js";

const NO_PIN = -1;

/** The audio and PTT lines to the radio, on our driver. */
export class Radio implements AudioPort, PttPort {
  readonly inputRateHz: number;
  readonly outputRateHz: number;
  /** The driver's own, since they are called on every tick. */
  readonly read: AudioPort["read"];
  readonly readEndMs: AudioPort["readEndMs"];
  readonly #driver: Driver;
  /** Kept through a tick, since an idle driver's answer moves on with every frame that it plays. */
  #writeStartMs: number | undefined;

  constructor(driver: Driver, pins: Pins) {
    const analog = [pins.audioIn, pins.supply, pins.forward, pins.reflected];
    const chipPins = [...analog, pins.audioOut, pins.bitClock, pins.wordClock, pins.ptt];
    driver.start(Int32Array.from(chipPins, (pin) => pin ?? NO_PIN).buffer);
    this.#driver = driver;
    this.read = driver.read;
    this.readEndMs = driver.readEndMs;
    this.inputRateHz = driver.inputRateHz();
    this.outputRateHz = driver.outputRateHz();
  }

  beginTick(): void {
    this.#writeStartMs = undefined;
  }

  overruns(): number {
    return this.#driver.overruns();
  }

  restarts(stream: "input" | "output"): number {
    return this.#driver.restarts(stream === "output");
  }

  write(samples: Int16Array, count: number): void {
    this.#writeStartMs = this.writeStartMs() + (count * 1000) / this.outputRateHz;
    this.#driver.write(samples, count);
  }

  writeStartMs(): number {
    this.#writeStartMs ??= this.#driver.writeStartMs();
    return this.#writeStartMs;
  }

  key(leaseMs: number): void {
    this.#driver.key(leaseMs);
  }

  releaseAfterAudio(): void {
    this.#driver.releaseAfterAudio();
  }

  release(): void {
    this.#driver.release();
    this.#writeStartMs = undefined;
  }

  isKeyed(): boolean {
    return this.#driver.isKeyed();
  }
}
