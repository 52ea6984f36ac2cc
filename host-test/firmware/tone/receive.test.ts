import { describe, expect, it } from "vitest";
import { addNoise, joined, silence } from "../../../sim/channel/audio.js";
import { Random } from "../../../sim/channel/random.js";
import { inNoise, mixed, notesOf, onAir, play, STANDARDS } from "../../signals/tones.js";
import { hear, survey } from "../../support/hear.js";
import { lacksShared, readWav, sharedList, sharedPath } from "../../support/shared.js";

const SETS = Object.keys(STANDARDS);

const tonesIn = (events) => events.map((event) => event.tones);
const heardAs = (set, audio, settings) => hear(audio, "tone", { "tone.set": set, ...settings });
const tuned = (notes, factor) => notes.map((note) => ({ ...note, hz: note.hz * factor }));
const stretched = (notes, factor) => notes.map((note) => ({ ...note, ms: note.ms * factor }));
const dipped = (note, from, share) => [
  { ...note, ms: from * note.ms },
  { ...note, ms: share * note.ms, db: -40 },
  { ...note, ms: (1 - from - share) * note.ms },
];
const echoed = (audio, delayMs, db) => mixed(audio, audio, delayMs, db);

describe.skipIf(lacksShared())("recordings of real radios", () => {
  it.each(sharedList("recordings/tone/truth.json"))(
    "reads $file, with and without its set",
    ({ file, mode, content }) => {
      const { samples } = readWav(sharedPath(`recordings/tone/${file}`));
      for (const events of [survey(samples), heardAs(mode.toLowerCase(), samples)]) {
        expect(tonesIn(events)).toEqual(content.symbols_on_air);
        expect(events.flatMap((event) => event.numbers)).toEqual(content.numbers);
        for (const event of events) expect(event.set).toBe(mode.toLowerCase());
      }
    },
  );
});

describe.skipIf(lacksShared())("audio from the field", () => {
  it.each([
    ["tone-status-after-pause", [{ set: "ccir", numbers: ["36121"], to: "36121", status: "3" }]],
    ["tone-20ms-status", [{ set: "ccir", numbers: ["36121"], status: "3", toneMs: expect.closeTo(20, 0) }]],
    ["tone-ccir-40ms", [{ set: "eea", numbers: ["FC371A1700F"], otherReadings: { ccir: ["CA371F1700C"] } }]],
    ["tone-siren-all-clear", [{ to: "77614" }, { to: "77614" }, { signal: "all-clear", hz: [825, 1860], to: "77614" }]],
    ["music-celesta", []],
    ["music-strings", []],
    ["music-song", []],
  ])("%s", (name, events) => {
    const { samples, rateHz } = readWav(sharedPath(`field/${name}.wav`));
    expect(survey(samples, ["tone"], {}, rateHz)).toMatchObject(events);
  });
});

describe("every set", () => {
  const accepted = {
    "1.5 % high": (notes) => play(tuned(notes, 1.015)),
    "1.5 % low": (notes) => play(tuned(notes, 0.985)),
    "each tone off its own way": (notes, random) =>
      play(notes.map((note) => ({ ...note, hz: note.hz * random.between(0.985, 1.015) }))),
    "tones 21 % short": (notes) => play(stretched(notes, 0.785)),
    "tones 21 % long": (notes) => play(stretched(notes, 1.215)),
    "uneven lengths": (notes, random) =>
      play(notes.map((note) => ({ ...note, ms: note.ms * random.between(0.85, 1.15) }))),
    "levels 15 dB apart": (notes, random) => play(notes.map((note) => ({ ...note, db: random.pick([0, 15]) }))),
    "a near echo": (notes) => echoed(play(notes), 25, -6),
    "a far echo": (notes) => echoed(play(notes), 2.3 * notes[0].ms, -10),
    "a dip in every tone": (notes) => play(notes.flatMap((note) => dipped(note, 0.4, 0.25))),
    "a first tone of 700 ms": ([first, ...rest]) => play([{ ...first, ms: 700 }, ...rest]),
    "a first tone longer than the history": ([first, ...rest]) => play([{ ...first, ms: 5000 }, ...rest]),
    "a sub-audible tone": (notes) => mixed(play([{ hz: 250.3, ms: 3500, db: -6 }]), play(notes), 500),
    clipping: (notes) => play(notes.map((note) => ({ ...note, db: 35 }))),
  };

  it.each(Object.keys(accepted))("is read with %s", (name) => {
    const random = new Random(6);
    for (const set of SETS) {
      const tones = onAir(random.digits(random.pick([5, random.integer(4, 20)])));
      const audio = inNoise(accepted[name](notesOf(set, tones), random), 25, random);
      expect(tonesIn(heardAs(set, audio)), set).toEqual([tones]);
    }
  });

  const refused = {
    "3 % high": (notes) => tuned(notes, 1.03),
    "3 % low": (notes) => tuned(notes, 0.97),
    "its last tone 3 % off": (notes) => [...notes.slice(0, 5), ...tuned(notes.slice(5), 1.03)],
    "a tone missing": (notes) => notes.map((note, index) => (index === 4 ? { ...note, hz: 0 } : note)),
    "three tones only": (notes) => notes.slice(0, 3),
    "tones of half the length": (notes) => stretched(notes, 0.5),
    "tones of twice the length": (notes) => stretched(notes, 2),
    "more than twenty tones": (notes) => [...notes, ...notes, ...notes, ...notes],
  };

  it.each(Object.keys(refused))("gives nothing with %s", (name) => {
    const random = new Random(6);
    for (const set of SETS) {
      expect(heardAs(set, inNoise(play(refused[name](notesOf(set, "162738"))), 25, random)), set).toEqual([]);
    }
  });
});

