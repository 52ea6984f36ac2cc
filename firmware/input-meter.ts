import type { Dsp } from "../lib/dsp/dsp.js";
import { Meter, type MeterReading } from "../lib/dsp/meter/meter.js";
import { LBT_LEVEL } from "./settings/box-settings.js";
import type { SettingsReader } from "./settings/setting.js";

const READING_MS = 100;
const READINGS_KEPT = 10;
/** A carrier or data is 8 dB more predictable than white noise, or better. */
const TONE_NOISE_SHARE = 0.16;
/** Speech changes the spectrum's shape by this much from syllable to syllable; hiss does so by about 0.05. */
const SYLLABLE_CHANGE = 0.3;
const FLOOR_DB = -99;

export interface InputLevel {
  readonly rmsDb: number;
  readonly peakDb: number;
  readonly clipping: boolean;
}

function decibels(power: number): number {
  return Math.max(FLOOR_DB, Math.round(10 * Math.log10(power))) + 0;
}

function isSyllabic(reading: MeterReading, before: MeterReading): boolean {
  return Math.abs(reading.lag1 - before.lag1) + Math.abs(reading.lag2 - before.lag2) > SYLLABLE_CHANGE;
}

/**
 * The input's level over the last second, and when it last held a signal. A receiver's AGC makes hiss as loud as a
 * station, so a signal is told by its spectrum and not by its level.
 */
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
    const before = this.#readings.at(-1) ?? reading;
    if (this.#readings.push(reading) > READINGS_KEPT) this.#readings.shift();
    if (keyed) return;
    const tonal = reading.noiseShare <= TONE_NOISE_SHARE;
    if (!tonal && !isSyllabic(reading, before)) return;
    const power = tonal ? reading.power : Math.min(reading.power, before.power);
    if (decibels(power) >= this.#settings.get(LBT_LEVEL)) this.signalAtMs = endMs;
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
