/**
 * The fields D, P1..P8 and VP of a stun call. The UN note gives D and the scrambling of P. The filler (zeros) and VP
 * (the parity of D and P) are our own choice.
 */
import { InputError } from "../input-error.js";
import type { Addresses } from "./call.js";
import { fromPairs, parityOf, toPairs, withParity } from "./digit-pairs.js";

const PIN_SYMBOLS = 8;
const SHORTEST_PIN = 8;
const LONGEST_PIN = 2 * PIN_SYMBOLS;

/** The error never repeats what was typed. */
export function checkPin(pin: string): void {
  if (!/^\d+$/.test(pin) || pin.length < SHORTEST_PIN || pin.length > LONGEST_PIN) {
    throw new InputError(`Invalid PIN: it has ${SHORTEST_PIN} to ${LONGEST_PIN} digits`);
  }
}

function addressKey({ to, from }: Addresses): number {
  return parityOf(toPairs(to + from));
}

export function writeStun(addresses: Addresses, pin: string): number[] {
  checkPin(pin);
  const fields = new Array<number>(PIN_SYMBOLS).fill(0);
  let chain = addressKey(addresses);
  toPairs(pin.length % 2 ? `${pin}0` : pin).forEach((pair, index) => {
    chain ^= pair;
    fields[index] = chain;
  });
  return withParity([pin.length, ...fields]);
}

/** Whether the symbols have a stun call's form, with or without VP. */
function hasStunForm(symbols: readonly number[]): boolean {
  const extra = symbols.length - PIN_SYMBOLS;
  return (extra === 1 || extra === 2) && symbols[0] >= SHORTEST_PIN && symbols[0] <= LONGEST_PIN;
}

/** The PIN that a stun call offers, for the called station to test against its own. Undefined if it is damaged. */
export function offeredPin(addresses: Addresses, symbols: readonly number[]): string | undefined {
  if (!hasStunForm(symbols) || (symbols.length > 1 + PIN_SYMBOLS && parityOf(symbols) !== 0)) return undefined;
  const length = symbols[0];
  const chain = [addressKey(addresses), ...symbols.slice(1, 1 + Math.ceil(length / 2))];
  return fromPairs(chain.slice(1).map((symbol, index) => symbol ^ chain[index]))?.slice(0, length);
}
