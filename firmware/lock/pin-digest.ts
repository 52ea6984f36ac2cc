import { hex32 } from "../../lib/format.js";

/**
 * What is stored in place of a PIN, so that a dump of the flash does not show it. No digest could hide so short a secret
 * from someone who holds the flash, so this one is a cheap 64-bit mix rather than a cryptographic hash.
 */
export function pinDigest(pin: string): string {
  let left = 0x6a09e667;
  let right = 0x3c6ef372;
  // The digits are followed by four rounds that mix in the length.
  for (let i = 0; i < pin.length + 4; i++) {
    left = Math.imul(left ^ (i < pin.length ? pin.charCodeAt(i) : pin.length), 0x85ebca6b);
    right = Math.imul(right ^ left ^ (left >>> 15), 0xc2b2ae35);
    left ^= (right << 13) | (right >>> 19);
  }
  return hex32(left) + hex32(right);
}
