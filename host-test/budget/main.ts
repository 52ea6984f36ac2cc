/** `npm run budget`: what the firmware costs on the chip's instruction set, and whether that is within the limits. */
import { Command } from "commander";
import { messageOf } from "../../lib/input-error.js";
import { markdownTable, rewriteSection } from "../../tools/markdown.js";
import { LONG, lacksProgram } from "../support/programs.js";
import { shortfalls } from "../xs/record.js";
import { excesses, FIGURES, figuresFor, floors, HEAP_FIGURES, shown } from "./figures.js";
import { describeProfile } from "./profile.js";
import { buildRig, runRig } from "./rig.js";
import { BUDGET_SCENARIOS, type BudgetScenario } from "./scenarios.js";
import { type Stretch, stepsOf, stepsOfTraffic } from "./steps.js";

interface Options {
  readonly profile?: boolean;
  readonly console?: boolean;
  readonly write?: boolean;
}

interface Outcome {
  readonly text: string;
  readonly faults: readonly string[];
}

const PAGE = "docs/chip.md";
const SCREEN_BYTES = 1024;
const HOUR = "hour";
const HOUR_MS = 3_600_000;
/** One box plays these in turn. */
const TRAFFIC = [
  "hf-page",
  "mpt-receive-weak",
  "mpt-site",
  "tone-receive-weak",
  "dtmf-receive-weak",
  "sitor-receive-weak",
];

function named(name: string, faults: readonly string[]): string[] {
  return faults.map((fault) => `${name}: ${fault}`);
}

async function countInstructions(scenarios: readonly BudgetScenario[], options: Options): Promise<Outcome> {
  const rig = await buildRig("chip");
  const results = await Promise.all(
    scenarios.map(async (scenario) => {
      const { name, title } = scenario;
      // Lets the runs that have been prepared start meanwhile.
      await new Promise(setImmediate);
      try {
        const report = await runRig(rig, stepsOf(scenario));
        if (options.console) process.stderr.write(`${name}:\n${report.console}\n`);
        const faults = [
          ...shortfalls(scenario, report.console, report.keyedMs > 0),
          ...excesses(report, figuresFor(scenario.mostLoadPercent)),
        ];
        if (scenario.keys && report.displayBytes < SCREEN_BYTES) faults.push("the display was never filled");
        return {
          rows: [[title, ...FIGURES.map(({ of, unit }) => shown(of(report), unit))]],
          faults: named(name, faults),
        };
      } catch (error) {
        return { rows: [], faults: named(name, [messageOf(error)]) };
      }
    }),
  );
  const limits = ["Limit", ...FIGURES.map(({ limit, unit }) => (limit === undefined ? "" : shown(limit, unit)))];
  const rows = [...results.flatMap((result) => result.rows), limits];
  const text = markdownTable(["Scenario", ...FIGURES.map((figure) => figure.heading)], rows);
  return { text, faults: results.flatMap((result) => result.faults) };
}

/** An hour takes too long under QEMU, so it runs on the PC, where slots count the same and chunks come out larger. */
async function watchHeap(options: Options): Promise<Outcome> {
  const stretchMs = LONG ? HOUR_MS : HOUR_MS / TRAFFIC.length;
  const stretches = BUDGET_SCENARIOS.filter(({ name }) => TRAFFIC.includes(name)).map(
    (scenario, place): Stretch => ({ scenario, fromMs: place * stretchMs, toMs: (place + 1) * stretchMs }),
  );
  const report = await runRig(await buildRig("pc"), stepsOfTraffic(stretches));
  if (options.console) process.stderr.write(`${HOUR}:\n${report.console}\n`);
  const faults = excesses(report, HEAP_FIGURES);
  const saidInStretches = report.console.split("set mode ").slice(1);
  const rows = stretches.map(({ scenario, fromMs, toMs }, place) => {
    // The traffic must still be getting through in the stretch's second half.
    const said = saidInStretches[place].slice(saidInStretches[place].length / 2);
    faults.push(...named(scenario.name, shortfalls(scenario, said, scenario.transmits)));
    const { earlyBytes, lateBytes, flat } = floors(report.probes.filter(({ ms }) => ms > fromMs && ms <= toMs));
    if (!flat) faults.push(`memory grew by ${lateBytes - earlyBytes} bytes in ${scenario.name}`);
    return [scenario.title, `${fromMs / 60_000} to ${toMs / 60_000}`, `${earlyBytes}`, `${lateBytes}`];
  });
  const text = markdownTable(["Traffic, over and over", "Minutes", "Bytes in use, early", "Bytes in use, late"], rows);
  return { text, faults: named(HOUR, faults) };
}

async function showProfiles(scenarios: readonly BudgetScenario[]): Promise<string> {
  const rig = await buildRig("profile");
  const describe = async (scenario: BudgetScenario): Promise<string> =>
    `${scenario.name}\n\n${await describeProfile(rig, await runRig(rig, stepsOf(scenario)))}`;
  return (await Promise.all(scenarios.map(describe))).join("\n");
}

async function budget(patterns: readonly string[], options: Options, command: Command): Promise<void> {
  const names = [...BUDGET_SCENARIOS.map(({ name }) => name), HOUR];
  const unknown = patterns.find((pattern) => !names.some((name) => name.includes(pattern)));
  if (unknown !== undefined) command.error(`no scenario matches ${unknown}; there are ${names.join(", ")}`);
  if (options.write && patterns.length > 0) command.error("--write needs every scenario");
  if (lacksProgram("gcc", "riscv64-unknown-elf-gcc", "qemu-system-riscv32", "espeak-ng")) return;

  const wanted = (name: string): boolean => patterns.length === 0 || patterns.some((pattern) => name.includes(pattern));
  const scenarios = BUDGET_SCENARIOS.filter(({ name }) => wanted(name));
  const outcomes = await Promise.all([
    ...(scenarios.length > 0 ? [countInstructions(scenarios, options)] : []),
    ...(wanted(HOUR) ? [watchHeap(options)] : []),
  ]);
  const tables = outcomes.map(({ text }) => text).join("\n\n");
  console.log(tables);
  if (options.write) rewriteSection(PAGE, "budget", tables);
  if (options.profile) console.log(`\n${await showProfiles(scenarios)}`);
  const faults = outcomes.flatMap((outcome) => outcome.faults);
  if (faults.length > 0) command.error(`\n${faults.join("\n")}`);
}

await new Command("npm run budget --")
  .description("Counts the firmware's rv32imc instructions and memory on the XS engine, and fails if any is over")
  .argument("[name...]", "run only the scenarios whose names contain one of these")
  .option("--profile", "also show where the instructions go")
  .option("--console", "show what the box's console wrote, on stderr")
  .option("--write", `rewrite the tables in ${PAGE}`)
  .action(budget)
  .parseAsync();
