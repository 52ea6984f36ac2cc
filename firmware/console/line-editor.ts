import { LOST_BYTES } from "../../hal/ports.js";
import { foldCharacter } from "../../lib/fold-text.js";
import { hideDigits } from "./pin-lines.js";

export const MAX_LINE_LENGTH = 255;
const HISTORY_LINES = 4;
const ESCAPE = "\x1B";
const CLEAR_LINE = `\r${ESCAPE}[K`;

const LONGEST_KEY = 7;

/** A finished line, or why it cannot be used. */
export type TypedLine = { readonly text: string; readonly fault?: undefined } | { readonly fault: string };

export interface EditorView {
  mayHoldPin(line: string): boolean;
  prompt(): string;
  echo(text: string): void;
}

/** The character that two or three bytes of UTF-8 stand for. */
function characterOfUtf8(bytes: string): string | undefined {
  const lead = bytes.charCodeAt(0);
  if (lead < 0xc2 || lead > 0xef || bytes.length !== (lead < 0xe0 ? 2 : 3)) return undefined;
  let code = lead & (lead < 0xe0 ? 0x1f : 0x0f);
  for (let i = 1; i < bytes.length; i++) {
    if (bytes.charCodeAt(i) >> 6 !== 2) return undefined;
    code = (code << 6) | (bytes.charCodeAt(i) & 0x3f);
  }
  return code < 0x80 ? undefined : String.fromCharCode(code);
}

/** CICS's line editing. The digits of any line that could hold a PIN are echoed as `*`, and it is not remembered. */
export class LineEditor {
  // biome-ignore-start lint/suspicious/noControlCharactersInRegex: the keys of a terminal are control characters
  /** A run of text, a character of UTF-8, an escape sequence, a run of noise, or any one byte. */
  readonly #key =
    /^(?:[ -~]+|[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|\x1B[[O][\d;]{0,4}[@-~]|[\x80-\xFF]+|[\s\S])/;
  readonly #partOfKey = /^(?:\x1B(?:[[O][\d;]*)?|[\xC2-\xEF]|[\xE0-\xEF][\x80-\xBF])$/;
  // biome-ignore-end lint/suspicious/noControlCharactersInRegex: as above
  readonly #view: EditorView;
  readonly #history: string[] = [];
  #input = "";
  #line = "";
  #cursor = 0;
  #fault: string | undefined;
  #secret = false;
  /** Whether any line has held more than ASCII. */
  #accented = false;
  #afterReturn = false;
  #recalled = 0;

  constructor(view: EditorView) {
    this.#view = view;
  }

  /** Whether `step` has something to work on. */
  get hasInput(): boolean {
    return this.#input !== "";
  }

  /** The line so far, as it may be shown. */
  get shown(): string {
    return this.#masked(this.#line);
  }

  /** Adds received bytes to those that `step` has yet to take. Some programs pad with NULs, which mean nothing. */
  add(bytes: string): void {
    this.#input += bytes.includes("\0") ? bytes.replaceAll("\0", "") : bytes;
  }

  /** Takes one key or one run of text. Gives the line if that ended it, and `more` if a key is still incomplete. */
  step(): TypedLine | "more" | undefined {
    const input = this.#input;
    if (input === "") return "more";
    if (input.length < LONGEST_KEY && this.#partOfKey.test(input)) return "more";
    const key = this.#key.exec(input)?.[0] ?? "";
    this.#input = input.slice(key.length);
    const afterReturn = this.#afterReturn;
    this.#afterReturn = key === "\r";
    if (key === "\r" || key === "\n") return key === "\n" && afterReturn ? undefined : this.#finish();
    if (key[0] >= " " && key[0] <= "~") this.#insert(key);
    else if (key[0] === ESCAPE && key.length > 1) this.#escapeKey(key.slice(2));
    else this.#controlKey(key);
    return undefined;
  }

  #finish(): TypedLine {
    const text = this.#line;
    const fault = this.#fault;
    if (!fault && !this.#secret && text.trim() !== "" && text !== this.#history[0]) {
      if (this.#history.unshift(text) > HISTORY_LINES) this.#history.pop();
    }
    this.#clear();
    this.#view.echo("\r\n");
    return fault ? { fault } : { text };
  }

  #clear(): void {
    this.#line = "";
    this.#cursor = this.#recalled = 0;
    this.#fault = undefined;
    this.#secret = false;
  }

  #insert(typed: string): void {
    const text = typed.slice(0, MAX_LINE_LENGTH - this.#line.length);
    if (text !== typed) this.#fault ??= `Line too long: it may have ${MAX_LINE_LENGTH} characters`;
    const atEnd = this.#cursor === this.#line.length;
    this.#line = this.#line.slice(0, this.#cursor) + text + this.#line.slice(this.#cursor);
    this.#cursor += text.length;
    this.#secret ||= this.#view.mayHoldPin(this.#line);
    if (atEnd) this.#view.echo(this.#masked(text));
    else this.#redraw();
  }

  #controlKey(key: string): void {
    const cursor = this.#cursor;
    switch (key) {
      case "\t":
        this.#insert(" ");
        return;
      case "\b":
      case "\x7F":
        this.#erase(Math.max(0, cursor - 1), cursor);
        return;
      case "\x03":
        this.#clear();
        this.#view.echo(`^C\r\n${this.#view.prompt()}`);
        return;
      case "\x15":
        this.#clear();
        this.#redraw();
        return;
      case "\x0B":
        this.#erase(cursor, this.#line.length);
        return;
      case "\x01":
        this.#moveTo(0);
        return;
      case "\x05":
        this.#moveTo(this.#line.length);
        return;
      case "\x12":
        this.#redraw();
        return;
      case LOST_BYTES:
        this.#fault = "Input overrun: part of the line was lost";
        return;
      default:
        this.#otherKey(key);
    }
  }

  /** A character that has an ASCII spelling stays as it is until the line is cut into words, since it may be a quote. */
  #otherKey(key: string): void {
    const character = characterOfUtf8(key);
    const spelling = character && foldCharacter(character);
    if (spelling === "") return;
    if (character && spelling) {
      this.#accented = true;
      this.#insert(character);
    } else if (key < "\x80" || !this.#line.trimStart().startsWith("#")) {
      // Only a comment may be in any script.
      this.#fault ??= "Invalid characters: a line holds ASCII, and accented letters in UTF-8";
    }
  }

