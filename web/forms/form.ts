/** A form is a console command with holes in it. The firmware, and not the form, knows what may go in them. */
import { splitWords } from "../../firmware/console/words.js";

export interface Field {
  readonly label: string;
  /**
   * `text` is kept as typed; `words` may be several words; a `station` is an address or a contact's name; a `pin` is
   * hidden, and wiped after use; a `flag` gives its keyword alone. Without a kind, a field is one word.
   */
  readonly kind?: "text" | "words" | "station" | "pin" | "flag";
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

/** What has been typed. A field that several forms share, such as the called address, keeps its text between them. */
export type Typed = ReadonlyMap<Field, string>;

export function flag(label: string, keyword: string): Field {
  return { label, keyword, kind: "flag", optional: true };
}

export function fieldsOf({ parts }: Form): Field[] {
  return parts.filter((part) => typeof part !== "string");
}

export function textOf(field: Field, typed: Typed): string {
  return typed.get(field) ?? field.choices?.[0] ?? "";
}

export function isComplete(form: Form, typed: Typed): boolean {
  return fieldsOf(form).every((field) => field.optional || textOf(field, typed).trim() !== "");
}

/** Whether a field that must be filled in is empty, and nothing has been typed in any other. */
export function isUntouched(form: Form, typed: Typed): boolean {
  const blank = (field: Field): boolean => !typed.get(field) || field.choices !== undefined || field.kind === "flag";
  return !isComplete(form, typed) && fieldsOf(form).every(blank);
}

export function withoutPins(typed: Typed): Typed {
  return new Map([...typed].filter(([{ kind }]) => kind !== "pin"));
}

export function examplesOf(form: Form): Typed {
  const needed = fieldsOf(form).filter(({ optional, choices }) => !optional && !choices);
  return new Map(needed.map((field) => [field, field.example ?? ""]));
}

function fieldWords(field: Field, typed: Typed): string[] {
  const keyword = field.keyword ? [field.keyword] : [];
  const text = field.kind === "text" ? textOf(field, typed) : textOf(field, typed).trim();
  if (text === "" && field.optional) return [];
  if (field.kind === "flag") return keyword;
  return [...keyword, ...(field.kind === "words" ? splitWords(text, () => undefined) : [text])];
}

/** Throws an InputError for a quote that is not closed. */
export function wordsOf(form: Form, typed: Typed): string[] {
  return form.parts.flatMap((part) => (typeof part === "string" ? [part] : fieldWords(part, typed)));
}
