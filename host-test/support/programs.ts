/** Other people's programs, against which ours is checked. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

/** Says that tests are skipped for want of something. */
export function skipping(what: string): true {
  console.warn(`Skipping the tests that need ${what}`);
  return true;
}

/** The same for what `.ci/run` installs. Under CI none of that may be missing, so it throws. */
export function missing(what: string): true {
  if (process.env.CI) throw new Error(`CI needs ${what}`);
  return skipping(what);
}

export function findProgram(name: string): string | undefined {
  return (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

/** For `describe.skipIf`. Under CI it throws instead. */
export function lacksProgram(...names: string[]): boolean {
  const absent = names.filter((name) => !findProgram(name));
  return absent.length > 0 && missing(absent.join(" and "));
}

/** Runs a program to its end, and gives its stdout. */
export function runProgram(name: string, words: readonly string[], input?: Uint8Array | string): Buffer {
  return execFileSync(name, words, { input, maxBuffer: 2 ** 30, stdio: "pipe" });
}

/** Runs `work` in a new folder, which is removed afterwards. */
export async function inTempFolder<Result>(work: (folder: string) => Result | Promise<Result>): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "selbox-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Whether to make the long runs. */
export const LONG = process.env.SELBOX_LONG === "1";
