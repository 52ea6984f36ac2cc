import { describe, expect, it } from "vitest";
import { MemoryStore } from "../../../hal/host/memory-store.js";
import { Random } from "../../../sim/channel/random.js";
import { TRANSCEIVER_TYPES } from "../../../sim/transceiver/index.js";
import { Rig } from "./rig.js";

/** The cheapest receiver: these tests are about the control port. */
const QUICK = { mode: "dtmf" };
const CAT = { ...QUICK, "radio.ptt": "cat" };
/** A short transmission that goes through the same gate as a call. */
const SEND = "testtone 1000 0.3";

function send(rig, seconds = 1) {
  rig.sentOn.clear();
  rig.type(SEND).wait(seconds);
  return [...rig.sentOn];
}

describe.each(TRANSCEIVER_TYPES)("a radio of type %s", (type) => {
  it("is put on a channel, in its sideband and data mode", () => {
    const rig = new Rig(QUICK, { type, channels: ["A 4010", "B 11612.01 lsb", "C 7045 usb data"] });
    const dialAfter = (command) => {
      rig.type(command).wait(0.6);
      return [rig.radio.hz, rig.radio.mode, rig.radio.data];
    };
    expect(dialAfter("chan B")).toEqual([11_612_010, "lsb", false]);
    expect(dialAfter("chan C")).toEqual([7_045_000, "usb", true]);
    expect(dialAfter("chan A")).toEqual([4_010_000, "usb", false]);
    expect(dialAfter("sideband lsb")).toEqual([4_010_000, "lsb", false]);
    expect(rig.radioNews).toEqual([]);
  });

  it("is keyed by command for as long as the PTT line is up", () => {
    const rig = new Rig(CAT, { type });
    const keyedAt = [];
    for (rig.type("chan MID", SEND); rig.nowMs < 2000; rig.step()) if (rig.radio.keyed) keyedAt.push(rig.nowMs);
    const [line] = rig.spans("ptt");
    expect(keyedAt[0] - line.fromMs).toBe(20);
    expect(keyedAt.at(-1) - line.toMs).toBeLessThanOrEqual(40);
    expect([...rig.sentOn]).toEqual([7_045_500]);
  });

  it.each(["on", "plugged"])("that is not %s gets one notice, is not keyed, and is picked up again", (switched) => {
    const rig = new Rig(QUICK, { type }).wait(1);
    rig.radio[switched] = false;
    rig.type("chan MID", SEND).wait(12);
    expect(rig.spans("ptt")).toEqual([]);
    expect(rig.ask("radio")[0]).toContain("NO ANSWER");
    rig.radio[switched] = true;
    rig.wait(6);
    expect(rig.radioNews).toEqual(["RADIO: NO ANSWER", `RADIO: ${type}`, "RADIO: OK"]);
    expect(send(rig)).toEqual([7_045_500]);
  });

  it("that is slow and chatty is waited for", () => {
    const rig = new Rig(CAT, { type }).wait(1);
    Object.assign(rig.radio, { delayMs: 700, chatty: true });
    rig.type("chan HIGH");
    expect(send(rig, 8)).toEqual([11_612_000]);
    expect([rig.radio.keyed, rig.radioNews]).toEqual([false, []]);
  });

  it("that was turned by hand a moment ago is put back before it is keyed", () => {
    const rig = new Rig(QUICK, { type }).wait(1);
    rig.radio.tune(4_011_000);
    expect(send(rig, 1.5)).toEqual([4_010_000]);
    rig.radio.setMode("cw", false);
    expect([send(rig, 4), rig.radio.mode]).toEqual([[4_010_000], "usb"]);
    expect(rig.radioNews).toEqual(["RADIO: TURNED BY HAND", "RADIO: OK", "RADIO: TURNED BY HAND", "RADIO: OK"]);
  });

  it("that will not go to a channel is not keyed", () => {
    const rig = new Rig(QUICK, { type, channels: ["VHF 145500"] });
    expect(send(rig, 6)).toEqual([]);
    expect(rig.radioNews).toEqual(["RADIO: REFUSED"]);
  });

  it("that is unplugged while keyed is unkeyed when it is back", () => {
    const rig = new Rig(CAT, { type }).type("ptt on").wait(1);
    rig.radio.plugged = false;
    rig.type("ptt off").wait(5);
    expect([rig.radio.keyed, rig.radioNews]).toEqual([true, ["RADIO: NO ANSWER"]]);
    rig.radio.plugged = true;
    expect(rig.wait(1.2).radio.keyed).toBe(false);
  });

  it("is unkeyed by a box that starts again, closes, or is told of another radio", () => {
    const dead = new Rig(CAT, { type }).type("ptt on").wait(1);
    expect(dead.radio.keyed).toBe(true);
    const rig = new Rig(CAT, { type, radio: dead.radio, channels: [] }).wait(0.06);
    expect(rig.radio.keyed).toBe(false);
    expect(rig.type("ptt on").wait(1).radio.keyed).toBe(true);
    expect(rig.type("set radio.type none").wait(0.1).radio.keyed).toBe(false);
    const closing = new Rig(CAT, { type }).type("ptt on").wait(1);
    closing.close();
    closing.radio.serve(closing.hal.radio);
    expect(closing.radio.keyed).toBe(false);
  });

  it("is not confirmed by noise on the port", () => {
    const rig = new Rig(QUICK, { type });
    const random = new Random(15);
    rig.wait(1).radio.plugged = false;
    rig.type("chan MID", SEND);
    for (let i = 0; i < 400; i++) {
      const length = Math.floor(random.next() * 12) * (i % 2);
      rig.hal.radio.inject(String.fromCharCode(...Array.from({ length }, () => random.next() * 256)));
      rig.step();
    }
    expect(rig.spans("ptt")).toEqual([]);
  });
});

