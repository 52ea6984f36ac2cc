/** `npm run bench`: sensitivity, false reports and speed of each receiver. It exits non-zero when a limit is broken. */

import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, cpus } from "node:os";
import { Command } from "commander";
import { rewriteSection } from "../../tools/markdown.js";
import { projectPath } from "../../tools/paths.js";
import { findProgram } from "../support/programs.js";
import { INTERFERENCE } from "./interference.js";
import { type Job, type Result, scenarioNamed } from "./jobs.js";
import { measurePcStation } from "./pc-station.js";
import { plot } from "./plot.js";
import { runJobs } from "./pool.js";
import {
  curvesOf,
  falseReports,
  headline,
  isTooOftenWrong,
  LISTENINGS,
  type Section,
  sensitivity,
  speed,
} from "./report.js";
import { SCENARIOS } from "./scenarios.js";
import { emergencySection, sharedChannelSection } from "./station.js";

const RESULTS_PATH = projectPath("build/bench.json");
const MORE_TRIALS = 10;
const PAGE = "docs/performance.md";

/** Whole stations at work. Each is run by itself, and has a section of its own in the page. */
const STATION_RUNS: Readonly<Record<string, (scale: number) => Section | Promise<Section | undefined>>> = {
  emergencies: emergencySection,
  channel: sharedChannelSection,
  pc: measurePcStation,
};

const command = new Command("npm run bench --")
  .argument(
    "[parts...]",
    "all, curves, quiet, speed, emergencies, channel, pc, a mode, or the start of a scenario's name (default: the headline curves, quiet and speed)",
  )
  .option("--trials <n>", "trials at each point", "300")
  .option("--quick", "a tenth of the trials and of the audio")
  .option("--write", `rewrite ${PAGE} and its plot from the latest full result of every part`)
  .parse();
const options = command.opts<{ trials: string; quick?: boolean; write?: boolean }>();
const scale = options.quick ? 0.1 : 1;
const trials = Math.ceil(Number(options.trials) * scale);
if (!(trials > 0)) command.error("--trials is a whole number");

function allJobs(): Job[] {
  const points = SCENARIOS.flatMap(({ name, snrsDb, peer }) => [
    ...snrsDb.map((snrDb): Job => ({ kind: "point", scenario: name, snrDb, trials, peer: false })),
    ...(peer && findProgram(peer.name) ? peer.snrsDb : []).map(
      (snrDb): Job => ({ kind: "point", scenario: name, snrDb, trials, peer: true }),
    ),
  ]);
  const quiet = INTERFERENCE.filter(({ needs }) => !needs || findProgram(needs)).flatMap(({ name, seconds, of }) =>
    LISTENINGS.filter((listening) => listening !== of).map(
      (listening): Job => ({ kind: "quiet", source: name, seconds: seconds * scale, listening }),
    ),
  );
  // The longest go first, so that the processes end together.
  return [...quiet, ...points, ...LISTENINGS.map((listening): Job => ({ kind: "speed", listening }))];
}

function isWanted(job: Job, parts: readonly string[]): boolean {
  if (job.kind !== "point") {
    if (parts.length === 0) return job.kind === "speed" || job.listening !== "decode";
    return parts.some((part) => ["all", job.kind, job.listening].includes(part));
  }
  if (parts.length === 0) return SCENARIOS.some(({ name, mustDb }) => name === job.scenario && mustDb !== undefined);
  return parts.some((part) => part === "all" || part === "curves" || job.scenario.startsWith(part));
}

/** What a job measures, whatever its length. */
function subjectOf(job: Job): string {
  if (job.kind === "point") return `${job.scenario} ${job.snrDb} ${job.peer}`;
  return job.kind === "quiet" ? `${job.source} ${job.listening}` : job.listening;
}

/** Adds to the results of earlier runs, so that the page can be made from several. */
function remember(results: readonly Result[]): Result[] {
  const earlier: Result[] = existsSync(RESULTS_PATH) ? JSON.parse(readFileSync(RESULTS_PATH, "utf8")) : [];
  const latest = new Map([...earlier, ...results].map((result) => [subjectOf(result), result]));
  const current = allJobs().flatMap((job) => latest.get(subjectOf(job)) ?? []);
  writeFileSync(RESULTS_PATH, JSON.stringify(current));
  return current;
}

function writePage(results: readonly Result[]): void {
  if (results.length < allJobs().length) command.error("not every part has been run: run all first");
  rewriteSection("README.md", "headline", headline(results));
  rewriteSection(PAGE, "sensitivity", sensitivity(results).table);
  rewriteSection(PAGE, "false-reports", falseReports(results).table);
  rewriteSection(
    PAGE,
    "speed",
    `${speed(results).table}\n\nMeasured on one core (${cpus()[0].model}), with Node ${process.versions.node}.`,
  );
  writeFileSync(projectPath("docs/sensitivity.svg"), plot(curvesOf(results)));
}

const jobs = allJobs().filter((job) => isWanted(job, command.args));
const stationRuns = Object.entries(STATION_RUNS).filter(
  ([name]) => command.args.includes(name) || command.args.includes("all"),
);
if (jobs.length + stationRuns.length === 0)
  command.error(`no such part; the scenarios are ${SCENARIOS.map(({ name }) => name).join(", ")}`);

async function run(jobs: readonly Job[], processes: number): Promise<Result[]> {
  const done: Result[] = [];
  await runJobs(jobs, processes, (result) => {
    done.push(result);
    const end = done.length < jobs.length ? "" : "\n";
    if (process.stderr.isTTY) process.stderr.write(`\r${done.length} of ${jobs.length} measured\x1B[K${end}`);
  });
  return done;
}

/** Two wrong calls in 300 are over 0.5 %, and also well within chance at 0.2 %. Only more trials can tell which. */
function isInDoubt(result: Result): boolean {
  return result.kind === "point" && !result.peer && isTooOftenWrong(scenarioNamed(result.scenario), result);
}

const firstRound = await run(
  jobs.filter(({ kind }) => kind !== "speed"),
  availableParallelism(),
);
const longer = firstRound.filter(isInDoubt).map((point) => ({ ...point, trials: trials * MORE_TRIALS }));
const results = [
  ...firstRound.filter((result) => !isInDoubt(result)),
  ...(await run(longer, availableParallelism())),
  ...(await run(
    jobs.filter(({ kind }) => kind === "speed"),
    1,
  )),
];

const sections = [
  ["Sensitivity", "point", sensitivity(results)],
  ["False reports", "quiet", falseReports(results)],
  ["CPU time for one second of audio", "speed", speed(results)],
] as const;
for (const [title, kind, { table }] of sections)
  if (results.some((result) => result.kind === kind)) console.log(`\n${title}\n\n${table}`);
if (results.some(({ kind }) => kind === "point")) {
  writeFileSync(projectPath("build/sensitivity.svg"), plot(curvesOf(results)));
  console.log("\nThe curves are in build/sensitivity.svg.");
}
if (!options.quick && jobs.length > 0) {
  const all = remember(results);
  if (options.write) writePage(all);
}
const failures = sections.flatMap(([, , section]) => section.failures);
for (const [name, measure] of stationRuns) {
  const section = await measure(scale);
  console.log(`\n${section?.table ?? `${name} was not measured: it needs pulseaudio, pacat and rigctld.`}`);
  if (section && options.write && !options.quick) rewriteSection(PAGE, name, section.table);
  failures.push(...(section?.failures ?? []));
}
for (const failure of failures) {
  console.error(`FAILED: ${failure}`);
  process.exitCode = 1;
}
