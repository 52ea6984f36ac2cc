/** What must never be taken for a call. SELBOX_LONG=1 makes every case 30 times as long. */
import { describe, expect, it } from "vitest";
import { addNoise, joined, silence } from "../../../sim/channel/audio.js";
import { addCarrier, addCrashes } from "../../../sim/channel/hf-channel.js";
import { Random } from "../../../sim/channel/random.js";
import { fskAudio } from "../../signals/fsk.js";
import { dotBits, dscAudio, randomSelcall, selcallAudio, selcallSlots, slotsAudio } from "../../signals/selcall.js";
import { AMPLITUDE, inNoise, listen } from "./listen.js";

const SCALE = process.env.SELBOX_LONG ? 30 : 1;
const TONES = { zeroHz: 1700, oneHz: 1870, amplitude: AMPLITUDE };

function* repeated(count, make) {
  const random = new Random(count);
  for (let i = 0; i < count * SCALE; i++) yield make(random, i);
}

function pairs(random, count) {
  return Array.from({ length: count }, () => random.integer(0, 99));
}

function anySender(random) {
  const phase = random.pick(["continuous", "restarted", "random"]);
  return { random, phase, amplitude: AMPLITUDE, dotsSeconds: 0.2, offsetHz: random.between(-50, 50) };
}

function atAnySnr(signal, random) {
  return inNoise(signal, random.pick([-12, -10, -8, -6, -3, 0, 10, 40]), random);
}

describe("no call", { timeout: 20_000 * SCALE }, () => {
  it("and no busy channel in noise, with or without crashes and carriers", () => {
    const heard = listen(
      repeated(18, (random, i) => {
        const noise = addNoise(silence(10), 0.01, random);
        if (i % 3 === 1) addCrashes(noise, { perSecond: 5, rms: 0.5 }, random);
        return i % 3 === 2 ? addCarrier(noise, random.between(1550, 2000), 10 ** -random.between(0.3, 3)) : noise;
      }),
    );
    expect(heard).toMatchObject({ calls: [], busyMs: [] });
  });

  it("in endless dots or random bits", () => {
    const audio = repeated(12, (random, i) => {
      const bits = i % 2 ? dotBits(8) : Array.from({ length: 800 }, () => random.integer(0, 1));
      return atAnySnr(fskAudio(bits, { ...TONES, ...anySender(random) }), random);
    });
    expect(listen(audio).calls).toEqual([]);
  });

  it("in maritime DSC, on either sideband and tuned as for selcall too", () => {
    const audio = repeated(48, (random, i) => {
      const from = pairs(random, 5);
      const symbols = [
        [120, ...pairs(random, 5), 100, ...from, 109, 126, ...pairs(random, 6), 117],
        [120, 0, ...pairs(random, 4), 108, ...from, 118, 126, 126, 126, 126, 126, 126, 126, 122],
        [112, ...from, 107, ...pairs(random, 7), 109, 127],
        [116, 108, ...from, 109, 126, ...pairs(random, 6), 127],
      ][i % 4];
      const tuning = { inverted: random.next() < 0.5, offsetHz: random.between(0, 100) };
      return atAnySnr(dscAudio(symbols, { ...anySender(random), ...tuning }), random);
    });
    expect(listen(audio).calls).toEqual([]);
  });

  it("in phasing followed by unrelated symbols", () => {
    const audio = repeated(24, (random) => {
      const slots = selcallSlots(randomSelcall(random));
      return atAnySnr(
        slotsAudio([...slots.slice(0, 16), ...pairs(random, 14), 117, 117, 117], anySender(random)),
        random,
      );
    });
    expect(listen(audio).calls).toEqual([]);
  });

  it("in a page that is cut off anywhere before its END", () => {
    const audio = repeated(60, (random) => {
      const slots = selcallSlots([123, 12, 34, 100, 71, 77, 102, 100, ...pairs(random, 3), 117, 65, 23, 117]);
      return atAnySnr(slotsAudio(slots.slice(0, random.integer(20, slots.length - 6)), anySender(random)), random);
    });
    expect(listen(audio).calls).toEqual([]);
  });

  it("when the two copies of an address differ", () => {
    const audio = repeated(24, (random) => {
      const slots = selcallSlots(randomSelcall(random));
      const at = 12 + random.pick([2, 4, 8, 10]);
      slots[at] = (slots[at] + random.integer(1, 99)) % 100;
      return inNoise(slotsAudio(slots, anySender(random)), 10, random);
    });
    expect(listen(audio).calls).toEqual([]);
  });

  it("made up from two calls that collide", () => {
    for (const random of repeated(30, (random) => random)) {
      const calls = [randomSelcall(random), randomSelcall(random)];
      const audio = joined(selcallAudio(calls[0], anySender(random)), silence(3));
      const other = selcallAudio(calls[1], { ...anySender(random), amplitude: AMPLITUDE * 2 ** random.between(-2, 3) });
      const start = random.integer(0, 20000);
      for (let i = 0; i < other.length; i++) audio[start + i] += other[i];
      for (const symbols of listen(inNoise(audio, 10, random)).symbols) expect(calls).toContainEqual(symbols);
    }
  });
});
