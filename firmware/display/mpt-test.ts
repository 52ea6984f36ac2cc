/** `mpt test` on the display: each prompt and verdict as it comes, and all the verdicts at the end. */
import type { Key } from "../../lib/display/keys.js";
import { clipped, framed, heading, large, type Row, spread, wrapped } from "../../lib/display/rows.js";
import type { MptEvent } from "../mpt/events.js";
import { item, Menu } from "./menu.js";
import { Message, Scroll } from "./reader.js";
import type { Screen, Ui } from "./screen.js";

type EventOf<Kind> = Extract<MptEvent, { kind: Kind }>;

interface Verdict {
  readonly step: string;
  readonly state: string;
  /** Kept only where it did not pass, to spare the heap. */
  readonly reasons?: readonly string[];
}

const PROMPT_ROWS = 5;

export class TestScreen implements Screen {
  readonly holdMs = Number.POSITIVE_INFINITY;
  readonly #ui: Ui;
  readonly #steps: number;
  readonly #verdicts: Verdict[] = [];
  #step = "";
  #prompt: string | undefined;
  #end: EventOf<"test-end"> | undefined;
  #scroll = new Scroll();

  constructor(ui: Ui, start: EventOf<"test-start">) {
    this.#ui = ui;
    this.#steps = start.steps.length;
  }

  take(event: EventOf<"test-step" | "test-end">): void {
    this.#prompt = undefined;
    this.#scroll = new Scroll();
    if (event.kind === "test-end") this.#end = event;
    else if (event.state === "running") this.#step = event.step;
    else if (event.state === "prompt") this.#prompt = event.detail;
    else {
      const { step, state, detail, advice = [] } = event;
      this.#verdicts.push({ step, state, reasons: state === "pass" ? undefined : [detail, ...advice] });
    }
  }

  rows(): Row[] {
    const end = this.#end;
    if (end) {
      const counts = [`${end.passed} passed`, `${end.failed} failed`, `${end.skipped} skipped`];
      const top = [heading("MPT TEST", end.radio ?? "no radio"), large(end.result.toUpperCase()), ...counts];
      return framed(top, spread("#:Verdicts", "*:Back"));
    }
    const last = this.#verdicts.at(-1);
    const head = [heading(this.#step, `${Math.min(this.#steps, this.#verdicts.length + 1)}/${this.#steps}`)];
    const before = last ? clipped(`${last.state.toUpperCase()} ${last.step}`) : "";
    const lines = this.#prompt === undefined ? ["", "Testing…"] : wrapped(this.#prompt);
    while (lines.length < PROMPT_ROWS) lines.push("");
    return this.#scroll.rows(head, before ? [...lines, before] : lines, spread("C:Skip step", "*:Stop"));
  }

  press(key: Key): boolean {
    const ui = this.#ui;
    if (this.#end) {
      if (key === "#") ui.open(this.#verdictMenu());
      return key === "#";
    }
    if (key !== "C" && key !== "*") return this.#scroll.press(key);
    ui.run(["mpt", "test", key === "C" ? "skip" : "stop"]);
    return true;
  }

  /** It opens at the first failure. */
  #verdictMenu(): Screen {
    const ui = this.#ui;
    const verdicts = this.#verdicts;
    const at = (i: number) => {
      const { step, state, reasons } = verdicts[i];
      return item(step, () => ui.open(new Message(ui, step, reasons ?? "Passed")), state.toUpperCase());
    };
    const failed = verdicts.findIndex(({ state }) => state === "fail");
    return new Menu("VERDICTS", () => ({ length: verdicts.length, at }), failed);
  }
}
