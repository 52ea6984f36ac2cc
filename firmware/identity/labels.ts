/** Identities as decoders and programming software print them: `WACN: BEE00, System ID = 3AB`. */
import { foldText } from "../../lib/fold-text.js";

/** The word that a form of `id` knows, by each of its spellings in lower case, without its spaces and hyphens. */
export type Spellings = Readonly<Record<string, string | undefined>>;

const LONGEST_LABEL_WORDS = 3;
const HEX_NOTE = "(hex)";

/** Cuts at what may stand between a label and its value, or after the value. A comma before a digit is the value's. */
function piecesOf(words: readonly string[]): string[] {
  const text = foldText(`${words.join(" ")} `).replace(/[\s:=;#]+|,(?=\s|[a-z])/gi, " ");
  return text.split(" ").filter((piece) => piece !== "" && piece.toLowerCase() !== HEX_NOTE);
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
  const plain: string[] = [];
  for (let at = 0; at < pieces.length; at++) {
    let label: string | undefined;
    // Every label starts with a letter.
    for (let count = pieces[at] < "A" ? 0 : Math.min(LONGEST_LABEL_WORDS, pieces.length - at); count > 0; count--) {
      const spelt = pieces
        .slice(at, at + count)
        .join("")
        .toLowerCase()
        .replaceAll("_", "")
        .replaceAll("-", "");
      label = Object.hasOwn(spellings, spelt) ? spellings[spelt] : keywords.find((keyword) => keyword === spelt);
      if (label === undefined) continue;
      at += count - 1;
      break;
    }
    if (label === undefined || label !== plain[plain.length - 1]) plain.push(label ?? pieces[at]);
  }
  return plain;
}
