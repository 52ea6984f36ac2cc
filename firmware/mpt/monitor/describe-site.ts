/** What a site says about itself, in words. */
import { hex } from "../../../lib/format.js";
import { frozen } from "../../../lib/frozen.js";
import { explainSystemCode, splitSystemCode } from "../../../lib/identity/system-code.js";
import { taitSiteOf } from "../../../lib/identity/tait-policy.js";
import type { Message, MessageOf } from "../../../lib/mpt/codec.js";
import type { Directory } from "./directory.js";

const INVITATIONS = frozen({
  ALH: "any request",
  ALHS: "any request but for packet data",
  ALHD: "any request but for a call",
  ALHE: "emergencies only",
  ALHR: "registration and emergencies",
  ALHX: "any request but to register",
  ALHF: "requests in the network's fall-back mode",
});

export type Aloha = MessageOf<keyof typeof INVITATIONS>;

/** By WT, how many slots late the site may answer. */
const WAIT_SLOTS = frozen([0, 1, 2, 3, 4, 5, 10, 15]);

/** An M of this picks out one radio. */
export const WHOLE_ADDRESS_BITS = 20;

const FIRST_OWN_SYSDEF = 16;

export function isAloha(message: Message): message is Aloha {
  return message.name in INVITATIONS;
}

export function describeSystem(sys: number): string {
  const { type, ndd } = splitSystemCode(sys);
  const place = taitSiteOf(type, ndd);
  if (!place) return explainSystemCode(sys);
  const node = place.node === undefined ? "" : `node ${place.node}, `;
  return `${explainSystemCode(sys)}; in Tait's numbering, ${node}site ${place.site}`;
}

/** The radios whose lowest M address bits match the word's. */
export function audience(fields: { PFIX: number; IDENT1: number; M: number }, directory: Directory): string {
  const { PFIX, IDENT1, M } = fields;
  if (M === 0) return "all radios";
  return M < WHOLE_ADDRESS_BITS ? `1 in ${1 << M} radios` : directory.party(PFIX, IDENT1);
}

export function describeAloha({ name, fields }: Aloha, directory: Directory): string {
  const radios = audience(fields, directory);
  if (fields.M >= WHOLE_ADDRESS_BITS) return `${radios} must ${name === "ALHR" ? "register" : "answer"}`;
  const wait = `answers wait up to ${WAIT_SLOTS[fields.WT]} slots`;
  return `invites ${INVITATIONS[name]} from ${radios}; ${wait}; channel number is ${fields.CHAN4} modulo 16`;
}

export function describeBroadcast({ fields }: MessageOf<"BCAST">, directory: Directory): string {
  if ("ADJSITE" in fields) {
    const site = `site ${fields.ADJSITE}, system ${hex(fields.SYS, 4)}, on ${directory.channel(fields.CHAN)}`;
    return fields.SYSDEF === 4 ? `neighbour: ${site}` : `sample the neighbour now: ${site}`;
  }
  if ("CHAN" in fields) {
    return `${directory.channel(fields.CHAN)} is ${fields.SYSDEF === 0 ? "now" : "no longer"} a control channel`;
  }
  if ("PER" in fields) {
    // PER and PON are active low.
    const periodic = fields.PER ? "no periodic messages" : `a message every ${fields.IVAL} s`;
    const pressel = fields.PON ? "none" : "one";
    return `in a call, radios send ${periodic} and ${pressel} on keying; groups sign ${fields.ID ? "singly" : "as the group"}`;
  }
  if ("SPARE" in fields) return `registration parameters ${hex(fields.SPARE, 4)}`;
  const owner = fields.SYSDEF < FIRST_OWN_SYSDEF ? "reserved" : "the network's own";
  return `${owner} broadcast ${fields.SYSDEF}, parameters ${hex(fields.PARAMETERS, 5)}`;
}
