/** Starts workers from text inside the page's own script, so that a loaded page never needs the network again. */
import { InputError } from "../../lib/input-error.js";
import { ForeignFormat } from "../../sim/audio/foreign-format.js";
import type { Job, JobReport, Progress } from "./messages.js";

/** main.ts, bundled. tools/web-build.ts puts it here. */
declare const WORKER_SOURCE: string;

let sourceUrl: string | undefined;

export function startWorker(): Worker {
  sourceUrl ??= URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  return new Worker(sourceUrl);
}

interface JobOptions {
  readonly onProgress?: (progress: Progress) => void;
  /** A job that is stopped ends without an error. */
  readonly stop?: AbortSignal;
}

/** Runs a job in a worker of its own, and gives the WAV file that it made, if any. */
export function runJob(job: Job, options: JobOptions = {}): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const worker = startWorker();
  return new Promise<Uint8Array<ArrayBuffer> | undefined>((resolve, reject) => {
    options.stop?.addEventListener("abort", () => resolve(undefined));
    worker.onerror = ({ message }): void => reject(new Error(message));
    worker.onmessage = ({ data: report }: MessageEvent<JobReport>): void => {
      if (report.kind === "progress") options.onProgress?.(report);
      else if (report.kind === "done") resolve(report.wav);
      else if (report.kind === "foreign") reject(new ForeignFormat(report.format));
      else reject(new InputError(report.message));
    };
    worker.postMessage(job);
  }).finally(() => worker.terminate());
}
