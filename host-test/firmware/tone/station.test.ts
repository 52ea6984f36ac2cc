import { describe, expect, it } from "vitest";
import { Air } from "../../../sim/air.js";
import { joined, silence } from "../../../sim/channel/audio.js";
import { mixed, notesOf, play, STANDARDS } from "../../signals/tones.js";
import { hear } from "../../support/hear.js";
import { multimon } from "../../support/multimon.js";
import { lacksProgram } from "../../support/programs.js";
import { Station } from "../../support/station.js";

const box = (settings) => new Station({ mode: "tone", events: "json", lbt: "off", ...settings });
const sent = (command, settings) => box(settings).type(command).settle().sent;
const rings = (station) => station.spans("alarm").length > 0;

function call(command, callerSettings, calledSettings) {
  const caller = box(callerSettings).type(command);
  const called = box({ "tone.id": "18533", ...calledSettings });
  new Air([caller, called]).settle();
  return { caller, called };
}

describe.skipIf(lacksProgram("multimon-ng", "sox"))("multimon-ng", () => {
  // Its ZVEI3 has other digits, and its PZVEI has no 0, so those two are read with decoders that share their tones.
  it.each([
    ["ccir", "CCIR"],
    ["ccir7", "CCIR"],
    ["pccir", "CCIR"],
    ["eea", "EEA"],
    ["eia", "EIA"],
    ["zvei1", "ZVEI1"],
    ["zvei2", "ZVEI2"],
    ["zvei3", "DZVEI"],
    ["dzvei", "DZVEI"],
    ["pzvei", "ZVEI1"],
  ])("reads every digit of our %s with its %s", (set, decoder) => {
    expect(multimon(decoder, sent("tone 12345567890", { "tone.set": set }))).toEqual(["12345E67890"]);
  });
});

describe("two boxes", () => {
  it.each(Object.keys(STANDARDS))("call each other with %s", (set) => {
    const { called } = call("tone 18533 76845", { "tone.set": set }, { "tone.set": set });
    expect(called.events).toMatchObject([{ set, tones: "1853E76845", numbers: ["18533", "76845"], from: "76845" }]);
    expect(rings(called)).toBe(true);
    expect(called.spans("ptt")).toEqual([]);
  });

  it("share a custom set, a tone length, a long first tone and a pause", () => {
    const settings = {
      "tone.set": "custom",
      "tone.custom": "500,650,800,950,1100,1250,1400,1550,1700,1850,-,-,-,-,2900",
      "tone.length": "20",
    };
    const sending = { ...settings, "tone.first": "700", "tone.separator": "pause" };
    const { events } = call("tone 18533 76845", sending, settings).called;
    expect(events).toMatchObject([{ set: "custom", tones: "1853E", to: "18533", from: "76845" }]);
    expect(Math.abs(events[0].toneMs - 20)).toBeLessThan(0.5);
    expect(Math.abs(events[0].firstToneMs - 700)).toBeLessThan(10);
  });

  it("ring for nobody else's number, nor for their own as the caller's", () => {
    for (const command of ["tone 18534", "tone 185331", "tone 76845 18533"]) {
      const { called } = call(command, { "tone.separator": "pause" }, { "tone.ack": "on" });
      expect([called.events, rings(called), called.spans("ptt")], command).toEqual([[], false, []]);
    }
  });

  it("ring for a number with a status tone after it, where one is allowed", () => {
    const { called } = call("tone 185331", {}, { "tone.status": "1" });
    expect([called.events[0].status, rings(called)]).toEqual(["1", true]);
  });

  it.each([
    ["tone 18533 3", {}, { to: "18533", status: "3" }],
    ["tone 18533 76845 00a", { "tone.pause": "3" }, { to: "18533", from: "76845", status: "00A" }],
  ])("ring for %s, whose status follows a pause", (command, settings, event) => {
    const { called } = call(command, settings);
    expect(called.events).toMatchObject([event]);
    expect(rings(called)).toBe(true);
  });

  it("ring for a group call, and do not acknowledge it", () => {
    const { called } = call("tone 185aa", {}, { "tone.ack": "on" });
    expect(called.events).toMatchObject([{ tones: "185AE", numbers: ["185AA"], group: true }]);
    expect([rings(called), called.spans("ptt")]).toEqual([true, []]);
  });

  it("acknowledge an individual call, which the caller reports without ringing", () => {
    const { caller, called } = call("tone 18533", {}, { "tone.ack": "on" });
    expect(caller.events.filter(({ mode }) => mode === "tone")).toMatchObject([{ numbers: ["18533"], ack: true }]);
    expect(rings(caller)).toBe(false);
    expect(called.ask("log").join()).toContain("TONE CALL: 18533");
  });

  it("with one number do not acknowledge each other for ever", () => {
    const twins = [1, 2].map(() => box({ "tone.id": "18533", "tone.ack": "on", "answer.limit": "60" }));
    twins[0].listen(play(notesOf("ccir", "1853E")));
    new Air(twins).run(40);
    expect(twins.map((twin) => twin.spans("ptt").length)).toEqual([1, 1]);
  });
});

