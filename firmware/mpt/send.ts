/** Reads the words of `mpt send`: each is in hex, or is a name followed by fields, each a name and a value. */
import { capitals, echoed, markedHexDigits } from "../../lib/identity/field.js";
import { parseSystemCode } from "../../lib/identity/system-code.js";
import { InputError } from "../../lib/input-error.js";
import { ccscOf } from "../../lib/mpt/ccsc.js";
import { type Codeword, codewordFromHex, withCheckBits } from "../../lib/mpt/check-bits.js";
import { decodeAddress, encodeData, encodeTyped, isAddressWord, isMessageName } from "../../lib/mpt/codec.js";
import { identNamed } from "../../lib/mpt/idents.js";
import { markOf } from "../../lib/mpt/mark.js";
import type { ChannelUse } from "../../lib/mpt/site/types.js";

const MOST_WORDS = 16;

/** `syncWord` is for the two words whose check bits must equal it. */
export function parseCodewords(typed: readonly string[], syncWord: number): Codeword[] {
  const tokens = typed.map(capitals);
  const words: Codeword[] = [];
  for (let at = 0; at < tokens.length; ) {
    const head = tokens[at++];
    const fields: Record<string, number> = {};
    for (; at < tokens.length && !startsWord(tokens[at]); at += 2) addField(fields, tokens[at], tokens[at + 1]);
    words.push(/^(0X)?[0-9A-F]+$/.test(head) ? hexWord(head, fields) : namedWord(head, fields, syncWord));
  }
  if (words.length === 0) throw new InputError("Give a codeword, in hex or as a name with FIELD=VALUE pairs");
  if (words.length > MOST_WORDS) throw new InputError(`Give at most ${MOST_WORDS} codewords`);
  return words;
}

/** The sync word that a message has, unless the user says otherwise. AHYP is left out, since RQR shares its code. */
export function usualChannel(word: Codeword): ChannelUse {
  const inCall = isAddressWord(word) && ["MAINT", "CLEAR"].includes(decodeAddress(word, "forward").name);
  return inCall ? "traffic" : "control";
}

/** Sixteen digits go as they are, so that a word with wrong check bits can be sent. */
function hexWord(text: string, fields: Record<string, number>): Codeword {
  const digits = text.replace("0X", "");
  if (Object.keys(fields).length > 0) throw new InputError("A codeword in hex takes no fields");
  if (digits.length === 16) return codewordFromHex(digits);
  if (digits.length !== 12)
    throw new InputError(`A codeword is 16 hex digits, or 12 without its check bits, not ${echoed(text)}`);
  const { high, low } = codewordFromHex(`${digits}0000`);
  return withCheckBits(high, low);
}

function startsWord(token: string): boolean {
  return /^((0X)?[0-9A-F]{4,}|DATA|CCSC)$/.test(token) || isMessageName(token);
}

function addField(fields: Record<string, number>, name: string, text: string | undefined): void {
  if (!/^[A-Z][A-Z0-9/]{0,11}$/.test(name) || text === undefined) {
    throw new InputError(`${echoed(name)} is neither a codeword nor a field with a value`);
  }
  if (name in fields) throw new InputError(`${name} is given twice`);
  const marked = markedHexDigits(text);
  let value: number | undefined;
  if (name === "SYS") value = parseSystemCode(text);
  else if (marked !== undefined) value = Number.parseInt(marked, 16);
  else if (/^\d+$/.test(text)) value = Number(text);
  else if (name.startsWith("IDENT")) value = identNamed(text);
  if (value === undefined) throw new InputError(`${name} must be a number, not ${echoed(text)}`);
  fields[name] = value;
}

function namedWord(name: string, fields: Record<string, number>, syncWord: number): Codeword {
  if (!/^[A-Z+]{1,12}$/.test(name)) throw new InputError(`${echoed(name)} is neither hex nor the name of a codeword`);
  switch (name) {
    case "DATA":
      return encodeData("raw", fields);
    case "CCSC": {
      const word = encodeData("system", { PREAMBLE: 0xaaaa, ...fields });
      return "CCS" in fields || "PREAMBLE" in fields ? word : ccscOf(fields.SYS ?? 0, syncWord);
    }
    case "MARK": {
      const word = encodeTyped(name, fields);
      return "A" in fields || "B" in fields ? word : markOf(fields.SYS ?? 0, fields.CHAN4 ?? 0, syncWord);
    }
    case "CLEAR":
      return encodeTyped(name, { REVS: 0xaaa, ...fields });
    default:
      return encodeTyped(name, fields);
  }
}
