/** Commands as the lines that a box's console reads. */
import { MAX_LINE_LENGTH } from "../../firmware/console/line-editor.js";
import { hideDigits, mayHoldPin } from "../../firmware/console/pin-lines.js";
import { COMMANDS } from "../../firmware/tables.js";
import { foldText } from "../../lib/fold-text.js";
import { printable } from "../../lib/format.js";
import { InputError } from "../../lib/input-error.js";

function quote(word: string): string {
  return /^[\w.,:/+*-]+$/.test(word) ? word : `"${word.replace(/["\\$]/g, "\\$&")}"`;
}

/** The line that the console will cut back into exactly these words, less their accents and curved quotes. */
export function lineOf(words: readonly string[]): string {
  return words.map(foldText).map(quote).join(" ");
}

/** Refuses what the console would not take as one line. */
export function checkLine(line: string): void {
  const [odd] = /[^ -~]/u.exec(line) ?? [];
  if (odd) throw new InputError(`The box has no character like ${/\p{C}/u.test(odd) ? printable(odd) : odd}`);
  if (line.length > MAX_LINE_LENGTH) throw new InputError(`A console line has at most ${MAX_LINE_LENGTH} characters`);
}

export function isSecret(line: string): boolean {
  return mayHoldPin(line, (name) => COMMANDS.some((command) => command.name === name.toLowerCase()));
}

/** The line as it may be shown. */
export function masked(line: string): string {
  return isSecret(line) ? hideDigits(line) : line;
}
