/** The radio stays where somebody is calling, whatever else the box has to send. */
import { describe, expect, it } from "vitest";
import { Air } from "../../../sim/air.js";
import { Station } from "../../support/station.js";
import { Rig } from "./rig.js";

const LOW_HZ = 4_010_000;
const MID_HZ = 7_045_500;
const FIXED = { "gps.fixed": "-32,116" };

/** A box with channels, and another station whose radio stays on that frequency. */
function pair(hz, settings = {}, ...commands) {
  const box = new Rig({ ...FIXED, ...settings }).type(...commands).wait(0.5);
  const other = new Station({ id: "5678", "hf.preamble": "2" });
  const air = new Air([box, other]);
  air.tune(other, hz / 1000);
  return { box, other, air, until: (text) => air.runUntil(() => box.text.includes(text), 40) };
}

describe("an emergency that a scanning box hears", () => {
  it.each(["set track.to 4321", "set poll.list 4321", "selcall 4321", "chantest 4321"])(
    "keeps the radio from a call that %s has queued meanwhile",
    (command) => {
      const { box, other, air } = pair(MID_HZ, {}, "scan on");
      other.type("emergency 1234");
      air.run(1.6);
      box.type(command);
      air.run(18);
      expect([box.box.panel.emergencyPending, box.radio.hz, [...box.sentOn]]).toEqual([true, MID_HZ, [MID_HZ]]);
    },
  );

  it("is named for, and stays on, the channel where the control cable fell out", () => {
    const { box, other, air, until } = pair(0, {}, "scan on");
    air.run(0.5);
    box.radio.plugged = false;
    until("NO ANSWER");
    const { hz } = box.radio;
    air.tune(other, box.radio.channel);
    other.type("emergency 1234");
    until("EMERGENCY:");
    box.radio.plugged = true;
    until("RADIO: OK");
    const name = /EMERGENCY: (\w+)/.exec(box.text)[1];
    expect([box.box.radio.channels.find(name).hz, box.radio.hz]).toEqual([hz, hz]);
  });

  it("may have more than 23 s of dots, if the box's own scan asks for that many", () => {
    const channels = Array.from({ length: 12 }, (_, i) => `C${i} ${4000 + i}`);
    const settings = { "scan.dwell": "2000", "hf.preamble": "auto" };
    const base = new Rig(settings, { channels }).type("scan on");
    const truck = new Rig({ ...settings, id: "5678" }, { channels }).type("chan C1", "emergency 1234");
    new Air([base, truck]).run(35);
    expect(base.text).toContain("EMERGENCY: C1,");
  });
});

describe("a repeating emergency", () => {
  it("does not leave its channel while the answer is coming in", () => {
    const { box, other, air, until } = pair(LOW_HZ, { "emergency.pause": "6" }, "emergency 0000 repeat");
    until("1 OF 10 SENT");
    air.run(0.4);
    other.type("callback");
    air.run(11);
    expect([box.lines, [...box.sentOn]]).toEqual([
      expect.arrayContaining(["EMERGENCY CALL: ANSWERED, 1 SENT"]),
      [LOW_HZ],
    ]);
  });

  it("scans in its pause, and so hears a call back on an earlier channel", () => {
    const { box, other, air, until } = pair(LOW_HZ, { "emergency.pause": "16" }, "scan on", "emergency 0000 repeat");
    until("2 OF 10 SENT");
    air.run(9);
    expect(box.radio.hz).toBe(MID_HZ);
    air.run(1);
    other.type("callback");
    until("ANSWERED, 2 SENT");
    air.run(3);
    expect([box.radio.hz, box.box.radio.scanState]).toEqual([LOW_HZ, "paused"]);
  });

  it("goes back to its last channel when it is stopped in such a pause", () => {
    const box = new Rig().type("scan on", "emergency 0000 repeat").wait(14);
    while (box.radio.hz === LOW_HZ) box.step();
    expect(box.type("emergency off").wait(1).lines.slice(-2)).toEqual(["SCAN: OFF", "CHAN: LOW"]);
    expect(box.wait(2).radio.hz).toBe(LOW_HZ);
  });
});

describe("a call that is heard where the radio was turned by hand", () => {
  it("rings, and is not answered on another channel", () => {
    const { box, other, air, until } = pair(5_000_000);
    box.radio.tune(5_000_000);
    other.type("selcall 1234");
    until("ANSWER FAILED");
    air.run(1);
    expect([box.box.panel.alarming, box.radio.hz, box.sentOn.size]).toEqual([true, 5_000_000, 0]);
  });
});

describe("a poll", () => {
  it("that hangup cuts short is no missed poll", () => {
    const box = new Rig({ "poll.list": "5678" });
    while (box.spans("ptt")[0]?.toMs === undefined || box.keyed) box.step();
    box.wait(1).type("hangup").wait(1);
    expect(box.box.network.fleet?.find("5678", box.nowMs)?.missedPolls ?? 0).toBe(0);
  });
});
