/** The forms that selbox has no decoder for, read through ffmpeg where it is installed. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "../lib/input-error.js";
import type { ForeignFormat } from "../sim/audio/foreign-format.js";

const QUIETLY = ["-nostdin", "-loglevel", "error", "-protocol_whitelist", "file,pipe"];
const TO_WAV = ["-map", "0:a:0", "-c:a", "pcm_f32le", "-flush_packets", "1", "-f", "wav", "pipe:1"];
const COMPLAINT_CHARACTERS = 400;

async function* run(form: ForeignFormat, input: string | AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const from = typeof input === "string" ? `file:${resolve(input)}` : "pipe:0";
  const ffmpeg = spawn("ffmpeg", [...QUIETLY, "-i", from, ...TO_WAV]);
  await once(ffmpeg, "spawn").catch(() => {
    throw new InputError(`it is ${form.format}, which selbox reads through ffmpeg: install ffmpeg, or save it as WAV`);
  });
  const closed = once(ffmpeg, "close");
  let complaint = "";
  ffmpeg.stderr.on("data", (bytes: Buffer) => {
    complaint = (complaint + bytes.toString()).slice(0, COMPLAINT_CHARACTERS);
  });
  // If ffmpeg stops reading, its exit status tells why.
  if (typeof input !== "string") pipeline(input, ffmpeg.stdin).catch(() => {});
  try {
    yield* ffmpeg.stdout;
    if ((await closed)[0] === 0) return;
    const cause = complaint.includes("matches no streams") ? "it holds no audio" : complaint.split("\n")[0];
    throw new InputError(`ffmpeg cannot read it as ${form.format}`, cause.replace(/^\[.*?\] /, ""));
  } finally {
    ffmpeg.kill();
  }
}

/** Gives the audio as a WAV stream. `path` is given if the bytes are those of a regular file. */
export async function* convertToWav(
  form: ForeignFormat,
  bytes: AsyncIterable<Uint8Array>,
  path: string | undefined,
): AsyncGenerator<Uint8Array> {
  if (path !== undefined || form.format !== "M4A") return yield* run(form, path ?? bytes);
  // A phone writes an M4A file's index last, so it cannot be read as it comes.
  const folder = mkdtempSync(join(tmpdir(), "selbox-"));
  try {
    await pipeline(bytes, createWriteStream(join(folder, "audio")));
    yield* run(form, join(folder, "audio"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
