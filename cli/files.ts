/** Files and streams, with errors that name the file and the cause. */
import { closeSync, createReadStream, fstatSync, openSync, statSync, writeSync } from "node:fs";
import { Socket } from "node:net";
import { isatty, ReadStream } from "node:tty";
import { FolderStore } from "../hal/host/folder-store.js";
import { claimFolder } from "../hal/pc/state-folder.js";
import { InputError } from "../lib/input-error.js";
import { sampleBytes, wavHeader } from "../sim/audio/wav-writer.js";

export const STREAM = "-";
const STDIN = 0;
const STDOUT = 1;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "it is a folder, not a file",
  ENOTDIR: "part of the path is not a folder",
  EEXIST: "it is a file, not a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
  EPIPE: "its reader has gone",
  EROFS: "the disk is read-only",
};

/** A system error as an InputError. Any other is left as it is. */
export function fileError(name: string, error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  return code === undefined ? error : new InputError(`${name}: ${CAUSES[code] ?? message}`);
}

/** Runs a file operation, and turns a system error into an InputError. */
export function withFile<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw (error as NodeJS.ErrnoException).code === "EPIPE" ? error : fileError(path, error);
  }
}

export interface Source {
  readonly name: string;
  readonly bytes: AsyncIterable<Uint8Array>;
  /** Undefined for a pipe or a device, whose bytes come at their own pace. */
  readonly size: number | undefined;
}

/** A pipe or a serial port may fall silent. Read as a plain file, it would block a thread and keep Node from exiting. */
function streamOf(path: string, fd: number, isPipe: boolean): AsyncIterable<Uint8Array> {
  if (isPipe) return new Socket({ fd, readable: true, writable: false });
  return isatty(fd) ? new ReadStream(fd) : createReadStream(path, { fd });
}

export function openSource(path: string): Source {
  const descriptor = path === STREAM ? STDIN : withFile(path, () => openSync(path, "r"));
  const stats = fstatSync(descriptor);
  if (stats.isDirectory()) throw new InputError(`${path}: ${CAUSES.EISDIR}`);
  return {
    name: path === STREAM ? "standard input" : path,
    bytes: path === STREAM ? process.stdin : streamOf(path, descriptor, stats.isFIFO()),
    size: stats.isFile() ? stats.size : undefined,
  };
}

function fileIdentity(path: string | undefined): string | undefined {
  if (path === undefined || path === STREAM) return undefined;
  const stats = withFile(path, () => statSync(path, { throwIfNoEntry: false }));
  return stats?.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
}

export function checkNotAnInput(tx: string, inputs: readonly (string | undefined)[]): void {
  const written = fileIdentity(tx);
  if (written && inputs.map(fileIdentity).includes(written))
    throw new InputError(`${tx}: --tx would overwrite an input`);
}

/** The store in a `--state` folder, which no other process may then use. */
export async function openState(folder: string): Promise<FolderStore> {
  const store = withFile(folder, () => new FolderStore(folder));
  await claimFolder(folder);
  return store;
}

export function isRawName(path: string): boolean {
  return /\.(raw|pcm|s16)$/i.test(path);
}

/** Refuses a name that promises a form which selbox does not write. */
export function checkOutputName(path: string): void {
  const ending =
    /\.(mp[234]|m4[ab]|aac|flac|og[ga]|opus|webm|mk[av]|aif[fc]?|caf|wma|amr|au|snd|wv|w64|3gp|gsm)$/i.exec(path);
  if (ending)
    throw new InputError(`${path}: selbox writes WAV, not ${ending[1].toUpperCase()}: name it .wav, and convert that`);
}

export function newsLine(text: string): string {
  return `selbox: ${text.replace(/\p{Cc}+/gu, " ")}`;
}

/** Tells the user something that is no result. */
export function say(text: string): void {
  process.stderr.write(`${newsLine(text)}\n`);
}

/**
 * Writes mono 16-bit WAV as it comes, or bare samples under a name that says raw. A regular file gets its length at the
 * end; a stream cannot.
 */
export class AudioOutput {
  readonly #path: string;
  readonly #rateHz: number;
  readonly #descriptor: number;
  #samples = 0;

  constructor(path: string, rateHz: number) {
    this.#path = path;
    this.#rateHz = rateHz;
    this.#descriptor = path === STREAM ? STDOUT : withFile(path, () => openSync(path, "w"));
    if (!isRawName(path)) this.#write(wavHeader(rateHz));
  }

  write(samples: Int16Array): void {
    this.#samples += samples.length;
    this.#write(sampleBytes(samples));
  }

  close(): void {
    if (this.#path === STREAM) return;
    const header = wavHeader(this.#rateHz, this.#samples);
    if (!isRawName(this.#path) && fstatSync(this.#descriptor).isFile())
      writeSync(this.#descriptor, header, 0, header.length, 0);
    closeSync(this.#descriptor);
  }

  #write(bytes: Uint8Array): void {
    if (this.#path === STREAM) process.stdout.write(bytes);
    else {
      for (let at = 0; at < bytes.length; ) at += withFile(this.#path, () => writeSync(this.#descriptor, bytes, at));
    }
  }
}
