/** SITOR test signals, built from the Recommendations' patterns with nothing from the box's own encoder. */
import { RATE_HZ } from "../../sim/channel/audio.js";
import { type FskOptions, fskAudio } from "./fsk.js";

const LETTERS =
  "A BBBYYYB B YBYYBBB C BYBBBYY D BBYYBYB E YBBYBYB F BBYBBYY G BYBYBBY H BYYBYBB I BYBBYYB J BBBYBYY K YBBBBYY " +
  "L BYBYYBB M BYYBBBY N BYYBBYB O BYYYBBB P BYBBYBY Q YBBBYBY R BYBYBYB S BBYBYYB T YYBYBBB U YBBBYYB V YYBBBBY " +
  "W BBBYYBY X YBYBBBY Y BBYBYBY Z BBYYYBB";
const FIGURES = "-A ?B :C 3E 8I (K )L .M ,N 9O 0P 1Q 4R 'S 5T 7U =V 2W /X 6Y +Z";

/**
 * The pattern of each signal, first bit first. A signal is written as one character: its letter, `a` for α, `b` for β,
 * `r` for RQ, `l` and `f` for the shifts, `1`, `2` and `4` for control signals, or a space, CR or LF.
 */
export const PATTERNS: Readonly<Record<string, string>> = {
  ...Object.fromEntries([...LETTERS.matchAll(/(\w) (\w{7})/g)].map(([, letter, pattern]) => [letter, pattern])),
  a: "BBBBYYY",
  b: "BBYYBBY",
  r: "YBBYYBB",
  l: "YBYBBYB",
  f: "YBBYBBY",
  1: "BYBYYBB",
  2: "YBYBYBB",
  4: "BYBYBBY",
  " ": "YYBBBYB",
  "\r": "YYYBBBB",
  "\n": "YYBBYBB",
};

export function bitsOf(signals: string): number[] {
  return [...signals].flatMap((signal) => [...PATTERNS[signal]].map((unit) => (unit === "B" ? 1 : 0)));
}

/** Text as signals, with a shift wherever the case changes. */
function signalsOfText(text: string): string {
  const figures = new Map(FIGURES.split(" ").map((pair) => [pair[0], pair[1]]));
  let shift = "";
  let signals = "";
  for (const character of text.replaceAll("\n", "\r\n")) {
    const needed = figures.has(character) ? "f" : /[A-Z]/.test(character) ? "l" : shift;
    signals += (needed === shift ? "" : needed) + (figures.get(character) ?? character);
    shift = needed;
  }
  return signals;
}

export interface FecOptions {
  /** The letters of the called station, for a selective message. */
  readonly to?: string;
  readonly phasingPairs?: number;
  readonly closingPairs?: number;
}

/** A whole mode B transmission. */
export function fecBits(text: string, { to, phasingPairs = 16, closingPairs = 15 }: FecOptions = {}): number[] {
  const call = to === undefined ? "" : `${to}b`.repeat(6);
  const first = `${"r".repeat(phasingPairs)}${call}\r\n${signalsOfText(text)}${"a".repeat(closingPairs)}`;
  const slot = (index: number, signal: string): number[] =>
    bitsOf(signal).map((bit) => (to !== undefined && index >= phasingPairs ? 1 - bit : bit));
  return [...first].flatMap((signal, index) => [
    ...slot(index, signal),
    ...slot(index - 2, (first[index - 2] ?? "r").replace("r", "a")),
  ]);
}

export interface SitorOptions extends Omit<FskOptions, "zeroHz" | "oneHz"> {
  readonly centreHz?: number;
}

export function sitorAudio(bits: readonly number[], options: SitorOptions = {}): Float32Array {
  const { centreHz = 1700 } = options;
  return fskAudio(bits, { ...options, zeroHz: centreHz - 85, oneHz: centreHz + 85 });
}

/** The blocks of so many cycles of a mode A call to four or seven letters. */
export function callCycles(letters: string, cycles: number): string[] {
  const [a, b, c, d] = letters;
  const blocks = letters.length === 4 ? [`${a}r${b}`, `${c}${d}r`] : [`${a}r${b}`, `r${c}${d}`, letters.slice(4)];
  return Array.from({ length: cycles }, (_, cycle) => blocks[cycle % blocks.length]);
}

export interface ArqOptions extends SitorOptions {
  /** Steady carrier before and after each burst, in whole bits, and whether it is on the tone of B. */
  readonly carrier?: { readonly leadBits: number; readonly tailBits: number; readonly b: boolean };
}

/** One burst at the start of each 450 ms cycle; "" leaves a cycle silent. */
export function arqAudio(bursts: readonly string[], options: ArqOptions = {}): Float32Array {
  const cycleSamples = (0.45 * (options.rateHz ?? RATE_HZ)) / (1 + (options.clockErrorPercent ?? 0) / 100);
  const audio = new Float32Array(Math.ceil(bursts.length * cycleSamples));
  const { leadBits = 0, tailBits = 0, b = true } = options.carrier ?? {};
  const steady = (count: number): number[] => new Array(count).fill(Number(b));
  bursts.forEach((burst, cycle) => {
    const bits = burst === "" ? [] : [...steady(leadBits), ...bitsOf(burst), ...steady(tailBits)];
    audio.set(sitorAudio(bits, options), Math.round(cycle * cycleSamples));
  });
  return audio;
}
