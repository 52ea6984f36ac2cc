/** Where a run's instructions went, from the sampler's records. */
import { run } from "../xs/compile.js";
import { SET_UP_SECONDS } from "../xs/record.js";
import { dearestSecond, shown, turnCost } from "./figures.js";
import { type Report, type Rig, SAMPLE_PERIOD_INSTRUCTIONS, type Sample, type Turn } from "./rig.js";

/** Branches with less of the whole than this are left out. */
const SMALLEST_SHARE = 0.015;
const C_FUNCTIONS_SHOWN = 14;

type Symbols = readonly { readonly address: number; readonly name: string }[];

async function readSymbols(rig: Rig): Promise<Symbols> {
  const listing = await run("riscv64-unknown-elf-nm", ["--numeric-sort", rig.executable]);
  return [...listing.matchAll(/^(\w+) [tTwW] (\S+)$/gm)].map(([, hex, name]) => ({
    address: Number(`0x${hex}`),
    name,
  }));
}

/** Largest group first. */
function grouped(samples: readonly Sample[], key: (sample: Sample) => string | undefined): [string, Sample[]][] {
  const groups = new Map<string, Sample[]>();
  for (const sample of samples) {
    const name = key(sample);
    if (name !== undefined && !groups.get(name)?.push(sample)) groups.set(name, [sample]);
  }
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}

function line(samples: readonly Sample[], label: string): string {
  return `${shown(samples.length * SAMPLE_PERIOD_INSTRUCTIONS, "M").padStart(9)}  ${label}`;
}

function callTree(samples: readonly Sample[], least: number, depth = 0): string[] {
  return grouped(samples, ({ stack }) => stack[stack.length - 1 - depth])
    .filter(([, group]) => group.length >= least)
    .flatMap(([name, group]) => [line(group, ". ".repeat(depth) + name), ...callTree(group, least, depth + 1)]);
}

function section(title: string, turns: readonly Turn[], symbols: Symbols): string[] {
  const samples = turns.flatMap((turn) => turn.samples);
  const cName = ({ address }: Sample): string => symbols[symbols.findIndex((at) => at.address > address) - 1]?.name;
  const cFunctions = grouped(samples, cName).slice(0, C_FUNCTIONS_SHOWN);
  return [
    `${title}, from ${turns[0].ms / 1000} s: by JavaScript function, with all that it calls (#private methods have no names)`,
    ...callTree(samples, Math.max(2, samples.length * SMALLEST_SHARE)),
    "The same by C function (fxRunID is the interpreter; fxMark, fxSweep and fxCollect are the collector)",
    ...cFunctions.map(([name, group]) => line(group, name)),
    "",
  ];
}

export async function describeProfile(rig: Rig, { turns }: Report): Promise<string> {
  const symbols = await readSymbols(rig);
  const longest = (some: readonly Turn[]): Turn[] => [some.reduce((a, b) => (turnCost(b) > turnCost(a) ? b : a))];
  const inSetUp = ({ ms }: Turn): boolean => ms < SET_UP_SECONDS * 1000;
  const typescript = dearestSecond(turns, (turn) => turn.typescript);
  const c = dearestSecond(turns, (turn) => turn.c);
  return [
    ...section("The dearest second of TypeScript", typescript, symbols),
    ...section("The dearest second of C", c, symbols),
    ...section("The longest turn of the set-up", longest(turns.filter(inSetUp)), symbols),
    ...section("The longest turn after it", longest(turns.filter((turn) => !inSetUp(turn))), symbols),
  ].join("\n");
}
