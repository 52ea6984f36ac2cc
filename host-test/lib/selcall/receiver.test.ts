import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hostDsp } from "../../../hal/host/wasm-dsp.js";
import { SelcallReceiver } from "../../../lib/selcall/receiver.js";
import { joined, silence } from "../../../sim/channel/audio.js";
import { addCarrier, faded, POOR_PATH } from "../../../sim/channel/hf-channel.js";
import { Random } from "../../../sim/channel/random.js";
import { fskAudio } from "../../signals/fsk.js";
import { dotBits, randomSelcall, selcallAudio, selcallSlots } from "../../signals/selcall.js";
import { lacksShared, readWav, sharedList, sharedPath } from "../../support/shared.js";
import { AMPLITUDE, inNoise, LEAD_MS, listen } from "./listen.js";

const PLAIN = [120, 12, 34, 100, 11, 11, 117];
const HEADER = [120, 12, 34, 56, 100, 65, 43, 21];
const PHASES = ["continuous", "restarted", "random"] as const;

function sent(symbols, snrDb, options = {}, random = new Random(1)) {
  return inNoise(selcallAudio(symbols, { random, amplitude: AMPLITUDE, ...options }), snrDb, random);
}

it("is tested with the framing of a real Codan radio", () => {
  const body = [120, 120, 12, 120, 34, 120, 100, 12, 11, 34, 11, 100, 117, 11, 117, 11, 117, 117];
  expect(selcallSlots(PLAIN)).toEqual([125, 109, 125, 108, 125, 107, 125, 106, 125, 105, 125, 104, ...body]);
});

describe.skipIf(lacksShared())("other programs' audio", () => {
  type Truth = { file: string; calls: { symbols: number[]; phasing_at_s: number }[] };
  it.each(sharedList<Truth>("recordings/hf/truth.json"))("$file", ({ file, calls: [call] }) => {
    const { samples, rateHz } = readWav(sharedPath(`recordings/hf/${file}`));
    const heard = listen(joined(samples, silence(1)), rateHz);
    expect(heard.symbols).toEqual([call.symbols]);
    const endMs = call.phasing_at_s * 1000 + 1600 + 200 * call.symbols.length;
    expect(Math.abs(heard.calls[0].endMs - endMs)).toBeLessThan(10);
    expect(Math.abs(heard.calls[0].offsetHz)).toBeLessThan(5);
  });
});

