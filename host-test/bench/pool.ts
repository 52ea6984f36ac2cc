import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { Job, Result } from "./jobs.js";

/** Runs the jobs in so many processes, and calls back with each result. */
export async function runJobs(
  jobs: readonly Job[],
  processes: number,
  onResult: (result: Result) => void,
): Promise<void> {
  const waiting = [...jobs];
  const work = (): Promise<void> =>
    new Promise((resolve, reject) => {
      const worker = fork(fileURLToPath(new URL("worker.ts", import.meta.url)));
      const next = (): void => {
        const job = waiting.shift();
        if (job) worker.send(job);
        else worker.disconnect();
      };
      worker.on("message", (result: Result) => {
        onResult(result);
        next();
      });
      worker.on("exit", (code) => (code === 0 ? resolve() : reject(new Error("a benchmark process failed"))));
      next();
    });
  await Promise.all(Array.from({ length: Math.min(processes, jobs.length) }, work));
}