describe("a call", () => {
  const call = play(notesOf("zvei1", "1E2A3"));

  it("is read from the very first sample to the very last, on any bias", () => {
    const events = survey(
      call.map((sample) => sample + 0.3),
      ["tone"],
      { "tone.set": "zvei1" },
    );
    expect(events).toMatchObject([{ kind: "call", set: "zvei1", tones: "1E2A3", numbers: ["112A3"] }]);
    expect(events[0].t).toBeCloseTo(0.35, 2);
  });

  it("is read between bursts of squelch noise that are louder than it", () => {
    const random = new Random(1);
    const burst = () => addNoise(silence(0.5), 0.15, random);
    expect(tonesIn(heardAs("zvei1", joined(burst(), call, burst())))).toEqual(["1E2A3"]);
  });

  it.each([-8, 0, 10, 25])("has its errors measured, at %i dB", (snrDb) => {
    const notes = stretched(tuned(notesOf("ccir", "1357924"), 1.008), 0.93);
    const [event] = heardAs("ccir", inNoise(play(notes), snrDb, new Random(2)));
    expect(event.frequencyErrorPercent).toBeCloseTo(0.8, 1);
    expect(Math.abs(event.lengthErrorPercent + 7)).toBeLessThan(1.5);
    expect(Math.abs(event.snr - snrDb)).toBeLessThan(2);
  });

  it.each([0.5, 0.75, 1, 1.5])("has called and caller joined over a pause of %f periods", (periods) => {
    const notes = [...notesOf("ccir", "12345"), { hz: 0, ms: 100 * periods }, ...notesOf("ccir", "67890")];
    expect(heardAs("ccir", play(notes))).toMatchObject([
      { numbers: ["12345"], to: "12345", from: "67890" },
      { numbers: ["67890"], to: "12345", from: "67890" },
    ]);
  });

  it("is marked if it is so weak that its length was assumed", () => {
    const heard = (snrDb, settings) => heardAs("zvei1", inNoise(call, snrDb, new Random(2)), settings);
    expect(heard(-10.5)).toMatchObject([{ tones: "1E2A3", lengthAssumed: true }]);
    expect(heard(-10.5, { "tone.status": "1" })).toEqual([]);
    expect(heard(-5).map((event) => event.lengthAssumed)).toEqual([undefined]);
  });

  it.each([
    ["two notes that take turns, off tune", "A0A0", 0.985],
    ["a burst of FSK, a little off tune", "5454", 1.008],
    ["the end of a call that has lost its first tone", "E175", 1],
  ])("of four tones is not taken from %s", (_, tones, tuning) => {
    expect(heardAs("eia", inNoise(play(tuned(notesOf("eia", tones), tuning)), 15, new Random(1)))).toEqual([]);
  });

  it("that is sent twice is reported twice", () => {
    expect(tonesIn(heardAs("zvei1", joined(call, silence(0.6), call)))).toEqual(["1E2A3", "1E2A3"]);
  });
});

