/** The names of channels and contacts. They hold no comma or quote, so they can stand in any line. */
import { InputError } from "../../lib/input-error.js";
import { isAddress } from "../../lib/selcall/address.js";

const LONGEST_NAME = 16;
const NAME_CHARACTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789 ._/-";

export const NAME_FORM = `1 to ${LONGEST_NAME} letters, digits, spaces and . _ / -`;

/** Lists say `none` when they are empty, and `-` for an empty field. */
export function isName(text: string): boolean {
  if (text.length > LONGEST_NAME || text === "" || text !== text.trim()) return false;
  for (let i = 0; i < text.length; i++) if (!NAME_CHARACTERS.includes(text[i])) return false;
  return text[0] !== "-" && text.toLowerCase() !== "none";
}

/** It has a letter, so that it cannot be taken for an address. `poll.list all` and `emergency off` keep their words. */
export function isContactName(text: string): boolean {
  const lower = text.toLowerCase();
  return isName(text) && lower !== text.toUpperCase() && lower !== "all" && lower !== "off";
}

/** For a setting that holds an address or a contact's name. The name is looked up when it is used. */
export function normaliseStation(text: string): string {
  if (isAddress(text) || isContactName(text)) return text;
  throw new InputError("Invalid address: give 4 or 6 digits, or a contact's name");
}
