import { describe, expect, it } from "vitest";
import { Air } from "../../../sim/air.js";
import { addNoise, joined, RATE_HZ, silence, toPcm } from "../../../sim/channel/audio.js";
import { addCarrier } from "../../../sim/channel/hf-channel.js";
import { Random } from "../../../sim/channel/random.js";
import { measure } from "../../bench/measure.js";
import { SCAN_SCENARIOS } from "../../bench/scan.js";
import { selcallAudio, slotsAudio } from "../../signals/selcall.js";
import { speech } from "../../signals/speech.js";
import { FailingStore } from "../../support/failing-store.js";
import { lacksProgram } from "../../support/programs.js";
import { Station } from "../../support/station.js";
import { CHANNELS, Rig } from "./rig.js";

const MID_KHZ = 7045.5;

/** A scanning box, and a caller whose radio stays on MID. */
function pair(settings = {}, channels = CHANNELS) {
  const base = new Rig(settings, { channels }).type("scan on").wait(0.5);
  const caller = new Station({ id: "5678", "hf.preamble": "2" });
  const air = new Air([base, caller], { snrDb: 10 });
  air.tune(caller, MID_KHZ);
  base.clear();
  return { base, caller, air };
}

function isScanning(rig, run = (seconds) => rig.wait(seconds)) {
  rig.radio.visits.length = 0;
  run(1.2);
  return rig.radio.visits.length >= 3;
}

/** Plays a signal on MID, in hiss, and gives the longest that the radio stayed there, in seconds. */
function longestStay(rig, signal) {
  const random = new Random(3);
  let [longest, stay] = [0, 0];
  for (let at = 0; at + 160 <= signal.length; at += 160) {
    const there = rig.radio.channel === MID_KHZ;
    rig.step(toPcm(addNoise(there ? signal.slice(at, at + 160) : new Float32Array(160), 0.01, random)));
    stay = there ? stay + 0.02 : 0;
    longest = Math.max(longest, stay);
  }
  return longest;
}

function morse(seconds, hz) {
  const random = new Random(5);
  const marks = Array.from({ length: seconds * 5 }, () => [
    addCarrier(silence(random.pick([0.048, 0.144])), hz, 0.1),
    silence(random.pick([0.048, 0.048, 0.144])),
  ]);
  return joined(...marks.flat());
}

