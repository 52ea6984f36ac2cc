/** The numbers that users dial under MPT 1343, such as 243-2001-322, and the addresses on air, such as 43/124. */
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import { checked, echoed, type Field, parseField } from "./field.js";

export interface RadioAddress {
  readonly prefix: number;
  readonly ident: number;
}

export interface DialledNumber {
  /** 200 to 327. */
  readonly numberPrefix: number;
  readonly fleet: number;
  /** The unit or group, whose value tells which it is and how many digits the fleet dials. */
  readonly member: number;
}

/** One of the four runs of member numbers. A fleet uses one. */
export interface MemberRange {
  readonly kind: "unit" | "group";
  readonly digits: number;
  readonly first: number;
  readonly last: number;
}

/** What is known of a fleet's numbering. */
export type Numbering = Partial<Pick<MemberRange, "kind" | "digits">>;

const MEMBER_RANGES: readonly MemberRange[] = frozen([
  { kind: "unit", digits: 2, first: 20, last: 89 },
  { kind: "group", digits: 2, first: 90, last: 99 },
  { kind: "unit", digits: 3, first: 200, last: 899 },
  { kind: "group", digits: 3, first: 900, last: 998 },
]);

export const FLEET: Field = frozen({ name: "Fleet number", min: 2001, max: 6050 });
const NUMBER_PREFIX: Field = frozen({ name: "Number prefix", min: 200, max: 327 });
const PREFIX: Field = frozen({ name: "Prefix", min: 0, max: 127 });
/** Idents outside this range name gateways and services, not radios. */
const IDENT: Field = frozen({ name: "Ident", min: 1, max: 8100 });

export function memberRangeOf(member: number): MemberRange {
  const range = MEMBER_RANGES.find(({ first, last }) => member >= first && member <= last);
  if (range) return range;
  throw new InputError(`Unit number must be 20 to 89 or 200 to 899, and group 90 to 99 or 900 to 998, not ${member}`);
}

/** The ident of a fleet's first member. */
export function baseIdent(fleet: number): number {
  return 2 * (checked(FLEET, fleet) - 2000);
}

/** Reads `243-2001-322`, with dashes, spaces, dots, slashes or nothing between the parts. */
export function parseDialledNumber(text: string): DialledNumber {
  const match = /^(\d{3})[-./ ]*(\d{4})[-./ ]*([1-9]\d\d?)$/.exec(text.trim());
  if (!match) {
    throw new InputError(
      `Dialled number must be prefix (200 to 327), fleet (2001 to 6050) and unit or group, as in 243-2001-322, not ${echoed(text)}`,
    );
  }
  return { numberPrefix: Number(match[1]), fleet: Number(match[2]), member: Number(match[3]) };
}

export function formatDialledNumber(number: DialledNumber): string {
  return `${number.numberPrefix}-${number.fleet}-${number.member}`;
}

export function addressOfDialledNumber(number: DialledNumber): RadioAddress {
  const prefix = checked(NUMBER_PREFIX, number.numberPrefix) - NUMBER_PREFIX.min;
  const ident = baseIdent(number.fleet) + number.member - memberRangeOf(number.member).first;
  if (ident > IDENT.max) {
    throw new InputError(`Ident must be 1 to ${IDENT.max}, but ${formatDialledNumber(number)} gives ${ident}`);
  }
  return { prefix, ident };
}

/** Reads the address of a radio or group, as `43/124` or as a dialled number. */
export function parseRadioAddress(text: string): RadioAddress {
  const parts = text.split("/");
  if (parts.length === 2) return { prefix: parseField(PREFIX, parts[0]), ident: parseField(IDENT, parts[1]) };
  if (/^\d{3}\D*\d{4}/.test(text.trim())) return addressOfDialledNumber(parseDialledNumber(text));
  throw new InputError(
    `Address must be PREFIX/IDENT, as in 43/124, or a dialled number, as in 243-2001-322, not ${echoed(text)}`,
  );
}

/**
 * Every number that this address could have in the fleet. Nothing on air tells a unit from a group, or two-digit
 * numbering from three, so there are up to four unless the fleet's numbering is given.
 */
export function dialledNumbersOf(address: RadioAddress, fleet: number, numbering: Numbering = {}): DialledNumber[] {
  const numberPrefix = NUMBER_PREFIX.min + checked(PREFIX, address.prefix);
  const ranges = MEMBER_RANGES.filter(
    ({ kind, digits }) => kind === (numbering.kind ?? kind) && digits === (numbering.digits ?? digits),
  );
  const min = baseIdent(fleet);
  const max = Math.min(IDENT.max, min + Math.max(...ranges.map(({ first, last }) => last - first)));
  const offset = checked({ name: `Ident in fleet ${fleet}`, min, max }, address.ident) - min;
  return ranges
    .filter(({ first, last }) => first + offset <= last)
    .map(({ first }) => ({ numberPrefix, fleet, member: first + offset }));
}
