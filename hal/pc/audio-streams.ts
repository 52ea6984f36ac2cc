import {
  closeSync,
  constants,
  createReadStream,
  createWriteStream,
  fstatSync,
  openSync,
  readSync,
  statSync,
  WriteStream,
} from "node:fs";
import { Socket } from "node:net";
import type { Readable, Writable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { INPUT_RATE_HZ } from "../host/virtual-audio.js";
import type { OutputTiming } from "./audio-output.js";
import type { AudioDevice } from "./pc-hal.js";

/** A stream's far end may take audio the moment that it comes, so all these together must stay well under 300 ms. */
export const STREAM_TIMING: OutputTiming = {
  rateHz: INPUT_RATE_HZ,
  delayMs: 40,
  marginMs: 30,
  cushionMs: 100,
  padMs: 0,
  continuous: true,
};
const STANDARD = "-";
const STDIN = 0;
const STDOUT = 1;
const PIPE_BYTES = 2 ** 20;
const READER_POLL_MS = 50;
/** 700 ms: longer than the half second of audio that sox and its like hold in their buffers. */
const QUIET_TURNS = 35;
const { O_RDONLY, O_WRONLY, O_CREAT, O_TRUNC, O_NONBLOCK = 0 } = constants;

export interface InputStream {
  readonly bytes: Readable;
  /** A file has no pace of its own. */
  readonly isFile: boolean;
}

/** Does not wait for a named pipe's writer, so two stations can be joined crosswise. */
export function openInput(path: string): InputStream {
  const fd = path === STANDARD ? STDIN : openSync(path, O_RDONLY | O_NONBLOCK);
  const stats = fstatSync(fd);
  const isFile = stats.isFile() || stats.isCharacterDevice();
  if (fd === STDIN) return { bytes: process.stdin, isFile };
  return { bytes: stats.isFIFO() ? new Socket({ fd, writable: false }) : createReadStream(path, { fd }), isFile };
}

/** Raw audio to a file or a pipe. */
export class AudioStreams implements AudioDevice {
  #output: Writable | undefined;
  /** The name under which the output's pipe can be read. */
  #pipe: string | undefined;
  #quietTurns = 0;

  constructor(readonly timing: OutputTiming) {}

  get canPlay(): boolean {
    return this.#output?.writable === true;
  }

  /** Counted in turns and not by the clock, so that a stall of this process is not taken for one of the stream. */
  pollQuiet(): boolean {
    return ++this.#quietTurns > QUIET_TURNS;
  }

  noteInput(): void {
    this.#quietTurns = 0;
  }

  /** Waits until a named pipe has a reader, or `wanted` is false. */
  async openOutput(path: string, wanted: () => boolean, onError: (error: Error) => void): Promise<void> {
    let fd = path === STANDARD ? STDOUT : undefined;
    while (fd === undefined) {
      try {
        fd = openSync(path, O_WRONLY | O_CREAT | O_TRUNC | O_NONBLOCK);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "ENXIO" || !statSync(path).isFIFO()) throw error;
        if (!wanted()) return;
        await setTimeout(READER_POLL_MS);
      }
    }
    const isPipe = fstatSync(fd).isFIFO();
    if (fd === STDOUT) this.#output = process.stdout;
    else this.#output = isPipe ? new Socket({ fd, readable: false }) : createWriteStream(path, { fd });
    this.#output.on("error", onError);
    if (isPipe) this.#pipe = process.platform === "linux" ? `/proc/self/fd/${fd}` : path;
  }

  async stop(): Promise<void> {
    const output = this.#output;
    if (output instanceof WriteStream) await new Promise((done) => output.end(done));
  }

  /** What a full pipe will not take would be stale by the time that it did. */
  write(samples: Int16Array): void {
    const output = this.#output;
    const room = output instanceof WriteStream ? Infinity : INPUT_RATE_HZ / 4;
    if (output?.writable && output.writableLength < room) output.write(new Uint8Array(samples.buffer));
  }

  /** Empties the pipe of the silence that piled up while its reader stood still. */
  discard(): void {
    if (this.#pipe === undefined) return;
    let fd: number | undefined;
    let count = 0;
    try {
      fd = openSync(this.#pipe, O_RDONLY | O_NONBLOCK);
      count = readSync(fd, new Uint8Array(PIPE_BYTES));
    } catch {
      // It is empty already, or is not ours to read.
    }
    if (fd !== undefined) closeSync(fd);
    // The reader has had half a sample.
    if (count % 2 === 1) this.#output?.write(new Uint8Array(1));
  }
}
