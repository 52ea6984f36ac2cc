import { LineEditor, type TypedLine } from "../firmware/console/line-editor.js";
import { mayHoldPin } from "../firmware/console/pin-lines.js";
import { COMMANDS } from "../firmware/tables.js";
import { complete, QUIT_WORDS, suggest } from "./completion.js";

const PROMPT = "selbox> ";
const CLEAR_LINE = "\r\x1B[K";
const END_KEY = "\x05";
const REDRAW_KEY = "\x12";
/** With the box's echo off, no line comes back, and the list of those awaited must not grow. */
const AWAITED_ECHOES = 100;
const LONGEST_LINE = 4096;

export interface PromptEnds {
  /** Bytes for the box's console. */
  send(bytes: string): void;
  write(text: string): void;
  quit(): void;
}

/** What a line and its echo have in common, whatever the box hides or folds. */
function lettersOf(line: string): string {
  return line.normalize("NFD").replace(/[^a-z]/gi, "");
}

/**
 * A prompt in front of a box's console. Lines are edited here, by the box's own editor, and sent whole. No setting of
 * the box is changed, so a real one is left as it was for the program that uses it next.
 */
export class Prompt {
  readonly #ends: PromptEnds;
  readonly #editor: LineEditor;
  readonly #awaited: string[] = [];
  /** The line that the box is answering. */
  #answering = "";
  /** What the box has sent since its last line end, which is its own prompt if it has been given one. */
  #unended = "";
  #lastPrompt = PROMPT;

  constructor(ends: PromptEnds) {
    this.#ends = ends;
    this.#editor = new LineEditor({
      mayHoldPin: (line) => mayHoldPin(line, (word) => COMMANDS.some(({ name }) => name === word.toLowerCase())),
      prompt: () => this.#prompt,
      echo: ends.write,
    });
  }

  /** Takes keys, as the characters 0 to 255. */
  type(keys: string): void {
    for (const run of keys.split(/(\t)/)) {
      if (run === "\t") this.#complete();
      else this.#edit(run);
    }
  }

  /** Takes what the box has sent. */
  show(text: string): void {
    const lines = (this.#unended + text).split("\n");
    this.#unended = (lines.pop() ?? "").slice(0, LONGEST_LINE);
    const news = lines.flatMap((line) => this.#newsIn(line.replace(/\r$/, "")));
    if (this.#unended.endsWith("> ")) this.#lastPrompt = this.#unended;
    if (news.length > 0 || this.#unended !== "") this.print(news);
  }

  /** Prints lines above the one that is being typed. */
  print(lines: readonly string[]): void {
    this.#ends.write(CLEAR_LINE + lines.map((line) => `${line}\r\n`).join(""));
    this.#edit(REDRAW_KEY);
  }

  /** Takes the prompt off the screen. */
  clear(): void {
    this.#ends.write(CLEAR_LINE);
  }

  get #prompt(): string {
    return this.#unended.endsWith("> ") ? this.#unended : PROMPT;
  }

  #edit(keys: string): void {
    this.#editor.add(keys);
    while (this.#editor.hasInput) {
      const line = this.#editor.step();
      if (line === "more") return;
      if (line) this.#enter(line);
    }
  }

  #enter(line: TypedLine): void {
    if (line.fault !== undefined) {
      this.print([`ERROR: ${line.fault}`]);
      return;
    }
    const text = line.text.trim();
    if (QUIT_WORDS.includes(text.toLowerCase())) {
      this.#ends.quit();
      return;
    }
    if (text !== "") {
      if (this.#awaited.push(text) > AWAITED_ECHOES) this.#awaited.shift();
      this.#answering = text;
      this.#ends.send(`${Buffer.from(text).toString("latin1")}\r`);
    }
    this.#ends.write(this.#prompt);
  }

  #newsIn(line: string): string[] {
    const bare = line.startsWith(this.#lastPrompt) ? line.slice(this.#lastPrompt.length) : line;
    if (bare === "") return [];
    const echoed = this.#awaited.findIndex((sent) => lettersOf(sent) === lettersOf(bare));
    if (echoed >= 0) {
      this.#answering = this.#awaited.splice(0, echoed + 1)[echoed];
      return [];
    }
    const meant = line.startsWith("ERROR: ") && suggest(this.#answering);
    if (!meant) return [line];
    this.#answering = "";
    return [line, `Did you mean ${meant}?`];
  }

  #complete(): void {
    this.#edit(END_KEY);
    const { addition, choices } = complete(this.#editor.shown);
    if (addition !== "") this.#edit(addition);
    else if (choices.length > 0) this.print([choices.join("  ")]);
  }
}
