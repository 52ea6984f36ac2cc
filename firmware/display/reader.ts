/** Screens of text to read: a message, a question, or the answer to a command. */
import type { Key } from "../../lib/display/keys.js";
import { framed, heading, PAGES, pagesOf, type Row, spread, wrapped } from "../../lib/display/rows.js";
import type { Reply } from "../services.js";
import type { Screen, Ui } from "./screen.js";

const READ_ON_MS = 60;
const MOST_LINES = 60;

/** Shows as many lines as fit under a heading, and moves through the rest with `A` and `B`. */
export class Scroll {
  #first = 0;
  #step = 1;
  #more = false;

  rows(head: readonly Row[], lines: readonly string[], hint: string): Row[] {
    const room = head.reduce<number>((free, row) => free - pagesOf(row), PAGES - 1);
    this.#step = room - 1;
    this.#more = this.#first + room < lines.length;
    const shown = lines.slice(this.#first, this.#first + room);
    if (this.#more) shown[room - 1] = spread("", "B:More ↓");
    return framed([...head, ...shown], hint);
  }

  /** Returns whether it moved. */
  press(key: Key): boolean {
    if (key === "B" && this.#more) this.#first += this.#step;
    else if (key === "A" && this.#first > 0) this.#first = Math.max(0, this.#first - this.#step);
    else return false;
    return true;
  }
}

export class Message implements Screen {
  readonly #ui: Ui;
  readonly #lines: string[] = [];
  readonly #scroll = new Scroll();
  #unread: Iterator<string> | undefined;

  /** A long answer is taken a paragraph at a time, so that no one turn is long. */
  constructor(
    ui: Ui,
    readonly title: string,
    paragraphs: Reply,
    readonly passive = false,
  ) {
    this.#ui = ui;
    if (typeof paragraphs === "string") this.add(paragraphs);
    else if (Array.isArray(paragraphs)) for (const paragraph of paragraphs) this.add(paragraph);
    else this.#unread = paragraphs?.[Symbol.iterator]();
  }

  get refreshMs(): number | undefined {
    return this.#unread && READ_ON_MS;
  }

  add(paragraph: string): void {
    if (this.#lines.length < MOST_LINES) this.#lines.push(...wrapped(paragraph));
  }

  rows(): Row[] {
    const next = this.#unread?.next();
    if (next?.done) this.#unread = undefined;
    else if (next) this.add(next.value);
    return this.#scroll.rows([heading(this.title)], this.#lines, "*:Back");
  }

  press(key: Key): boolean {
    if (key !== "#") return this.#scroll.press(key);
    this.#ui.back();
    return true;
  }
}

/** Only `#` is yes. */
export function question(title: string, text: string, yes: string, onYes: () => void): Screen {
  return {
    rows: () => framed([heading(title), "", ...wrapped(text)], spread(`#:${yes}`, "*:No")),
    press(key: Key): boolean {
      if (key === "#") onYes();
      return key === "#";
    },
  };
}
