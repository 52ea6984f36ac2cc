import { appendFileSync, closeSync, fstatSync, openSync, readSync } from "node:fs";
import type { BoxEvent } from "../firmware/events.js";
import { printable } from "../lib/format.js";
import { messageOf } from "../lib/input-error.js";
import { withFile } from "./files.js";

/** Whether a crash or a full disk left the file in mid-line. */
function endsInMidLine(fd: number): boolean {
  const { size } = fstatSync(fd);
  const last = Buffer.alloc(1);
  return size > 0 && readSync(fd, last, 0, 1, size - 1) === 1 && last.toString() !== "\n";
}

/** `--log`: one JSON line an event. The file is opened for each, so that it can be rotated. */
export class EventLog {
  readonly #path: string;
  readonly #warn: (text: string) => void;
  #failing = false;

  /** Throws if the file cannot be written. After that, a log that fails must not stop the station. */
  constructor(path: string, warn: (text: string) => void) {
    this.#path = path;
    this.#warn = warn;
    this.#append("");
  }

  add(event: BoxEvent, time: Date): void {
    try {
      this.#append(`${printable(JSON.stringify({ ...event, logged: time.toISOString() }))}\n`);
      this.#failing = false;
    } catch (error) {
      if (!this.#failing) this.#warn(`${messageOf(error)}; events are not being logged`);
      this.#failing = true;
    }
  }

  #append(text: string): void {
    withFile(this.#path, () => {
      const fd = openSync(this.#path, "a+");
      try {
        appendFileSync(fd, (endsInMidLine(fd) ? "\n" : "") + text);
      } finally {
        closeSync(fd);
      }
    });
  }
}
