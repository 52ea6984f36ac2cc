import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { ArqCalled } from "../../../lib/sitor/arq-called.js";
import { ArqCaller } from "../../../lib/sitor/arq-caller.js";
import { bitsOf, PATTERNS } from "../../signals/sitor.js";

const signalOf = (name) => bitsOf(name).reduce((signal, bit, place) => signal | (bit << place), 0);
/** Control signals go by their letters: CS1 is L and CS4 is G. CS2 has none, and is 2. */
const nameOf = (signal) =>
  signal === undefined ? "-" : Object.keys(PATTERNS).findLast((name) => signalOf(name) === signal);
const softOf = (block) => (block === "" ? Array(21).fill(0) : bitsOf(block).map((bit) => (bit ? 96 : -96)));

/** The blocks that a caller sends when each is answered as the script says; `-` is silence. */
function blocksOf(caller, script) {
  const blocks = [];
  for (let block = caller.nextBlock(); block; block = caller.result ? undefined : caller.nextBlock()) {
    const answer = script[blocks.length] ?? "-";
    blocks.push(block.map(nameOf).join(""));
    if (answer !== "-") caller.hear(caller.step, signalOf(answer));
  }
  return blocks.join(" ");
}

const answersOf = (called, blocks) => blocks.map((block) => nameOf(called.answer(softOf(block)))).join("");

describe("the calling station", () => {
  it("gives up after its cycles", () => {
    const caller = new ArqCaller("QCXT", undefined, 5);
    expect(blocksOf(caller, "")).toBe("QrC XTr QrC XTr QrC");
    expect(caller.resultSoFar).toEqual({ kind: "no-answer" });
  });

  it.each(["-112", "-221"])("ends a four-signal link, and takes only a change for an acknowledgement: %s", (script) => {
    const caller = new ArqCaller("QCXT", undefined, 128);
    expect(blocksOf(caller, script)).toBe("QrC XTr aaa aaa");
    expect(caller.result).toEqual({ kind: "answered", checksum: undefined, ended: true });
  });

  it("identifies itself, and checks the checksums ZER", () => {
    const caller = new ArqCaller("PEARDBY", "KQVZRSE", 128);
    expect(blocksOf(caller, "--4Zr-ER12")).toBe("PrE rAR DBY KaQ aVZ aVZ aVZ RSE rrr aaa");
    expect(caller.result).toEqual({ kind: "answered", checksum: "right", ended: true });
  });

  it("forgives one wrong checksum, but ends the link on the same one twice", () => {
    const caller = new ArqCaller("PEARDBY", "KQVZRSE", 128);
    expect(blocksOf(caller, "4PZDD")).toBe("PrE KaQ KaQ aVZ aVZ aaa aaa aaa aaa");
    expect(caller.resultSoFar).toEqual({ kind: "answered", checksum: "wrong", ended: false });
  });

  it("forgives the same wrong checksum twice if another answer came between", () => {
    const caller = new ArqCaller("PEARDBY", "KQVZRSE", 128);
    blocksOf(caller, "4PrPZER12");
    expect(caller.result).toMatchObject({ checksum: "right" });
  });

  it("ends the link after 32 repeats", () => {
    const blocks = blocksOf(new ArqCaller("PEARDBY", "KQVZRSE", 128), "4");
    expect(blocks).toBe(`PrE ${"KaQ ".repeat(32)}aaa aaa aaa aaa`);
  });
});

describe("the called station", () => {
  it("answers CS1 to four signals, acknowledges idle blocks and the end, and then keeps quiet", () => {
    const called = new ArqCalled("QCXT");
    expect(answersOf(called, ["QrC", "bbb", "rrr", "bbb", "aaa", "aaa", "", ""])).toBe("L22L22--");
    expect([called.over, called.result]).toEqual([true, { outcome: "ended", caller: undefined }]);
  });

  it("answers CS4 to seven, gives its checksums, and asks for a damaged block again", () => {
    const called = new ArqCalled("PEARDBY");
    const blocks = ["PrE", "rAR", "DBY", "KaQ", "KaQ", "", "aVZ", "RSE", "RSE", "rrr", "rrr", "aaa"];
    expect(answersOf(called, blocks)).toBe("GGGZZrERRLL2");
    expect(called.result).toEqual({ outcome: "ended", caller: "KQVZRSE" });
  });

  it("never acknowledges text", () => {
    const called = new ArqCalled("QCXT");
    expect(answersOf(called, Array(32).fill("HI "))).toBe("L".repeat(32));
    expect([called.over, called.result.outcome]).toEqual([true, "traffic"]);
  });

  it("falls silent soon after the caller does", () => {
    const called = new ArqCalled("QCXT");
    expect(answersOf(called, Array(12).fill(""))).toBe("LL----------");
    expect([called.over, called.result.outcome]).toEqual([true, "lost"]);
  });

  it("is over within 128 cycles, whatever a caller sends", () => {
    const name = fc.constantFrom(...Object.keys(PATTERNS));
    const block = fc.oneof(
      fc.constantFrom("bbb", "aaa", "rrr", "PrE", "KaQ", "aVZ", "RSE", ""),
      fc.tuple(name, name, name).map((names) => names.join("")),
    );
    fc.assert(
      fc.property(fc.constantFrom("QCXT", "PEARDBY"), fc.array(block, { minLength: 1 }), (own, blocks) => {
        const called = new ArqCalled(own);
        for (let cycle = 0; !called.over; cycle++) {
          expect(cycle).toBeLessThan(128);
          called.answer(softOf(blocks[cycle % blocks.length]));
        }
        expect(called.result.caller ?? "").toMatch(/^([A-Z]{7})?$/);
      }),
      { seed: 1, numRuns: 60 },
    );
  });
});
