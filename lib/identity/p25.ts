/**
 * Project 25 network identities, after the "Guidelines to Assign Wide Area Communication Network and System Identities"
 * of 2001. The 20-bit WACN and 12-bit System ID, side by side, are two 16-bit RAD50 values, N1 and N2.
 */
import { hex } from "../format.js";
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import { type BitField, capitals, checked, echoed, type Field, markedHexDigits } from "./field.js";
import { tripletOf, tripletValue } from "./rad50.js";

export interface P25System {
  readonly wacn: number;
  readonly systemId: number;
}

export interface Subscriber extends P25System {
  readonly unitId: number;
}

/** What a system numbering entity (SNE), named by its manufacturer ID, gives to a system that has no call sign. */
export interface SneNumber {
  readonly sne: number;
  readonly digit: number;
  readonly triplet: string;
}

/** What a WACN and System ID spell. A system may use any numbers, so a call sign is only ever a possibility. */
export type P25Reading =
  | { readonly form: "call-sign"; readonly callSign: string }
  | ({ readonly form: "sne" } & SneNumber)
  | { readonly form: "text"; readonly text: string }
  | { readonly form: "none" };

export const WACN: Field = frozen({ name: "WACN", min: 0, max: 0xfffff, hexDigits: 5 });
export const SYSTEM_ID: Field = frozen({ name: "System ID", min: 0, max: 0xfff, hexDigits: 3 });
export const UNIT_ID: Field = frozen({ name: "Unit ID", min: 0, max: 0xffffff });
export const SNE: Field = frozen({ name: "Manufacturer ID", min: 0, max: 0xff, hexDigits: 2 });
export const SNE_DIGIT: Field = frozen({ name: "Sequence digit", min: 0, max: 5 });

export const CALL_SIGN_CHARACTERS_KEPT = 6;

function isCallSign(text: string): boolean {
  return /^[A-PR-Z2-9][A-Z0-9]{2,6}$/.test(text);
}

/** The first triplet that begins with `0`, as no call sign does. */
const FIRST_SNE_VALUE = 48_000;
const DIGITS_PER_SNE = 6;

const RESERVED_UNIT_IDS = frozen([
  [0x000000, "nobody"],
  [0xfffffc, "the fixed network"],
  [0xfffffd, "the system default"],
  [0xfffffe, "the registration default"],
  [0xffffff, "everybody"],
]);

function systemOfValues(n1: number, n2: number): P25System {
  return { wacn: (n1 << 4) | (n2 >> 12), systemId: n2 & SYSTEM_ID.max };
}

export function rad50Values(system: P25System): [n1: number, n2: number] {
  return [checked(WACN, system.wacn) >> 4, ((system.wacn & 0xf) << 12) | checked(SYSTEM_ID, system.systemId)];
}

export function parseCallSign(text: string): string {
  const callSign = capitals(text.trim());
  if (isCallSign(callSign)) return callSign;
  throw new InputError(`Call sign must be 3 to 7 letters and digits, not starting with Q, 0 or 1, not ${echoed(text)}`);
}

/** A seventh character does not fit, and is lost. */
export function systemOfCallSign(text: string): P25System {
  const callSign = parseCallSign(text);
  return systemOfValues(tripletValue(callSign.slice(0, 3)), tripletValue(callSign.slice(3, CALL_SIGN_CHARACTERS_KEPT)));
}

export function systemOfSne({ sne, digit, triplet }: SneNumber): P25System {
  const n1 = FIRST_SNE_VALUE + DIGITS_PER_SNE * checked(SNE, sne) + checked(SNE_DIGIT, digit);
  return systemOfValues(n1, tripletValue(triplet));
}

export function readSystem(system: P25System): P25Reading {
  const [n1, n2] = rad50Values(system);
  const first = tripletOf(n1);
  const second = tripletOf(n2);
  if (first === undefined || second === undefined) return { form: "none" };

  // Clause 4.8 leaves out this subtraction, and so gives every SNE 40 hex too high.
  const sne = Math.floor((n1 - FIRST_SNE_VALUE) / DIGITS_PER_SNE);
  if (sne >= SNE.min && sne <= SNE.max) return { form: "sne", sne, digit: n1 % DIGITS_PER_SNE, triplet: second };

  const text = first + second;
  return isCallSign(text.trimEnd()) ? { form: "call-sign", callSign: text.trimEnd() } : { form: "text", text };
}

export function systemBitFields(system: P25System): BitField[] {
  return [
    { name: WACN.name, bits: 20, value: system.wacn },
    { name: SYSTEM_ID.name, bits: 12, value: system.systemId },
  ];
}

export function subscriberBitFields(subscriber: Subscriber): BitField[] {
  return [...systemBitFields(subscriber), { name: UNIT_ID.name, bits: 24, value: subscriber.unitId }];
}

/** The subscriber unit identity (SUID) as 14 hex digits. Its 56 bits are too many for a number. */
export function buildSuid({ wacn, systemId, unitId }: Subscriber): string {
  return hex(checked(WACN, wacn), 5) + hex(checked(SYSTEM_ID, systemId), 3) + hex(checked(UNIT_ID, unitId), 6);
}

export function splitSuid(text: string): Subscriber {
  const digits = markedHexDigits(text.trim()) ?? text.trim();
  if (!/^[0-9a-f]{14}$/i.test(digits)) {
    throw new InputError(`SUID must be 14 hex digits, 00000000000000 to FFFFFFFFFFFFFF, not ${echoed(text)}`);
  }
  const part = (start: number, end: number): number => Number.parseInt(digits.slice(start, end), 16);
  return { wacn: part(0, 5), systemId: part(5, 8), unitId: part(8, 14) };
}

/** Whom a unit ID names, if it is one that no radio may have. */
export function reservedUnitMeaning(unitId: number): string | undefined {
  return RESERVED_UNIT_IDS.find(([reserved]) => reserved === unitId)?.[1];
}
