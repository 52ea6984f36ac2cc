/**
 * The 15-bit system identity code (SYS) of MPT 1327, divided as in MPT 1343:
 *
 *     regional   0 | OPID 7 | NDD 4 | LAB 3
 *     national   1 | NET 2  | NDD 9 | LAB 3
 */
import { hex } from "../format.js";
import { frozen } from "../frozen.js";
import { type BitField, checked, type Field, parseField } from "./field.js";

export type NetworkType = "regional" | "national";

export interface SystemCode {
  readonly type: NetworkType;
  /** OPID or NET. */
  readonly network: number;
  /** Network dependent data, which tells the sites of a network apart. */
  readonly ndd: number;
  readonly lab: number;
}

export const SYS: Field = frozen({ name: "System code", min: 0, max: 0x7fff, hexDigits: 4 });
export const LAB: Field = frozen({ name: "LAB", min: 0, max: 7 });

export const NETWORK_TYPES = frozen({
  regional: { flag: 0, network: { name: "OPID", min: 0, max: 127 }, ndd: { name: "NDD", min: 0, max: 15 }, nddBits: 4 },
  national: { flag: 1, network: { name: "NET", min: 0, max: 3 }, ndd: { name: "NDD", min: 0, max: 511 }, nddBits: 9 },
});

/** Which radios each LAB admits to the control channel. */
export const LAB_MEANINGS: readonly string[] = frozen([
  "reserved",
  "all radio categories",
  "categories A and B",
  "categories C and D",
  "category A",
  "category B",
  "category C",
  "category D",
]);

const FLAG_SHIFT = 14;
const LAB_BITS = 3;

/** Reads `2F09`, `0x2f09` or `2f09h`. Bare digits are hex. */
export function parseSystemCode(text: string): number {
  return parseField(SYS, text);
}

export function splitSystemCode(sys: number): SystemCode {
  const type = checked(SYS, sys) >> FLAG_SHIFT ? "national" : "regional";
  const { network, ndd, nddBits } = NETWORK_TYPES[type];
  return {
    type,
    network: (sys >> (LAB_BITS + nddBits)) & network.max,
    ndd: (sys >> LAB_BITS) & ndd.max,
    lab: sys & LAB.max,
  };
}

export function buildSystemCode(code: SystemCode): number {
  const { flag, network, ndd, nddBits } = NETWORK_TYPES[code.type];
  return (
    (flag << FLAG_SHIFT) |
    (checked(network, code.network) << (LAB_BITS + nddBits)) |
    (checked(ndd, code.ndd) << LAB_BITS) |
    checked(LAB, code.lab)
  );
}

export function systemCodeBitFields(code: SystemCode): BitField[] {
  const { flag, network, nddBits } = NETWORK_TYPES[code.type];
  return [
    { name: "TYPE", bits: 1, value: flag },
    { name: network.name, bits: FLAG_SHIFT - nddBits - LAB_BITS, value: code.network },
    { name: "NDD", bits: nddBits, value: code.ndd },
    { name: "LAB", bits: LAB_BITS, value: code.lab },
  ];
}

/** One line, such as `2F09: regional, OPID 94, NDD 1, LAB 1 (all radio categories)`. */
export function explainSystemCode(sys: number): string {
  const { type, network, ndd, lab } = splitSystemCode(sys);
  const networkName = NETWORK_TYPES[type].network.name;
  return `${hex(sys, 4)}: ${type}, ${networkName} ${network}, NDD ${ndd}, LAB ${lab} (${LAB_MEANINGS[lab]})`;
}
