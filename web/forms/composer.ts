/** Fills in a call, has a scratch box judge it at each key, and sends it or makes a WAV file of it. */
import { findSetting } from "../../firmware/settings/settings.js";
import { COMMANDS, SETTINGS } from "../../firmware/tables.js";
import { messageOf } from "../../lib/input-error.js";
import { lineOf, masked } from "../box/console-line.js";
import { copySettings, tryCommands } from "../box/scratch.js";
import { button, download, element, fill, setText } from "../dom.js";
import type { Parts } from "../views/parts.js";
import { runJob } from "../worker/start.js";
import type { CallForm, CallForms } from "./calls.js";
import { confirmed } from "./confirm.js";
import { Fields, formChooser } from "./form.js";
import { settingField } from "./setting-control.js";

interface ComposerOptions {
  /** The name of the list of forms. */
  readonly label: string;
  readonly forms: CallForms;
  /** A command that must have been given before any of these. */
  readonly prelude?: readonly string[];
}

/** The console's own help, from the first usage that has the form's fixed words and takes something more. */
function helpFor({ parts }: CallForm): string {
  const fixed = parts.filter((part) => typeof part === "string");
  const usages = COMMANDS.flatMap(({ forms }) => forms).filter(([usage]) => {
    const words = usage.split(" ");
    return fixed.every((word) => words.includes(word)) && words.length > 1;
  });
  return usages.find(([usage]) => usage.startsWith(`${fixed[0]} `))?.[1] ?? "";
}

export class Composer {
  readonly node = element("form", { class: "composer", novalidate: true });
  readonly #parts: Parts;
  readonly #prelude: (readonly string[])[];
  readonly #help = element("p", { class: "caption" });
  readonly #fieldsNode = element("div", { class: "fields" });
  readonly #settingsNode = element("div", { class: "fields" });
  readonly #settingNodes = new Map<string, HTMLElement>();
  readonly #verdict = element("output", { class: "verdict" });
  readonly #send = element("button", { class: "primary" }, "Send");
  readonly #save = button("Download WAV", () => this.#parts.notices.attempt(this.#download()));
  #form: CallForm = { title: "", parts: [] };
  #fields = new Fields(this.#form);

  constructor(parts: Parts, { label, forms, prelude }: ComposerOptions, ...moreButtons: HTMLElement[]) {
    this.#parts = parts;
    this.#prelude = prelude ? [prelude] : [];
    const chooser = formChooser(label, forms, (form) => this.#choose(form));
    const bar = element("div", { class: "bar" }, this.#send, this.#save, ...moreButtons);
    this.node.append(chooser, this.#help, this.#fieldsNode, this.#settingsNode, this.#verdict, bar);
    this.#fieldsNode.addEventListener("input", () => this.#check());
    this.node.addEventListener("submit", (event) => {
      event.preventDefault();
      parts.notices.attempt(this.#submit());
    });
    parts.bench.settings.watch(() => this.#check());
    parts.bench.status.watch(() => this.#check());
  }

  #choose(form: CallForm): void {
    this.#form = form;
    this.#fields = new Fields(form, this.#fields);
    this.#help.textContent = helpFor(form);
    // An order has no audio of its own, and a file would keep a PIN.
    this.#save.hidden = this.#prelude.length > 0 || this.#fields.hasPin;
    fill(this.#fieldsNode, ...this.#fields.nodes);
    fill(this.#settingsNode, ...(form.settings ?? []).map((name) => this.#settingNode(name)));
    this.#check();
  }

  #settingNode(name: string): HTMLElement {
    const node = this.#settingNodes.get(name) ?? settingField(this.#parts.bench, findSetting(SETTINGS, name));
    this.#settingNodes.set(name, node);
    return node;
  }

  /** Shows the command or what is wrong with it, and gives its words if it is good. */
  #check(): string[] | undefined {
    let words: string[] | undefined;
    let verdict = "Fill in the form.";
    try {
      if (!this.#fields.untouched) {
        const typed = this.#fields.words();
        tryCommands(this.#parts.bench, [...this.#prelude, typed]);
        words = this.#fields.complete ? typed : undefined;
        verdict = this.#fields.hasPin ? masked(lineOf(typed)) : lineOf(typed);
      }
      this.#verdict.classList.remove("bad");
    } catch (error) {
      verdict = messageOf(error);
      this.#verdict.classList.add("bad");
    }
    setText(this.#verdict, verdict);
    this.#send.disabled = this.#save.disabled = words === undefined;
    return words;
  }

  async #submit(): Promise<void> {
    const words = this.#check();
    if (!words) return;
    const { confirmation, title } = this.#form;
    this.#fields.wipePins();
    try {
      if (confirmation && !(await confirmed(confirmation(words), title))) return;
      this.#parts.notices.news(`${title}: queued.`);
      await this.#parts.bench.run(words);
    } finally {
      this.#check();
    }
  }

  async #download(): Promise<void> {
    const words = this.#check();
    if (!words) return;
    const name = `${words
      .slice(0, 2)
      .join("-")
      .replace(/[^\w-]/g, "")}.wav`;
    const wav = await runJob({ kind: "encode", words, settings: copySettings(this.#parts.bench) });
    if (wav) download(name, "audio/wav", wav);
    this.#parts.notices.news(`Saved ${name}.`);
  }
}
