import { describe, expect, it } from "vitest";
import { addNoise, joined, silence } from "../../../sim/channel/audio.js";
import { addCarrier, addCrashes } from "../../../sim/channel/hf-channel.js";
import { Random } from "../../../sim/channel/random.js";
import { ffsk } from "../../signals/ffsk.js";
import { fskAudio } from "../../signals/fsk.js";
import { dotBits, randomSelcall, selcallAudio } from "../../signals/selcall.js";
import { arqAudio, sitorAudio } from "../../signals/sitor.js";
import { speech } from "../../signals/speech.js";
import { hear } from "../../support/hear.js";
import { LONG, lacksProgram } from "../../support/programs.js";

const randomBits = (random, count) => Array.from({ length: count }, () => random.integer(0, 1));
const times = (count, make) => joined(...Array.from({ length: count }, make));

/** Each makes about ten seconds. */
const SIGNALS = {
  "static crashes": (random) => addCrashes(silence(10), { perSecond: 8, rms: 0.3 }, random),
  carriers: (random) => times(4, () => addCarrier(silence(2.5), random.between(1560, 1840), 0.1)),
  dots: (random) => sitorAudio(dotBits(10), { offsetHz: random.between(-90, 90) }),
  "random bits": (random) => sitorAudio(randomBits(random, 1000), { offsetHz: random.between(-90, 90) }),
  "random tones": (random) => times(140, () => addCarrier(silence(0.07), random.between(1400, 2000), 0.1)),
  "HF selcall": (random) =>
    times(2, () =>
      selcallAudio(randomSelcall(random, random.pick([4, 6])), { offsetHz: random.pick([0, -85]), random }),
    ),
  "MPT 1327": (random) => ffsk(randomBits(random, 12_000).join("")),
  RTTY: (random) => fskAudio(randomBits(random, 450), { zeroHz: 1615, oneHz: 1785, baud: 45.45 }),
  "mode A traffic": (random) =>
    arqAudio(
      Array.from({ length: 22 }, () => random.pick(["rrr", "bbb", "bab", "aaa", "THE", "THE", "KaQ", "1", "2"])),
    ),
};

function* pieces(count, make) {
  const random = new Random(7);
  for (let i = 0; i < count; i++) yield addNoise(make(random), random.pick([0.001, 0.03, 0.1]), random);
}

describe("SITOR reports nothing", { timeout: LONG ? 1_800_000 : undefined }, () => {
  it("in noise", () => {
    expect(
      hear(
        pieces(LONG ? 3600 : 10, () => silence(10)),
        "sitor",
      ),
    ).toEqual([]);
  });

  it.each(Object.keys(SIGNALS))("for %s", (name) => {
    expect(hear(pieces(LONG ? 120 : 3, SIGNALS[name]), "sitor")).toEqual([]);
  });

  it.skipIf(lacksProgram("espeak-ng"))("in speech, where it is loudest or at the usual centre", () => {
    for (const centre of ["500", "1700"]) {
      expect(hear(speech(LONG ? 3600 : 30), "sitor", { "sitor.centre": centre })).toEqual([]);
    }
  });
});
