/** Recordings, chosen or dropped: each is decoded in every mode, in a worker, one after another. */
import { signal } from "@preact/signals";
import { InputError, messageOf } from "../lib/input-error.js";
import { ForeignFormat } from "../sim/audio/foreign-format.js";
import type { AudioChunk } from "../sim/audio/pcm.js";
import { copySettings, readerOf } from "./box/scratch.js";
import { minutesAndSeconds } from "./log/time.js";
import type { Parts } from "./parts.js";
import { Trace } from "./scope/trace.js";
import type { Progress } from "./worker/messages.js";
import { runJob } from "./worker/start.js";

/** The settings that say how to read what is found. Those that would narrow the search are left out. */
const FOR_RECORDINGS = ["gps.fixed", "hf.stunsymbol", "mpt.direction", "mpt.plan", "mpt.fleets", "tone.custom"];
/** Above every tone, and low enough that an hour of stereo fits in memory. */
const BROWSER_RATE_HZ = 16_000;

type Needs = Pick<Parts, "bench" | "log" | "scope" | "notices">;

async function decodedByBrowser(file: File, format: string): Promise<AudioChunk> {
  try {
    const audio = await new OfflineAudioContext(1, 1, BROWSER_RATE_HZ).decodeAudioData(await file.arrayBuffer());
    const channels = Array.from({ length: audio.numberOfChannels }, (_, index) => audio.getChannelData(index));
    return { rateHz: audio.sampleRate, channels };
  } catch {
    throw new InputError(`${file.name}: this browser cannot decode that ${format} file; save it as WAV or FLAC`);
  }
}

export class Recordings {
  /** While a file is being decoded. `share` is how much of it has been. */
  readonly busy = signal<{ readonly share?: number } | undefined>(undefined);
  readonly #parts: Needs;
  readonly #waiting: File[] = [];
  #running: AbortController | undefined;

  constructor(parts: Needs) {
    this.#parts = parts;
  }

  async decode(files: readonly File[]): Promise<void> {
    const { bench, notices } = this.#parts;
    this.#waiting.push(...files);
    if (this.#running) return;
    // One file's trouble must not be hidden by the next one's success.
    const problems: string[] = [];
    for (let file = this.#waiting.shift(); file; file = this.#waiting.shift()) {
      const controller = new AbortController();
      this.#running = controller;
      this.busy.value = {};
      try {
        await bench.firstGreeting;
        notices.news(await this.#decodeFile(file, controller.signal));
      } catch (error) {
        problems.push(messageOf(error));
      }
    }
    this.#running = this.busy.value = undefined;
    if (problems.length > 0) notices.problem(problems.join("; "));
  }

  async decodeSample(): Promise<void> {
    await this.decode([new File([(await runJob({ kind: "sample" })) ?? ""], "sample.wav")]);
  }

  stop(): void {
    this.#waiting.length = 0;
    this.#running?.abort();
  }

  /** Gives what there is to say about the file. */
  async #decodeFile(file: File, stop: AbortSignal): Promise<string> {
    const { bench, log, scope } = this.#parts;
    const settings = Object.fromEntries(
      Object.entries(copySettings(bench.box)).filter(([name]) => FOR_RECORDINGS.includes(name)),
    );
    const reader = readerOf(settings);
    const trace = new Trace(file.name);
    const source = { kind: "recording", fileName: file.name } as const;
    const notes: string[] = [];
    let found = 0;
    const onProgress = ({ share, rows, events, warnings, level }: Progress): void => {
      this.busy.value = { share };
      if (trace.endSeconds === 0 && rows.length > 0) scope.show(trace);
      trace.add(rows);
      trace.level = level;
      scope.update(trace);
      for (const event of events) if (log.add({ event, source, place: { trace, seconds: event.t } }, reader)) found++;
      notes.push(...warnings.map((warning) => ` ${warning}.`));
    };
    const run = (audio?: AudioChunk): Promise<unknown> =>
      runJob({ kind: "decode", file, audio, settings }, { onProgress, stop });
    await run().catch(async (error: unknown) => {
      if (!(error instanceof ForeignFormat)) throw error;
      const audio = await decodedByBrowser(file, error.format);
      if (!stop.aborted) await run(audio);
    });
    const what = found === 0 ? "no calls found" : `${found} decoded`;
    return `${file.name}: ${what} in ${minutesAndSeconds(trace.endSeconds, 1)}${stop.aborted ? ", then stopped" : ""}.${notes.join("")}`;
  }
}
