import { describe, expect, it } from "vitest";
import { excesses, FIGURES, figuresFor, floors } from "./figures.js";
import { MACHINE } from "./rig.js";

/** Five seconds that cost 5 M of TypeScript and 6 M of C each, with whatever `change` gives for a time. */
function report(change = () => ({}), rest = {}) {
  const turns = Array.from({ length: 250 }, (_, n) => {
    return { ms: n * 20, typescript: 100_000, c: 100_000, interrupts: 20_000, samples: [], ...change(n * 20) };
  });
  const probes = [{ ms: 0, slots: 1000, chunkBytes: 5000, kernelBytes: 30_000 }];
  return { turns, probes, stackSlots: 300, cStackBytes: 3000, keyedMs: 0, console: "", ...rest };
}

describe("the budget", () => {
  it("passes a run within the limits", () => {
    expect(excesses(report(), FIGURES)).toEqual([]);
  });

  it("finds a dear second that straddles two whole ones", () => {
    const busy = report((ms) => (ms >= 2500 && ms < 3500 ? { typescript: 430_000 } : {}));
    expect(excesses(busy, FIGURES)).toEqual(["Peak load is 41.2 %, over 35.0 %"]);
  });

  it("counts the driver's interrupts as C", () => {
    const busy = report(() => ({ interrupts: 500_000 }));
    expect(excesses(busy, FIGURES)).toEqual(["Peak load is 37.9 %, over 35.0 %"]);
  });

  it("holds a scenario to its own mean load", () => {
    expect(excesses(report(), figuresFor(16))).toEqual([]);
    expect(excesses(report(), figuresFor(12))).toEqual(["Mean load is 15.5 %, over 12.0 %"]);
  });

  it("holds a turn's TypeScript and C together to the limit, in the set-up too", () => {
    const slow = report((ms) => (ms === 0 ? { typescript: 1_300_000, c: 1_300_000 } : {}));
    expect(excesses(slow, FIGURES)).toEqual(["Longest turn is 2.60 M, over 2.50 M"]);
  });

  it.each([
    ["Live slots", { probes: [{ slots: MACHINE.heapSlots * 0.61, chunkBytes: 0, kernelBytes: 0 }] }],
    ["Live chunks", { probes: [{ slots: 0, chunkBytes: MACHINE.chunkBytes * 0.61, kernelBytes: 0 }] }],
    ["Kernel state", { probes: [{ slots: 0, chunkBytes: 0, kernelBytes: 90_000 }] }],
    ["JS stack", { stackSlots: MACHINE.stackSlots + 1 }],
    ["C stack", { cStackBytes: MACHINE.cStackBytes + 1 }],
  ])("fails on %s alone", (heading, rest) => {
    expect(excesses(report(undefined, rest), FIGURES)).toEqual([expect.stringContaining(heading)]);
  });

  it("tells a leak from a log that fills and calls that come and go", () => {
    const probes = (leaked) =>
      Array.from({ length: 600 }, (_, second) => ({
        slots: 1000 + Math.min(second, 100) + (second % 7) * 50 + leaked(second),
        chunkBytes: 5000,
        kernelBytes: 0,
      }));
    expect(floors(probes(() => 0)).flat).toBe(true);
    expect(floors(probes((second) => Math.floor(second / 25))).flat).toBe(false);
  });
});
