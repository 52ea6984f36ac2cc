import { InputError } from "../../lib/input-error.js";

/** The next piece of a line, outside quotes and inside each kind. Plain text comes in long runs, which XS takes faster. */
const PIECES = Object.freeze({
  "": /^(?:[^\\"' =?]+|[ =?]+|\\.?|.)/,
  '"': /^(?:[^\\"$]+|\$[A-Z]*|\\.?|.)/,
  "'": /^(?:[^\\']+|\\.?|.)/,
});

/**
 * Cuts a line into words by CICS's rules. Quotes of either kind group words, and a backslash protects the next
 * character. `=` and `?` count as spaces except inside double quotes, so that the older `NAME=VALUE` and `NAME?` still
 * work. Inside double quotes, `expand` may replace a `$NAME`.
 */
export function splitWords(line: string, expand: (name: string) => string | undefined): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote: keyof typeof PIECES = "";
  for (let rest = line; rest !== ""; ) {
    const piece: string = PIECES[quote].exec(rest)?.[0] ?? rest;
    const first = piece[0];
    rest = rest.slice(piece.length);
    if (quote === "" && " =?".includes(first)) {
      if (word !== undefined) words.push(word);
      word = undefined;
      continue;
    }
    word ??= "";
    if (first === "\\") word += piece[1] ?? piece;
    else if (first === quote) quote = "";
    else if (quote === "" && (first === '"' || first === "'")) quote = first;
    else if (quote === '"' && first === "$") word += expand(piece.slice(1)) ?? piece;
    else word += quote === "'" ? piece.replaceAll("=", " ").replaceAll("?", " ") : piece;
  }
  if (quote !== "") throw new InputError("Bad command: a quote is not closed");
  if (word !== undefined) words.push(word);
  return words;
}

/** Throws CICS's syntax error unless there are `least` to `most` words. */
export function expectWords(words: readonly string[], least: number, most: number, usage: string): void {
  if (words.length < least || words.length > most) throw new InputError("Bad command", `the form is ${usage}`);
}

/** True for `on`, false for `off`, and CICS's syntax error for any other word. */
export function onOrOff(word: string): boolean {
  if (!/^(on|off)$/i.test(word)) throw new InputError("Bad command", "give on or off");
  return word.length === 2;
}
