/**
 * A conversation with a box's console, whichever way the bytes go. CICS has no mark for the end of an answer, so each
 * command is followed by `echo off`, whose own answer is that mark. It also silences the echo of a box that restarted.
 */
import type { BoxEvent } from "../../firmware/events.js";
import { printable } from "../../lib/format.js";
import { InputError } from "../../lib/input-error.js";
import { checkLine } from "./console-line.js";

const MARK_COMMAND = "echo off";
const MARK = "ECHO: OFF";
/** Commands whose own answer is the mark. */
const MARK_TWINS = /^ *echo[ =?]*(off *)?$/i;
/** Control-U: drops whatever was half typed, which a return would run. */
const ERASE_LINE = "\x15";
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

interface Question {
  /** Lines that match are for the asker alone. */
  readonly claims?: RegExp;
  /** How long the box may be silent. Without this, it is waited for. */
  readonly patienceMs?: number;
}

interface Exchange extends Question {
  readonly commands: readonly string[];
  /** It is over when these lines have come, in this order. */
  readonly marks: string[];
  /** Whether the patience starts afresh with each line. */
  readonly renewed: boolean;
}

interface Pending extends Exchange {
  readonly lines: string[];
  timer?: ReturnType<typeof setTimeout>;
  resolve(lines: string[]): void;
  reject(error: Error): void;
}

export function eventIn(line: string): BoxEvent | undefined {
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
  async ask(line: string, question: Question = {}): Promise<string[]> {
    checkLine(line);
    const marks = MARK_TWINS.test(line) ? [MARK, MARK] : [MARK];
    return this.#enqueue({ ...question, commands: [line, MARK_COMMAND], marks, renewed: true });
  }

  /**
   * Gets in step with a box that may still be answering older questions, whose marks look like any other. The prompt
   * is set to a word that it has never had, and the answer to that is waited for.
   */
  async synchronise(patienceMs: number): Promise<void> {
    const word = `sync${Math.random().toString(36).slice(2, 10)}`;
    const commands = [`${ERASE_LINE}${MARK_COMMAND}`, `prompt ${word}`, "prompt off"];
    await this.#enqueue({
      commands,
      marks: [`PROMPT: ${word}`, "PROMPT: OFF"],
      claims: /^/,
      patienceMs,
      renewed: false,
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

  #enqueue(exchange: Exchange): Promise<string[]> {
    return new Promise((resolve, reject) => {
      if (this.#queue.push({ ...exchange, lines: [], resolve, reject }) === 1) this.#sendFirst();
    });
  }

  #sendFirst(): void {
    const [pending] = this.#queue;
    if (!pending) return;
    this.#wait(pending);
    this.#write(`${pending.commands.join("\r")}\r`);
  }

  #wait(pending: Pending): void {
    clearTimeout(pending.timer);
    if (pending.patienceMs !== undefined) pending.timer = setTimeout(() => this.abandon(), pending.patienceMs);
  }

  #take(line: string): void {
    const event = eventIn(line);
    const pending = event ? undefined : this.#queue[0];
    if (pending) {
      if (line === pending.marks[0]) pending.marks.shift();
      if (pending.marks.length === 0) {
        clearTimeout(pending.timer);
        this.#queue.shift();
        pending.resolve(pending.lines);
        this.#sendFirst();
        return;
      }
      // An echo, which a report may have cut short.
      if (pending.commands.some((command) => command.startsWith(line))) return;
      // Noise from a port at the wrong speed is no sign of an answer.
      if (pending.renewed && !line.includes("\\u")) this.#wait(pending);
      pending.lines.push(line);
      if (pending.claims?.test(line)) return;
    }
    this.#listener.onLine(line);
    if (event) this.#listener.onEvent(event);
  }
}
