import { describe, expect, it } from "vitest";
import { Air } from "../../../sim/air.js";
import { joined, silence } from "../../../sim/channel/audio.js";
import { Random } from "../../../sim/channel/random.js";
import { ffsk } from "../../signals/ffsk.js";
import { inNoise, mixed, play, pressKeys } from "../../signals/tones.js";
import { hear, survey } from "../../support/hear.js";
import { multimon } from "../../support/multimon.js";
import { lacksProgram } from "../../support/programs.js";
import { lacksShared, readWav, sharedPath } from "../../support/shared.js";
import { Station } from "../../support/station.js";

const ALL_KEYS = "123A456B789C*0#D";

const keysIn = (audio, settings) => hear(audio, "dtmf", settings).map((event) => event.keys);
const box = (settings) => new Station({ mode: "dtmf", events: "json", lbt: "off", ...settings });

describe("the limits of Q.24", () => {
  const corners = [-8, 4].flatMap((twistDb) =>
    [0.985, 1.015].flatMap((rowTuning) => [0.985, 1.015].map((columnTuning) => ({ twistDb, rowTuning, columnTuning }))),
  );

  it.each(corners)("accept 40 ms keys and pauses at 15 dB, with %o", (corner) => {
    const random = new Random(24);
    const keys = `${ALL_KEYS}DD11`;
    expect(keysIn(inNoise(pressKeys(keys, random, { ms: 40, pauseMs: 40, ...corner }), 15, random))).toEqual([keys]);
  });

  it.each([{ ms: 23 }, { rowTuning: 0.965 }, { rowTuning: 1.035 }, { columnTuning: 0.965 }, { columnTuning: 1.035 }])(
    "reject %o",
    (shape) => {
      const random = new Random(24);
      for (const twistDb of [-8, 0, 4]) expect(keysIn(pressKeys(ALL_KEYS, random, { twistDb, ...shape }))).toEqual([]);
    },
  );

  it("bridge a break of 10 ms, whatever the phase after it", () => {
    const random = new Random(24);
    const broken = (key) => joined(pressKeys(key, random, { ms: 45, pauseMs: 10 }), pressKeys(key, random, { ms: 45 }));
    expect(keysIn(joined(...Array.from(ALL_KEYS, broken)))).toEqual([ALL_KEYS]);
  });
});

describe.skipIf(lacksShared())("audio from the field", () => {
  it.each([
    ["dtmf-ctcss", ["159D*0#3"]],
    ["dtmf-under-speech", ["0123456789#*ABCD"]],
    ["dtmf-echo", ["345"]],
    ["music-celesta", []],
    ["music-strings", []],
    ["music-song", []],
  ])("%s gives %j", (name, keys) => {
    const { samples, rateHz } = readWav(sharedPath(`field/${name}.wav`));
    expect(survey(samples, ["dtmf"], {}, rateHz).map((event) => event.keys)).toEqual(keys);
  });
});

it.each([[[67]], [[254.1]], [[350, 440]], [[425]]])(
  "reads a key under %j Hz, 12 dB louder and just begun",
  (tonesHz) => {
    const random = new Random(3);
    const key = joined(silence(0.2), pressKeys("7", random));
    const audio = tonesHz.reduce((sum, hz) => mixed(sum, play([{ hz, ms: 500, db: 12 }])), key);
    expect(keysIn(inNoise(audio, 25, random))).toEqual(["7"]);
  },
);

it.each([15, 45, 70, 110, 180, 330])("neither doubles a key nor joins two for an echo %i ms late", (delayMs) => {
  const random = new Random(delayMs);
  const keys = pressKeys("1447#990", random, { ms: 80, pauseMs: 120 });
  expect(keysIn(inNoise(mixed(keys, keys, delayMs, -8), 30, random))).toEqual(["1447#990"]);
});

it("gives one key for a press of any length, wherever a slip of the audio breaks its phase", () => {
  const random = new Random(2);
  const piece = (key, leastMs, pauseMs) => pressKeys(key, random, { ms: random.between(leastMs, 400), pauseMs });
  for (const key of ALL_KEYS) {
    const audio = joined(piece(key, 40, random.between(0, 10)), piece(key, 15, 50));
    expect(keysIn(inNoise(audio, 20, random))).toEqual([key]);
  }
});

