/** Builds C programs for the tests, on every core, and keeps each object under a hash of all that went into it. */
import { type ExecFileException, execFile } from "node:child_process";
import { createHash, randomUUID } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { projectPath } from "../../tools/paths.js";
import { LONG } from "../support/programs.js";

/** Paths here are given from the project's root. */
export const CACHE = "build/xs";
/** A dead process may have left a claim, and another may have its id since. */
const LONGEST_CLAIM_MS = 90_000;

export interface Toolchain {
  readonly compiler: string;
  /** For compiling and linking alike. */
  readonly flags: readonly string[];
  readonly linkFlags: readonly string[];
}

/** C files that are compiled alike. */
export interface Sources {
  readonly files: readonly string[];
  readonly flags: readonly string[];
  /** Every file of ours that they may include. */
  readonly headers: readonly string[];
}

let idleCores = availableParallelism();
const waiting: (() => void)[] = [];

/** Runs a program from the project's root once a core is free, and gives its stdout. Throws its stderr if it fails. */
export async function run(
  program: string,
  words: readonly string[],
  timeoutMs = LONG ? 1_800_000 : 120_000,
): Promise<string> {
  if (idleCores > 0) idleCores--;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    const options = { cwd: projectPath(), timeout: timeoutMs, maxBuffer: 2 ** 28 };
    return (await promisify(execFile)(program, words, options)).stdout;
  } catch (error) {
    const { stderr, killed, signal, code } = error as ExecFileException;
    const cause = killed ? `did not end within ${timeoutMs} ms` : `ended with ${signal ?? code}`;
    throw new Error(`${basename(program)} ${cause}\n${stderr}`);
  } finally {
    const next = waiting.shift();
    if (next) next();
    else idleCores++;
  }
}

export function filesIn(folder: string, ending: string, recursive = false): string[] {
  const names = readdirSync(projectPath(folder), { recursive, encoding: "utf8" }).filter((name) =>
    name.endsWith(ending),
  );
  return names.sort().map((name) => `${folder}/${name}`);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Waits while another process is making that path. A claim only saves work, so a race for one does no harm. */
async function claim(path: string): Promise<() => void> {
  const claimed = projectPath(`${path}.claim`);
  const maker = (): number => {
    try {
      return Number(readFileSync(claimed, "utf8"));
    } catch {
      return 0;
    }
  };
  const giveUpAtMs = Date.now() + LONGEST_CLAIM_MS;
  for (let pid = maker(); pid && isRunning(pid) && Date.now() < giveUpAtMs; pid = maker()) await setTimeout(250);
  writeFileSync(claimed, String(process.pid));
  return () => rmSync(claimed, { force: true });
}

/** The path of a file or folder in the cache. If it is missing, `make` writes it under a passing name first. */
export async function cached(name: string, inputs: unknown, make: (path: string) => unknown): Promise<string> {
  const path = `${CACHE}/${createHash("sha256").update(JSON.stringify(inputs)).digest("hex").slice(0, 16)}-${name}`;
  if (existsSync(projectPath(path))) return path;
  mkdirSync(projectPath(CACHE), { recursive: true });
  const release = await claim(path);
  // Nobody must see half of it.
  const unfinished = `${path}.${randomUUID()}`;
  try {
    if (existsSync(projectPath(path))) return path;
    await make(unfinished);
    if (!existsSync(projectPath(path))) renameSync(projectPath(unfinished), projectPath(path));
  } finally {
    rmSync(projectPath(unfinished), { recursive: true, force: true });
    release();
  }
  return path;
}

function text(path: string): string {
  return readFileSync(projectPath(path), "utf8");
}

/** Compiles and links, and gives the program's path. */
export async function buildProgram(name: string, toolchain: Toolchain, groups: readonly Sources[]): Promise<string> {
  const { compiler, flags, linkFlags } = toolchain;
  const version = await run(compiler, ["--version"]);
  const objects = await Promise.all(
    groups.flatMap((group) => {
      const headers = group.headers.map(text);
      return group.files.map((file) => {
        const words = [...flags, ...group.flags, "-c", file];
        const inputs = [version, words, text(file), headers];
        return cached(`${basename(file, ".c")}.o`, inputs, (path) => run(compiler, [...words, "-o", path]));
      });
    }),
  );
  const words = [...flags, ...objects, ...linkFlags];
  return cached(name, words, (path) => run(compiler, [...words, "-o", path]));
}

/** The kernels, as every platform builds them. */
export function kernelSources(): Sources {
  return { files: filesIn("lib/dsp", ".c", true), flags: ["-std=c11"], headers: filesIn("lib/dsp", ".h", true) };
}
