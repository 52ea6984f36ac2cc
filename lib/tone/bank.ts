/** Sets with one tone length and much the same tones are listened for together, and told apart afterwards. */
import { GROUP_SYMBOL, REPEAT_SYMBOL, SYMBOLS, type ToneSet } from "./sets.js";

export interface Bank {
  readonly sets: ToneSet[];
  readonly toneMs: number;
  readonly tonesHz: number[];
  /** For each tone, the chance that any one tone of a call is this one. */
  readonly chances: number[];
}

/** Halfway between the 1.5 % that must be accepted and the 3 % that must not. */
export const FREQUENCY_TOLERANCE = 0.0225;

/** Tones of two sets that lie this close count as one. */
const SAME_TONE = 0.02;
const MOST_NEW_TONES = 3;

export function chanceOf(symbol: string): number {
  if (symbol <= "9" || symbol === REPEAT_SYMBOL) return 0.088;
  return symbol === GROUP_SYMBOL ? 0.02 : 0.003;
}

/** The index of the tone in a table that is the same as `hz`, or -1. */
export function findTone(tonesHz: readonly number[], hz: number): number {
  return tonesHz.findIndex((other) => Math.abs(other - hz) < SAME_TONE * hz);
}

function suits(bank: Bank, set: ToneSet): boolean {
  const added = set.tonesHz.filter((hz) => hz && findTone(bank.tonesHz, hz) < 0);
  return bank.toneMs === set.toneMs && added.length <= MOST_NEW_TONES;
}

function add(bank: Bank, set: ToneSet): void {
  bank.sets.push(set);
  set.tonesHz.forEach((hz, index) => {
    if (!hz) return;
    const known = bank.sets.length > 1 ? findTone(bank.tonesHz, hz) : -1;
    const at = known < 0 ? bank.tonesHz.length : known;
    bank.tonesHz[at] = ((bank.tonesHz[at] ?? hz) + hz) / 2;
    bank.chances[at] = Math.max(bank.chances[at] ?? 0, chanceOf(SYMBOLS[index]));
  });
}

export function banksFor(sets: readonly ToneSet[]): Bank[] {
  const banks: Bank[] = [];
  for (const set of sets) {
    let bank = banks.find((candidate) => suits(candidate, set));
    if (!bank) {
      bank = { sets: [], toneMs: set.toneMs, tonesHz: [], chances: [] };
      banks.push(bank);
    }
    add(bank, set);
  }
  return banks;
}
