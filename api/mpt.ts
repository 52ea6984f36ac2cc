import { InputError } from "../lib/input-error.js";
import { codewordFromHex, codewordToHex, isValidCodeword } from "../lib/mpt/check-bits.js";
import { decodeAddress, encodeTyped, isAddressWord } from "../lib/mpt/codec.js";

/** An MPT 1327 address codeword, by the standard's names. */
export interface MptWord {
  readonly name: string;
  readonly fields: Readonly<Record<string, number>>;
}

/** Reads 16 hex digits. Ahoys and requests share their codes, so the direction of travel must be given. */
export function decodeMptWord(hex: string, direction: "forward" | "return"): MptWord {
  if (direction !== "forward" && direction !== "return") throw new InputError("The direction is forward or return");
  const word = codewordFromHex(hex);
  if (!isValidCodeword(word)) throw new InputError("The codeword's check bits are wrong");
  if (!isAddressWord(word)) throw new InputError("It is a data codeword, which only the word before it explains");
  return decodeAddress(word, direction);
}

/** Gives 16 hex digits, check bits included. Fields left out are 0. */
export function encodeMptWord({ name, fields }: MptWord): string {
  return codewordToHex(encodeTyped(name, fields));
}
