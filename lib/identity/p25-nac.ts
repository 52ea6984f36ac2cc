/** The Project 25 network access code (NAC). By default it is the System ID; only its lowest four bits may be changed. */
import { frozen } from "../frozen.js";
import { checked, type Field } from "./field.js";
import { SYSTEM_ID } from "./p25.js";

export const NAC: Field = frozen({ name: "NAC", min: 0, max: 0xfff, hexDigits: 3 });

const FREE_BITS = 0xf;

const SPECIAL_NACS = frozen([
  { nac: 0x293, sendable: true, meaning: "the factory default, which many other systems share" },
  { nac: 0xf7e, sendable: false, meaning: "a receiver setting that opens on any NAC, and is not for transmitting" },
  { nac: 0xf7f, sendable: false, meaning: "a repeater setting that passes on any NAC, and is not for transmitting" },
]);

export function specialNacMeaning(nac: number): string | undefined {
  return SPECIAL_NACS.find((special) => special.nac === nac)?.meaning;
}

export function nacFitsSystem(nac: number, systemId: number): boolean {
  return (nac & ~FREE_BITS) === (systemId & ~FREE_BITS);
}

/**
 * The NACs that a system may send, less those of its interferers, best first: from the System ID upward and round,
 * with the factory default last. Sites take them in this order.
 */
export function nacChoices(systemId: number, interferers: readonly number[]): number[] {
  const block = checked(SYSTEM_ID, systemId) & ~FREE_BITS;
  const good: number[] = [];
  const poor: number[] = [];
  for (let step = 0; step <= FREE_BITS; step++) {
    const nac = block | ((systemId + step) & FREE_BITS);
    if (interferers.includes(nac)) continue;
    const special = SPECIAL_NACS.find((each) => each.nac === nac);
    if (!special) good.push(nac);
    else if (special.sendable) poor.push(nac);
  }
  return good.concat(poor);
}
