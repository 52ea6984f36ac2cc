/** The 64-bit codeword of MPT 1327 and its 16 check bits. The standard numbers the bits from 1, in sending order. */
import { hex32, quoted } from "../format.js";
import { InputError } from "../input-error.js";

/** Two unsigned halves, since BigInt is slow on XS. `high` holds bits 1-32, with bit 1 at the top. */
export interface Codeword {
  readonly high: number;
  readonly low: number;
}

/** x^15 + x^14 + x^13 + x^11 + x^4 + x^2 + 1, moved up one place so that the remainder lands on bits 49-63. */
const GENERATOR = 0xe815 << 1;
const BIT_63 = 2;

function remainderTable(): Uint16Array {
  const table = new Uint16Array(256);
  for (let byte = 0; byte < 256; byte++) {
    let remainder = byte << 8;
    for (let bit = 0; bit < 8; bit++) remainder = remainder & 0x8000 ? (remainder << 1) ^ GENERATOR : remainder << 1;
    table[byte] = remainder;
  }
  return table;
}

const REMAINDERS = remainderTable();

/** Bits 49-64 for the word whose bits 1-48 are given. The lowest 16 bits of `low` are not read. */
export function checkBits(high: number, low: number): number {
  let check = REMAINDERS[high >>> 24];
  check = (check << 8) ^ REMAINDERS[((check >> 8) ^ (high >> 16)) & 0xff];
  check = (check << 8) ^ REMAINDERS[((check ^ high) >> 8) & 0xff];
  check = (check << 8) ^ REMAINDERS[((check >> 8) ^ high) & 0xff];
  check = (check << 8) ^ REMAINDERS[((check >> 8) ^ (low >> 24)) & 0xff];
  check = (check << 8) ^ REMAINDERS[((check >> 8) ^ (low >> 16)) & 0xff];
  check = (check & 0xffff) ^ BIT_63;

  let parity = high ^ (low >>> 16) ^ check;
  parity ^= parity >>> 16;
  parity ^= parity >>> 8;
  parity ^= parity >>> 4;
  parity ^= parity >>> 2;
  return check | ((parity ^ (parity >>> 1)) & 1);
}

/** The valid codeword with these bits 1-48. The lowest 16 bits of `low` are replaced. */
export function withCheckBits(high: number, low: number): Codeword {
  return { high: high >>> 0, low: ((low & 0xffff0000) | checkBits(high, low)) >>> 0 };
}

export function isValidCodeword(word: Codeword): boolean {
  return checkBits(word.high, word.low) === (word.low & 0xffff);
}

export function codewordToHex(word: Codeword): string {
  return hex32(word.high) + hex32(word.low);
}

/** Reads 16 hex digits in either case. The check bits are taken as they are. */
export function codewordFromHex(text: string): Codeword {
  if (!/^[0-9a-f]{16}$/i.test(text)) throw new InputError(`Codeword must be 16 hex digits, not ${quoted(text)}`);
  return { high: Number.parseInt(text.slice(0, 8), 16), low: Number.parseInt(text.slice(8), 16) };
}
