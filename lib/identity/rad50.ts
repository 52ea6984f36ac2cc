/** RAD50, which packs three characters from an alphabet of 40 (50 in octal) into 16 bits. */
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import { capitals, echoed, type Field } from "./field.js";

/** In order of value. The Project 25 guidelines mark `?` as unused. */
export const RAD50_CHARACTERS = " ABCDEFGHIJKLMNOPQRSTUVWXYZ$.?0123456789";

export const RAD50_VALUE: Field = frozen({ name: "RAD50 value", min: 0, max: 63_999 });

const BASE = 40;

/** Up to three characters in either case, as capitals filled with spaces on the right. */
function parseTriplet(text: string): string {
  if (/^[ A-Za-z$.?0-9]{0,3}$/.test(text)) return capitals(text).padEnd(3);
  throw new InputError(`Triplet must be up to 3 of A to Z, 0 to 9, space, $, . and ?, not ${echoed(text)}`);
}

export function characterValues(characters: string): number[] {
  return characters.split("").map((character) => RAD50_CHARACTERS.indexOf(character));
}

export function tripletValue(triplet: string): number {
  return characterValues(parseTriplet(triplet)).reduce((sum, value) => sum * BASE + value, 0);
}

/** Undefined for 64000 to 65535, which fit the field but are no triplet. */
export function tripletOf(value: number): string | undefined {
  if (value > RAD50_VALUE.max) return undefined;
  return [BASE * BASE, BASE, 1].map((weight) => RAD50_CHARACTERS[Math.floor(value / weight) % BASE]).join("");
}