describe("the scan", () => {
  it("goes round the scanned channels in order, and says nothing", () => {
    const rig = new Rig({}, { channels: [...CHANNELS, "SKIP 5000 noscan"] }).type("scan on").wait(2.4);
    expect(rig.radio.visits.slice(0, 6)).toEqual([4_010_000, 7_045_500, 11_612_000, 4_010_000, 7_045_500, 11_612_000]);
    expect(rig.lines).toEqual(["SCAN: ON"]);
  });

  it("stays for a call to this box, answers there, and goes on after hangup", () => {
    const { base, caller, air } = pair();
    caller.type("selcall 1234");
    air.run(15);
    expect(base.lines).toEqual(expect.arrayContaining(["SCAN: OFF", "CHAN: MID", "ANSWER SENT: REVERTIVE, 5678"]));
    expect(base.text).toMatch(/SEL-CALL: MID, +5678, +1234/);
    expect([[...base.sentOn], isScanning(base), base.ask("scan")]).toEqual([[7_045_500], false, ["SCAN: OFF"]]);
    expect(base.ask("hangup")).toContain("SCAN: ON");
    expect(isScanning(base)).toBe(true);
  });

  it("goes on once the mute has closed and the channel has been quiet", () => {
    const { base, caller, air } = pair({ "mute.hold": "3", "scan.hold": "4" });
    caller.type("selcall 1234");
    air.run(10);
    caller.type("testtone 800 6");
    air.run(9);
    expect(base.lines).not.toContain("SCAN: ON");
    air.run(5);
    expect([base.lines.at(-1), isScanning(base)]).toEqual(["SCAN: ON", true]);
  });

  it("answers a request and goes on by itself, and passes over another station's call", () => {
    const { base, caller, air } = pair({ "gps.fixed": "-32,116", events: "json" });
    caller.type("gpsbeacon 1234");
    air.settle();
    expect(caller.text).toContain("GPS-POSITION");
    expect(base.events).toMatchObject([{ kind: "gps-request", channel: "MID" }]);
    expect([base.text.includes("SCAN:"), isScanning(base)]).toEqual([false, true]);
    longestStay(base, joined(selcallAudio([120, 43, 21, 100, 56, 78, 117]), silence(2)));
    expect([base.events.length, isScanning(base)]).toEqual([1, true]);
  });

  it.each([
    ["a carrier on one of the tones", () => addCarrier(silence(6), 1700, 0.1)],
    ["a carrier between them", () => addCarrier(silence(6), 1785, 0.1)],
    ["Morse", () => morse(8, 1870)],
  ])("does not stop for %s", (_, signal) => {
    expect(longestStay(new Rig().type("scan on"), signal())).toBeLessThan(1);
  });

  it.skipIf(lacksProgram("espeak-ng"))("does not stop for speech", () => {
    const [talk] = speech(10);
    expect(longestStay(new Rig().type("scan on"), talk.subarray(0, 12 * RATE_HZ))).toBeLessThan(1);
  });

  it("is held only once by dots that never end, and still hears the other channels", () => {
    const rig = new Rig().type("scan on");
    const dots = slotsAudio([], { dotsSeconds: 27, amplitude: 0.1 });
    expect(longestStay(rig, dots)).toBeCloseTo(23, 0);
    expect(longestStay(rig, dots.subarray(0, 5 * RATE_HZ))).toBeLessThan(1);
    longestStay(rig, silence(3));
    expect(longestStay(rig, dots.subarray(0, 5 * RATE_HZ))).toBeGreaterThan(3);
  });

  it("stays for a call that rings, and fails its own that would have left the channel", () => {
    const { base, caller, air } = pair();
    caller.type("selcall 1234");
    air.run(2.5);
    base.type("selcall 4321");
    air.settle();
    expect([base.text.includes("SEL-CALL"), [...base.sentOn]]).toEqual([true, [7_045_500]]);
    expect(base.text).toContain("LBT: OCCUPIED\r\nCALL FAILED");
  });

  it("leaves to send once the call that was coming in has proved to be another's", () => {
    const { base, caller, air } = pair();
    caller.type("selcall 9999");
    air.run(2.5);
    base.type("selcall 4321");
    air.settle();
    expect([base.text.includes("CALL SENT"), [...base.sentOn]]).toEqual([true, [4_010_000]]);
  });

  it("waits at a chosen channel for a console's call, as CICS does", () => {
    const rig = new Rig().type("scan on").wait(1);
    expect(rig.ask("chan HIGH")).toEqual(["CHAN: HIGH", "SCAN: OFF"]);
    rig.wait(3).type("selcall 5678").settle();
    expect([[...rig.sentOn], isScanning(rig)]).toEqual([[11_612_000], false]);
    expect([rig.ask("scan on"), isScanning(rig)]).toEqual([["SCAN: ON"], true]);
  });

  it("tells once of a channel that the radio refuses, and of a radio that goes away", () => {
    const rig = new Rig({}, { channels: [...CHANNELS, "VHF 145500"] }).type("scan on").wait(6);
    expect([rig.radioNews, rig.radio.visits.length > 8]).toEqual([["RADIO: REFUSED"], true]);
    rig.type("channel delete VHF").wait(2).clear();
    rig.radio.on = false;
    rig.wait(8).radio.on = true;
    expect([isScanning(rig.wait(4)), rig.radioNews]).toEqual([true, ["RADIO: NO ANSWER", "RADIO: OK"]]);
  });

  it("stands still in another mode", () => {
    const rig = new Rig().type("scan on").wait(0.7).type("set mode dtmf").wait(1);
    expect([isScanning(rig), rig.radio.hz]).toEqual([false, 4_010_000]);
    expect(isScanning(rig.type("set mode hf").wait(0.4))).toBe(true);
  });

  it("goes on after a power cut, and so does the choice of a channel", () => {
    const store = new FailingStore();
    const restarted = () => new Rig({}, { store, channels: [] }).wait(0.5);
    new Rig({}, { store }).type("scan on", "chan MID").wait(0.1);
    expect(isScanning(restarted())).toBe(true);
    restarted().type("scan off", "chan HIGH").wait(0.1);
    expect([isScanning(restarted()), restarted().radio.channel]).toEqual([false, "11612 lsb"]);
  });

  it("writes nothing as it runs, and little for a console that stops it for every call", () => {
    const store = new FailingStore();
    const rig = new Rig({}, { store }).type("scan on").wait(0.1);
    store.writes = 0;
    expect([isScanning(rig.wait(5)), store.writes]).toEqual([true, 0]);
    for (let i = 0; i < 100; i++) rig.type("scan off", `chan ${i % 2 ? "LOW" : "MID"}`, "scan on").wait(0.06);
    expect(store.writes).toBeLessThanOrEqual(40);
    expect(isScanning(new Rig({}, { store, channels: [] }).wait(0.5))).toBe(true);
    rig.type("scan off", "chan HIGH").wait(0.1).close();
    expect(new Rig({}, { store, channels: [] }).wait(1).radio.channel).toBe("11612 lsb");
  });

  it("hears weak calls on any of 16 channels", () => {
    expect(measure(SCAN_SCENARIOS[1], -8, 8).right).toBe(8);
  });
});
