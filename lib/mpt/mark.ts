import { type Codeword, checkBits, withCheckBits } from "./check-bits.js";
import { encodeAddress } from "./codec.js";

/**
 * The MARK of a control channel. Its fields A and B are chosen so that its check bits equal the sync word. Eight
 * choices do that, and the standard takes one with the most changes over bits 33 to 49, which is nearest to a preamble.
 */
export function markOf(sys: number, channel: number, syncWord: number): Codeword {
  let best = encodeAddress("MARK", { CHAN4: channel & 15, SYS: sys });
  const fixed = best.high;
  let mostChanges = -1;
  for (let choice = 0; choice < 16; choice++) {
    // As for a CCSC, the word is rotated until bits 33 to 48 come last. Bit 33 is tried both ways, and parity picks one.
    const high = fixed | ((choice >> 3) << 26) | ((choice >> 1) & 3);
    const bit33 = choice & 1;
    const rotatedHigh = (((syncWord ^ 2) | 1) << 16) | ((high >>> 15) & 0xffff);
    const tail = (bit33 << 15) | ((checkBits(rotatedHigh, (high << 17) | (bit33 << 16)) >> 1) ^ 1);
    const word = withCheckBits(high, tail << 16);
    const changes = changesIn(word.low >>> 15);
    if ((word.low & 0xffff) === syncWord && changes > mostChanges) {
      best = word;
      mostChanges = changes;
    }
  }
  return best;
}

function changesIn(seventeenBits: number): number {
  let count = 0;
  for (let changes = (seventeenBits ^ (seventeenBits >> 1)) & 0xffff; changes !== 0; changes &= changes - 1) count++;
  return count;
}
