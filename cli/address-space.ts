/** Running under `ulimit -v`. Node sets 10 GB of addresses aside for each WebAssembly memory, unless it is told not to. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { constants } from "node:os";

const FLAG = "--disable-wasm-trap-handler";
/** How Node ends when it is refused memory. */
const CRASH_SIGNALS = ["SIGABRT", "SIGTRAP", "SIGSEGV", "SIGILL"];

/** In bytes, or undefined if there is none. Only Linux enforces one. */
function addressSpaceLimit(): number | undefined {
  try {
    const limit = /^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"));
    return limit ? Number(limit[1]) : undefined;
  } catch {
    return undefined;
  }
}

export function needsRestart(): boolean {
  return (
    !process.execArgv.includes(FLAG) &&
    addressSpaceLimit() !== undefined &&
    process.allowedNodeEnvironmentFlags.has(FLAG)
  );
}

/** Runs the same command again with the flag, and gives its exit status. */
export async function restart(): Promise<number> {
  // Descriptors such as those of `<(...)` must reach it under the same numbers.
  const named = process.argv
    .flatMap((word) => /\/(?:dev|proc\/self)\/fd\/(\d{1,3})$/.exec(word)?.[1] ?? [])
    .map(Number);
  const stdio = Array.from({ length: Math.max(2, ...named) + 1 }, (_, fd) =>
    fd < 3 || named.includes(fd) ? fd : null,
  );
  // glibc would set 64 MB aside for each thread.
  const env = { MALLOC_ARENA_MAX: "1", ...process.env };
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], { stdio, env });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  const [status, signal] = (await once(child, "exit")) as [number | null, NodeJS.Signals];
  if (CRASH_SIGNALS.includes(signal)) process.stderr.write(`selbox: ${addressSpaceAdvice()}\n`);
  return status ?? 128 + constants.signals[signal];
}

/** What to say of a failure for want of memory, if there is a limit to blame. */
export function addressSpaceAdvice(): string | undefined {
  const limit = addressSpaceLimit();
  if (limit === undefined) return undefined;
  return `out of memory: ulimit -v allows ${Math.round(limit / 2 ** 20)} MB of addresses, which is too few for Node`;
}
