import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hex } from "../../../lib/format.js";
import { InputError } from "../../../lib/input-error.js";
import { callSignals, identificationSignals } from "../../../lib/sitor/call-blocks.js";
import * as code from "../../../lib/sitor/code.js";
import { FecEncoder } from "../../../lib/sitor/fec-encoder.js";
import { readSignal } from "../../../lib/sitor/soft-signal.js";
import { fecBits, PATTERNS } from "../../signals/sitor.js";

const shown = (signals) => signals.map((signal) => hex(signal, 2)).join(" ");
const onAir = (signals) => {
  const { bits, count } = code.soundOf(signals, code.sitorModem(1700, false));
  return bits.toString(2).padStart(count, "0").replaceAll("1", "B").replaceAll("0", "Y");
};
const pairsOf = (message) => {
  const encoder = new FecEncoder({ phasingPairs: 2, ...message });
  return Array.from({ length: encoder.pairCount }, (_, index) => encoder.pair(index));
};

describe("the seven-unit code", () => {
  it("has the patterns of M.476", () => {
    const named = {
      a: code.ALPHA,
      b: code.BETA,
      r: code.REPEAT,
      l: code.LETTER_SHIFT,
      f: code.FIGURE_SHIFT,
      1: code.CS1,
      2: code.CS2,
      4: code.CS4,
      " ": code.SPACE,
      "\r": code.CARRIAGE_RETURN,
      "\n": code.LINE_FEED,
    };
    for (const [name, pattern] of Object.entries(PATTERNS)) {
      expect(onAir([named[name] ?? code.signalOf(name)]), name).toBe(pattern);
    }
    expect(new Set(Object.values(PATTERNS)).size).toBe(35);
  });

  it("prints the figures of ITA2, not the US ones", () => {
    const figures = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"].map(
      (letter) => code.characterOf(code.signalOf(letter), code.FIGURE_SHIFT) || "_",
    );
    expect(figures.join("")).toBe("-?:_3___8_().,9014'57=2/6+");
  });

  it("sends B on the higher tone", () => {
    expect(code.sitorModem(1700, false)).toEqual({ oneHz: 1785, zeroHz: 1615, baud: 100 });
    expect(code.sitorModem(1700, true)).toEqual({ oneHz: 1615, zeroHz: 1785, baud: 100 });
  });

  it("reads any soft bits as the cheapest of the 35 signals", () => {
    const valid = Array.from({ length: 128 }, (_, bits) => bits).filter(
      (bits) => bits.toString(2).split("1").length === 5,
    );
    fc.assert(
      fc.property(fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 7, maxLength: 7 }), (soft) => {
        const costOf = (signal) => soft.reduce((sum, x, i) => sum + Math.max(0, (signal >> i) & 1 ? -x : x), 0);
        const costs = valid.map(costOf).sort((a, b) => a - b);
        const { signal, cost, margin } = readSignal(soft, 0);
        expect(valid).toContain(signal);
        expect([costOf(signal), cost, margin]).toEqual([costs[0], costs[0], costs[1] - costs[0]]);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe("mode A blocks", () => {
  it("are those of the examples in M.491", () => {
    expect(callSignals("QCXT").map(shown)).toEqual(["2E 66 1D", "3A 74 66"]);
    expect(callSignals("PEARDBY").map(shown)).toEqual(["2D 66 56", "66 47 55", "53 72 2B"]);
    expect(onAir(callSignals("QCXT")[0])).toBe("YBBBYBYYBBYYBBBYBBBYY");
  });

  it("give the caller's identity with α in place of RQ", () => {
    expect(identificationSignals("PEARDBY").map(shown)).toEqual(["2D 0F 56", "0F 47 55", "53 72 2B"]);
  });
});

describe("mode B slots", () => {
  it("repeat each signal five slots later", () => {
    const pairs = pairsOf({ text: "hi" }).slice(0, 10);
    expect(shown(pairs.map(([dx]) => dx))).toBe("66 66 78 6C 5A 69 4D 0F 0F 0F");
    expect(shown(pairs.map(([, rx]) => rx))).toBe("0F 0F 0F 0F 78 6C 5A 69 4D 0F");
  });

  it("are inverted after the phasing in a selective message", () => {
    const dx = pairsOf({ text: "HI", to: "QCXT" }).map(([first]) => first);
    expect(shown(dx)).toBe(`66 66 ${"51 62 45 0B 4C ".repeat(6)}07 13 25 16 32${" 70".repeat(15)}`);
  });

  it.each([undefined, "PEARDBY"])("match the test sender's, bit for bit, to %s", (to) => {
    const text = "GALE 8, (1/2) = 'SW' +5-3: OK?.";
    const sent = pairsOf({ text, to, phasingPairs: 16 }).map(onAir).join("");
    expect(sent).toBe(
      fecBits(text, { to })
        .map((bit) => "YB"[bit])
        .join(""),
    );
  });

  it("carry four phasing pairs in every 100 of a long collective text", () => {
    const dx = pairsOf({ text: "A1".repeat(150) }).map(([first]) => (first === code.REPEAT ? "r" : "."));
    const stretches = dx.join("").slice(2).split("rrrr");
    expect(stretches.length).toBe(7);
    for (const stretch of stretches.slice(0, -1)) expect(stretch).toMatch(/^\.{95,96}$/);
  });

  it("refuse any character that the code lacks", () => {
    fc.assert(
      fc.property(fc.string({ unit: "binary", maxLength: 3 }), (text) => {
        const encode = () => pairsOf({ text });
        if (/^[A-Za-z0-9 \r\n?:().,'=/+-]*$/.test(text)) encode();
        else expect(encode).toThrow(InputError);
      }),
      { seed: 1, numRuns: 200, examples: [["ß"], ["ı"], ["*"], ["$"], ["a+"]] },
    );
  });
});
