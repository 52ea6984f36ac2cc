import { describe, expect, it } from "vitest";
import { MODE } from "../../firmware/modes.js";
import { readerOf } from "../../web/box/scratch.js";
import { marksOf } from "../../web/scope/marks.js";
import { BIN_HZ, DB_A_STEP, LevelGauge, Spectrum } from "../../web/scope/spectrum.js";
import { Trace } from "../../web/scope/trace.js";

function sineBlocks(hz, amplitude) {
  const sample = (i) => Math.round(32_767 * amplitude * Math.sin((2 * Math.PI * hz * i) / 8000));
  return Array.from({ length: 5 }, (_, block) => Int16Array.from({ length: 160 }, (_, i) => sample(block * 160 + i)));
}

describe("the waterfall's measurements", () => {
  it.each([250, 1000, 1875, 3000])("put a sine of %i Hz at -20 dBFS in its bin, at its level", (hz) => {
    const spectrum = new Spectrum();
    const gauge = new LevelGauge();
    const blocks = sineBlocks(hz + 0.1, 0.1);
    const row = blocks.map((block) => spectrum.next(block)).at(-1);
    for (const block of blocks) gauge.hear(block);
    const peak = Math.max(...row);
    expect([row.indexOf(peak) * BIN_HZ, (peak - 255) * DB_A_STEP]).toEqual([hz, -20]);
    expect(row[hz / BIN_HZ - 8]).toBeLessThan(peak - 60 / DB_A_STEP);
    expect(gauge.level()).toEqual({ rmsDb: -20, peakDb: -20, clipping: false });
  });

  it("keep a brief signal at its time in a long recording, and forget old live audio", () => {
    const [recording, live] = [new Trace("long.wav"), new Trace()];
    for (let block = 0; block < 100_000; block++) {
      for (const trace of [recording, live]) trace.add([Uint8Array.of(block === 50_001 || block === 99_001 ? 9 : 0)]);
    }
    const at = (trace, seconds) => trace.row(Math.floor(seconds / trace.rowSeconds))?.[0];
    expect([recording.endSeconds, recording.rowSeconds]).toEqual([2000, 0.08]);
    expect([1000.03, 1980.03, 1000.2].map((seconds) => at(recording, seconds))).toEqual([9, 9, 0]);
    expect([1000.03, 1980.03].map((seconds) => at(live, seconds))).toEqual([undefined, 9]);
  });
});

describe("the waterfall's marks", () => {
  it.each(MODE.choices)("show the tones of %s", (mode) =>
    expect(marksOf(mode, readerOf({})).length).toBeGreaterThan(1),
  );

  it("follow the settings, unless a call says otherwise", () => {
    const tones = (mode, texts, event) => marksOf(mode, readerOf(texts), event).map(({ hz }) => hz);
    expect(tones("sitor", { "sitor.centre": "1000" })).toEqual([915, 1085]);
    expect(tones("hf", {}, { centre: 1200 })).toEqual([1115, 1285]);
    expect(tones("sitor", {}, { centre: 500 })).toEqual([415, 585]);
    expect(tones("tone", { "tone.set": "zvei1" }).slice(0, 2)).toEqual([2400, 1060]);
    expect(tones("tone", { "tone.set": "zvei1" }, { set: "ccir" }).slice(0, 2)).toEqual([1981, 1124]);
  });
});