it("sends a status after a pause, of two tones if one could pass for a lost tone", () => {
  const [short, long, odd] = [
    sent("tone 18533 3"),
    sent("tone 18533 3", { "tone.pause": "2" }),
    sent("tone 1853 3"),
  ].map((audio) => Math.round((audio.findLastIndex(Boolean) - audio.findIndex(Boolean)) / 800));
  expect([short, long, odd]).toEqual([7, 8, 7]);
});

it.each([
  ["ZVEI-1", "zvei1"],
  ["zvei", "zvei1"],
  ["ZVEI_II", "zvei2"],
  ['"ZVEI 3"', "zvei3"],
  ["D-ZVEI", "dzvei"],
  ["CCIR1", "ccir"],
  ["CCIR-2", "ccir7"],
  ["CCIR-7", "ccir7"],
  ["E.E.A.", "eea"],
])("takes %s for the set %s", (typed, name) => {
  const station = box();
  station.ask(`set tone.set ${typed}`);
  expect(station.ask("set tone.set").join()).toMatch(new RegExp(`\\b${name}$`));
});

it("acknowledges again once it has rested", () => {
  const station = box({ "tone.id": "18533", "tone.ack": "on" });
  for (const seconds of [3, 10, 3]) station.listen(play(notesOf("ccir", "1853E"))).wait(seconds);
  expect(station.spans("ptt")).toHaveLength(2);
});

it("passes over its own signal", () => {
  const station = box({ "tone.id": "18533", monitor: "on" }).type("tone 18533");
  for (let block = 0; block < 200; block++) station.hear(station.play());
  expect(hear(station.sent, "tone")).toHaveLength(1);
  expect(station.events.filter(({ mode }) => mode === "tone")).toEqual([]);
});

it("reports a siren tone after its own number only", () => {
  const siren = mixed(play([{ hz: 675, ms: 5000 }]), play([{ hz: 1240, ms: 5000 }]));
  const station = box({ "tone.set": "zvei1", "tone.id": "12345" });
  for (const tones of ["12345", "12346"]) station.listen(joined(play(notesOf("zvei1", tones)), silence(0.6), siren));
  expect(station.events).toMatchObject([{ kind: "call" }, { kind: "siren", signal: "fire", to: "12345" }]);
});

it.each([
  ["tone", "Give the number to call"],
  ["tone 123", "A tone number has 4 to 20 digits"],
  ["tone 12345 6 78901", "A tone number has 4 to 20 digits"],
  ["tone 12345 x", "A tone number is made of 0 to 9, A to D and F"],
  ["tone 12x45", "A tone number is made of 0 to 9, A to D and F"],
  ["tone 1E345", "E is the repeat tone, which is put in for you: type the digit twice"],
  ["tone 12345678901 12345678901", "A call has at most 20 digits"],
  ["tone 1234F", "The pccir set has no tone F"],
  ["set tone.id 1234A", "tone.id cannot hold the group tone A"],
  ["set tone.length 5", "tone.length must be a whole number from 20 to 140 ms, or none"],
])("refuses %s", (line, message) => {
  const station = box({ "tone.set": "pccir" });
  expect(station.ask(line)).toEqual([`ERROR: ${message}`]);
  expect(station.settle().spans("ptt")).toEqual([]);
});
