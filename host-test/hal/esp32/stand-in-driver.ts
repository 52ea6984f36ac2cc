/** The audio driver as TypeScript sees it, frame by frame. driver.test.ts tries the real one. */
import type { Driver } from "../../../hal/esp32/device.js";

export const RATE_HZ = 2_500_000 / 312;
const FRAME_SAMPLES = 80;
const LATENCY_FRAMES = 3;

const toMs = (samples: number): number => (samples * 1000) / RATE_HZ;

export class StandInDriver implements Driver {
  pins: number[] = [];
  readonly pulledUp = new Set<number>();
  readonly restartCounts = { input: 0, output: 0 };
  startFault: string | undefined;
  /** Both by the sample, from power-up. */
  input: Int16Array = new Int16Array(0);
  readonly output: number[] = [];
  readonly #clock: { readonly nowMs: number };
  #taken = 0;
  #cursor = 0;
  #dropMs = 0;

  constructor(clock: { readonly nowMs: number }) {
    this.#clock = clock;
  }

  start(pins: ArrayBufferLike): void {
    if (this.startFault) throw new Error(this.startFault);
    this.pins = [...new Int32Array(pins)];
  }

  nowMs = (): number => this.#clock.nowMs;
  inputRateHz = (): number => RATE_HZ;
  outputRateHz = (): number => RATE_HZ;
  readEndMs = (): number => toMs(this.#taken);
  overruns = (): number => 0;
  restarts = (output: boolean): number => this.restartCounts[output ? "output" : "input"];
  pullUp = (pin: number): void => void this.pulledUp.add(pin);
  isKeyed = (): boolean => this.nowMs() < this.#dropMs;
  /** Each input reads differently. */
  volts = (input: number): number => input * 0.8;
  resetReason = (): string => "watchdog";
  serialNumber = (): number => 0x012345;

  read = (block: Int16Array): number => {
    const count = Math.min(block.length, this.#framesDone() * FRAME_SAMPLES - this.#taken);
    block.fill(0, 0, count).set(this.input.subarray(this.#taken, this.#taken + count));
    this.#taken += count;
    return count;
  };

  writeStartMs(): number {
    const sent = (this.#framesDone() + LATENCY_FRAMES) * FRAME_SAMPLES;
    if (this.output.length <= sent) this.#cursor = sent + FRAME_SAMPLES;
    return toMs(this.#cursor);
  }

  write(samples: Int16Array, count: number): void {
    while (this.output.length < this.#cursor) this.output.push(0);
    this.#cursor = this.output.push(...samples.subarray(0, count));
  }

  key(leaseMs: number): void {
    this.#dropMs = this.nowMs() + leaseMs;
  }

  releaseAfterAudio(): void {
    this.#dropMs = Math.min(this.#dropMs, toMs(this.output.length));
  }

  release(): void {
    this.#dropMs = 0;
    this.output.splice((this.#framesDone() + LATENCY_FRAMES) * FRAME_SAMPLES);
  }

  #framesDone(): number {
    return Math.floor(this.nowMs() / toMs(FRAME_SAMPLES));
  }
}
