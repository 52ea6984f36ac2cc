export const SYMBOL_BITS = 10;

/** Stands in a received call for a symbol that could not be read. */
export const LOST_SYMBOL = -1;

/**
 * A symbol's ten bits, the first sent in the highest place: the value (0 to 127) lowest bit first, then the count of
 * its zero bits, highest bit first (ITU-R M.493, the ten-unit code).
 */
export function symbolWord(value: number): number {
  return WORDS[value];
}

const WORDS = Uint16Array.from({ length: 128 }, (_, value) => {
  let word = 0;
  let zeros = 7;
  for (let place = 0; place < 7; place++) {
    const bit = (value >> place) & 1;
    word = (word << 1) | bit;
    zeros -= bit;
  }
  return (word << 3) | zeros;
});