  /** VT100's arrows, Home, End and Delete. */
  #escapeKey(code: string): void {
    if (code === "A" || code === "B") this.#recall(this.#recalled + (code === "A" ? 1 : -1));
    else if (code === "C" || code === "D") this.#moveTo(this.#cursor + (code === "C" ? 1 : -1));
    else if (code === "H" || code === "1~") this.#moveTo(0);
    else if (code === "F" || code === "4~") this.#moveTo(this.#line.length);
    else if (code === "3~") this.#erase(this.#cursor, this.#cursor + 1);
  }

  #recall(depth: number): void {
    if (depth < 0 || depth > this.#history.length) return;
    this.#clear();
    this.#recalled = depth;
    this.#line = this.#history[depth - 1] ?? "";
    this.#moveTo(this.#line.length);
  }

  #erase(from: number, to: number): void {
    if (from === to) return;
    const lastCharacter = from === this.#line.length - 1 && this.#cursor === this.#line.length;
    this.#line = this.#line.slice(0, from) + this.#line.slice(to);
    this.#cursor = from;
    if (lastCharacter) this.#view.echo("\b \b");
    else this.#redraw();
  }

  #moveTo(cursor: number): void {
    this.#cursor = Math.max(0, Math.min(cursor, this.#line.length));
    this.#redraw();
  }

  #redraw(): void {
    const back = this.#line.length - this.#cursor;
    this.#view.echo(CLEAR_LINE + this.#view.prompt() + this.shown + (back ? `${ESCAPE}[${back}D` : ""));
  }

  #masked(text: string): string {
    // The echo is ASCII, with one character for each of the line's.
    const plain = this.#accented ? Array.from(text, (character) => foldCharacter(character)?.[0]).join("") : text;
    return this.#secret ? hideDigits(plain) : plain;
  }
}
