/** What a half-typed or mistyped word may stand for. It all comes from the tables of commands and settings. */
import { COMMANDS, SETTINGS } from "../firmware/tables.js";

export const QUIT_WORDS = ["quit", "exit"];

function settingValues(name: string): readonly string[] {
  const setting = SETTINGS.find((entry) => entry.name === name);
  if (setting?.kind === "switch") return ["on", "off"];
  return setting?.kind === "choice" ? setting.choices : [];
}

/** The words that may stand at one place in a command's usage; none if it is the user's to fill in, as ADDR is. */
function fixedWords(place: string | undefined): string[] {
  return (place ?? "")
    .replace(/[[\]]/g, "")
    .split("|")
    .filter((word) => /^-?[a-z][a-z\d.-]*$/.test(word));
}

/** The words that may follow these. */
function wordsAfter(before: readonly string[]): string[] {
  const commands = COMMANDS.map(({ name }) => name);
  const settings = SETTINGS.map(({ name }) => name);
  const [first, second] = before;
  if (before.length === 0) return [...commands, QUIT_WORDS[0]];
  if (first === "help") return before.length === 1 ? [...commands, ...settings] : [];
  if (first === "set" && before.length === 2) return [...settingValues(second)];
  const usages = (COMMANDS.find(({ name }) => name === first)?.forms ?? []).map(([usage]) => usage.split(/ +/));
  const fitting = usages.filter((places) =>
    before.every((word, at) => fixedWords(places[at]).length === 0 || fixedWords(places[at]).includes(word)),
  );
  const fixed = fitting.flatMap((places) => fixedWords(places[before.length]));
  return first === "set" && before.length === 1 ? [...settings, ...fixed] : fixed;
}

export interface Completion {
  /** What is certain to come next. */
  readonly addition: string;
  readonly choices: readonly string[];
}

export function complete(line: string): Completion {
  const words = line.toLowerCase().trimStart().split(/ +/);
  const begun = words.pop() ?? "";
  const choices = [...new Set(wordsAfter(words))].filter((word) => word.startsWith(begun)).sort();
  if (choices.length === 0) return { addition: "", choices };
  let common = choices[0];
  while (!choices.every((word) => word.startsWith(common))) common = common.slice(0, -1);
  return { addition: common.slice(begun.length) + (choices.length === 1 ? " " : ""), choices };
}

/** The fewest slips that turn one word into the other: a letter added, missed or changed, or two swapped. */
function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      const swapped =
        from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1] ? (rows[i - 2]?.[j - 2] ?? i) + 1 : Infinity;
      const changed = rows[i - 1][j - 1] + Number(from[i - 1] !== to[j - 1]);
      row.push(Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, changed, swapped));
    }
    rows.push(row);
  }
  return rows[from.length][to.length];
}

/** A setting's name may also be typed without its first part. */
function nearest(typed: string, known: readonly string[]): string | undefined {
  const allowed = typed.length > 4 ? 2 : 1;
  const distance = (word: string): number => {
    if (word.endsWith(`.${typed}`) || (typed.length > 2 && word.startsWith(typed))) return allowed;
    return editDistance(typed, word);
  };
  return known.filter((word) => distance(word) <= allowed).sort((a, b) => distance(a) - distance(b))[0];
}

/** What a refused line may have meant, as far as its first wrong word. It holds nothing but words of the tables. */
export function suggest(line: string): string | undefined {
  const words = line
    .toLowerCase()
    .trim()
    .split(/[ =?]+/);
  if (SETTINGS.some(({ name }) => name === words[0]) && !wordsAfter([]).includes(words[0])) return `set ${words[0]}`;
  for (const [at, word] of words.entries()) {
    const known = wordsAfter(words.slice(0, at));
    if (known.includes(word)) continue;
    const meant = /^[a-z]/.test(word) ? nearest(word, known) : undefined;
    return meant && [...words.slice(0, at), meant].join(" ");
  }
  return undefined;
}
