/** What phones and word processors type, as the nearest ASCII. */
import { frozen } from "./frozen.js";

const FIRST_LETTER = 0xc0;
/** U+00C0 to U+017F without their accents. A dot is a character that SPELLINGS has. */
const LETTERS =
  "AAAAAA.CEEEEIIIIDNOOOOOxOUUUUY..aaaaaa.ceeeeiiiidnooooo/ouuuuy.y" +
  "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIi..JjKkkLlLlLlL" +
  "lLlNnNnNnnNnOoOoOo..RrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";

/** Each spelling, with the characters that take it. */
const SPELLINGS: readonly (readonly [spelling: string, characters: string])[] = frozen([
  ["'", "\u2018\u2019\u201A\u201B\u2032\u2039\u203A\u00B4\u02BB\u02BC"],
  ['"', "\u201C\u201D\u201E\u201F\u2033\u00AB\u00BB"],
  ["-", "\u2010\u2011\u2012\u2013\u2014\u2015\u2212"],
  [" ", "\u00A0\u2002\u2003\u2007\u2009\u200A\u202F\u3000"],
  ["", "\u00A1\u00AD\u00BF\u200B\u200E\u200F\u202A\u202C\u202D\u2060\uFEFF"],
  ["...", "\u2026"],
  ["deg", "\u00B0\u00BA\u02DA"],
  ["AE", "\u00C6"],
  ["ae", "\u00E6"],
  ["OE", "\u0152"],
  ["oe", "\u0153"],
  ["IJ", "\u0132"],
  ["ij", "\u0133"],
  ["TH", "\u00DE"],
  ["th", "\u00FE"],
  ["ss", "\u00DF"],
  ["S", "\u0218"],
  ["s", "\u0219"],
  ["T", "\u021A"],
  ["t", "\u021B"],
]);

/** Undefined for a character that has nothing like it in ASCII. */
export function foldCharacter(character: string): string | undefined {
  const code = character.charCodeAt(0);
  if (code < 0x80) return character;
  // A combining accent, which follows its letter.
  if (code >= 0x300 && code < 0x370) return "";
  const letter = LETTERS[code - FIRST_LETTER] ?? ".";
  return letter !== "." ? letter : SPELLINGS.find(([, characters]) => characters.includes(character))?.[0];
}

/** What cannot be folded is left as it is, for its reader to refuse by name. */
export function foldText(text: string): string {
  return text.replace(/[\x80-\uFFFF]/g, (character) => foldCharacter(character) ?? character);
}
