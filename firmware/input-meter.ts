import type { Dsp } from "../lib/dsp/dsp.js";
import { Meter, type MeterReading } from "../lib/dsp/meter.js";
import { LBT_LEVEL } from "./settings/box-settings.js";
import type { SettingsReader } from "./settings/setting.js";

const READING_MS = 100;
const READINGS_KEPT = 10;
/** Speech, carriers and data are 8 dB more predictable than this; a receiver's hiss is not, however loud its AGC makes it. */
const SIGNAL_NOISE_SHARE = 0.16;
const FLOOR_DB = -99;

export interface InputLevel {
  readonly rmsDb: number;
  readonly peakDb: number;
  readonly clipping: boolean;
}

function decibels(power: number): number {
  return Math.max(FLOOR_DB, Math.round(10 * Math.log10(power))) + 0;
}

/** The input's level over the last second, and when it last held a signal. */
export class InputMeter {
  signalAtMs = Number.NEGATIVE_INFINITY;
  readonly #meter: Meter;
  readonly #settings: SettingsReader;
  readonly #readings: MeterReading[] = [];
  #readAtMs = 0;

  constructor(dsp: Dsp, settings: SettingsReader) {
    this.#meter = new Meter(dsp);
    this.#settings = settings;
  }

  /** `keyed` keeps the box's own signal, coming back from the radio, from counting as someone else's. */
  hear(samples: Int16Array, count: number, endMs: number, keyed: boolean): void {
    this.#meter.hear(samples, count);
    if (endMs < this.#readAtMs) return;
    this.#readAtMs = endMs + READING_MS - 1;
    const reading = this.#meter.take();
    if (this.#readings.push(reading) > READINGS_KEPT) this.#readings.shift();
    if (keyed || reading.noiseShare > SIGNAL_NOISE_SHARE) return;
    if (decibels(reading.power) >= this.#settings.get(LBT_LEVEL)) this.signalAtMs = endMs;
  }

  /** In dB against a sine at full scale. */
  level(): InputLevel {
    const readings = this.#readings;
    return {
      rmsDb: decibels(readings.reduce((sum, reading) => sum + reading.power / readings.length, 0)),
      peakDb: decibels(readings.reduce((peak, reading) => Math.max(peak, reading.peak), 0) ** 2),
      clipping: readings.some((reading) => reading.clipped),
    };
  }

  close(): void {
    this.#meter.close();
  }
}
