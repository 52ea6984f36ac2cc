import type { Dsp } from "../lib/dsp/dsp.js";
import { Meter, type MeterReading } from "../lib/dsp/meter/meter.js";
import { LBT_LEVEL } from "./settings/box-settings.js";
import type { SettingsReader } from "./settings/setting.js";
import { SignalDetector } from "./transmit/signal-detector.js";

const READING_MS = 100;
const READINGS_KEPT = 10;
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
  readonly #tunedAtMs: () => number;
  readonly #detector = new SignalDetector();
  /** A ring. */
  readonly #readings: MeterReading[] = [];
  #newest = -1;
  #readAtMs = 0;
  #wasKeyed = false;

  /** `tunedAtMs` is when the audio of the radio's present frequency began. */
  constructor(dsp: Dsp, settings: SettingsReader, tunedAtMs: () => number) {
    this.#meter = new Meter(dsp);
    this.#settings = settings;
    this.#tunedAtMs = tunedAtMs;
  }

  /** `keyed` keeps the box's own signal, coming back from the radio, from counting as someone else's. */
  hear(samples: Int16Array, count: number, endMs: number, keyed: boolean): void {
    this.#meter.hear(samples, count);
    if (endMs < this.#readAtMs) return;
    const startMs = this.#readAtMs - READING_MS;
    this.#readAtMs = endMs + READING_MS - 1;
    const reading = this.#meter.take();
    const before = this.#readings[this.#newest] ?? reading;
    this.#newest = (this.#newest + 1) % READINGS_KEPT;
    this.#readings[this.#newest] = reading;
    if (startMs < this.#tunedAtMs()) {
      this.signalAtMs = Number.NEGATIVE_INFINITY;
      this.#detector.forget();
    } else if (!keyed && !this.#wasKeyed) {
      const power = this.#detector.signalPower(reading, before);
      if (power > 0 && decibels(power) >= this.#settings.get(LBT_LEVEL)) this.signalAtMs = endMs;
    }
    this.#wasKeyed = keyed;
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
