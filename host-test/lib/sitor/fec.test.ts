import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { FecFramer } from "../../../lib/sitor/fec-framer.js";
import { FecReader, MAX_LINE_LENGTH } from "../../../lib/sitor/fec-reader.js";
import { Random } from "../../../sim/channel/random.js";
import { bitsOf, fecBits } from "../../signals/sitor.js";

const TEXT = "THE QUICK BROWN FOX JUMPS OVER 13 LAZY DOGS";
/** Where the first copy of TEXT's first letter starts: after the phasing, CR, LF and the shift. */
const FIRST = 14 * 19;
const softOf = (bits) => bits.map((bit) => (bit ? 96 : -96));

function reportsOf(soft) {
  const reports = [];
  const framer = new FecFramer(new FecReader((report) => reports.push(report)));
  for (const [index, value] of soft.entries()) framer.push(value, 10 * (index + 1));
  framer.finish();
  return reports;
}
const read = (soft) => reportsOf(soft).map((report) => report.text ?? `call ${report.signals}`);

function replaced(soft, at, values) {
  return [...soft.slice(0, at), ...values, ...soft.slice(at + values.length)];
}

describe("mode B, from soft bits", () => {
  const clean = softOf(fecBits(TEXT));

  it("times a line by the second copy of its last character", () => {
    expect(reportsOf(softOf(fecBits("HI")))).toMatchObject([{ text: "HI", endMs: 10 * (FIRST + 14 + 42), errors: 0 }]);
  });

  it("keeps blank lines inside a text, and the shift across lines", () => {
    expect(read(softOf(fecBits("\nA 1\n2\n\nB\n\n")))).toEqual(["A 1", "2", "", "B"]);
  });

  it("adds the copies, so that a character survives errors in both", () => {
    // T is YYBYBBB. The copies are wrong, faintly, in different places.
    const soft = replaced(replaced(clean, FIRST, [10, 10]), FIRST + 35 + 4, [-10, -10]);
    expect(read(soft)).toEqual([TEXT]);
  });

  it("takes the valid copy when a crash has wrecked the other", () => {
    for (const at of [FIRST + 140, FIRST + 175]) expect(read(replaced(clean, at, Array(7).fill(-96)))).toEqual([TEXT]);
  });

  it("prints a mark where two good copies differ", () => {
    const [line] = reportsOf(replaced(clean, FIRST + 14 * 4, softOf(bitsOf("K"))));
    expect(line).toMatchObject({ text: TEXT.replace("Q", "*"), errors: 1 });
  });

  it("loses nothing to a gap of 280 ms, and marks what a longer one takes", () => {
    expect(read(replaced(clean, FIRST + 140, Array(28).fill(0)))).toEqual([TEXT]);
    expect(read(replaced(clean, FIRST + 140, Array(140).fill(0)))).toEqual([
      "THE QUICK ********X JUMPS OVER 13 LAZY DOGS",
    ]);
  });

  it("joins at any bit, on either sideband", () => {
    for (let skip = FIRST + 35; skip < FIRST + 49; skip++) {
      for (const sign of [1, -1]) {
        const reports = reportsOf(clean.slice(skip).map((soft) => sign * soft));
        expect(reports).toMatchObject([
          { text: expect.stringMatching(/^E? ?Q?UICK BROWN.*DOGS$/), inverted: sign < 0 },
        ]);
      }
    }
  });

  it("follows a slipped bit either way", () => {
    const at = FIRST + 14 * 12;
    for (const soft of [
      [...clean.slice(0, at), ...clean.slice(at + 1)],
      [...clean.slice(0, at), ...clean.slice(at - 1)],
    ]) {
      expect(read(soft)).toEqual([expect.stringMatching(/^THE QUICK .{3,6} FOX JUMPS OVER 13 LAZY DOGS$/)]);
    }
  });

  it("prints only what came twice when a transmission breaks off", () => {
    const random = new Random(1);
    for (let cut = FIRST + 140; cut < FIRST + 168; cut++) {
      const noise = Array.from({ length: 900 }, () => Math.round(8 * random.gaussian()));
      const [text, ...more] = read([...clean.slice(0, cut), ...noise]);
      expect([text, more]).toEqual([TEXT.slice(0, Math.max(text.length, 8)), []]);
    }
  });

  it("reads nothing into the closing α, or into phasing alone", () => {
    expect(read(softOf(bitsOf("a".repeat(80))))).toEqual([]);
    expect(read(softOf(bitsOf("ra".repeat(40))))).toEqual([]);
  });

  it("separates messages that follow at once, on the same clock", () => {
    const bits = [...fecBits("ONE 1"), ...fecBits("TWO", { to: "QCXT" }), ...fecBits("THREE", { phasingPairs: 4 })];
    expect(reportsOf(softOf(bits))).toMatchObject([
      { text: "ONE 1", address: { kind: "collective" } },
      { kind: "call", signals: "QCXT" },
      { text: "TWO", address: { kind: "selective", signals: "QCXT" } },
      { text: "THREE", address: { kind: "collective" } },
    ]);
  });

  it("joins a message that follows another's closing α with no phasing", () => {
    const soft = [...softOf(fecBits("ONE")), ...clean.slice(FIRST + 14 * 10 + 3)];
    expect(read(soft)).toEqual(["ONE", expect.stringMatching(/^.{0,8} FOX JUMPS OVER 13 LAZY DOGS$/)]);
  });

  it.each(["QCXT", "PEARDBY", "VVVV"])("is selected by a call to %s, even without the phasing", (to) => {
    for (const skipped of [0, 12, 18, 19, 20, 21, 22, 23]) {
      for (const sign of [1, -1]) {
        const soft = softOf(fecBits("QRV?", { to })).slice(14 * skipped);
        expect(reportsOf(soft.map((value) => sign * value)), `from pair ${skipped}`).toMatchObject([
          { kind: "call", signals: to, inverted: sign < 0 },
          { text: "QRV?", address: { signals: to } },
        ]);
      }
    }
  });

  it("accepts the last two α of the phasing inverted", () => {
    const soft = softOf(fecBits("QRV", { to: "QCXT" }));
    for (const pair of [16, 17]) for (let i = 7; i < 14; i++) soft[14 * pair + i] *= -1;
    expect(read(soft)).toEqual(["call QCXT", "QRV"]);
  });

  it("does not take the tail of seven signals for a call to four", () => {
    const soft = softOf(fecBits("FOR THE SHIP ONLY", { to: "PEARDBY" })).slice(14 * (16 + 43) + 28);
    expect(reportsOf(soft)).toMatchObject([{ text: "FOR THE SHIP ONLY", address: { kind: "selective" } }]);
  });

  it("cuts an endless line, and loses none of it", () => {
    const lines = read(softOf(fecBits("RY".repeat(600))));
    expect(lines.map((line) => line.length)).toEqual([MAX_LINE_LENGTH, MAX_LINE_LENGTH, 200]);
  });

  it("reports only printable, bounded lines whatever signals come", () => {
    const signal = fc.oneof(fc.integer({ min: -2, max: 127 }), fc.constantFrom(-1, -2, 0x0f, 0x33, 0x6c, 0x2e, 0x36));
    fc.assert(
      fc.property(
        fc.array(fc.tuple(signal, fc.integer({ min: 1, max: 600 }), fc.nat(9)), { maxLength: 30 }),
        (runs) => {
          const reader = new FecReader((report) => {
            if (report.kind === "call") expect(report.signals).toMatch(/^([A-Z]{4}|[A-Z]{7})$/);
            else expect(report.text).toMatch(new RegExp(`^[A-Z0-9 ?:().,'=/+*-]{0,${MAX_LINE_LENGTH}}$`));
          });
          for (const [value, count, chance] of runs) {
            for (let i = 0; i < (chance < 3 ? count : 1); i++) reader.signal(value, chance === 9, 0);
          }
          reader.lost();
        },
      ),
      { seed: 1, numRuns: 200 },
    );
  });
});
