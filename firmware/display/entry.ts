import type { Key } from "../../lib/display/keys.js";
import { COLUMNS, framed, heading, large, type Row, spread, wrapped } from "../../lib/display/rows.js";
import { type KeyMap, LETTERS, Typing } from "../../lib/display/typing.js";
import { frozen } from "../../lib/frozen.js";
import { question } from "./reader.js";
import { LONG_HOLD_MS, type Screen, type Ui } from "./screen.js";

export interface EntryForm {
  readonly title: string;
  /** What `#` does, in a word. */
  readonly action: string;
  done(text: string): void;
}

export interface NumberForm extends EntryForm {
  readonly longest: number;
  /** What `A` types in turn, beyond the digits. */
  readonly extras?: string;
  /** What is wanted. */
  readonly help: string;
}

const NO_LETTERS: KeyMap = frozen({});
const TEXT_ROWS = 4;
/** Often enough to show when a letter has settled. */
const TYPING_REFRESH_MS = 250;

/** The end of what was typed, as large as it fits, and the place of the next character. */
export function typedRow(text: string): Row {
  return large(`${text}_`.slice(-COLUMNS));
}

function commonHint(action: string, text: string): string {
  return spread(`#:${action}`, text === "" ? "*:Back" : "*:Erase");
}

/** Takes digits. */
export class NumberEntry implements Screen {
  readonly typing: Typing;
  protected readonly ui: Ui;
  readonly #form: NumberForm;

  constructor(ui: Ui, form: NumberForm, text = "") {
    this.ui = ui;
    this.#form = form;
    this.typing = new Typing(text, form.longest);
  }

  rows(): Row[] {
    const { title, action, extras, help } = this.#form;
    const { text } = this.typing;
    const top = [heading(title), typedRow(text), ...wrapped(help)];
    if (!extras) return framed(top, commonHint(action, text));
    return framed(top, `A: ${[...extras].join(" ").replace("   ", " space ")}`, commonHint(action, text));
  }

  press(key: Key): boolean {
    const { typing } = this;
    if (key === "*") return typing.erase();
    if (key === "#") this.#form.done(typing.text);
    else if (key === "B") typing.settle();
    else return typing.tap(key, { A: this.#form.extras }, this.ui.box.nowMs());
    return true;
  }
}

/** Takes text by multi-tap. */
export class TextEntry implements Screen {
  readonly holdMs = LONG_HOLD_MS;
  readonly refreshMs = TYPING_REFRESH_MS;
  readonly #ui: Ui;
  readonly #form: EntryForm;
  readonly #typing: Typing;
  #map = LETTERS;

  constructor(ui: Ui, form: EntryForm, typing: Typing) {
    this.#ui = ui;
    this.#form = form;
    this.#typing = typing;
  }

  rows(): Row[] {
    const { text, longest } = this.#typing;
    const open = this.#typing.openKey(this.#ui.box.nowMs());
    const letters = this.#map === LETTERS;
    const shown = open ? text : `${text}_`;
    const lines = shown.length <= COLUMNS ? ["", { text: shown, style: "tall" } as const] : wrapped(shown, TEXT_ROWS);
    const choices = open && LETTERS[open]?.replace(text.slice(-1), (now) => `[${now}]`);
    return framed(
      [heading(this.#form.title, `${text.length}/${longest}`), ...lines.slice(-TEXT_ROWS)],
      choices ? spread(choices, "B:Next") : letters ? "2:ABC 3:DEF.. 0:Space" : "",
      spread(letters ? "C:Digits" : "C:Letters", "A:Clear"),
      commonHint(this.#form.action, text),
    );
  }

  press(key: Key): boolean {
    const typing = this.#typing;
    if (key === "*") return typing.erase();
    if (typing.tap(key, this.#map, this.#ui.box.nowMs())) return true;
    typing.settle();
    if (key === "#") this.#form.done(typing.text.trim());
    else if (key === "C") this.#map = this.#map === LETTERS ? NO_LETTERS : LETTERS;
    else if (key === "A" && typing.text !== "") this.#askToClear();
    return key !== "D";
  }

  /** `A` lies next to 3, where a glove can hit it. */
  #askToClear(): void {
    const clear = (): void => {
      this.#typing.clear();
      this.#ui.back();
    };
    this.#ui.open(question("CLEAR", "Erase all the text?", "Erase", clear));
  }
}
