/** From a run's report to the figures of the budget, and their limits. */
import { SET_UP_SECONDS } from "../xs/record.js";
import { MACHINE, type Probe, type Report, SLOT_BYTES, type Turn } from "./rig.js";

interface Figure {
  readonly heading: string;
  readonly unit: "%" | "M" | "KB" | "slots";
  /** Without one, the figure is only reported. */
  readonly limit?: number;
  of(report: Report): number;
}

/** Fitted to the load that a model of the ESP32-C3 shows. docs/chip.md has the method, and the reason for each limit. */
const CYCLES_PER_INSTRUCTION = { typescript: 2.5, c: 1.5 };
/** ESP-IDF's interrupts and FreeRTOS, which the rig lacks. */
const SYSTEM_PERCENT = 2;
const CYCLES_PER_MS = 160_000;
/** The set-up's answers have left the console by then. */
const SETTLED_MS = 2000;
const KERNEL_BYTES = 44 * 1024;
/** Slots and chunks are separate pools, so each must keep within this share. */
const HEAP_SHARE = 0.6;
/** Less than a slot for each call of the traffic, but room for a number that grows longer. */
const FLAT_BYTES = 128;

/** The turns of the dearest second, wherever it starts after the set-up. */
export function dearestSecond(all: readonly Turn[], cost: (turn: Turn) => number): readonly Turn[] {
  const turns = all.filter(({ ms }) => ms >= SET_UP_SECONDS * 1000);
  let dearest = { sum: 0, first: 0, end: 0 };
  let first = 0;
  let sum = 0;
  turns.forEach((turn, last) => {
    sum += cost(turn);
    while (turns[first].ms <= turn.ms - 1000) sum -= cost(turns[first++]);
    if (sum > dearest.sum) dearest = { sum, first, end: last + 1 };
  });
  return turns.slice(dearest.first, dearest.end);
}

export function turnCost(turn: Turn): number {
  return turn.typescript + turn.c;
}

function perSecond(cost: (turn: Turn) => number): Figure["of"] {
  return ({ turns }) => dearestSecond(turns, cost).reduce((sum, turn) => sum + cost(turn), 0);
}

function turnCycles({ typescript, c, interrupts }: Turn): number {
  return typescript * CYCLES_PER_INSTRUCTION.typescript + (c + interrupts) * CYCLES_PER_INSTRUCTION.c;
}

function loadPercent(cycles: number, ms: number): number {
  return SYSTEM_PERCENT + (100 * cycles) / (ms * CYCLES_PER_MS);
}

function meanLoad({ turns }: Report): number {
  const settled = turns.filter(({ ms }) => ms >= SETTLED_MS);
  const cycles = settled.reduce((sum, turn) => sum + turnCycles(turn), 0);
  return loadPercent(cycles, most(turns, ({ ms }) => ms) - SETTLED_MS);
}

function most<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return items.reduce((highest, item) => Math.max(highest, value(item)), 0);
}

export const HEAP_FIGURES: readonly Figure[] = [
  {
    heading: "Live slots",
    unit: "KB",
    limit: HEAP_SHARE * MACHINE.heapSlots * SLOT_BYTES,
    of: ({ probes }) => most(probes, (probe) => probe.slots * SLOT_BYTES),
  },
  {
    heading: "Live chunks",
    unit: "KB",
    limit: HEAP_SHARE * MACHINE.chunkBytes,
    of: ({ probes }) => most(probes, (probe) => probe.chunkBytes),
  },
  {
    heading: "Kernel state",
    unit: "KB",
    limit: KERNEL_BYTES,
    of: ({ probes }) => most(probes, (probe) => probe.kernelBytes),
  },
  { heading: "JS stack", unit: "slots", limit: MACHINE.stackSlots, of: (report) => report.stackSlots },
];

const MEAN_LOAD: Figure = { heading: "Mean load", unit: "%", of: meanLoad };

export const FIGURES: readonly Figure[] = [
  MEAN_LOAD,
  { heading: "Peak load", unit: "%", limit: 35, of: (report) => loadPercent(perSecond(turnCycles)(report), 1000) },
  { heading: "TypeScript", unit: "M", of: perSecond((turn) => turn.typescript) },
  { heading: "C", unit: "M", of: perSecond((turn) => turn.c + turn.interrupts) },
  { heading: "Longest turn", unit: "M", limit: 2.5e6, of: ({ turns }) => most(turns, turnCost) },
  ...HEAP_FIGURES,
  { heading: "C stack", unit: "KB", limit: MACHINE.cStackBytes, of: (report) => report.cStackBytes },
];

/** The figures, with a scenario's own limit on its mean load. */
export function figuresFor(mostLoadPercent: number | undefined): readonly Figure[] {
  return FIGURES.map((figure) => (figure === MEAN_LOAD ? { ...figure, limit: mostLoadPercent } : figure));
}

export function shown(value: number, unit: Figure["unit"]): string {
  if (unit === "%") return `${value.toFixed(1)} %`;
  if (unit === "M") return `${(value / 1e6).toFixed(2)} M`;
  return unit === "KB" ? `${(value / 1024).toFixed(1)} KB` : `${value} slots`;
}

export function excesses(report: Report, figures: readonly Figure[]): string[] {
  return figures.flatMap(({ heading, unit, limit = Infinity, of }) =>
    of(report) > limit ? [`${heading} is ${shown(of(report), unit)}, over ${shown(limit, unit)}`] : [],
  );
}

/**
 * The least that was in use in the second quarter of the probes, and in the last. The first is left for caches and
 * logs to fill. A leak lifts the least, while a call that happens to be under way does not.
 */
export function floors(probes: readonly Probe[]): { earlyBytes: number; lateBytes: number; flat: boolean } {
  const floor = (quarter: number): number =>
    Math.min(
      ...probes
        .slice((probes.length * quarter) / 4, (probes.length * (quarter + 1)) / 4)
        .map((probe) => probe.slots * SLOT_BYTES + probe.chunkBytes + probe.kernelBytes),
    );
  return { earlyBytes: floor(1), lateBytes: floor(3), flat: floor(3) <= floor(1) + FLAT_BYTES };
}
