import type { ModeName } from "../firmware/modes.js";
import { printable } from "../lib/format.js";
import { InputError, messageOf } from "../lib/input-error.js";
import { decodeAudio } from "../sim/decode-audio.js";
import type { Report } from "../sim/decoder.js";
import { audioOf, withStalls } from "./audio-input.js";
import { openSource, type Source, STREAM, say } from "./files.js";
import type { SettingTexts } from "./options.js";

const PROGRESS_EVERY_MS = 250;

export interface DecodeOptions {
  readonly mode?: readonly ModeName[];
  readonly json?: boolean;
  readonly rate: number;
  readonly set?: SettingTexts;
}

/** A line on a terminal that says how far a long file has got. */
class Progress {
  #bytes = 0;
  #showAtMs = performance.now() + PROGRESS_EVERY_MS;
  #shown = false;
  #bytesShown = 0;

  constructor(readonly source: Source) {}

  async *counted(): AsyncGenerator<Uint8Array> {
    for await (const bytes of this.source.bytes) {
      this.#bytes += bytes.length;
      yield bytes;
    }
  }

  show(seconds: number): void {
    const { size } = this.source;
    if (!process.stderr.isTTY || !size || performance.now() < this.#showAtMs) return;
    this.#showAtMs = performance.now() + PROGRESS_EVERY_MS;
    this.#shown = true;
    const time = `${Math.floor(seconds / 3600)}:${new Date(seconds * 1000).toISOString().slice(14, 19)}`;
    // ffmpeg reads a file by itself, and then the share is not known.
    const share = this.#bytes > this.#bytesShown ? `${Math.floor((100 * this.#bytes) / size)} %, ` : "";
    this.#bytesShown = this.#bytes;
    process.stderr.write(`\r${share}${time} of audio\x1B[K`);
  }

  hide(): void {
    if (this.#shown) process.stderr.write("\r\x1B[K");
    this.#shown = false;
  }
}

function lineOf({ t, event, text }: Report, json: boolean, file: string | undefined): string | undefined {
  if (json) return event && printable(JSON.stringify({ ...event, file }));
  const name = file === undefined ? "" : `${file.replace(/\p{Cc}/gu, "?")}: `;
  return text && `${name}${t.toFixed(2).padStart(8)}  ${printable(text)}`;
}

async function decodeOne(path: string, options: DecodeOptions, named: boolean): Promise<void> {
  if (path === STREAM && process.stdin.isTTY) throw new InputError("standard input is a terminal: pipe audio into it");
  const source = openSource(path);
  const progress = new Progress(source);
  const json = options.json || options.set?.events?.trim().toLowerCase() === "json";
  let printed = 0;
  const onReport = (report: Report): void => {
    const line = lineOf(report, json, named ? path : undefined);
    if (!line) return;
    printed++;
    progress.hide();
    process.stdout.write(`${line}\n`);
  };
  let hint = "";
  const onRaw = (): void => {
    hint = `; it has no header and was read as 16-bit mono at ${options.rate} Hz, so check --rate`;
  };
  const audio = audioOf(path, { ...source, bytes: progress.counted() }, { rawRateHz: options.rate, onRaw });
  const settings = { ...options.set, events: json ? "json" : "text" };
  const modes = options.mode ?? (options.set?.mode ? [options.set.mode.trim().toLowerCase() as ModeName] : undefined);
  const chunks = source.size === undefined ? withStalls(audio) : audio;
  const seconds = await decodeAudio(chunks, { modes, settings, onReport }, (done) => progress.show(done)).finally(() =>
    progress.hide(),
  );
  if (printed === 0) say(`${named ? `${source.name}: ` : ""}no calls found in ${seconds.toFixed(1)} s of audio${hint}`);
}

/** A file that cannot be read does not keep the others from being decoded. */
export async function decode(paths: readonly string[], options: DecodeOptions): Promise<void> {
  if (paths.length === 1) return decodeOne(paths[0], options, false);
  let failures = 0;
  for (const path of paths) {
    await decodeOne(path, options, true).catch((error: unknown) => {
      if (!(error instanceof InputError)) throw error;
      failures++;
      say(messageOf(error));
    });
  }
  if (failures > 0) throw new InputError(`${failures} of ${paths.length} files could not be read`);
}
