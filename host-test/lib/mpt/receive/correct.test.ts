import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LLR_Q4_PER_NAT, type SoftWord } from "../../../../lib/dsp/ffsk/ffsk.js";
import { type Codeword, codewordFromHex, isValidCodeword, withCheckBits } from "../../../../lib/mpt/check-bits.js";
import { bitsCorrected, correct, llrAgainstQ4 } from "../../../../lib/mpt/receive/correct.js";
import { decide, RepeatJudge } from "../../../../lib/mpt/receive/judge.js";
import { EXPECTED } from "../../../../lib/mpt/receive/tuning.js";

const CLEAR = codewordFromHex("A40844680AAAFA9B");
const SURE = 30 * LLR_Q4_PER_NAT;

/** The word with some states turned over. Each is given with its LLR, and all others are sure. */
function softWord(word: Codeword, wrong: Record<number, number>, more: Partial<SoftWord> = {}): SoftWord {
  const llrsQ4 = new Int32Array(64).fill(SURE);
  let bits = (BigInt(word.high) << 32n) | BigInt(word.low);
  for (const [state, llrQ4] of Object.entries(wrong)) {
    bits ^= 3n << BigInt(63 - Number(state));
    llrsQ4[Number(state)] = llrQ4;
  }
  const states = Int32Array.from({ length: 63 }, (_, at) => at + 1);
  const weakest = states.sort((a, b) => llrsQ4[a] - llrsQ4[b]).slice(0, 8);
  const [high, low] = [Number(bits >> 32n) | 0, Number(bits & 0xffffffffn) | 0];
  return {
    endBit: 0,
    high,
    low,
    heardHigh: high,
    heardLow: low,
    hardMetricQ4: 0,
    mismatchLlrQ4: 0,
    snrDb: 3,
    llrsQ4,
    weakest,
    ...more,
  };
}

const anyWord = fc.tuple(fc.integer(), fc.integer()).map(([high, low]) => withCheckBits(high, low));
const someStates = (most: number) => fc.uniqueArray(fc.integer({ min: 1, max: 63 }), { minLength: 1, maxLength: most });
const eachWithLlr = (states: number[], llrQ4: number) => Object.fromEntries(states.map((state) => [state, llrQ4]));

describe("soft correction", () => {
  it("mends a click on any one state, as two bits", () => {
    for (let state = 1; state < 64; state++) {
      const soft = softWord(CLEAR, { [state]: SURE });
      expect(correct(soft, 5 * LLR_Q4_PER_NAT)).toEqual(CLEAR);
      expect(bitsCorrected(soft, CLEAR)).toBe(2);
    }
  });

  it("mends up to four weak states of any word", () => {
    fc.assert(
      fc.property(anyWord, someStates(4), (word, states) => {
        expect(correct(softWord(word, eachWithLlr(states, LLR_Q4_PER_NAT)), 4 * LLR_Q4_PER_NAT)).toEqual(word);
      }),
      { seed: 1 },
    );
  });

  it("leaves two sure states alone, and a word that is weak throughout", () => {
    expect(correct(softWord(CLEAR, { 5: SURE, 40: SURE }), 5 * LLR_Q4_PER_NAT)).toBeUndefined();
    expect(correct(softWord(CLEAR, {}, { hardMetricQ4: 6 * LLR_Q4_PER_NAT }), 5 * LLR_Q4_PER_NAT)).toBeUndefined();
  });

  it("gives a valid word or none, whatever it is given", () => {
    fc.assert(
      fc.property(anyWord, someStates(20), (word, states) => {
        const mended = correct(softWord(word, eachWithLlr(states, 4)), 6 * LLR_Q4_PER_NAT);
        return mended === undefined || isValidCodeword(mended);
      }),
      { seed: 2 },
    );
  });

  it("adds up the LLRs of the states that differ from a word", () => {
    fc.assert(
      fc.property(anyWord, someStates(30), (word, states) => {
        expect(llrAgainstQ4(softWord(word, eachWithLlr(states, 3)), word, 1000)).toBe(3 * states.length);
      }),
      { seed: 3 },
    );
  });
});

describe("judgement", () => {
  it.each(["0000000000000003", "FFFFFFFFFFFFFFFC"])("takes %s as heard, but does not make it from a tone", (hex) => {
    const word = codewordFromHex(hex);
    expect(decide(softWord(word, {}), EXPECTED)).toEqual(word);
    expect(decide(softWord(word, { 63: LLR_Q4_PER_NAT }), EXPECTED)).toBeUndefined();
  });

  it("refuses a word whose sync word was not there", () => {
    expect(decide(softWord(CLEAR, {}, { mismatchLlrQ4: 12 * LLR_Q4_PER_NAT }), EXPECTED)).toBeUndefined();
  });

  it("knows a rough word only as the repeat of a recent one", () => {
    const rough = (endBit: number) =>
      softWord(CLEAR, { 5: 3 * LLR_Q4_PER_NAT, 30: 3 * LLR_Q4_PER_NAT, 50: 2 * LLR_Q4_PER_NAT }, { endBit });
    const judge = new RepeatJudge();
    expect(judge.decide(rough(0), EXPECTED)).toBeUndefined();
    expect(judge.decide(softWord(CLEAR, {}, { endBit: 96 }), EXPECTED)).toEqual(CLEAR);
    expect(judge.decide(rough(192), EXPECTED)).toEqual(CLEAR);
    expect(judge.decide(rough(6000), EXPECTED)).toBeUndefined();
  });
});
