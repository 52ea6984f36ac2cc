/** Calls that reach the receiver damaged: what is saved of them, and what must never be made up. */
import { describe, expect, it } from "vitest";
import { decodeCall } from "../../../lib/selcall/codec.js";
import { LOST_SYMBOL } from "../../../lib/selcall/symbol.js";
import { joined, silence } from "../../../sim/channel/audio.js";
import { Random } from "../../../sim/channel/random.js";
import { SLIP_KINDS, slipped } from "../../signals/impairments.js";
import { longestPage, randomPosition, selcallAudio, selcallSlots, slotsAudio } from "../../signals/selcall.js";
import { AMPLITUDE, inNoise, LEAD_MS, listen } from "./listen.js";

/** The example of the UN open selcall note: 123456 to everyone, at 32°05.714' S, 115°48.036' E. */
const EMERGENCY = [120, 0, 0, 0, 100, 12, 34, 56, 122, 2, 3, 20, 57, 14, 11, 54, 80, 36, 107, 117];
const HEADER = [120, 56, 78, 100, 12, 34];
const SLOT_SAMPLES = 800;
const PHASING_SLOTS = 12;

const sound = (symbols, random?) => selcallAudio(symbols, { amplitude: AMPLITUDE, dotsSeconds: 0, random });
const sampleOf = (slot) => (PHASING_SLOTS + slot) * SLOT_SAMPLES;
const without = (audio, slot, slots) => audio.fill(0, sampleOf(slot), sampleOf(slot + slots));
const hear = (audio, snrDb = 20, seed = 1) => listen(inNoise(joined(audio, silence(2)), snrDb, new Random(seed)));
const callsIn = (audio, snrDb?, seed?) => hear(audio, snrDb, seed).symbols.map((symbols) => decodeCall(symbols));

describe("an emergency", () => {
  const DAMAGED = { kind: "emergency", to: "000000", from: "123456", category: 100, report: { fault: "damaged" } };

  it("keeps its position when a fade takes both copies of any one field", () => {
    for (let field = 0; field < 10; field++) {
      expect(hear(without(sound(EMERGENCY), 18 + 2 * field, 6)).symbols.map((each) => each.slice(0, -1))).toEqual([
        EMERGENCY.slice(0, -1),
      ]);
    }
  });

  it("is delivered as damaged when two fields are lost", () => {
    for (const slot of [18, 24, 34]) expect(callsIn(without(sound(EMERGENCY), slot, 8))).toEqual([DAMAGED]);
  });

  it("is delivered when it would have ended, wherever after its header it is cut off", () => {
    for (const slots of [19, 22, 27, 33]) {
      const { calls } = hear(joined(sound(EMERGENCY).subarray(0, sampleOf(slots)), silence(1)));
      expect(calls.map(({ symbols }) => decodeCall(symbols))).toEqual([DAMAGED]);
      expect(Math.abs(calls[0].endMs - LEAD_MS - 5600)).toBeLessThan(20);
      expect(calls[0].deliveredMs - calls[0].endMs).toBeLessThan(100);
      expect(calls[0].snrDb).toBeGreaterThan(12);
    }
  });

  it("is delivered if the audio ends, or another call breaks in", () => {
    const start = sound(EMERGENCY).subarray(0, sampleOf(24));
    expect(listen(start).symbols.map((symbols) => decodeCall(symbols))).toEqual([DAMAGED]);
    expect(callsIn(joined(start, sound([...HEADER, 117])))).toMatchObject([DAMAGED, { kind: "selcall" }]);
  });

  it("is not taken for a shorter call when it fades out in its parity, which begins as END does", () => {
    const symbols = [...HEADER, 122, 2, 3, 23, 61, 22, 6, 41, 67, 84, 5, 117];
    for (const slots of [37.2, 37.3, 37.4]) {
      const heard = hear(sound(symbols).subarray(0, sampleOf(slots))).symbols;
      expect(heard.map((each) => each.slice(0, -1))).toEqual([symbols.slice(0, -1)]);
    }
  });

  it("is not taken for a shorter call when its parity equals END, and its last slots fade", () => {
    const symbols = [...HEADER, 122, 1, 7, 54, 49, 6, 6, 44, 94, 6, 117, 117];
    expect(hear(sound(symbols).subarray(0, sampleOf(38))).symbols).toEqual([symbols]);
  });

  it("with no position survives the loss of its END", () => {
    const cut = without(sound([...HEADER, 119, 119]), 14, 6);
    expect(callsIn(cut)).toEqual([{ kind: "emergency", to: "5678", from: "1234", category: 100 }]);
  });

  it("is not made of a strong acknowledgement that is cut off after one copy of its 122", () => {
    const audio = sound([...HEADER, 122]);
    for (const slots of [13, 13.2, 13.4, 13.6, 13.8]) expect(callsIn(audio.subarray(0, sampleOf(slots)))).toEqual([]);
  });

  it("is never made of an acknowledgement, a selcall or a position that is cut off", () => {
    const random = new Random(2);
    for (const symbols of [[...HEADER, 122], [...HEADER, 117], randomPosition(random)]) {
      for (let slots = 12; slots <= 18; slots++) {
        const heard = callsIn(sound(symbols, random).subarray(0, sampleOf(slots)), random.pick([-9, -5, 20]), slots);
        expect(heard.filter((call) => call?.kind === "emergency")).toEqual([]);
      }
    }
  });
});

