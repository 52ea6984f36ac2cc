/** Asks the `id` command a question, given as one line or as words. */
import { identify } from "../../../firmware/identity/commands.js";

type Question = string | readonly string[];

function wordsOf(question: Question): readonly string[] {
  return typeof question === "string" ? question.split(" ").filter((word) => word !== "") : question;
}

export function askText(question: Question): string[] {
  return [...identify(wordsOf(question), false)];
}

export function askRows(question: Question): Record<string, unknown>[] {
  return [...identify(wordsOf(question), true)].map((line) => JSON.parse(line));
}

/** The answer's one JSON object. */
export function ask(question: Question): Record<string, unknown> {
  const rows = askRows(question);
  if (rows.length !== 1) throw new Error(`Expected one JSON object, got ${rows.length}`);
  return rows[0];
}

export function warningsOf(question: Question): string {
  return (ask(question).warnings as string[]).join("\n");
}
