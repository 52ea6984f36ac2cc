import type { SerialPort } from "../../hal/ports.js";
import { InputError } from "../../lib/input-error.js";
import type { CommandTraits, Reply } from "../services.js";
import { LineEditor, type TypedLine } from "./line-editor.js";
import { ConsoleOutput } from "./output.js";
import { mayHoldPin } from "./pin-lines.js";
import { splitWords } from "./words.js";

const READ_LIMIT = 128;
/** With one command a tick, this keeps a flood of input from making a tick long. */
const KEYS_PER_TICK = 8;
const LINES_HELD = 8;

export interface Interpreter {
  readonly find: (name: string) => CommandTraits | undefined;
  execute(words: readonly string[]): Reply;
  /** The value of a `$NAME` in double quotes, or undefined. */
  readonly variable: (name: string) => string | undefined;
  /** False while a flash write would leave a gap in a call. */
  mayStore(): boolean;
  /** Deals with an error that is no InputError. */
  onFault(error: unknown): void;
}

/** A line's words, or the answer to one that has none to run. */
interface Order {
  readonly words: readonly string[];
  readonly command?: CommandTraits;
  readonly answer?: readonly string[];
}

/**
 * The CICS console: lines in, answers out.
 *
 * A command that stores something is held until the call on the air has ended, so that its OK means that it is in the
 * flash. The lines after it are held too, to keep their order. An urgent one lets them all through at once.
 */
export class Console {
  readonly output: ConsoleOutput;
  echo = true;
  /** Undefined is no prompt, and `time` is the time of day. */
  prompt: string | undefined;
  readonly #port: SerialPort;
  readonly #interpreter: Interpreter;
  readonly #editor: LineEditor;
  readonly #held: Order[] = [];
  #needsInput = true;

  constructor(port: SerialPort, interpreter: Interpreter, linesPerTick: number) {
    this.#port = port;
    this.#interpreter = interpreter;
    this.output = new ConsoleOutput(
      port,
      linesPerTick,
      () => this.#promptText() + (this.echo ? this.#editor.shown : ""),
    );
    const isCommand = (name: string): boolean => interpreter.find(name) !== undefined;
    this.#editor = new LineEditor({
      mayHoldPin: (line) => mayHoldPin(line, isCommand),
      prompt: () => this.#promptText(),
      echo: (text) => this.echo && this.output.raw(text),
    });
  }

  /** Whether it would take another line now. */
  get ready(): boolean {
    return this.#needsInput && this.output.answered && !this.#hasDue();
  }

  get idle(): boolean {
    return this.#needsInput && this.#held.length === 0 && this.output.empty;
  }

  /** Returns whether it had any typing or answering to do. */
  tick(): boolean {
    const { output } = this;
    if (this.#needsInput && this.#held.length === 0 && output.empty && !this.#read()) return false;
    let worked = true;
    if (output.answered) {
      if (!this.#hasDue()) {
        worked = !this.#needsInput || this.#read();
        if (worked) this.#edit();
      }
      if (this.#hasDue()) output.answer(this.#run(this.#held.splice(0, 1)[0]));
    }
    output.flush();
    return worked;
  }

  #read(): boolean {
    const bytes = this.#port.read(READ_LIMIT);
    if (bytes === "") return false;
    this.#editor.add(bytes);
    this.#needsInput = false;
    return true;
  }

  #edit(): void {
    for (let keys = 0; keys < KEYS_PER_TICK; keys++) {
      const result = this.#editor.step();
      this.#needsInput = result === "more" || !this.#editor.hasInput;
      if (typeof result === "object") this.#held.push(this.#orderOf(result));
      if (result !== undefined || this.#needsInput) return;
    }
  }

  /** Whether the oldest line is to run now. A flood of lines ends the wait, since an emergency may be behind it. */
  #hasDue(): boolean {
    const held = this.#held;
    if (held.length === 0) return false;
    const { command, words } = held[0];
    if (this.#interpreter.mayStore() || !command?.stores?.(words.slice(1))) return true;
    return held.length >= LINES_HELD || held.some((order) => order.command?.urgent);
  }

  #orderOf(line: TypedLine): Order {
    try {
      if (line.fault !== undefined) throw new InputError(line.fault);
      const { find, variable } = this.#interpreter;
      const takesText = (name: string): boolean => find(name)?.takesText === true;
      const words = line.text.trimStart().startsWith("#") ? [] : splitWords(line.text, variable, takesText);
      return words.length === 0 ? { words, answer: [] } : { words, command: find(words[0]) };
    } catch (error) {
      return { words: [], answer: this.#errorLines(error) };
    }
  }

  /** The command runs at once, so that a stalled port cannot delay it; only its lines wait. */
  #run({ words, answer }: Order): Iterable<string> {
    try {
      const reply = answer ?? this.#interpreter.execute(words) ?? "OK";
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
