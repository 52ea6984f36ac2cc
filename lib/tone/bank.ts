/** Sets with one tone length and much the same tones are listened for together, and told apart afterwards. */
import { GROUP_SYMBOL, REPEAT_SYMBOL, SYMBOLS, type ToneSet } from "./sets.js";
import { DIGIT_PRIOR, GROUP_PRIOR, RARE_TONE_PRIOR } from "./tuning.js";

export interface Bank {
  readonly sets: ToneSet[];
  readonly toneMs: number;
  readonly tonesHz: number[];
  /** For each tone, the prior probability that any one tone of a call is this one. */
  readonly priors: number[];
}

/** Tones of two sets that lie this close count as one. */
const SAME_TONE = 0.02;
const MOST_NEW_TONES = 3;

export function priorOf(symbol: string): number {
  if (symbol <= "9" || symbol === REPEAT_SYMBOL) return DIGIT_PRIOR;
  return symbol === GROUP_SYMBOL ? GROUP_PRIOR : RARE_TONE_PRIOR;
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
    bank.priors[at] = Math.max(bank.priors[at] ?? 0, priorOf(SYMBOLS[index]));
  });
}

export function banksFor(sets: readonly ToneSet[]): Bank[] {
  const banks: Bank[] = [];
  for (const set of sets) {
    let bank = banks.find((candidate) => suits(candidate, set));
    if (!bank) {
      bank = { sets: [], toneMs: set.toneMs, tonesHz: [], priors: [] };
      banks.push(bank);
    }
    add(bank, set);
  }
  return banks;
}

/** Banks whose tones are of much the same length, longest first. One scope keeps watch for each such group. */
export function groupByLength(banks: readonly Bank[]): Bank[][] {
  const groups: Bank[][] = [];
  for (const bank of [...banks].sort((a, b) => b.toneMs - a.toneMs)) {
    const group = groups[groups.length - 1];
    if (group && 2 * bank.toneMs >= group[0].toneMs) group.push(bank);
    else groups.push([bank]);
  }
  return groups;
}

/** The tone length to keep watch with: the middle of the group's standard lengths, which loses under 1 dB on any. */
export function watchMs(group: readonly Bank[]): number {
  const standard = group.filter(({ sets }) => !sets[0].otherLength);
  return Math.sqrt(group[0].toneMs * (standard[standard.length - 1] ?? group[0]).toneMs);
}

/** The index of the bank's tone that lies nearest. */
export function nearestTone({ tonesHz }: Bank, hz: number): number {
  let best = 0;
  for (let i = 1; i < tonesHz.length; i++) if (Math.abs(tonesHz[i] - hz) < Math.abs(tonesHz[best] - hz)) best = i;
  return best;
}
