/** The tone sets. Makers differ on the tones A to F; docs/tones.md lists the decodings taken here. */
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";

export const SYMBOLS = "0123456789ABCDEF";
export const GROUP_SYMBOL = "A";
export const REPEAT_SYMBOL = "E";

export interface ToneSet {
  readonly name: string;
  readonly toneMs: number;
  /** In the order of SYMBOLS; 0 where the set has no such tone. */
  readonly tonesHz: readonly number[];
  /** Whether it belongs to the ZVEI family, whose calls a siren tone may follow. */
  readonly sirens: boolean;
  /** Set where `toneMs` is not the standard's, and is only being tried. */
  readonly otherLength?: true;
}

const CCIR_DIGITS = frozen([1981, 1124, 1197, 1275, 1358, 1446, 1540, 1640, 1747, 1860]);
const ZVEI_DIGITS = frozen([2400, 1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000, 2200]);
const LOWERED_ZVEI_DIGITS = frozen([2200, 970, 1060, 1160, 1270, 1400, 1530, 1670, 1830, 2000]);
const EIA_DIGITS = frozen([600, 741, 882, 1023, 1164, 1305, 1446, 1587, 1728, 1869]);

/** Where a call fits several sets equally well, the earlier is named. */
export const TONE_SETS: readonly ToneSet[] = frozen([
  { name: "ccir", toneMs: 100, tonesHz: [...CCIR_DIGITS, 2400, 930, 2247, 991, 2110, 1055], sirens: false },
  { name: "ccir7", toneMs: 70, tonesHz: [...CCIR_DIGITS, 2400, 930, 2247, 991, 2110, 1055], sirens: false },
  { name: "pccir", toneMs: 100, tonesHz: [...CCIR_DIGITS, 1050, 930, 2400, 991, 2110, 0], sirens: false },
  { name: "eea", toneMs: 40, tonesHz: [...CCIR_DIGITS, 1055, 930, 2400, 991, 2110, 2247], sirens: false },
  { name: "eia", toneMs: 33, tonesHz: [...EIA_DIGITS, 2151, 2433, 2010, 2292, 459, 1091], sirens: false },
  { name: "zvei1", toneMs: 70, tonesHz: [...ZVEI_DIGITS, 2800, 810, 970, 885, 2600, 680], sirens: true },
  { name: "zvei2", toneMs: 70, tonesHz: [...ZVEI_DIGITS, 885, 810, 740, 680, 970, 2600], sirens: true },
  { name: "zvei3", toneMs: 70, tonesHz: [...LOWERED_ZVEI_DIGITS, 885, 810, 740, 680, 2400, 2600], sirens: true },
  { name: "dzvei", toneMs: 70, tonesHz: [...LOWERED_ZVEI_DIGITS, 825, 740, 2600, 885, 2400, 680], sirens: true },
  { name: "pzvei", toneMs: 70, tonesHz: [...ZVEI_DIGITS, 970, 810, 2800, 885, 2600, 680], sirens: true },
]);

/** Radios offer CCIR in shorter tones too. A search of every set tries these. */
export const SHORT_CCIR_SETS: readonly ToneSet[] = frozen(
  [40, 20].map((toneMs): ToneSet => ({ ...TONE_SETS[0], toneMs, otherLength: true })),
);

/** Makers' other names. CCIR-1 has tones of 100 ms, and CCIR-2 of 70. */
const OTHER_NAMES: Readonly<Record<string, string>> = frozen({
  ccir1: "ccir",
  ccir100: "ccir",
  ccir2: "ccir7",
  ccir70: "ccir7",
  zvei: "zvei1",
  zveii: "zvei1",
  zveiii: "zvei2",
  zveiiii: "zvei3",
});

/** The name of the set that people mean by `ZVEI-1`, `zvei_II`, `CCIR1` or `D.ZVEI`. */
export function setNamed(text: string): string | undefined {
  const word = text.toLowerCase().replace(/[\s._/\u2010-\u2015\u2212-]|ms$/g, "");
  const name = Object.hasOwn(OTHER_NAMES, word) ? OTHER_NAMES[word] : word;
  return TONE_SETS.find((set) => set.name === name)?.name;
}

const LOWEST_HZ = 400;
const HIGHEST_HZ = 3000;
/** Any closer, and the ranges in which two tones are accepted would overlap. */
const LEAST_SPACING = 0.045;
const NO_TONE = "-";

/** Reads a user's table: hertz for 0 to 9 and then for A to F, with `-` for a tone that the set lacks. */
export function parseToneTable(text: string): number[] {
  const words = text.trim().split(/[\s,]+/);
  if (words.length < 10 || words.length > SYMBOLS.length) {
    throw new InputError("A tone table has 10 to 16 frequencies, for 0 to 9 and A to F");
  }
  const tonesHz: number[] = [];
  for (let index = 0; index < SYMBOLS.length; index++) {
    const word = words[index] ?? NO_TONE;
    const hz = /^\d{3,4}(\.\d)?$/.test(word) ? Number(word) : 0;
    if ((hz < LOWEST_HZ || hz > HIGHEST_HZ) && (word !== NO_TONE || index < 10)) {
      throw new InputError(`Tone ${SYMBOLS[index]} must be from ${LOWEST_HZ} to ${HIGHEST_HZ} Hz`);
    }
    const close = tonesHz.findIndex((other) => Math.abs(other - hz) < LEAST_SPACING * Math.min(other, hz));
    if (close >= 0) {
      throw new InputError(`Tones ${SYMBOLS[close]} and ${SYMBOLS[index]} must be ${LEAST_SPACING * 100} % apart`);
    }
    tonesHz.push(hz);
  }
  return tonesHz;
}

export function showToneTable(tonesHz: readonly number[]): string {
  return tonesHz.map((hz) => hz || NO_TONE).join(",");
}
