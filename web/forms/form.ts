/** A form is a console command with holes in it. The firmware, and not the form, knows what may go in them. */
import { splitWords } from "../../firmware/console/words.js";
import { element, labelled, options, textInput } from "../dom.js";

export interface Field {
  readonly label: string;
  /**
   * `text` is kept as typed; `words` may be several words; a `pin` is hidden, and wiped after use; a `flag` gives its
   * keyword alone. Without a kind, a field is one word.
   */
  readonly kind?: "text" | "words" | "pin" | "flag";
  readonly choices?: readonly string[];
  /** Goes in front of the value. */
  readonly keyword?: string;
  readonly optional?: boolean;
  readonly digits?: boolean;
  readonly example?: string;
}

export interface Form {
  readonly title: string;
  readonly parts: readonly (string | Field)[];
}

export function flag(label: string, keyword: string): Field {
  return { label, keyword, kind: "flag", optional: true };
}

type Control = HTMLInputElement | HTMLSelectElement;

function controlFor({ kind, choices, digits, example, optional }: Field): Control {
  if (choices) return element("select", {}, ...options(choices));
  if (kind === "flag") return element("input", { type: "checkbox" });
  // A browser offers to save a password, but not a one-time code.
  if (kind === "pin") return textInput({ type: "password", inputmode: "numeric", autocomplete: "one-time-code" });
  return textInput({
    inputmode: digits ? "numeric" : "text",
    placeholder: example,
    "aria-required": String(!optional),
  });
}

function wordsOf(field: Field, control: Control): string[] {
  const keyword = field.keyword ? [field.keyword] : [];
  if (field.kind === "flag") return (control as HTMLInputElement).checked ? keyword : [];
  const text = field.kind === "text" ? control.value : control.value.trim();
  if (text === "" && field.optional) return [];
  return [...keyword, ...(field.kind === "words" ? splitWords(text, () => undefined) : [text])];
}

/** The controls of one form. */
export class Fields {
  readonly nodes: HTMLElement[] = [];
  readonly #form: Form;
  readonly #controls = new Map<Field, Control>();

  /** A field that the `previous` form had too, such as the called address, keeps its text. */
  constructor(form: Form, previous?: Fields) {
    this.#form = form;
    for (const field of form.parts.filter((part) => typeof part !== "string")) {
      const control = controlFor(field);
      const former = previous ? previous.#controls.get(field) : undefined;
      if (former && field.kind !== "pin") control.value = former.value;
      this.#controls.set(field, control);
      const wide = field.kind === "text" || field.kind === "words";
      this.nodes.push(labelled(field.label, control, field.kind === "flag" ? "check" : wide ? "field wide" : "field"));
    }
    previous?.wipePins();
  }

  /** Whether a field that must be filled in is empty, and nothing has been typed in any other. */
  get untouched(): boolean {
    return (
      !this.complete &&
      [...this.#controls].every(([field, { value }]) => !value || field.choices || field.kind === "flag")
    );
  }

  get complete(): boolean {
    return [...this.#controls].every(([field, { value }]) => field.optional || value.trim() !== "");
  }

  get hasPin(): boolean {
    return [...this.#controls.keys()].some(({ kind }) => kind === "pin");
  }

  /** Throws an InputError for a quote that is not closed. */
  words(): string[] {
    return this.#form.parts.flatMap((part) => {
      const control = typeof part === "string" ? undefined : this.#controls.get(part);
      return typeof part === "string" ? [part] : control ? wordsOf(part, control) : [];
    });
  }

  fillWithExamples(): void {
    for (const [field, control] of this.#controls)
      if (!field.optional && !field.choices) control.value = field.example ?? "";
  }

  wipePins(): void {
    for (const [field, control] of this.#controls) if (field.kind === "pin") control.value = "";
  }
}

/** A list from which to choose one of the forms. */
export function formChooser<Kind extends Form>(
  label: string,
  groups: Readonly<Record<string, readonly Kind[]>>,
  onChoice: (form: Kind) => void,
): HTMLElement {
  const forms = Object.values(groups).flat();
  const lists = Object.entries(groups).map(([group, members]) =>
    element("optgroup", { label: group }, ...options(members.map(({ title }) => title))),
  );
  const select = element("select", {}, ...lists);
  select.addEventListener("change", () => onChoice(forms[select.selectedIndex]));
  onChoice(forms[0]);
  return labelled(label, select, "field wide");
}
