/** The idents that stand for something other than a radio or a group (MPT 1327 section 4). */
import { frozen } from "../frozen.js";

export const DUMMYI = 0;
const LAST_USER_IDENT = 8100;
export const PSTNGI = 8101;
export const PABXI = 8102;
const DNI = 8103;
export const REGI = 8185;
const INCI = 8186;
export const DIVERTI = 8187;
export const SDMI = 8188;
export const IPFIXI = 8189;
export const TSCI = 8190;
export const ALLI = 8191;

const BEFORE_PSTNSI = 8120;
const PSTNSI_COUNT = 15;

const NAMES: Readonly<Record<number, string | undefined>> = frozen({
  [DUMMYI]: "DUMMYI",
  [PSTNGI]: "PSTNGI",
  [PABXI]: "PABXI",
  [DNI]: "DNI",
  [REGI]: "REGI",
  [INCI]: "INCI",
  [DIVERTI]: "DIVERTI",
  [SDMI]: "SDMI",
  [IPFIXI]: "IPFIXI",
  [TSCI]: "TSCI",
  [ALLI]: "ALLI",
});

/** Whether the ident is a radio's or a group's. Nothing on air says which of the two. */
export function isUserIdent(ident: number): boolean {
  return ident !== DUMMYI && ident <= LAST_USER_IDENT;
}

/** The standard's name for a special ident, such as `TSCI`. */
export function identName(ident: number): string | undefined {
  const destination = ident - BEFORE_PSTNSI;
  return destination >= 1 && destination <= PSTNSI_COUNT ? `PSTNSI${destination}` : NAMES[ident];
}

/** The special ident of that name, in capitals. */
export function identNamed(name: string): number | undefined {
  if (name === NAMES[DUMMYI]) return DUMMYI;
  for (let ident = PSTNGI; ident <= ALLI; ident++) if (identName(ident) === name) return ident;
  return undefined;
}

/** `43/124`, or the name of a special ident, which has no prefix. */
export function showAddress(prefix: number, ident: number): string {
  return identName(ident) ?? `${prefix}/${ident}`;
}
