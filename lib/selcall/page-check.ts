/**
 * The check digits K1 K2 of a Codan page, without which a Codan radio drops it. They are a 16-round Feistel cipher
 * run over the header. The method and its tables were worked out by xssfox for freeselcall (MIT licence), for 4-digit
 * addresses with no privacy key.
 */

function table(words: string): Uint16Array {
  return Uint16Array.from(words.split(" "), (word) => Number.parseInt(word, 16));
}

const ROUND_KEYS = table("7EC1 D36B F24A 2085 F30B 9A5E 9457 0629 9A5F D2F4 A1BC 3048 D7FC 95A6 0AE5 8241");
const S0 = table("5228 170C E935 79A5 9042 BF60 4DAF CA2B 8314 F905 697A 505E 18A4 CD2F 4AD3 85F2");
const S1 = table("C120 6B7E 579A 2994 0B06 5EF3 BCD2 48A1 5F30 F49A E595 410A FC82 A6D7 28AF 0C52");
const S2 = table("E617 34BD 4279 6090 35BF A5E9 14CA 0583 AFF9 2B4D A450 2F18 7ACD 5E69 2085 7EC1");
const S3 = table("D36B F24A 0629 F30B 9A5E 9457 3048 9A5F D2F4 A1BC 8241 D7FC 95A6 0AE5 170C BDE6");

function mix(first: number, second: number): [number, number] {
  let a = first;
  let b = second;
  for (let round = 0; round < ROUND_KEYS.length; round++) {
    const keyed = a ^ ROUND_KEYS[round];
    const scramble = ((S0[(keyed >> 4) & 15] + S1[keyed & 15]) ^ S2[keyed >> 12]) + S3[(keyed >> 8) & 15];
    a = (b ^ scramble) & 0xffff;
    b = keyed;
  }
  return [b ^ 0xaf34, a ^ 0xbde6];
}

/** Where the hex digits of a little-endian word lie, in the order in which its two bytes are written. */
const DIGIT_SHIFTS = Uint8Array.of(4, 0, 12, 8);

/** K1 and K2 for a call's first six symbols: FORMAT, TO (two), CATEGORY and FROM (two). */
export function pageCheck(header: readonly number[]): number[] {
  const word = (at: number): number => header[at] | (header[at + 1] << 8);
  const halves = mix(word(0), word(2));
  const mixed = mix(halves[0] ^ word(4), halves[1]);
  // Of the result's eight hex digits, those from 0 to 9 come first, and then those from A to F, less ten.
  let check = 0;
  for (let at = 0, count = 0; count < 4; at++) {
    const digit = ((mixed[(at >> 2) & 1] >> DIGIT_SHIFTS[at & 3]) & 15) - (at < 8 ? 0 : 10);
    if (digit < 0 || digit > 9) continue;
    check = check * 10 + digit;
    count++;
  }
  return [Math.floor(check / 100), check % 100];
}
