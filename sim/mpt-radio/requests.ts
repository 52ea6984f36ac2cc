/** The requests that a radio can make, and what it keeps ready for the site's questions about each. */
import type { RadioAddress } from "../../lib/identity/dialled-number.js";
import type { Destination } from "../../lib/mpt/appended.js";
import type { Codeword } from "../../lib/mpt/check-bits.js";
import { encodeAddress } from "../../lib/mpt/codec.js";
import { IPFIXI, isUserIdent, PABXI, PSTNGI, REGI, TSCI } from "../../lib/mpt/idents.js";

export interface Request {
  readonly name: "RQR" | "RQS" | "RQE" | "RQX" | "RQT" | "RQQ" | "RQC";
  readonly word: Codeword;
  /** IDENT1 in the site's acknowledgements. */
  readonly called: number;
  /** For a SAMIS. */
  readonly to?: Destination;
  /** A HEAD and its data words. */
  readonly shortData?: readonly Codeword[];
}

export interface CallOptions {
  readonly emergency?: boolean;
  readonly priority?: boolean;
  readonly data?: boolean;
  readonly listenOnly?: boolean;
}

function addressing(radio: RadioAddress, to: Destination): { PFIX: number; IDENT1: number; IDENT2: number } {
  let IDENT1 = to.kind === "telephone" ? PSTNGI : PABXI;
  if (to.kind === "address") IDENT1 = to.prefix === radio.prefix || !isUserIdent(to.ident) ? to.ident : IPFIXI;
  return { PFIX: radio.prefix, IDENT1, IDENT2: radio.ident };
}

function isLongNumber(to: Destination): boolean {
  return to.kind === "telephone" && to.digits.length > 9;
}

export function registration(radio: RadioAddress): Request {
  return { name: "RQR", word: encodeAddress("RQR", { PFIX: radio.prefix, IDENT1: radio.ident }), called: REGI };
}

export function call(radio: RadioAddress, to: Destination, options: CallOptions): Request {
  const idents = addressing(radio, to);
  const flags =
    to.kind === "extension"
      ? { IDENT1: to.number, EXT: 1, FLAG1: to.exchange >> 1, FLAG2: to.exchange & 1 }
      : { FLAG1: Number(isLongNumber(to) || options.listenOnly === true) };
  const data = Number(options.data === true);
  const word = options.emergency
    ? encodeAddress("RQE", { ...idents, ...flags, D: data })
    : encodeAddress("RQS", { ...idents, ...flags, DT: data, LEVEL: options.priority ? 0 : 1 });
  return { name: options.emergency ? "RQE" : "RQS", word, called: idents.IDENT1, to };
}

export function cancellation(radio: RadioAddress, { called }: Request): Request {
  return {
    name: "RQX",
    word: encodeAddress("RQX", { PFIX: radio.prefix, IDENT1: called, IDENT2: radio.ident }),
    called,
  };
}

export function status(radio: RadioAddress, to: Destination, STATUS: number): Request {
  const idents = addressing(radio, to);
  return { name: "RQQ", word: encodeAddress("RQQ", { ...idents, STATUS }), called: idents.IDENT1, to };
}

export function hookSignal(radio: RadioAddress, offHook: boolean): Request {
  return status(radio, { kind: "address", prefix: radio.prefix, ident: TSCI }, offHook ? 0 : 31);
}

export function shortData(radio: RadioAddress, to: RadioAddress, data: readonly Codeword[]): Request {
  const idents = addressing(radio, { kind: "address", ...to });
  const sender = { PFIX2: radio.prefix, IDENT2: radio.ident };
  const head = encodeAddress("HEAD", { PFIX: to.prefix, IDENT1: to.ident, LEN: data.length - 1, ...sender });
  const word = encodeAddress("RQC", { ...idents, SLOTS: data.length > 2 ? 3 : 2 });
  return { name: "RQC", word, called: idents.IDENT1, shortData: [head, ...data] };
}

/** With no destination, it cancels the radio's diversion. */
export function diversion(radio: RadioAddress, to: Destination | undefined): Request {
  const idents = addressing(radio, to ?? { kind: "address", ...radio });
  const word = encodeAddress("RQT", {
    ...idents,
    DIV: to ? 0 : 1,
    FLAG1: Number(to !== undefined && isLongNumber(to)),
  });
  return { name: "RQT", word, called: idents.IDENT1, to };
}
