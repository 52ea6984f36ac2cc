/** The work that `selbox decode` and `selbox encode` do, for the page. */
import type { BoxEvent } from "../../firmware/events.js";
import { INPUT_RATE_HZ } from "../../hal/host/virtual-audio.js";
import { Mixer } from "../../sim/audio/mixer.js";
import type { AudioChunk } from "../../sim/audio/pcm.js";
import { readAudio } from "../../sim/audio/read-audio.js";
import { wavFile } from "../../sim/audio/wav-writer.js";
import { BlockCutter } from "../../sim/block-cutter.js";
import { decodeAudio } from "../../sim/decode-audio.js";
import { encodeCommand, joinBlocks } from "../../sim/encoder.js";
import { Resampler } from "../../sim/resampler.js";
import { LevelGauge, Spectrum } from "../scope/spectrum.js";
import type { Job, Progress } from "./messages.js";
import { sampleAudio } from "./sample.js";

const PIECE_BYTES = 65_536;
const REPORT_EVERY_MS = 150;

async function decode(job: Extract<Job, { kind: "decode" }>, post: (progress: Progress) => void): Promise<void> {
  const { file, settings } = job;
  const spectrum = new Spectrum();
  const gauge = new LevelGauge();
  const rows: Uint8Array[] = [];
  const events: BoxEvent[] = [];
  const warnings: string[] = [];
  let bytesRead = 0;
  let reportAtMs = 0;

  function report(): void {
    reportAtMs = performance.now() + REPORT_EVERY_MS;
    const news = { rows: rows.splice(0), events: events.splice(0), warnings: warnings.splice(0) };
    post({ kind: "progress", share: bytesRead / (file.size || 1), level: gauge.level(), ...news });
  }

  async function* pieces(): AsyncGenerator<Uint8Array> {
    while (bytesRead < file.size) {
      const piece = file.slice(bytesRead, bytesRead + PIECE_BYTES);
      bytesRead += piece.size;
      yield new Uint8Array(await piece.arrayBuffer());
    }
  }

  async function* seconds({ rateHz, channels }: AudioChunk): AsyncGenerator<AudioChunk> {
    for (let at = 0; at < channels[0].length; at += rateHz) {
      bytesRead = (file.size * at) / channels[0].length;
      yield { rateHz, channels: channels.map((samples) => samples.subarray(at, at + rateHz)) };
    }
  }

  async function* drawn(chunks: AsyncIterable<AudioChunk>): AsyncGenerator<AudioChunk> {
    const mixer = new Mixer();
    const cutter = new BlockCutter();
    let resampler: Resampler | undefined;
    for await (const chunk of chunks) {
      resampler ??= new Resampler(chunk.rateHz);
      for (const block of cutter.push(resampler.push(mixer.mix(chunk.channels)))) {
        rows.push(spectrum.next(block));
        gauge.hear(block);
      }
      yield chunk;
    }
  }

  const audio = job.audio
    ? seconds(job.audio)
    : readAudio(pieces(), { name: file.name, onWarning: (text) => warnings.push(text) });
  await decodeAudio(
    drawn(audio),
    { settings: { ...settings, events: "json" }, onReport: ({ event }) => event && events.push(event) },
    () => performance.now() >= reportAtMs && report(),
  ).finally(report);
}

export async function doJob(
  job: Job,
  post: (progress: Progress) => void,
): Promise<Uint8Array<ArrayBuffer> | undefined> {
  const rateHz = INPUT_RATE_HZ;
  switch (job.kind) {
    case "decode":
      await decode(job, post);
      return undefined;
    case "encode":
      return wavFile(joinBlocks(encodeCommand(job.words, { rateHz, settings: job.settings })), rateHz);
    case "sample":
      return wavFile(sampleAudio(), rateHz);
  }
}
