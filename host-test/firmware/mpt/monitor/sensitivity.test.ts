import { describe, expect, it } from "vitest";
import { type Codeword, codewordToHex, withCheckBits } from "../../../../lib/mpt/check-bits.js";
import { WORD_MS } from "../../../../lib/mpt/framing.js";
import { addNoise, noiseRms, RATE_HZ, silence } from "../../../../sim/channel/audio.js";
import { Random } from "../../../../sim/channel/random.js";
import { measure } from "../../../bench/measure.js";
import { MPT_SCENARIOS } from "../../../bench/mpt.js";
import { controlWords, FFSK_AMPLITUDE, ffsk, randomAddressWord, wordBits } from "../../../signals/ffsk.js";
import { speech } from "../../../signals/speech.js";
import { hear } from "../../../support/hear.js";
import { LONG, lacksProgram } from "../../../support/programs.js";

const scenario = (name: string) => MPT_SCENARIOS.filter((each) => each.name === name)[0];

describe("MPT sensitivity", () => {
  it.each([
    ["mpt-control", 0.5, 40],
    ["mpt-burst", 1, 200],
    ["mpt-cut-burst", 2.5, 200],
    ["mpt-control-tilted", 2.5, 30],
  ])("reads 9 words in 10 of %s at %d dB", (name, snrDb, trials) => {
    const { sent, right, wrong } = measure(scenario(name), snrDb, trials);
    expect(right / sent).toBeGreaterThanOrEqual(0.9);
    expect(wrong).toBe(0);
  });

  it.each(LONG ? [-4, -3, -2, -1, 0] : [-2])("gets at most 1 word in 1000 wrong at %i dB", (snrDb) => {
    const { sent, wrong } = measure(scenario("mpt-control"), snrDb, LONG ? 3000 : 200);
    expect(wrong / sent).toBeLessThanOrEqual(0.001);
  });

  it("does not take a faint word for the one before it, when they differ in one bit", () => {
    const random = new Random(1);
    const addresses: Codeword[] = [randomAddressWord(random)];
    for (let slot = 1; slot < 1000; slot++) {
      const { high, low } = addresses[slot - 1];
      addresses.push(withCheckBits(high, low ^ (1 << random.integer(16, 31))));
    }
    const words = controlWords(0x2f09, 0xc4d7, addresses);
    const events = hear(addNoise(ffsk(wordBits(...words)), noiseRms(FFSK_AMPLITUDE, -2), random), "mpt");
    const heard = events.filter((event) => event.hex);
    expect(heard.length).toBeGreaterThan(1000);
    expect(heard.filter(({ t, hex }) => hex !== codewordToHex(words[Math.round((1000 * t) / WORD_MS) - 1]))).toEqual(
      [],
    );
  });
});

describe("the MPT monitor's silence", () => {
  const random = new Random(2);
  const pieceSeconds = 10;
  const keyed = (bitAt: (at: number) => number) =>
    ffsk(Array.from({ length: 1200 * pieceSeconds }, (_, at) => bitAt(at)).join(""));
  const noisy = (audio: Float32Array) => addNoise(audio, noiseRms(FFSK_AMPLITUDE, random.between(0, 30)), random);

  function randomTones(): Float32Array {
    let phase = 0;
    let step = 0;
    return silence(pieceSeconds).map(() => {
      if (random.next() < 0.01) step = (2 * Math.PI * random.between(300, 3000)) / RATE_HZ;
      phase += step;
      return FFSK_AMPLITUDE * Math.sin(phase);
    });
  }

  function* repeated(seconds: number, piece: () => Float32Array): Generator<Float32Array> {
    for (let made = 0; made < seconds; made += pieceSeconds) yield noisy(piece());
  }

  it.each([
    ["noise", 36_000, () => silence(pieceSeconds)],
    ["random FFSK", 3600, () => keyed(() => random.integer(0, 1))],
    ["endless reversals", 600, () => keyed((at) => at & 1)],
    ["steady tones", 600, () => keyed((at) => (at >> 11) & 1)],
    ["random tones", 600, randomTones],
  ])("holds in %s", { timeout: 600_000 }, (_, longSeconds, piece) => {
    expect(hear(repeated(LONG ? longSeconds : 30, piece), "mpt")).toEqual([]);
  });

  it.skipIf(lacksProgram("espeak-ng"))("holds in speech", { timeout: 600_000 }, () => {
    expect(hear(speech(LONG ? 3600 : 40), "mpt")).toEqual([]);
  });
});
