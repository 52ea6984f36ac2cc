/**
 * Tells a station from hiss, for listen before transmit. A receiver's AGC makes hiss as loud as a station, so three of
 * the four tests look at the signal's form: a carrier or FSK is predictable, speech changes its spectrum, and a
 * single-tone data modem has a steadier envelope than noise. A multi-tone modem has the form of noise, and only a rise
 * above the noise floor shows it.
 */
import type { MeterReading } from "../../lib/dsp/meter/meter.js";

/** A carrier or FSK is 8 dB more predictable than white noise, or better. */
const TONE_NOISE_SHARE = 0.16;
/** Speech changes the spectrum's shape by this much from syllable to syllable; hiss does so by about 0.05. */
const SYLLABLE_CHANGE = 0.3;

const HISS_KURTOSIS = 3;
/** A STANAG 4285 modem off the air has 2.1. Smoothed as below, hiss strays from 3 by about 0.07. */
const MODEM_KURTOSIS = 2.5;
const KURTOSIS_SMOOTHING = 0.3;
/** What is whiter than this has not come through a radio's filter, and its kurtosis says nothing. */
const FILTERED_NOISE_SHARE = 0.9;

/** 10 dB over the noise floor, for longer than a static crash. */
const RAISED_POWER = 10;
const RAISED_READINGS = 4;
/** -70 dBFS: below it the radio is muted, and the level is not that of the channel. */
const MUTED_POWER = 1e-7;
/** The floor follows the level by 0.3 dB a reading, too slowly for the dip while an AGC recovers to drag it down. */
const FLOOR_STEP = 1.07;
/** Under a level whose spectrum is not the hiss's, it rises by 10 dB in two minutes. */
const FLOOR_STEP_UNDER_SIGNAL = 1.002;
const SHAPE_OF_HISS = 0.15;
const SHAPE_SMOOTHING = 0.1;

/** Takes a reading every 100 ms. */
export class SignalDetector {
  #kurtosis = HISS_KURTOSIS;
  /** 0 until the channel has been heard. */
  #floorPower = 0;
  #floorLag1 = 0;
  #floorLag2 = 0;
  #raisedReadings = 0;

  /** The radio has gone to another channel. */
  forget(): void {
    this.#kurtosis = HISS_KURTOSIS;
    this.#floorPower = this.#raisedReadings = 0;
  }

  /** The power of the station in this reading, or 0 if it holds none. */
  signalPower(reading: MeterReading, before: MeterReading): number {
    const { power, lag1, lag2, noiseShare } = reading;
    if (power < MUTED_POWER) return 0;
    // Clipping flattens the envelope of hiss too.
    const kurtosis = reading.clipped || noiseShare > FILTERED_NOISE_SHARE ? HISS_KURTOSIS : reading.kurtosis;
    if (noiseShare <= TONE_NOISE_SHARE) return power;
    this.#kurtosis += KURTOSIS_SMOOTHING * (Math.min(kurtosis, HISS_KURTOSIS + 0.5) - this.#kurtosis);
    if (this.#kurtosis < MODEM_KURTOSIS) return power;
    if (Math.abs(lag1 - before.lag1) + Math.abs(lag2 - before.lag2) > SYLLABLE_CHANGE) {
      return Math.min(power, before.power);
    }
    return this.#isRaised(power, lag1, lag2) ? power : 0;
  }

  #isRaised(power: number, lag1: number, lag2: number): boolean {
    const floorPower = this.#floorPower;
    const change1 = lag1 - this.#floorLag1;
    const change2 = lag2 - this.#floorLag2;
    if (floorPower > 0 && power > floorPower * RAISED_POWER) {
      this.#floorPower *= Math.abs(change1) + Math.abs(change2) < SHAPE_OF_HISS ? FLOOR_STEP : FLOOR_STEP_UNDER_SIGNAL;
      return ++this.#raisedReadings >= RAISED_READINGS;
    }
    const smoothing = floorPower === 0 ? 1 : SHAPE_SMOOTHING;
    this.#raisedReadings = 0;
    this.#floorLag1 += smoothing * change1;
    this.#floorLag2 += smoothing * change2;
    if (floorPower === 0) this.#floorPower = power;
    else this.#floorPower = power > floorPower ? floorPower * FLOOR_STEP : floorPower / FLOOR_STEP;
    return false;
  }
}
