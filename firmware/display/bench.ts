/** The home screen of the `mpt` mode: the system code, and the last words that were news. */
import type { Key } from "../../lib/display/keys.js";
import { clipped, framed, type Row } from "../../lib/display/rows.js";
import { hex } from "../../lib/format.js";
import type { BoxEvent } from "../events.js";
import { summarise } from "../modes.js";
import type { MptEvent } from "../mpt/events.js";
import { MPT_MODE } from "../mpt/mode.js";
import { MPT_CHANNEL, MPT_SYS } from "../mpt/settings.js";
import { item, Menu } from "./menu.js";
import { TestScreen } from "./mpt-test.js";
import { Message } from "./reader.js";
import type { Screen, Ui } from "./screen.js";
import { settingItem } from "./setting-editor.js";

const WORDS_SHOWN = 4;
const LINE_START = "MPT ";

export class Bench {
  /** The test that is running, or the last one. */
  test: TestScreen | undefined;
  readonly #ui: Ui;
  /** Newest last. Under `events json` the monitor writes no lines, and an event is put into words only if it is shown. */
  readonly #words: (string | BoxEvent)[] = [];
  /** Enough of the codewords in `#words` to know a repeat. */
  readonly #hexes: unknown[] = [];

  constructor(ui: Ui) {
    this.#ui = ui;
  }

  /** This is on the path of every codeword, so it does little. Returns whether a test has news. */
  take(event: MptEvent | undefined, text: string | undefined): boolean {
    if (event?.kind === "test-start") this.test = new TestScreen(this.#ui, event);
    else if (event?.kind === "test-step" || event?.kind === "test-end") this.test?.take(event);
    else {
      if (text !== undefined) this.#takeLine(text);
      else if (event?.hex !== undefined && !this.#ui.box.reporter.wantsText) this.#takeWord(event);
      return false;
    }
    return true;
  }

  rows(title: Row): Row[] {
    const { site, system } = this.#ui.box.mode(MPT_MODE);
    const text = system === undefined ? "No site heard" : `${site ? "Own site" : "System"} ${hex(system, 4)}`;
    const words = this.#lines().map((line) => clipped(line));
    return framed([title, { text, style: "tall" }, ...words], this.#ui.hasKeypad ? "A:Test B:Words D:Menu" : "");
  }

  press(key: Key): boolean {
    const ui = this.#ui;
    if (key === "A") ui.open(ui.box.mode(MPT_MODE).test && this.test ? this.test : this.#menu());
    else if (key === "B") ui.open(new Message(ui, "LAST WORDS", this.#lines().reverse()));
    else return false;
    return true;
  }

  #takeLine(text: string): void {
    if (text.startsWith(LINE_START) && !text.startsWith("MPT TEST")) this.#keep(text.slice(LINE_START.length));
  }

  /** A control channel says little but its system code and Aloha. */
  #takeWord(event: BoxEvent): void {
    const { kind } = event;
    if (kind === "CCSC" || kind === "DATA" || kind.startsWith("ALH") || this.#hexes.includes(event.hex)) return;
    this.#keep(event);
    if (this.#hexes.push(event.hex) > WORDS_SHOWN) this.#hexes.shift();
  }

  #keep(word: string | BoxEvent): void {
    if (this.#words.push(word) > WORDS_SHOWN) this.#words.shift();
  }

  #lines(): string[] {
    return this.#words.map((word, i) => {
      if (typeof word === "string") return word;
      const line = `${word.kind}: ${summarise(word, this.#ui.box.settings)?.content}`;
      this.#words[i] = line;
      return line;
    });
  }

  #menu(): Screen {
    const ui = this.#ui;
    const run = (label: string, ...words: string[]) => item(label, () => ui.run(["mpt", ...words], () => ui.home()));
    return new Menu("MPT BENCH", () => {
      const { test } = this;
      return [
        run("Test a radio", "test"),
        run("Test, no prompts", "test", "auto"),
        ui.box.mode(MPT_MODE).site ? run("Turn the site off", "site", "off") : run("Turn the site on", "site", "on"),
        settingItem(ui, "System code", MPT_SYS),
        settingItem(ui, "Channel", MPT_CHANNEL),
        ...(test ? [item("Last results", () => ui.open(test))] : []),
      ];
    });
  }
}
