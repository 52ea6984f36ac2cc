/** What the receiver tells of a call before it is whole: for a scan, and for channel access. */
import { describe, expect, it } from "vitest";
import { hostDsp } from "../../../hal/host/wasm-dsp.js";
import { type HeardCall, SelcallReceiver } from "../../../lib/selcall/receiver.js";
import { addNoise, noiseRms, RATE_HZ, silence, toPcm } from "../../../sim/channel/audio.js";
import { addCarrier } from "../../../sim/channel/hf-channel.js";
import { Random } from "../../../sim/channel/random.js";
import { hasRecorded, recorded } from "../../signals/recorded.js";
import { randomPosition, selcallAudio, slotsAudio } from "../../signals/selcall.js";
import { AMPLITUDE, inNoise } from "./listen.js";

const BLOCK = 160;
const DWELL_BLOCKS = 10;

function feed(receiver, audio, afterBlock = () => {}) {
  const pcm = toPcm(audio);
  for (let at = 0; at + BLOCK <= pcm.length; at += BLOCK) {
    receiver.hear(pcm.subarray(at, at + BLOCK), BLOCK, (at + BLOCK) / 8);
    afterBlock();
  }
}

/** What is arriving after each block of each channel, for a radio that falls silent as it changes. */
function scan(channels: Iterable<Float32Array>) {
  const receiver = new SelcallReceiver(hostDsp(), RATE_HZ, () => {});
  const dwells = [...channels].map((audio) => {
    const states: string[] = [];
    feed(receiver, silence(0.08));
    receiver.retuned();
    feed(receiver, audio, () => states.push(receiver.arriving));
    return states;
  });
  receiver.close();
  return dwells;
}

const shareWhere = (dwells, test) => dwells.filter(test).length / dwells.length;
const stays = (states) => states[DWELL_BLOCKS - 1] !== "nothing";

describe("a scan", () => {
  it("stays for dots at -9 dB within 200 ms, and confirms them within 600 ms, whatever came before", () => {
    const random = new Random(1);
    const dwells = scan(
      Array.from({ length: 60 }, () => {
        const amplitude = AMPLITUDE * 10 ** random.between(-1.5, 0);
        const sender = { random, amplitude, dotsSeconds: 0.6, offsetHz: random.between(-100, 100) };
        const dots = slotsAudio([], { ...sender, phase: random.pick(["continuous", "restarted", "random"] as const) });
        return addNoise(dots, noiseRms(amplitude, -9), random);
      }),
    );
    expect(shareWhere(dwells, stays)).toBeGreaterThanOrEqual(0.95);
    expect(shareWhere(dwells, (states) => states.at(-1) === "dots")).toBeGreaterThanOrEqual(0.9);
  });

  it("forgets dots at once, and seldom stays for noise, carriers or Morse", () => {
    const random = new Random(2);
    const others = Array.from({ length: 120 }, (_, index) => {
      const audio = addCarrier(silence(0.4), random.between(1550, 2000), index % 3 ? AMPLITUDE : 0);
      const unit = random.integer(220, 800);
      if (index % 3 === 2) for (let at = 0; at < audio.length; at += 2 * unit) audio.fill(0, at, at + unit);
      return addNoise(audio, noiseRms(AMPLITUDE, random.between(-10, 30)), random);
    });
    const [dots, ...dwells] = scan([slotsAudio([], { dotsSeconds: 0.4 }), ...others]);
    expect(dots[DWELL_BLOCKS - 1]).toBe("dots");
    expect(dwells.flat()).not.toContain("dots");
    expect(shareWhere(dwells, stays)).toBeLessThan(0.06);
  });

  it.skipIf(!hasRecorded("speech"))("finds no dots in real speech", () => {
    expect(scan(recorded("speech", "measuring", 60)).flat()).not.toContain("dots");
  });
});

describe("a call", () => {
  it("shows as dots, then as a call, then by its address and its header, and then is gone", () => {
    const random = new Random(3);
    const symbols = [120, 56, 78, 100, 12, 34, ...randomPosition(random, 122).slice(6)];
    const receiver = new SelcallReceiver(hostDsp(), RATE_HZ, () => {});
    const seen: string[] = [];
    feed(receiver, inNoise(selcallAudio(symbols, { amplitude: AMPLITUDE }), -3, random), () => {
      const { arriving, calledAddress, header } = receiver;
      const state = [arriving, calledAddress, header?.from, header?.emergency].filter(Boolean).join(" ");
      if (arriving !== "likely" && seen.at(-1) !== state) seen.push(state);
    });
    receiver.close();
    expect(seen).toEqual(["nothing", "dots", "call", "call 5678", "call 5678 1234 true", "nothing"]);
  });

  it("is forgotten when the radio is retuned, but an emergency is delivered first", () => {
    for (const lead of [121, 122]) {
      const calls: HeardCall[] = [];
      const receiver = new SelcallReceiver(hostDsp(), RATE_HZ, (call) => calls.push(call));
      feed(receiver, selcallAudio(randomPosition(new Random(4), lead)).subarray(0, 5.5 * RATE_HZ));
      receiver.retuned();
      expect([receiver.arriving, receiver.busy, receiver.header]).toEqual(["nothing", false, undefined]);
      expect(calls.map(({ symbols }) => symbols[6])).toEqual(lead === 122 ? [122] : []);
      receiver.close();
    }
  });
});
