import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { NAT, type SoftWord } from "../../../../lib/dsp/ffsk/ffsk.js";
import { type Codeword, codewordFromHex, isValidCodeword, withCheckBits } from "../../../../lib/mpt/check-bits.js";
import { bitsCorrected, correct, costOf } from "../../../../lib/mpt/receive/correct.js";
import { believe, EXPECTED, RepeatJudge } from "../../../../lib/mpt/receive/judge.js";

const CLEAR = codewordFromHex("A40844680AAAFA9B");
const SURE = 30 * NAT;

/** The word with some states turned over. Each is given with its cost, and all others are sure. */
function softWord(word: Codeword, wrong: Record<number, number>, more: Partial<SoftWord> = {}): SoftWord {
  const costs = new Int32Array(64).fill(SURE);
  let bits = (BigInt(word.high) << 32n) | BigInt(word.low);
  for (const [state, cost] of Object.entries(wrong)) {
    bits ^= 3n << BigInt(63 - Number(state));
    costs[Number(state)] = cost;
  }
  const states = Int32Array.from({ length: 63 }, (_, at) => at + 1);
  const weakest = states.sort((a, b) => costs[a] - costs[b]).slice(0, 8);
  const [high, low] = [Number(bits >> 32n) | 0, Number(bits & 0xffffffffn) | 0];
  return {
    endBit: 0,
    high,
    low,
    heardHigh: high,
    heardLow: low,
    doubt: 0,
    misfit: 0,
    snrDb: 3,
    costs,
    weakest,
    ...more,
  };
}

const anyWord = fc.tuple(fc.integer(), fc.integer()).map(([high, low]) => withCheckBits(high, low));
const someStates = (most: number) => fc.uniqueArray(fc.integer({ min: 1, max: 63 }), { minLength: 1, maxLength: most });
const eachCosting = (states: number[], cost: number) => Object.fromEntries(states.map((state) => [state, cost]));

describe("soft correction", () => {
  it("mends a click on any one state, as two bits", () => {
    for (let state = 1; state < 64; state++) {
      const soft = softWord(CLEAR, { [state]: SURE });
      expect(correct(soft, 5 * NAT)).toEqual(CLEAR);
      expect(bitsCorrected(soft, CLEAR)).toBe(2);
    }
  });

  it("mends up to four weak states of any word", () => {
    fc.assert(
      fc.property(anyWord, someStates(4), (word, states) => {
        expect(correct(softWord(word, eachCosting(states, NAT)), 4 * NAT)).toEqual(word);
      }),
      { seed: 1 },
    );
  });

  it("leaves two sure states alone, and a word that is all in doubt", () => {
    expect(correct(softWord(CLEAR, { 5: SURE, 40: SURE }), 5 * NAT)).toBeUndefined();
    expect(correct(softWord(CLEAR, {}, { doubt: 6 * NAT }), 5 * NAT)).toBeUndefined();
  });

  it("gives a valid word or none, whatever it is given", () => {
    fc.assert(
      fc.property(anyWord, someStates(20), (word, states) => {
        const mended = correct(softWord(word, eachCosting(states, 4)), 6 * NAT);
        return mended === undefined || isValidCodeword(mended);
      }),
      { seed: 2 },
    );
  });

  it("adds up the cost of the states that differ from a word", () => {
    fc.assert(
      fc.property(anyWord, someStates(30), (word, states) => {
        expect(costOf(softWord(word, eachCosting(states, 3)), word, 1000)).toBe(3 * states.length);
      }),
      { seed: 3 },
    );
  });
});

describe("judgement", () => {
  it.each(["0000000000000003", "FFFFFFFFFFFFFFFC"])("takes %s as heard, but does not make it from a tone", (hex) => {
    const word = codewordFromHex(hex);
    expect(believe(softWord(word, {}), EXPECTED)).toEqual(word);
    expect(believe(softWord(word, { 63: NAT }), EXPECTED)).toBeUndefined();
  });

  it("refuses a word whose sync word was not there", () => {
    expect(believe(softWord(CLEAR, {}, { misfit: 12 * NAT }), EXPECTED)).toBeUndefined();
  });

  it("knows a rough word only as the repeat of a recent one", () => {
    const rough = (endBit: number) => softWord(CLEAR, { 5: 3 * NAT, 30: 3 * NAT, 50: 2 * NAT }, { endBit });
    const judge = new RepeatJudge();
    expect(judge.believe(rough(0), EXPECTED)).toBeUndefined();
    expect(judge.believe(softWord(CLEAR, {}, { endBit: 96 }), EXPECTED)).toEqual(CLEAR);
    expect(judge.believe(rough(192), EXPECTED)).toEqual(CLEAR);
    expect(judge.believe(rough(6000), EXPECTED)).toBeUndefined();
  });
});
