import type { RadioAddress } from "../../identity/dialled-number.js";
import type { Destination } from "../appended.js";
import { isUserIdent, showAddress } from "../idents.js";

/** The 20 bits of an address as one number. */
export function addressKey({ prefix, ident }: RadioAddress): number {
  return (prefix << 13) | ident;
}

/** The other party that the site plays by default. It is likely to be in the radio's fleet, and so to be displayed. */
export function neighbourOf({ prefix, ident }: RadioAddress): RadioAddress {
  return { prefix, ident: isUserIdent(ident + 1) ? ident + 1 : ident - 1 };
}

export function partyAt(prefix: number, ident: number): Destination {
  return { kind: "address", prefix, ident };
}

export function showRadio({ prefix, ident }: RadioAddress): string {
  return showAddress(prefix, ident);
}

export function showParty(party: Destination): string {
  switch (party.kind) {
    case "address":
      return showRadio(party);
    case "telephone":
      return `telephone ${party.digits}`;
    case "exchange":
      return `exchange number ${party.digits}`;
    case "extension":
      return `extension ${party.number} of exchange ${party.exchange}`;
  }
}
