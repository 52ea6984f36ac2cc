/** Recordings, chosen or dropped: each is decoded in every mode, in a worker, one after another. */
import { messageOf } from "../../lib/input-error.js";
import { copySettings } from "../box/scratch.js";
import { byId, onFiles } from "../dom.js";
import { minutesAndSeconds } from "../log/time.js";
import { Trace } from "../scope/trace.js";
import type { Progress } from "../worker/messages.js";
import { runJob } from "../worker/start.js";
import type { Parts } from "./parts.js";

/** The settings that say how to read what is found. Those that would narrow the search are left out. */
const FOR_RECORDINGS = ["gps.fixed", "hf.stunsymbol", "mpt.direction", "mpt.plan", "mpt.fleets", "tone.custom"];

/** Gives what there is to say about the file. */
async function decodeFile({ bench, log, scope }: Parts, file: File, stop: AbortSignal): Promise<string> {
  const settings = Object.fromEntries(
    Object.entries(copySettings(bench)).filter(([name]) => FOR_RECORDINGS.includes(name)),
  );
  const trace = new Trace(file.name);
  const notes: string[] = [];
  let found = 0;
  const onProgress = ({ share, rows, events, warnings, level }: Progress): void => {
    byId<HTMLProgressElement>("progress").value = share;
    if (trace.endSeconds === 0 && rows.length > 0) scope.show(trace);
    trace.add(rows);
    trace.level = level;
    scope.update(trace);
    for (const event of events) if (log.add({ event, trace, seconds: event.t }, settings)) found++;
    notes.push(...warnings.map((warning) => ` ${warning}.`));
  };
  await runJob({ kind: "decode", file, settings }, { onProgress, stop });
  const what = found === 0 ? "no calls found" : `${found} decoded`;
  return `${file.name}: ${what} in ${minutesAndSeconds(trace.endSeconds, 1)}${stop.aborted ? ", then stopped" : ""}.${notes.join("")}`;
}

function onDrop(take: (files: File[]) => void): void {
  const highlight = (on: boolean): boolean => document.body.classList.toggle("dropping", on);
  window.addEventListener("dragover", (event) => {
    if (highlight(event.dataTransfer?.types.includes("Files") ?? false)) event.preventDefault();
  });
  window.addEventListener("dragleave", () => highlight(false));
  window.addEventListener("drop", (event) => {
    highlight(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    take(Array.from(event.dataTransfer.files));
  });
}

export function mountRecordings(parts: Parts): void {
  const { notices, bench } = parts;
  const waiting: File[] = [];
  let running: AbortController | undefined;

  function showBusy(controller: AbortController | undefined): void {
    running = controller;
    for (const id of ["progress", "stop-decoding"]) byId(id).hidden = controller === undefined;
    byId("progress").removeAttribute("value");
  }

  async function decodeAll(files: File[]): Promise<void> {
    waiting.push(...files);
    if (running) return;
    // One file's trouble must not be hidden by the next one's success.
    const problems: string[] = [];
    for (let file = waiting.shift(); file; file = waiting.shift()) {
      const controller = new AbortController();
      showBusy(controller);
      try {
        await bench.firstGreeting;
        notices.news(await decodeFile(parts, file, controller.signal));
      } catch (error) {
        problems.push(messageOf(error));
      }
    }
    showBusy(undefined);
    if (problems.length > 0) notices.problem(problems.join("; "));
  }

  async function decodeSample(): Promise<void> {
    await decodeAll([new File([(await runJob({ kind: "sample" })) ?? ""], "sample.wav")]);
  }

  const take = (files: File[]): void => notices.attempt(decodeAll(files));
  onFiles(byId("recordings"), take);
  onDrop(take);
  byId("sample").addEventListener("click", () => notices.attempt(decodeSample()));
  byId("stop-decoding").addEventListener("click", () => {
    waiting.length = 0;
    running?.abort();
  });
}
