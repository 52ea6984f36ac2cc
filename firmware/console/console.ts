import type { SerialPort } from "../../hal/ports.js";
import { InputError } from "../../lib/input-error.js";
import type { Reply } from "../services.js";
import { LineEditor, type TypedLine } from "./line-editor.js";
import { ConsoleOutput } from "./output.js";
import { mayHoldPin } from "./pin-lines.js";
import { splitWords } from "./words.js";

const READ_LIMIT = 128;
/** With one command a tick, this keeps a flood of input from making a tick long. */
const KEYS_PER_TICK = 8;

export interface Interpreter {
  readonly isCommand: (name: string) => boolean;
  execute(words: readonly string[]): Reply;
  /** The value of a `$NAME` in double quotes, or undefined. */
  variable(name: string): string | undefined;
  /** Deals with an error that is no InputError. */
  onFault(error: unknown): void;
}

/** The CICS console: lines in, answers out. */
export class Console {
  readonly output: ConsoleOutput;
  echo = true;
  /** Undefined is no prompt, and `time` is the time of day. */
  prompt: string | undefined;
  readonly #port: SerialPort;
  readonly #interpreter: Interpreter;
  readonly #editor: LineEditor;
  #needsInput = true;

  constructor(port: SerialPort, interpreter: Interpreter, linesPerTick: number) {
    this.#port = port;
    this.#interpreter = interpreter;
    this.output = new ConsoleOutput(
      port,
      linesPerTick,
      () => this.#promptText() + (this.echo ? this.#editor.shown : ""),
    );
    this.#editor = new LineEditor({
      mayHoldPin: (line) => mayHoldPin(line, interpreter.isCommand),
      prompt: () => this.#promptText(),
      echo: (text) => this.echo && this.output.raw(text),
    });
  }

  /** Whether all that it has read has been answered. */
  get ready(): boolean {
    return this.#needsInput && this.output.answered;
  }

  get idle(): boolean {
    return this.#needsInput && this.output.empty;
  }

  /** Returns whether it had any typing or answering to do. */
  tick(): boolean {
    const { output } = this;
    let worked = true;
    if (output.answered) {
      if (this.#needsInput) {
        const bytes = this.#port.read(READ_LIMIT);
        if (bytes !== "") {
          this.#editor.add(bytes);
          this.#needsInput = false;
        }
      }
      worked = !this.#needsInput;
      if (worked) this.#edit();
    }
    if (!output.empty) output.flush();
    return worked;
  }

  #edit(): void {
    for (let keys = 0; keys < KEYS_PER_TICK; keys++) {
      const result = this.#editor.step();
      this.#needsInput = result === "more" || !this.#editor.hasInput;
      if (typeof result === "object") this.output.answer(this.#run(result));
      if (result !== undefined || this.#needsInput) return;
    }
  }

  /** The command runs at once, so that a stalled port cannot delay it; only its lines wait. */
  #run(line: TypedLine): Iterable<string> {
    try {
      if (line.fault !== undefined) throw new InputError(line.fault);
      if (line.text.trimStart().startsWith("#")) return [];
      const words = splitWords(line.text, (name) => this.#interpreter.variable(name));
      const reply = words.length === 0 ? [] : (this.#interpreter.execute(words) ?? "OK");
      if (typeof reply === "string") return [reply];
      return Array.isArray(reply) ? reply : this.#guarded(reply);
    } catch (error) {
      return this.#errorLines(error);
    }
  }

  *#guarded(lines: Iterable<string>): Generator<string> {
    try {
      yield* lines;
    } catch (error) {
      yield* this.#errorLines(error);
    }
  }

  #errorLines(error: unknown): string[] {
    if (error instanceof InputError) return [`ERROR: ${error.message}`];
    this.#interpreter.onFault(error);
    return [];
  }

  #promptText(): string {
    if (this.prompt === undefined) return "";
    return `${this.prompt === "time" ? this.#interpreter.variable("TIME") : this.prompt}> `;
  }
}
