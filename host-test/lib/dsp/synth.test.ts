import { describe, expect, it } from "vitest";
import { hostDsp } from "../../../hal/host/wasm-dsp.js";
import { Synth } from "../../../lib/dsp/synth/synth.js";
import { Random } from "../../../sim/channel/random.js";

function render(sounds, rateHz) {
  const synth = new Synth(hostDsp(), rateHz, 0.5);
  const block = new Int16Array(100);
  const samples = [];
  for (const sound of sounds) {
    synth.add(sound);
    for (let count = 100; count === 100; samples.push(...block.subarray(0, count))) count = synth.render(block, 100);
  }
  synth.close();
  return samples.map((sample) => sample / 16384);
}

describe.each([8000, 8012.82, 48000])("the synthesiser at %d Hz", (rateHz) => {
  it.each([
    { zeroHz: 1700, oneHz: 1870, baud: 100 },
    { zeroHz: 1800, oneHz: 1200, baud: 1200 },
  ])("follows ideal continuous-phase FSK at $baud Bd", (modem) => {
    const random = new Random(1);
    const bits = Array.from({ length: 200 }, () => random.integer(0, 1));
    const samples = render(
      bits.map((bit) => ({ kind: "fsk", modem, bits: bit, count: 1 })),
      rateHz,
    );
    const hz = bits.map((bit) => (bit ? modem.oneHz : modem.zeroHz));
    const turnsBefore = [0];
    for (const each of hz) turnsBefore.push(turnsBefore.at(-1) + each / modem.baud);
    const errors = samples.slice(Math.ceil(rateHz * 0.003), -1).map((sample, index) => {
      const seconds = (index + Math.ceil(rateHz * 0.003) + 1) / rateHz;
      const bit = Math.floor(seconds * modem.baud);
      return Math.abs(sample - Math.sin(2 * Math.PI * (turnsBefore[bit] + hz[bit] * (seconds - bit / modem.baud))));
    });
    expect(Math.abs(samples.length - (200 * rateHz) / modem.baud)).toBeLessThanOrEqual(1);
    expect(errors.reduce((worst, error) => Math.max(worst, error))).toBeLessThan(0.002);
  });

  it("ramps up, and down into the silence", () => {
    const samples = render(
      [
        { kind: "tone", hz: 1700, ms: 20 },
        { kind: "silence", ms: 10 },
      ],
      rateHz,
    );
    const peak = (fromMs, toMs) =>
      Math.max(...samples.slice((fromMs * rateHz) / 1000, (toMs * rateHz) / 1000).map(Math.abs));
    expect(peak(0, 0.5)).toBeLessThan(0.2);
    expect(peak(3, 20)).toBeGreaterThan(0.98);
    expect(peak(20, 21)).toBeGreaterThan(0.5);
    expect(peak(21.5, 22.2)).toBeLessThan(0.2);
    expect(peak(22.2, 30)).toBe(0);
  });
});