describe("a position", () => {
  it("is not mended into a wrong one when a second field is in question", () => {
    const slots = selcallSlots(EMERGENCY);
    slots[PHASING_SLOTS + 34] = 37;
    const audio = without(slotsAudio(slots, { amplitude: AMPLITUDE, dotsSeconds: 0 }), 20, 6);
    expect(callsIn(audio)).toMatchObject([{ report: { fault: "damaged" } }]);
  });

  // With these seeds, the noise in the missing part of a field's only copy looks like another digit pair.
  it.each([5306, 5387, 5419, 5534, 5952])("takes no digits from a slot that a dropout has cut, seed %i", (seed) => {
    const random = new Random(seed);
    const symbols = randomPosition(random, 122);
    const offsetHz = random.between(-50, 50);
    const audio = selcallAudio(symbols, { random, amplitude: AMPLITUDE, dotsSeconds: 0, offsetHz });
    const from = random.integer(sampleOf(18.5), audio.length - 9000);
    const [heard] = listen(inNoise(audio.fill(0, from, from + random.integer(5200, 6800)), 5, random)).symbols;
    expect(heard).toEqual(symbols.map((symbol, at) => (heard[at] === LOST_SYMBOL ? LOST_SYMBOL : symbol)));
  });

  it("call is mended too, and is dropped if it cannot be", () => {
    const symbols = randomPosition(new Random(3));
    expect(hear(without(sound(symbols), 20, 6)).symbols).toEqual([symbols]);
    expect(hear(without(sound(symbols), 20, 10)).symbols).toEqual([]);
  });
});

describe("a page", () => {
  const OPEN = [...HEADER, 116, ...[..."ROAD CLOSED AT KM 40"].map((letter) => letter.charCodeAt(0)), 117];

  it("has its lost characters marked, also the last", () => {
    expect(callsIn(without(sound(OPEN), 24, 8))).toMatchObject([{ text: "ROAD \ufffd\ufffdOSED AT KM 40", lost: 2 }]);
    const last = without(without(sound(OPEN), 52, 1), 57, 1);
    expect(callsIn(last)).toMatchObject([{ text: "ROAD CLOSED AT KM 4\ufffd", lost: 1 }]);
  });

  it("of Codan's keeps its check", () => {
    const symbols = longestPage(new Random(4));
    const [heard] = hear(without(sound(symbols), 40, 10)).symbols;
    expect(heard).toEqual([...symbols].fill(LOST_SYMBOL, 20, 23));
    expect(decodeCall(heard)).toMatchObject({ kind: "page", lost: 3, checkFailed: false });
  });

  it("is dropped when more than a third of it is lost", () => {
    expect(callsIn(without(sound(OPEN), 20, 18))).toEqual([]);
  });
});

it.each(SLIP_KINDS)("rides over audio that is %s, in the phasing and the body", (kind) => {
  const random = new Random(5);
  const plain = [...HEADER, 117];
  for (const [index, ms] of [10, 30, 4, 20, 10, 25, 15, 30].entries()) {
    const audio = slipped(sound(plain, random), 1000 + 2900 * index, ms, kind);
    expect(hear(audio, 5, index).symbols, `${ms} ms at ${index}`).toEqual([plain]);
  }
});

// END, read three bits late, is another valid word. That must not end the call a symbol early.
it.each(SLIP_KINDS)("keeps the last symbol when 28 ms are %s in its second copy", (kind) => {
  for (const symbols of [EMERGENCY, [...HEADER, 116, 75, 77, 52, 48, 117]]) {
    const audio = sound(symbols);
    for (const slotsLeft of [2.3, 2.5, 2.7]) {
      const heard = hear(slipped(audio, audio.length - Math.round(slotsLeft * SLOT_SAMPLES), 28, kind));
      expect(heard.symbols, `${slotsLeft} slots before the end`).toEqual([symbols]);
    }
  }
});
