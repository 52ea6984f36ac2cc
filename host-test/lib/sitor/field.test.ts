/** SITOR as real stations send it: with carrier before each burst, through AGC, and on a poor clock. */
import { describe, expect, it } from "vitest";
import { hostDsp } from "../../../hal/host/wasm-dsp.js";
import { SitorDemodulator } from "../../../lib/dsp/sitor/sitor.js";
import { AnswerFinder } from "../../../lib/sitor/answer-finder.js";
import { CYCLE_MS } from "../../../lib/sitor/block-follower.js";
import { CS1, CS2, CS4 } from "../../../lib/sitor/code.js";
import { addNoise, joined, noiseRms, RATE_HZ, silence, toPcm } from "../../../sim/channel/audio.js";
import { Random } from "../../../sim/channel/random.js";
import { throughAgc } from "../../signals/impairments.js";
import { arqAudio, callCycles, fecBits, sitorAudio } from "../../signals/sitor.js";
import { hear, survey } from "../../support/hear.js";
import { lacksShared, readWav, sharedPath } from "../../support/shared.js";

const inNoise = (signal, snrDb, random) =>
  addNoise(joined(silence(0.6), signal, silence(0.5)), noiseRms(0.1, snrDb), random);

it.each([true, false])("hears a call to any first letter after carrier, on the tone of B: %s", (b) => {
  const random = new Random(1);
  const called = [..."VXQKMPCYFSTBUEOIRZDA"].map((letter) => `${letter}CXT`);
  const calls = called.map((letters) =>
    arqAudio([...callCycles(letters, 6), ""], { random, carrier: { leadBits: 5, tailBits: 1, b } }),
  );
  const events = hear(throughAgc(inNoise(joined(...calls), 10, random), 0.3), "sitor");
  expect(events.map((event) => event.signals)).toEqual(called);
});

it.each([-2.5, 2.5])("reads mode B whose clock is %d % out", (clockErrorPercent) => {
  const random = new Random(2);
  const text = "GALE WARNING 042 SW 8 LATER 9";
  const audio = inNoise(sitorAudio(fecBits(text), { random, clockErrorPercent }), -5, random);
  expect(hear(audio, "sitor")).toMatchObject([{ text }]);
});

it("reads a text that starts after a long time of noise alone", () => {
  const random = new Random(3);
  const texts = ["FIRST", "SECOND"];
  const audio = joined(...texts.flatMap((text) => [silence(15), sitorAudio(fecBits(text), { random })]));
  expect(hear(inNoise(audio, -7, random), "sitor").map((event) => event.text)).toEqual(texts);
});

describe.skipIf(lacksShared())("audio from the field", () => {
  const field = (name) => readWav(sharedPath(`field/${name}.wav`)).samples;

  it("holds a call to 32610 with carrier before each block, and none in real traffic", () => {
    expect(survey(field("sitor-a-lead-carrier"))).toMatchObject([{ kind: "call", number: "32610", inverted: false }]);
    expect(survey(field("sitor-a-real-traffic"))).toEqual([]);
  });

  // A real station acknowledges seven blocks. Its tones are 1341 and 1521 Hz, with B the lower.
  it.each([20, 60, 150])(
    "gives the answer finder a real station's control signals, %i ms after each block",
    (delayMs) => {
      const pcm = toPcm(field("sitor-a-real-traffic"));
      const firstAnswerMs = 335;
      const demodulator = new SitorDemodulator(hostDsp(), RATE_HZ, 1431);
      const finder = new AnswerFinder([CS1, CS2, CS4], true);
      const heard: (number | undefined)[] = [];
      // Until it is found, a station must repeat one signal, as it does to a call: the first cycle is played thrice.
      const cycle = pcm.subarray(8 * 500, 8 * 950);
      const audio = Int16Array.from([
        ...pcm.subarray(0, 8 * 50),
        ...cycle,
        ...cycle,
        ...pcm.subarray(8 * 500, 8 * 3700),
      ]);
      for (let at = 0, blockEndMs = firstAnswerMs - delayMs; at + 160 <= audio.length; at += 160) {
        const endMs = (at + 160) / 8;
        demodulator.hear(audio.subarray(at, at + 160), 160, endMs, { bit() {}, firstBlock() {} });
        if (endMs < blockEndMs + finder.waitMs) continue;
        heard.push(finder.hear(demodulator, blockEndMs));
        blockEndMs += CYCLE_MS;
      }
      demodulator.close();
      expect(heard).toEqual([undefined, CS1, CS1, CS2, CS1, CS2, CS2, CS1, CS2]);
      expect(finder.station?.delayMs).toBeCloseTo(delayMs, -1);
    },
  );
});