describe("framing", () => {
  it.each([
    ["a 6-digit call", [...HEADER, 117]],
    ["TO longer than FROM", [120, 12, 34, 56, 100, 65, 43, 117]],
    ["TO longer than FROM, with content", [120, 12, 34, 56, 100, 65, 43, 104, 105, 117]],
    ["FROM longer than TO", [120, 12, 34, 100, 65, 43, 21, 117]],
    ["a rare FORMAT, CATEGORY and END", [101, 12, 34, 127, 56, 78, 122]],
    ["an emergency with no position", [...HEADER, 119, 119]],
    ["parity that equals END", [...HEADER, 102, 4, 12, 34, 117, 117]],
    ["content that is only END", [...HEADER, 117, 117]],
    ["the inner END of a Codan page", [123, 12, 34, 100, 71, 77, 102, 100, 45, 117, 65, 23, 117]],
    ["three ENDs in the content", [...HEADER, 114, 8, 117, 117, 117, 5, 117]],
    ["five ENDs in the content", [...HEADER, 114, 117, 117, 117, 117, 117, 0, 117]],
    ["content like phasing", [...HEADER, 125, 125, 125, 125, 125, 125, 109, 108, 107, 106, 105, 104, 117]],
    ["every value, in 120 symbols", [...HEADER, 116, ...Array.from({ length: 110 }, (_, i) => (i * 37) % 128), 117]],
  ])("delivers %s", (_, symbols) => {
    for (const phase of ["continuous", "random"]) {
      expect(listen(sent(symbols, -3, { phase, clockErrorPercent: 1 })).symbols).toEqual([symbols]);
    }
  });

  it("delivers any content, soon after its end", () => {
    const symbol = fc.oneof(fc.integer({ min: 0, max: 127 }), fc.constantFrom(117, 119, 122, 127));
    const property = fc.property(fc.array(symbol, { maxLength: 12 }), fc.nat(), (content, seed) => {
      const symbols = [...HEADER, ...content, 117];
      const heard = listen(sent(symbols, 0, { dotsSeconds: 0 }, new Random(seed)));
      expect(heard.symbols).toEqual([symbols]);
      expect(heard.calls[0].deliveredMs - heard.calls[0].endMs).toBeLessThan(500);
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it.each([0, 30])("delivers both of two calls with no gap, the second %i dB the stronger", (stepDb) => {
    const random = new Random(2);
    for (const dotsSeconds of [0, 1]) {
      const calls = [randomSelcall(random), randomSelcall(random, 6)];
      const first = selcallAudio(calls[0], { random, amplitude: AMPLITUDE });
      const second = selcallAudio(calls[1], { random, amplitude: AMPLITUDE * 10 ** (stepDb / 20), dotsSeconds });
      expect(listen(inNoise(joined(first, second), 0, random)).symbols).toEqual(calls);
    }
  });

  it("delivers a weak call straight after a strong one", () => {
    const random = new Random(3);
    const strong = selcallAudio(PLAIN, { random, amplitude: 0.8 });
    const weak = selcallAudio([...HEADER, 117], { random, amplitude: AMPLITUDE, offsetHz: 40, dotsSeconds: 1 });
    expect(listen(inNoise(joined(strong, weak), -6, random)).symbols).toEqual([PLAIN, [...HEADER, 117]]);
  });

  it("drops a call that another one breaks into, and delivers the other", () => {
    const random = new Random(4);
    const long = selcallAudio([...HEADER, 116, ...Array(20).fill(65), 117], { random, amplitude: AMPLITUDE });
    const audio = joined(
      long.subarray(0, 50000),
      selcallAudio(PLAIN, { random, amplitude: AMPLITUDE, dotsSeconds: 0 }),
    );
    expect(listen(inNoise(audio, 10, random)).symbols).toEqual([PLAIN]);
  });
});

describe("senders and inputs", () => {
  it.each(PHASES)("follows and measures either sideband, 100 Hz and a hundredth of clock, with %s phase", (phase) => {
    const random = new Random(5);
    for (const offsetHz of [-100, 0, 100]) {
      for (const clockErrorPercent of [-1, 1]) {
        for (const inverted of [false, true]) {
          const snrDb = random.between(-5, 30);
          const { calls } = listen(sent(PLAIN, snrDb, { phase, offsetHz, clockErrorPercent, inverted }, random));
          expect(calls).toMatchObject([{ symbols: PLAIN, inverted }]);
          expect(Math.abs(calls[0].snrDb - snrDb)).toBeLessThan(2);
          expect(Math.abs(calls[0].offsetHz - offsetHz)).toBeLessThan(5);
          expect(Math.abs(calls[0].clockErrorPercent - clockErrorPercent)).toBeLessThan(0.1);
          expect(Math.abs(calls[0].endMs - LEAD_MS - 5000 / (1 + clockErrorPercent / 100))).toBeLessThan(3);
        }
      }
    }
  });

  it("does not take the silence after a recording for its noise", () => {
    const audio = joined(sent(PLAIN, 8).subarray(0, 8 * (LEAD_MS + 5000)), silence(1));
    expect(Math.abs(listen(audio).calls[0].snrDb - 8)).toBeLessThan(2);
  });

  it.each([
    ["-50 dBFS on a large DC bias", 0.00316, 0.6],
    ["-65 dBFS", 0.00056, 0],
    ["full scale", 1, 0],
    ["hard clipping", 30, 0],
    ["clipping on one side", 1, -0.7],
  ])("hears %s", (_, amplitude, bias) => {
    const audio = joined(selcallAudio(PLAIN, { amplitude, dotsSeconds: 0 }), silence(1)).map((sample) => sample + bias);
    expect(listen(audio).symbols).toEqual([PLAIN]);
  });

  it.each([7000, 8012.82, 9615.4, 10000])("works at %d samples a second", (rateHz) => {
    const { calls } = listen(sent(PLAIN, -6, { rateHz, offsetHz: 30 }), rateHz);
    expect(calls).toMatchObject([
      { symbols: PLAIN, offsetHz: expect.closeTo(30, 0), clockErrorPercent: expect.closeTo(0, 1) },
    ]);
  });

  it("refuses other rates", () => {
    expect(() => new SelcallReceiver(hostDsp(), 48000, () => {})).toThrow(/refused/);
  });

  it("hears the same, whatever the size of the blocks", () => {
    const audio = sent(PLAIN, -8);
    const [{ symbols, snrDb, offsetHz }] = listen(audio).calls;
    for (const size of [1, 37, 512])
      expect(listen(audio, 8000, size).calls).toMatchObject([{ symbols, snrDb, offsetHz }]);
  });

  it.each([0.99, 1.01])("hears a weak recording played at %d times its speed", (speed) => {
    expect(listen(sent(PLAIN, -9, { rateHz: 8000 / speed })).symbols).toEqual([PLAIN]);
  });

  it.each([160, 200])("hears a sender whose shift is %i Hz", (shiftHz) => {
    expect(listen(sent(PLAIN, -4, { zeroHz: 1700, oneHz: 1700 + shiftHz })).symbols).toEqual([PLAIN]);
  });

  it.each([1700, 1785, 1870, 1000])("hears a weak call under a carrier at %i Hz that is 30 dB stronger", (hz) => {
    expect(listen(addCarrier(sent(PLAIN, -8), hz, AMPLITUDE * 31.6)).symbols).toEqual([PLAIN]);
  });

  it.each(PHASES)("does not lose strong calls to selective fading, with %s phase", (phase) => {
    const random = new Random(6);
    for (let trial = 0; trial < 10; trial++) {
      const signal = faded(selcallAudio(PLAIN, { random, phase, amplitude: AMPLITUDE }), POOR_PATH, random);
      expect(listen(inNoise(signal, 25, random)).symbols).toEqual([PLAIN]);
    }
  });

  it("hears a call across the wrap of its clock, after 22 minutes", () => {
    const quiet = silence(1);
    const audio = [...Array(1307).fill(quiet), sent(PLAIN, -6)];
    expect(listen(audio).calls).toMatchObject([{ symbols: PLAIN, endMs: expect.closeTo(1312500, -1) }]);
  });
});

describe("busy", () => {
  it.each([-6, 30])("holds from the dots to just after the call, at %i dB", (snrDb) => {
    const { busyMs } = listen(sent(PLAIN, snrDb));
    const [first, last] = [busyMs[0], busyMs[busyMs.length - 1]];
    expect(first - LEAD_MS).toBeGreaterThan(0);
    expect(first - LEAD_MS).toBeLessThan(800);
    expect(last - LEAD_MS - 5000).toBeGreaterThan(0);
    expect(last - LEAD_MS - 5000).toBeLessThan(400);
    expect(busyMs.length).toBe((last - first) / 20 + 1);
  });

  it("shows a body whose phasing was missed", () => {
    const { busyMs } = listen(sent(PLAIN, 6).subarray(8 * (LEAD_MS + 3300)));
    expect(busyMs[0]).toBeLessThan(800);
  });

  it("ends within 2 s of dots that lead nowhere, or of a call that is cut off", () => {
    const dots = fskAudio(dotBits(4), { zeroHz: 1700, oneHz: 1870, amplitude: AMPLITUDE });
    const cut = selcallAudio(PLAIN, { amplitude: AMPLITUDE }).subarray(0, dots.length);
    for (const signal of [dots, cut]) {
      const { busyMs } = listen(inNoise(joined(signal, silence(3)), 10, new Random(7)));
      expect(busyMs[busyMs.length - 1] - LEAD_MS - 4000).toBeGreaterThan(0);
      expect(busyMs[busyMs.length - 1] - LEAD_MS - 4000).toBeLessThan(2000);
    }
  });
});