describe("the tuner", () => {
  it("leaves a radio that was turned by hand alone for the quiet time", () => {
    const rig = new Rig({ ...QUICK, "scan.hold": "10" }).wait(1);
    rig.radio.tune(4_020_000);
    rig.wait(8).radio.tune(4_030_000);
    expect(rig.wait(9).ask("freq")).toEqual(["FREQ: 4030.0 RX, INHIBIT TX"]);
    expect(rig.wait(4).radio.hz).toBe(4_010_000);
    expect(rig.radioNews).toEqual(["RADIO: TURNED BY HAND", "RADIO: OK"]);
  });

  it("with no channels leaves the dial to its owner, and still asks before it keys", () => {
    const rig = new Rig(QUICK, { channels: [] }).wait(1);
    rig.radio.tune(5_355_000);
    expect([send(rig), rig.radioNews]).toEqual([[5_355_000], []]);
    rig.radio.plugged = false;
    expect(send(rig.wait(1), 8)).toEqual([]);
  });

  it("fails a call on a dead radio, and sends an emergency at once", () => {
    const rig = new Rig(QUICK).wait(1);
    rig.radio.plugged = false;
    expect(rig.type("selcall 5678").wait(8).lines).toContain("CALL FAILED");
    expect(rig.spans("ptt")).toEqual([]);
    expect(rig.type("emergency 5678").wait(0.1).keyed).toBe(true);
  });

  it("keeps an emergency waiting at most 1.5 s for a radio that has just died", () => {
    const rig = new Rig(QUICK).wait(1);
    rig.radio.plugged = false;
    expect(rig.type("emergency 5678").wait(1.6).keyed).toBe(true);
  });

  it("never transmits on a receive-only channel, and takes an emergency to another", () => {
    const rig = new Rig(QUICK, { channels: ["VOLMET 6676 rxonly", "MID 7045.5"] });
    for (const command of ["selcall 5678", "ptt on", SEND]) expect(rig.ask(command)[0]).toMatch(/inhibited|REJECTED/);
    expect(rig.ask("freq")).toEqual(["FREQ: 6676.0 RX, INHIBIT TX"]);
    expect([...rig.type("emergency 5678").wait(1).sentOn]).toEqual([7_045_500]);
  });

  it("is as quick, and as careful, on a clock that runs on during a tick", () => {
    const rig = new Rig(QUICK).wait(1);
    const [clock, still] = [rig.hal.clock, rig.hal.clock.nowMs.bind(rig.hal.clock)];
    let reads = 0;
    clock.nowMs = () => still() + reads++ / 1e6;
    expect(rig.type("ptt on").wait(0.2).keyed).toBe(true);
    expect(rig.ask("chan MID")).toEqual(["ERROR: PTT active"]);
  });

  it("sends a queued call on the channel on which it was given", () => {
    const rig = new Rig(QUICK).type("chan MID", "selcall 5678", "chan LOW").settle();
    expect([...rig.sentOn]).toEqual([7_045_500]);
    rig.type("hangup").wait(2);
    const told = rig.lines.filter((line) => line.startsWith("CHAN"));
    expect([told.slice(2), rig.radio.hz]).toEqual([["CHAN: MID", "CHAN: LOW"], 4_010_000]);
  });

  it("talks to the CI-V address and at the speed that it is given", () => {
    const rig = new Rig({ ...QUICK, "radio.address": "a4", "radio.baud": "4800" }).wait(4);
    expect(rig.radio.bytes.startsWith("\xFE\xFE\xA4\xE0")).toBe(true);
    expect([rig.hal.radio.format, rig.radioNews]).toEqual([{ baud: 4800, stopBits: 1 }, ["RADIO: NO ANSWER"]]);
    expect(rig.ask("set radio.address E0")).toEqual(["ERROR: radio.address must be 01 to DF in hex"]);
  });

  it("piles nothing up behind a port that takes nothing", () => {
    const rig = new Rig(CAT, { store: new MemoryStore() }).wait(1);
    rig.hal.radio.stalled = true;
    rig.type("emergency 5678").wait(20);
    rig.radio.bytes = "";
    rig.hal.radio.stalled = false;
    rig.wait(0.04);
    expect(rig.radio.bytes.length).toBeLessThan(20);
    expect(rig.wait(3).sentOn.size).toBe(0);
  });
});