it("reads keys with no pause, though they share a tone", () => {
  expect(keysIn(pressKeys("1254*0", new Random(2), { pauseMs: 0 }))).toEqual(["1254*0"]);
});

it("takes no key from two notes that die away, as a piano's do", () => {
  const note = (hz) => play(Array.from({ length: 60 }, (_, step) => ({ hz, ms: 10, db: -step / 2 })));
  const chord = [698.5, 1318.5, 2 * 698.5].map((hz, index) => note(hz).map((sample) => sample / (1 + (index >> 1))));
  expect(keysIn(inNoise(mixed(mixed(chord[0], chord[1]), chord[2]), 30, new Random(1)))).toEqual([]);
});

it("takes no key from one tone alone", () => {
  expect(keysIn(play([697, 941, 1209, 1633].map((hz) => ({ hz, ms: 200 }))))).toEqual([]);
});

it("takes no key from lines of data that noise completes", () => {
  const random = new Random(5);
  const reversals = () => inNoise(ffsk("10".repeat(6000)), random.between(-8, 4), random);
  expect(keysIn(joined(...Array.from({ length: 12 }, reversals)))).toEqual([]);
});

it("reads keys from the very first sample to the very last, and measures them", () => {
  const audio = pressKeys("159", new Random(1), { ms: 60, pauseMs: 50, twistDb: -3, columnTuning: 1.01 });
  const [event] = survey(audio.slice(0, -400), ["dtmf"]);
  expect(event).toMatchObject({ kind: "keys", keys: "159", worstFrequencyErrorPercent: 1 });
  expect(event.t).toBeCloseTo(0.28, 2);
  expect(Math.abs(event.twistDb + 3)).toBeLessThan(0.3);
  expect(Math.abs(event.keyMs - 60)).toBeLessThan(3);
});

it("gives one key for a long press, and ends a sequence after the timeout or 64 keys", () => {
  const random = new Random(1);
  const audio = joined(pressKeys("1", random, { ms: 5000 }), silence(1), pressKeys("2", random));
  expect(keysIn(audio)).toEqual(["12"]);
  expect(keysIn(audio, { "dtmf.timeout": "500" })).toEqual(["1", "2"]);
  expect(keysIn(pressKeys(ALL_KEYS.repeat(5), random))).toEqual([ALL_KEYS.repeat(4), ALL_KEYS]);
});

it.skipIf(lacksProgram("multimon-ng", "sox"))("multimon-ng reads all our keys", () => {
  expect(multimon("DTMF", box().type(`dtmf ${ALL_KEYS}DD`).settle().sent).join("")).toBe(`${ALL_KEYS}DD`);
});

it.each([
  ["123", true],
  ["*123#", true],
  ["123*456", true],
  ["456*123", false],
  ["1234", false],
])("a box called with %s rings for 123: %s", (keys, rings) => {
  const called = box({ "dtmf.id": "123" });
  new Air([box().type(`dtmf ${keys}`), called]).settle();
  expect(called.events.map((event) => event.keys)).toEqual(rings ? [keys] : []);
  expect(called.spans("alarm").length > 0).toBe(rings);
});

it("passes over its own signal", () => {
  const station = box({ monitor: "on" }).type("dtmf 123");
  for (let block = 0; block < 200; block++) station.hear(station.play());
  expect(keysIn(station.sent)).toEqual(["123"]);
  expect(station.events.filter(({ mode }) => mode === "dtmf")).toEqual([]);
});

it.each([
  ["dtmf", "Give the keys to send"],
  ["dtmf 12E", "DTMF keys are 0 to 9, A to D, * and #"],
  [`dtmf ${"1".repeat(65)}`, "At most 64 DTMF keys go in one call"],
  ["set dtmf.id 12#", "dtmf.id cannot hold * or #, which part numbers"],
])("refuses %s", (line, message) => {
  expect(box().ask(line)).toEqual([`ERROR: ${message}`]);
});
