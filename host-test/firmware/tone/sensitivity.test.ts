import { describe, expect, it } from "vitest";
import { joined } from "../../../sim/channel/audio.js";
import { Random } from "../../../sim/channel/random.js";
import { DTMF_SCENARIOS } from "../../bench/dtmf.js";
import { measure } from "../../bench/measure.js";
import { TONE_SCENARIOS } from "../../bench/tone.js";
import { speech } from "../../signals/speech.js";
import { inNoise, play, randomTones } from "../../signals/tones.js";
import { survey } from "../../support/hear.js";
import { LONG, lacksProgram } from "../../support/programs.js";

const SECONDS = LONG ? 1800 : 60;

it.each([
  ["tone-ccir", -11, 0.95],
  ["tone-zvei1", -10, 0.9],
  ["tone-zvei1", -12, 0.35],
  ["tone-ccir-caller", -8, 0.95],
  ["dtmf", -2, 0.95],
])("%s at %i dB is heard at least %f of the time", (name, snrDb, share) => {
  const trials = 100;
  const { right, wrong } = measure(
    [...TONE_SCENARIOS, ...DTMF_SCENARIOS].find((scenario) => scenario.name === name),
    snrDb,
    trials,
  );
  expect(right).toBeGreaterThanOrEqual(share * trials);
  expect(wrong).toBeLessThanOrEqual(1);
});

describe("no set, and no DTMF key, is heard in", () => {
  const heardIn = (audio) => survey(audio, ["tone", "dtmf"]);

  it("random tones", () => {
    const random = new Random(7);
    expect(heardIn(inNoise(randomTones(SECONDS, random, 0.2), 20, random))).toEqual([]);
    expect(heardIn(inNoise(randomTones(SECONDS, random, 0, 70), -6, random))).toEqual([]);
  });

  it.each([20, 0])("bursts of 100 Bd keying at %i dB, which last as long as calls", (snrDb) => {
    const random = new Random(8);
    const burst = () => {
      const bits = Array.from({ length: random.pick([21, 50]) }, () => ({ hz: random.pick([1615, 1785]), ms: 10 }));
      return inNoise(play(bits), snrDb, random);
    };
    expect(heardIn(joined(...Array.from({ length: SECONDS }, burst)))).toEqual([]);
  });

  it.skipIf(lacksProgram("espeak-ng"))("speech", () => {
    for (const piece of speech(2 * SECONDS)) expect(heardIn(piece)).toEqual([]);
  });
});