describe("status tones", () => {
  const withStatus = (set, tones, periods, after) => {
    const notes = notesOf(set, tones);
    return inNoise(play([...notes, { hz: 0, ms: periods * notes[0].ms }, ...after]), 20, new Random(5));
  };

  it.each([0.5, 1, 1.4, 2, 3])("are read after a pause of %f periods", (periods) => {
    for (const [set, onTheAir, status] of [
      ["ccir", "1", "1"],
      ["zvei1", "4E", "44"],
      ["eia", "907", "907"],
    ]) {
      const events = heardAs(set, withStatus(set, "36121", periods, notesOf(set, onTheAir)));
      expect(events).toMatchObject([{ tones: "36121", numbers: ["36121"], status }]);
    }
  });

  it("may last two periods, and may follow the caller's number", () => {
    const events = heardAs("ccir", withStatus("ccir", "12345 67890", 1, stretched(notesOf("ccir", "3"), 2)));
    expect(events).toMatchObject(Array(2).fill({ to: "12345", from: "67890", status: "3" }));
  });

  it("follow a number of another length only where no tone can have been lost", () => {
    const heard = (periods, settings) =>
      heardAs("ccir", withStatus("ccir", "1357924", periods, notesOf("ccir", "6")), settings);
    expect(heard(1)).toEqual([]);
    expect(heard(2)).toMatchObject([{ to: "1357924", status: "6" }]);
    expect(heard(1, { "tone.id": "1357924" })).toMatchObject([{ to: "1357924", status: "6" }]);
  });

  it.each([
    ["a caller's number that has lost a tone", "36121 67 90"],
    ["a caller's number that has lost its fourth tone", "36121 678 0"],
  ])("are not taken from %s", (_, tones) => {
    expect(heardAs("ccir", inNoise(play(notesOf("ccir", tones)), 10, new Random(5)))).toEqual([]);
  });

  it.each([0, 2])("are more often whole or left off than cut short, when tone %i of them fades", (faint) => {
    const random = new Random(5);
    const status = notesOf("ccir", "907").map((note, index) => ({ ...note, db: index === faint ? -5 : 0 }));
    const call = play([...notesOf("ccir", "36121  "), ...status]);
    const heard = Array.from({ length: 30 }, () => heardAs("ccir", inNoise(call, -10, random))[0]?.status);
    expect(heard.filter((status) => status?.length < 3).length).toBeLessThan(15);
  });

  it.each([
    ["a beep", stretched(notesOf("ccir", "3"), 4)],
    ["a tone that is off the call's tuning", tuned(notesOf("ccir", "3"), 1.018)],
    ["an echo", [{ ...notesOf("ccir", "1")[0], db: -8 }]],
  ])("are not taken from %s", (_, after) => {
    const events = heardAs("ccir", withStatus("ccir", "36121", 2.2, after));
    expect(events.map(({ tones, status }) => [tones, status])).toEqual([["36121", undefined]]);
  });
});

describe("with no set given", () => {
  it.each([20, 40, 70, 100])("CCIR is read in tones of %i ms, though all are neighbours", (ms) => {
    const notes = notesOf("ccir", "2343A").map((note) => ({ ...note, ms }));
    const [event] = survey(inNoise(play(notes), 10, new Random(3)), ["tone"]);
    expect(event).toMatchObject({ set: ms === 70 ? "ccir7" : "ccir", numbers: ["2343A"] });
    expect(Math.abs(event.toneMs - ms)).toBeLessThan(1);
  });

  it.each(SETS)("a %s call is reported once, and its set is among those that fit", (set) => {
    const events = survey(inNoise(play(notesOf(set, "1E908")), 10, new Random(3)), ["tone"]);
    expect(events).toHaveLength(1);
    expect(events[0].sets).toContain(set);
    expect(events[0].otherReadings?.[set] ?? events[0].numbers).toEqual(["11908"]);
  });

  it("gives the readings of the other sets beside the best", () => {
    const [event] = survey(play(notesOf("zvei1", "23456")), ["tone"]);
    expect(event).toMatchObject({ set: "zvei1", sets: ["zvei1", "zvei2", "zvei3", "dzvei", "pzvei"] });
    expect(event.otherReadings).toEqual({ zvei3: ["34567"], dzvei: ["34567"] });
  });
});

describe("a siren tone", () => {
  const siren = (hz, ms, lowHz = 675) => mixed(play([{ hz: lowHz, ms }]), play([{ hz, ms }]));

  it.each([
    ["fire", 675, 1240],
    ["warning", 675, 825],
    ["test", 675, 1860],
    ["all-clear", 825, 1860],
    ["abc-alarm", 1240, 1860],
    ["disaster", 825, 1240],
  ])("for %s is reported once, after two seconds, with its call", (signal, lowHz, hz) => {
    const audio = joined(play(notesOf("zvei1", "12345")), silence(0.6), siren(hz, 5000, lowHz));
    const events = survey(addNoise(audio, 0.05, new Random(4)));
    expect(events).toMatchObject([{ kind: "call" }, { kind: "siren", signal, hz: [lowHz, hz], to: "12345" }]);
    expect(Math.abs(events[1].t - 2.95)).toBeLessThan(0.5);
  });

  it("is not taken from a chord that holds its tones", () => {
    expect(heardAs("zvei1", mixed(siren(1240, 4000, 825), play([{ hz: 1040, ms: 4000, db: -3 }])))).toEqual([]);
  });

  it("is not taken from a short one, one tone alone or another pair", () => {
    const audio = joined(siren(1240, 1400), silence(1), play([{ hz: 675, ms: 5000 }]), siren(1300, 5000));
    expect(heardAs("zvei1", audio)).toEqual([]);
  });
});
