import { frozen } from "../frozen.js";
import { FT817 } from "./ft817.js";
import { ICOM } from "./icom.js";
import { RIGCTLD } from "./rigctld.js";
import { KENWOOD, YAESU } from "./semicolon.js";

/** By the name that `radio.type` gives them. */
export const PROTOCOLS = frozen({ icom: ICOM, kenwood: KENWOOD, yaesu: YAESU, ft817: FT817, rigctld: RIGCTLD });

export type RadioType = keyof typeof PROTOCOLS;

/** What makes a radio stop transmitting, for a program that has to end when its box can no longer run. */
export function unkeyBytes(type: RadioType, address: number): string {
  const protocol = PROTOCOLS[type];
  return protocol.frame(protocol.unkey, address);
}
