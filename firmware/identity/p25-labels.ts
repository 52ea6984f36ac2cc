/** `id p25` with labelled numbers, in any order. */
import { frozen } from "../../lib/frozen.js";
import { echoed, type Field, parseField } from "../../lib/identity/field.js";
import { type P25System, SYSTEM_ID, UNIT_ID, WACN } from "../../lib/identity/p25.js";
import { InputError } from "../../lib/input-error.js";
import type { Spellings } from "./labels.js";
import { Options } from "./options.js";

export const P25_SPELLINGS: Spellings = frozen({
  wacn: "wacn",
  wacnid: "wacn",
  sysid: "sysid",
  systemid: "sysid",
  system: "sysid",
  sys: "sysid",
  sid: "sysid",
  unit: "unit",
  unitid: "unit",
  radio: "unit",
  radioid: "unit",
  subscriberid: "unit",
  uid: "unit",
  rid: "unit",
  suid: "suid",
  nac: "nac",
  rfss: "rfss",
  rfssid: "rfss",
  site: "site",
  siteid: "site",
});

const LABELS = frozen(["wacn", "sysid", "unit"]);
/** Decoders print these beside a system's numbers, of which they are no part. */
const BYSTANDERS = frozen(["nac", "rfss", "site"]);

export interface Labelled extends P25System {
  readonly unitId: number | undefined;
  readonly warnings: readonly string[];
}

export function hasNumberLabel(plain: readonly string[]): boolean {
  return plain.length > 1 && LABELS.some((label) => plain.includes(label));
}

/** `BEE00`, or with its value in the other base too: `BEE00 (781824)`, `781824/xBEE00`. */
function numberIn(field: Field, words: readonly string[]): number {
  const [first, second, extra] = words.flatMap((word) => word.split("/")).map((word) => word.replace(/[()[\],]/g, ""));
  if (second === undefined) return parseField(field, first ?? "");
  const asHex = (text: string): number => Number(`0x${text.replace(/^0?x/i, "")}`);
  const decimal = asHex(first) === Number(second) ? second : asHex(second) === Number(first) ? first : undefined;
  if (decimal !== undefined && extra === undefined) return parseField(field, `0x${Number(decimal).toString(16)}`);
  throw new InputError(`${field.name} must be one number, not ${echoed(words.join(" "))}: give each its label`);
}

/** Takes words from `withPlainLabels`. Numbers before the first label fill, in order, the places that have none. */
export function readLabelled(plain: readonly string[]): Labelled {
  const options = new Options(plain, [...LABELS, ...BYSTANDERS]);
  const spare = [...options.bare];
  const given = LABELS.map((label) => options.list(label));
  // `WACN: BEE00 3AB`, as the page's form gives when only its first field has a label.
  for (const words of given) if (words.length > 1 && /^\w+$/.test(words[1])) spare.push(...words.splice(1));
  const [wacn, systemId, unitId] = given.map((words, at) => (options.has(LABELS[at]) ? words : spare.splice(0, 1)));
  if (spare.length > 0) throw new InputError(`Unexpected word ${echoed(spare[0])}: see help id`);
  if (wacn.length === 0) throw new InputError('WACN is missing: give "wacn N", 00000 to FFFFF in hex');
  if (systemId.length === 0) throw new InputError('System ID is missing: give "sysid N", 000 to FFF in hex');
  const passed = BYSTANDERS.filter((label) => options.has(label)).join(", ");
  return {
    wacn: numberIn(WACN, wacn),
    systemId: numberIn(SYSTEM_ID, systemId),
    unitId: unitId.length > 0 || options.has("unit") ? numberIn(UNIT_ID, unitId) : undefined,
    warnings: passed === "" ? [] : [`passed over, as no part of a system's identity: ${passed}`],
  };
}
