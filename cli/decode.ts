import type { ModeName } from "../firmware/modes.js";
import { printable } from "../lib/format.js";
import { InputError } from "../lib/input-error.js";
import { decodeAudio } from "../sim/decode-audio.js";
import type { Report } from "../sim/decoder.js";
import { audioOf, openSource, type Source, STREAM, say } from "./files.js";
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
    process.stderr.write(`\r${Math.floor((100 * this.#bytes) / size)} %, ${time} of audio\x1B[K`);
  }

  hide(): void {
    if (this.#shown) process.stderr.write("\r\x1B[K");
    this.#shown = false;
  }
}

export async function decode(path: string, options: DecodeOptions): Promise<void> {
  if (path === STREAM && process.stdin.isTTY) throw new InputError("standard input is a terminal: pipe audio into it");
  const source = openSource(path);
  const progress = new Progress(source);
  const json = options.json || options.set?.events?.trim().toLowerCase() === "json";
  let printed = 0;
  const onReport = ({ t, event, text }: Report): void => {
    const line = json ? event && JSON.stringify(event) : text && `${t.toFixed(2).padStart(8)}  ${text}`;
    if (!line) return;
    printed++;
    progress.hide();
    process.stdout.write(`${printable(line)}\n`);
  };
  const audio = audioOf(path, { ...source, bytes: progress.counted() }, options.rate);
  const settings = { ...options.set, events: json ? "json" : "text" };
  const modes = options.mode ?? (options.set?.mode ? [options.set.mode.trim().toLowerCase() as ModeName] : undefined);
  const seconds = await decodeAudio(audio, { modes, settings, onReport }, (done) => progress.show(done)).finally(() =>
    progress.hide(),
  );
  if (printed === 0) say(`no calls found in ${seconds.toFixed(1)} s of audio`);
}
