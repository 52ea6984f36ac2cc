/** Sequential tones and DTMF in floating point, from tables of their own, so that they owe nothing to the firmware. */
import { addNoise, joined, noiseRms, RATE_HZ, silence } from "../../sim/channel/audio.js";
import type { Random } from "../../sim/channel/random.js";

export const TONE_AMPLITUDE = 0.05;

const CCIR = [1981, 1124, 1197, 1275, 1358, 1446, 1540, 1640, 1747, 1860];
const ZVEI = [2400, 1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200];
const LOW_ZVEI = [2200, 970, 1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000];

/** The digits, and the group and repeat tones. */
export const STANDARDS = {
  ccir: { ms: 100, digits: CCIR, A: 2400, E: 2110 },
  ccir7: { ms: 70, digits: CCIR, A: 2400, E: 2110 },
  pccir: { ms: 100, digits: CCIR, A: 1050, E: 2110 },
  eea: { ms: 40, digits: CCIR, A: 1055, E: 2110 },
  eia: { ms: 33, digits: Array.from({ length: 10 }, (_, digit) => 600 + 141 * digit), A: 2151, E: 459 },
  zvei1: { ms: 70, digits: ZVEI, A: 2800, E: 2600 },
  zvei2: { ms: 70, digits: ZVEI, A: 885, E: 970 },
  zvei3: { ms: 70, digits: LOW_ZVEI, A: 885, E: 2400 },
  dzvei: { ms: 70, digits: LOW_ZVEI, A: 825, E: 2400 },
  pzvei: { ms: 70, digits: ZVEI, A: 970, E: 2600 },
} as const;

export type StandardName = keyof typeof STANDARDS;

/** A frequency of 0 is silence. */
export interface Note {
  readonly hz: number;
  readonly ms: number;
  readonly db?: number;
}

/** A number as it goes on the air, with E for each repeat. */
export function onAir(number: string): string {
  return number.replace(/(.)\1/g, "$1E");
}

/** One note for each symbol; a space is a pause. */
export function notesOf(name: StandardName, tones: string): Note[] {
  const { ms, digits, A, E } = STANDARDS[name];
  return Array.from(tones, (symbol) => ({ hz: { A, E, " ": 0 }[symbol] ?? digits[Number(symbol)], ms }));
}

/** Notes one after another, with no jump in phase. */
export function play(notes: readonly Note[], startTurns = 0): Float32Array {
  const audio = silence(notes.reduce((sum, note) => sum + note.ms, 0) / 1000);
  let turns = startTurns;
  let endMs = 0;
  let at = 0;
  for (const { hz, ms, db = 0 } of notes) {
    endMs += ms;
    const amplitude = hz ? TONE_AMPLITUDE * 10 ** (db / 20) : 0;
    for (; at < audio.length && at < (endMs * RATE_HZ) / 1000; at++, turns += hz / RATE_HZ) {
      audio[at] = amplitude * Math.sin(2 * Math.PI * turns);
    }
  }
  return audio;
}

/** A call between two stretches of silence, all in noise. */
export function inNoise(call: Float32Array, snrDb: number, random: Random): Float32Array {
  const audio = joined(silence(random.between(0.3, 0.8)), call, silence(0.5));
  return addNoise(audio, noiseRms(TONE_AMPLITUDE, snrDb), random);
}

/** The sum of two signals, the second delayed and scaled. */
export function mixed(first: Float32Array, second: Float32Array, delayMs = 0, db = 0): Float32Array {
  const delay = Math.round((delayMs * RATE_HZ) / 1000);
  const gain = 10 ** (db / 20);
  const sum = new Float32Array(Math.max(first.length, delay + second.length));
  sum.set(first);
  for (let i = 0; i < second.length; i++) sum[delay + i] += gain * second[i];
  return sum;
}

export interface KeyShape {
  readonly ms?: number;
  readonly pauseMs?: number;
  /** The factors by which the row and the column are off. */
  readonly rowTuning?: number;
  readonly columnTuning?: number;
  /** The column over the row. The two together always have the power of one tone. */
  readonly twistDb?: number;
}

export function pressKeys(keys: string, random: Random, shape: KeyShape = {}): Float32Array {
  const { ms = 70, pauseMs = 70, rowTuning = 1, columnTuning = 1, twistDb = 0 } = shape;
  const rowDb = -10 * Math.log10(1 + 10 ** (twistDb / 10));
  const presses = Array.from(keys, (key) => {
    const row = ["123A", "456B", "789C", "*0#D"].findIndex((line) => line.includes(key));
    const column = ["147*", "2580", "369#", "ABCD"].findIndex((line) => line.includes(key));
    const low = play([{ hz: [697, 770, 852, 941][row] * rowTuning, ms, db: rowDb }], random.next());
    const high = play(
      [{ hz: [1209, 1336, 1477, 1633][column] * columnTuning, ms, db: rowDb + twistDb }],
      random.next(),
    );
    return joined(mixed(low, high), silence(pauseMs / 1000));
  });
  return joined(...presses);
}

/** Tones of any frequency, with gaps at times. They last `ms`, or any time from 20 to 300 ms. */
export function randomTones(seconds: number, random: Random, gapChance: number, ms?: number): Float32Array {
  const notes: Note[] = [];
  for (let totalMs = 0; totalMs < 1000 * seconds; totalMs += notes[notes.length - 1].ms) {
    notes.push({ hz: random.next() < gapChance ? 0 : random.between(300, 3000), ms: ms ?? random.between(20, 300) });
  }
  return play(notes);
}
