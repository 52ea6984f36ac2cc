import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";

/** Each opening quote, with the characters that close it. Phones type the curved ones. */
const QUOTES: Readonly<Record<string, string | undefined>> = frozen({
  '"': '"',
  "'": "'",
  "\u201C": '\u201D"',
  "\u201E": '\u201C\u201D"',
  "\u2018": "\u2019'",
});
/** A message follows the command and an address. */
const FIRST_TEXT_WORD = 2;

/** A mark that follows a digit is minutes or seconds, and one inside a word that nothing closes is an apostrophe. */
function opensQuote(line: string, at: number): boolean {
  const before = line[at - 1] ?? " ";
  if ((before >= "0" && before <= "9") || (before === "'" && line[at] === "'" && !opensQuote(line, at - 1)))
    return false;
  return line[at] !== "'" || before === " " || line.includes("'", at + 1);
}

/**
 * Cuts a line into words by CICS's rules. Quotes of either kind group words, and a backslash protects the next
 * character. `=` and `?` count as spaces except inside double quotes, so that the older `NAME=VALUE` and `NAME?` still
 * work; the message of a command that `takesText` keeps them. Inside double quotes, `expand` may replace a `$NAME`.
 */
export function splitWords(
  line: string,
  expand: (name: string) => string | undefined,
  takesText?: (command: string) => boolean,
): string[] {
  const words: string[] = [];
  let word: string | undefined;
  let closers = "";
  // Plain text comes in long runs, which XS takes faster.
  const outside = /[^\\"' =?\xA0\u2018-\u201E]+| +|\\.?|./y;
  const inside = /[^\\"'=?$\u2018-\u201E]+|\\.?|\$[A-Z]*|./y;
  for (let at = 0, length = line.length; at < length; ) {
    const pieces = closers === "" ? outside : inside;
    pieces.lastIndex = at;
    const piece: string = pieces.exec(line)?.[0] ?? line[at];
    const first = piece[0];
    const inDoubleQuotes = closers.includes('"');
    const isMark =
      (first === "=" || first === "?") &&
      !inDoubleQuotes &&
      !(words.length >= FIRST_TEXT_WORD && takesText?.(words[0]));
    if (closers === "" && (isMark || first === " " || first === "\xA0")) {
      if (word !== undefined) words.push(word);
      word = undefined;
    } else {
      word ??= "";
      if (first === "\\") word += piece[1] ?? piece;
      else if (closers.includes(first)) closers = "";
      else if (closers === "" && QUOTES[first] && opensQuote(line, at)) closers = QUOTES[first] ?? "";
      else if (first === "$" && inDoubleQuotes) word += expand(piece.slice(1)) ?? piece;
      else word += isMark ? " " : piece;
    }
    at += piece.length;
  }
  if (closers !== "") throw new InputError("Bad command: a quote is not closed");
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
