import { InputError } from "../../lib/input-error.js";

/**
 * Cuts a line into words by CICS's rules. Quotes of either kind group words, and a backslash protects the next
 * character. `=` and `?` count as spaces except inside double quotes, so that the older `NAME=VALUE` and `NAME?` still
 * work. Inside double quotes, `expand` may replace a `$NAME`.
 */
export function splitWords(line: string, expand: (name: string) => string | undefined): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let quote = "";
  for (const piece of line.match(/\\.?|\$[A-Z]+|["']|[ =?]+|[^\\$"' =?]+|\$/g) ?? []) {
    const first = piece[0];
    let text = piece;
    if (first === "\\") text = piece[1] ?? piece;
    else if (first === quote || (quote === "" && (first === '"' || first === "'"))) {
      quote = quote === "" ? first : "";
      text = "";
    } else if (first === "$" && quote === '"') text = expand(piece.slice(1)) ?? piece;
    else if (quote !== '"' && " =?".includes(first)) text = " ".repeat(piece.length);
    if (quote !== "" || first === "\\" || !" =?".includes(first)) word = (word ?? "") + text;
    else if (word !== undefined) {
      words.push(word);
      word = undefined;
    }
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
