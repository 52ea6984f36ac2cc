/** Identities as decoders and programming software print them: `WACN: BEE00, System ID = 3AB`. */
import { foldText } from "../../lib/fold-text.js";

/** The word that a form of `id` knows, by each of its spellings in lower case, without its spaces and hyphens. */
export type Spellings = Readonly<Record<string, string | undefined>>;

const LONGEST_LABEL_WORDS = 3;
const HEX_NOTE = "(hex)";

/** Cuts at what may stand between a label and its value, or after the value. A comma before a digit is the value's. */
function piecesOf(words: readonly string[]): string[] {
  const text = foldText(`${words.join(" ")} `)
    .replace(/(?:[\s:=;#]|,(?=[\sa-z]))+/gi, " ")
    .trim();
  return text === "" ? [] : text.split(" ");
}

/**
 * The words, with each label standing alone in its usual spelling. One that comes twice running counts once, since a
 * form on the page puts its own before whatever was pasted. `keywords` are the labels that have one spelling only.
 */
export function withPlainLabels(
  words: readonly string[],
  spellings: Spellings,
  keywords: readonly string[] = [],
): string[] {
  const pieces = piecesOf(words);
  const keys = pieces.join(" ").toLowerCase().replaceAll("_", "").replaceAll("-", "").split(" ");
  const plain: string[] = [];
  for (let at = 0; at < pieces.length; at++) {
    let label = keywords.includes(keys[at]) ? keys[at] : undefined;
    let spelt = "";
    // The longest spelling wins.
    for (let next = at, end = Math.min(at + LONGEST_LABEL_WORDS, keys.length); next < end; next++) {
      spelt += keys[next];
      if (typeof spellings[spelt] !== "string") continue;
      label = spellings[spelt];
      at = next;
    }
    if (keys[at] === HEX_NOTE) continue;
    if (label === undefined || label !== plain[plain.length - 1]) plain.push(label ?? pieces[at]);
  }
  return plain;
}
