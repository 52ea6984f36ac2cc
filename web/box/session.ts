/**
 * A conversation with a box's console, whichever way the bytes go. CICS has no mark for the end of an answer, so each
 * command is followed by `echo off`, whose own answer is that mark. It also silences the echo of a box that restarted.
 */
import type { BoxEvent } from "../../firmware/services.js";
import { printable } from "../../lib/format.js";
import { InputError } from "../../lib/input-error.js";
import { checkLine } from "./console-line.js";

const MARK_COMMAND = "echo off";
const MARK = "ECHO: OFF";
/** Commands whose own answer is the mark. */
const MARK_TWINS = /^ *echo[ =?]*(off *)?$/i;
/** Far longer than any line of the box's. A port at the wrong speed may never end one. */
const LONGEST_LINE = 8192;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the box's line-editing codes
const EDITING_CODES = /\x1B\[\d*[A-Z]/g;

/** The box did not answer in time, or has gone. */
export class NoAnswer extends InputError {}

export interface SessionListener {
  onEvent(event: BoxEvent): void;
  /** Every line that no question has claimed, events included. */
  onLine(line: string): void;
}

export interface Question {
  /** Lines that match are for the asker alone. */
  readonly claims?: RegExp;
  /** How long the box may be silent. Without this, it is waited for. */
  readonly patienceMs?: number;
}

interface Pending extends Question {
  readonly line: string;
  readonly lines: string[];
  marksLeft: number;
  timer?: ReturnType<typeof setTimeout>;
  resolve(lines: string[]): void;
  reject(error: Error): void;
}

function eventIn(line: string): BoxEvent | undefined {
  if (!line.startsWith("{")) return undefined;
  try {
    const event = JSON.parse(line);
    return Number.isFinite(event.t) && typeof event.mode === "string" && typeof event.kind === "string"
      ? event
      : undefined;
  } catch {
    return undefined;
  }
}

export class Session {
  readonly #write: (text: string) => void;
  readonly #listener: SessionListener;
  /** The first has been sent. The others wait, since a box's input queue is small. */
  readonly #queue: Pending[] = [];
  #partial = "";

  constructor(write: (text: string) => void, listener: SessionListener) {
    this.#write = write;
    this.#listener = listener;
  }

  /** Gives the text lines that came until the box had answered. A notice may be among them. */
  ask(line: string, question: Question = {}): Promise<string[]> {
    return new Promise((resolve, reject) => {
      checkLine(line);
      const pending = { ...question, line, lines: [], marksLeft: MARK_TWINS.test(line) ? 2 : 1, resolve, reject };
      if (this.#queue.push(pending) === 1) this.#sendFirst();
    });
  }

  /** Takes bytes from the box. */
  receive(text: string): void {
    const lines = (this.#partial + text).split(/[\r\n]/);
    this.#partial = lines.pop()?.slice(0, LONGEST_LINE) ?? "";
    for (const line of lines) {
      const plain = printable(line.slice(0, LONGEST_LINE).replace(EDITING_CODES, ""));
      if (plain !== "") this.#take(plain);
    }
  }

  /** Fails every question, so that no command is sent long after it was given. */
  abandon(): void {
    this.#partial = "";
    for (const { timer, reject } of this.#queue.splice(0)) {
      clearTimeout(timer);
      reject(new NoAnswer("The box does not answer"));
    }
  }

  #sendFirst(): void {
    const [pending] = this.#queue;
    if (!pending) return;
    this.#wait(pending);
    this.#write(`${pending.line}\r${MARK_COMMAND}\r`);
  }

  #wait(pending: Pending): void {
    clearTimeout(pending.timer);
    if (pending.patienceMs !== undefined) pending.timer = setTimeout(() => this.abandon(), pending.patienceMs);
  }

  #take(line: string): void {
    const event = eventIn(line);
    const pending = event ? undefined : this.#queue[0];
    if (pending) {
      if (line === MARK && --pending.marksLeft === 0) {
        clearTimeout(pending.timer);
        this.#queue.shift();
        pending.resolve(pending.lines);
        this.#sendFirst();
        return;
      }
      if (line === pending.line || line === MARK_COMMAND) return;
      // Noise from a port at the wrong speed is no sign of an answer.
      if (!line.includes("\\u")) this.#wait(pending);
      pending.lines.push(line);
      if (pending.claims?.test(line)) return;
    }
    this.#listener.onLine(line);
    if (event) this.#listener.onEvent(event);
  }
}
