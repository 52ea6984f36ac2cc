import { describe, expect, it, vi } from "vitest";
import { encodeCall } from "../../../lib/selcall/codec.js";
import { Air } from "../../../sim/air.js";
import { joined, silence } from "../../../sim/channel/audio.js";
import { addCarrier } from "../../../sim/channel/hf-channel.js";
import { rmc, sentence } from "../../../sim/nmea.js";
import { SimulatedTransceiver } from "../../../sim/transceiver/index.js";
import { selcallAudio } from "../../signals/selcall.js";
import { FailingStore, TEARS } from "../../support/failing-store.js";
import { hear } from "../../support/hear.js";
import { Station } from "../../support/station.js";
import { callFrom, PIN, PLACE, pair, startsOf, until } from "./pair.js";

const QUICK = { "hf.preamble": "1", "emergency.tries": "3", "emergency.pause": "6" };
const truck = (settings = {}, options = {}) => new Station({ id: "5678", ...QUICK, ...settings }, options);
const restarted = (box, settings = {}) => truck(settings, { store: new FailingStore(box.hal.store.entries) });
const count = (box, line) => box.lines.filter((other) => other === line).length;
const afterFirstCall = (box = truck()) => until(box.type("emergency 1234 repeat"), "CALL SENT").wait(1);
const emergencyFrom = (from, to = "5678") => callFrom(from, to, [119], 119);

describe("a repeating emergency", () => {
  it("makes its tries from the button, with pauses that differ, and then says so", () => {
    const box = truck({ "emergency.tries": "4", "emergency.pause": "12" });
    box.hal.press("emergency", 2200);
    const spans = box.settle().spans("ptt");
    const pauses = spans.slice(1).map(({ fromMs }, i) => fromMs - spans[i].toMs);
    expect(new Set(pauses.map((ms) => Math.round(ms / 100))).size).toBe(3);
    for (const ms of pauses) expect(Math.abs(ms - 12_000)).toBeLessThan(3100);
    expect(box.lines.filter((line) => line.startsWith("EMERGENCY CALL"))).toEqual([
      ...[1, 2, 3].map((sent) => `EMERGENCY CALL: 0000, ${sent} OF 4 SENT`),
      "EMERGENCY CALL: DONE, 4 SENT",
    ]);
    expect(restarted(box).wait(8).spans("ptt")).toEqual([]);
  });

  it("is one call without repeat", () => {
    expect(truck().type("emergency 1234").settle().spans("ptt")).toHaveLength(1);
  });

  it("goes out from a box that has no address", () => {
    const box = new Station({ ...QUICK, "emergency.tries": "1" });
    box.hal.press("emergency", 2200);
    expect(hear(box.settle().sent, "hf")).toMatchObject([{ kind: "emergency", to: "0000", from: "0000" }]);
  });

  it("goes from the own address that is as long as the button's", () => {
    const box = truck({ "button.emergency": "123456", "emergency.tries": "1" }).type("selfid 5678, 567891");
    box.hal.press("emergency", 2200);
    expect(hear(box.settle().sent, "hf")).toMatchObject([{ to: "123456", from: "567891" }]);
  });

  it.each([
    ["a selcall", (box) => box.listen(callFrom("1234", "5678")), "ANSWERED"],
    ["a page", (box) => box.listen(callFrom("4321", "5678", [116, 79, 75])), "ANSWERED"],
    ["the call button", (box) => box.hal.press("call", 200), "STOPPED"],
    ["PTT", (box) => box.type("ptt on", "ptt off"), "STOPPED"],
    ["emergency off", (box) => box.type("emergency off"), "STOPPED"],
    ["a stun", (box) => box.box.lock.stun(PIN), "STOPPED"],
  ])("is ended for good by %s", (_, act, why) => {
    const box = afterFirstCall(truck({ "button.call": "1234" }).type(`pin ${PIN}`));
    act(box);
    expect(box.settle().lines).toContain(`EMERGENCY CALL: ${why}, 1 SENT`);
    expect(count(box, "CALL STARTED")).toBe(1);
    expect(box.ask("emergency")).toEqual(["EMERGENCY CALL: OFF"]);
    expect(restarted(box).ask("emergency").at(-1)).toBe("EMERGENCY CALL: OFF");
  });

  it.each([
    ["a group call", (box) => box.listen(callFrom("1234", "5600"))],
    ["a position request", (box) => box.listen(callFrom("1234", "5678", [125, 125]))],
    ["an acknowledgement", (box) => box.listen(callFrom("1234", "5678", [], 122))],
    ["another's emergency", (box) => box.listen(emergencyFrom("1234"))],
    ["hangup", (box) => box.type("hangup")],
    ["a change of mode", (box) => box.type("set mode tone")],
    ["a test tone", (box) => box.type("testtone 1000 1")],
  ])("goes on through %s", (_, act) => {
    const box = afterFirstCall(truck({ "emergency.tries": "2" }));
    act(box);
    expect(box.settle().lines).toContain("EMERGENCY CALL: DONE, 2 SENT");
  });

  it("is cut off in mid-call by emergency off, but not by PTT", () => {
    const cut = truck().type("emergency 1234 repeat").wait(2).type("emergency off").settle();
    expect(cut.spans("ptt").map(({ toMs }) => toMs < 2100)).toEqual([true]);
    const whole = truck().type("emergency 1234 repeat").wait(2).type("ptt on").settle();
    expect([count(whole, "PTT: REJECTED"), count(whole, "CALL SENT")]).toEqual([1, 1]);
  });

  it("starts its count afresh when it is asked for again, and does not cut the call on the air", () => {
    const box = afterFirstCall(truck({ "emergency.tries": "2" }));
    until(box, "CALL STARTED").wait(1).type("emergency 1234 repeat").settle();
    expect([count(box, "CALL STARTED"), count(box, "CALL SENT")]).toEqual([3, 3]);
  });

  it("stores the fresh count, and does not count a call on the air to another station", () => {
    const askedAgain = (to) => until(afterFirstCall(), "CALL STARTED").wait(1).type(`emergency ${to} repeat`).wait(0.1);
    expect(askedAgain("1234").ask("emergency")).toEqual(["EMERGENCY CALL: 1234, 0 OF 3 SENT"]);
    expect(
      restarted(until(askedAgain("4321"), "CALL SENT").wait(0.1))
        .ask("emergency")
        .at(-1),
    ).toContain("4321, 0 OF 3");
  });

  it("listens for its answer in any mode, and then gives the receiver back", () => {
    const box = afterFirstCall(truck({ mode: "dtmf" }));
    expect(box.ask("status")).toEqual(expect.arrayContaining(["MODE: hf", "EMERGENCY CALL: 1234, 1 OF 3 SENT"]));
    expect(box.listen(callFrom("1234", "5678")).settle().lines).toContain("EMERGENCY CALL: ANSWERED, 1 SENT");
    expect(box.ask("status")).toContain("MODE: dtmf");
  });

  it("lets a repeat wait for a busy channel, but not for long", () => {
    const secondStart = (seconds) => {
      const box = afterFirstCall();
      const sinceMs = box.nowMs;
      return (startsOf(box.listen(addCarrier(silence(seconds), 1000, 0.1)).wait(10))[1] - sinceMs) / 1000;
    };
    const backOff = secondStart(10) - 11;
    expect([backOff > 0.4, backOff < 8.1]).toEqual([true, true]);
    expect(Math.abs(secondStart(35) - backOff - 25)).toBeLessThan(1.6);
  });

  it("does not key a repeat over a call, unless that never ends", () => {
    const box = afterFirstCall();
    const sinceMs = box.nowMs;
    const dots = selcallAudio([120, 56, 78, 100, 12, 34, 117], { dotsSeconds: 55 }).slice(0, 53 * 8000);
    expect(Math.abs(startsOf(box.listen(dots))[1] - sinceMs - 50_000)).toBeLessThan(1600);
  });

  it("backs off, so that two whose repeats waited for one signal are both heard", () => {
    const trucks = ["1111", "2222"].map((id) => truck({ id, "emergency.tries": "2" }));
    const base = truck({ id: "1234" });
    const air = new Air([...trucks, base]);
    for (const box of trucks) box.type("emergency 0000 repeat");
    air.run(6);
    base.clear();
    base.type("testtone 1000 8");
    air.settle();
    expect(base.text.match(/(?<=EMERGENCY: 1, +)\d+/g)?.sort()).toEqual(["1111", "2222"]);
  });

  it("carries a fresh position in each call, and the last known once the fix is stale", () => {
    const box = truck({ "gps.stale": "5", "emergency.pause": "3" });
    box.hal.gps.send(rmc(PLACE));
    box.wait(1).hal.gps.send(sentence("GPRMC,,V,,,,,,,,,,N"));
    until(box.wait(2).type("emergency 0000 repeat"), "CALL SENT").hal.gps.send(rmc("1000.0000,N,02000.0000,E"));
    expect(hear(box.settle().sent, "hf").map(({ lat, lastKnown, symbols }) => [lat, lastKnown, symbols[7]])).toEqual([
      [-32.095233, undefined, 2],
      [10, undefined, 3],
      [10, true, 19],
    ]);
  });

  it("goes on after a restart with its count, its address and its last position", () => {
    const box = truck({ id: "none" }).type("selfid 4455");
    box.hal.gps.send(rmc(PLACE));
    const again = restarted(afterFirstCall(box.wait(1)), { id: "none" });
    expect(again.ask("selfid").at(-1)).toBe("SELFID-LIST: 4455");
    expect(again.settle().lines).toContain("EMERGENCY CALL: DONE, 3 SENT");
    const call = { to: "1234", from: "4455", lat: -32.095233, lastKnown: true };
    expect(hear(again.sent, "hf")).toMatchObject([call, call]);
  });

  it("keeps nogps through a restart", () => {
    const box = until(truck({ "emergency.tries": "2" }).type("emergency 1234 nogps repeat"), "CALL SENT");
    const { sent } = restarted(box, { "emergency.tries": "2", "gps.fixed": "1,2" }).settle();
    expect(hear(sent, "hf").map(({ symbols }) => symbols.at(-1))).toEqual([119]);
  });

  it("does not count a call that a restart cut short, and gives up if every call ends so", () => {
    const once = { "emergency.tries": "1" };
    let box = truck(once).type("emergency 1234 repeat").wait(1);
    expect(count(restarted(box, once).settle(), "CALL SENT")).toBe(1);
    const keyed = [];
    for (let restarts = 0; restarts < 4; restarts++) {
      box = restarted(box, once).wait(6);
      keyed.push(box.keyed);
    }
    expect(keyed).toEqual([true, true, false, false]);
  });

  it.each(Object.keys(TEARS))("outlives a power cut in any write after its first, with the key %s", (tear) => {
    for (const cutAt of [1, 2, 3]) {
      const store = Object.assign(new FailingStore(), { cutAt, tear: TEARS[tear] });
      const box = restarted(afterFirstCall(truck({}, { store })));
      expect(box.ask("emergency").at(-1)).toMatch(/^EMERGENCY CALL: 1234, [01] OF 3 SENT$/);
    }
  });

  it("goes out with a full store, warns once, and is stored when it can be", () => {
    const store = Object.assign(new FailingStore(), { full: true });
    const box = afterFirstCall(truck({ "emergency.pause": "20" }, { store }));
    expect(box.lines.filter((line) => line.startsWith("WARNING: A restart would end"))).toHaveLength(1);
    store.full = false;
    expect(restarted(box.wait(6)).ask("emergency").at(-1)).toContain("1 OF 3");
  });

  it("is taken up once a store that could not be read comes back", () => {
    const store = new FailingStore(afterFirstCall().hal.store.entries);
    store.unreadable = () => true;
    const box = truck({}, { store }).wait(6);
    store.unreadable = () => false;
    expect(box.wait(5).settle().lines).toContain("EMERGENCY CALL: DONE, 3 SENT");
  });

  it("spends no tries while the box is locked only because it cannot read its store", () => {
    const store = new FailingStore(afterFirstCall().hal.store.entries);
    store.unreadable = (key) => key === "locked";
    const box = truck({}, { store }).wait(50);
    store.unreadable = () => false;
    expect(until(box, "CALL SENT").lines.at(-1)).toBe("EMERGENCY CALL: 1234, 2 OF 3 SENT");
  });

  it("does not count a call that lost PTT, and outlives a fault in the firmware", () => {
    const box = truck({ "emergency.tries": "1" }, { onFault: () => {} })
      .type("emergency 1234 repeat")
      .wait(1);
    box.hal.ptt.release();
    until(box, "CALL STARTED")
      .wait(1)
      .box.timers.after(0, () => {
        throw new Error("a slip");
      });
    expect(box.settle().lines).toEqual(expect.arrayContaining(["PTT: DROPPED", "EMERGENCY CALL: DONE, 1 SENT"]));
    expect(count(box, "CALL STARTED")).toBe(3);
  });

  it("tries again after a fault as the call was starting", () => {
    const box = truck({ "emergency.tries": "1" }, { onFault: () => {} }).wait(0.1);
    vi.spyOn(box.hal.dsp, "open").mockImplementationOnce(() => {
      throw new Error("no memory");
    });
    box.type("emergency 1234 repeat").settle();
    vi.restoreAllMocks();
    expect([box.box.faults, box.lines.at(-1)]).toEqual([1, "EMERGENCY CALL: DONE, 1 SENT"]);
  });

  it("tries again when the queue is full of emergencies", () => {
    const box = truck()
      .type(...Array(17).fill("emergency 1111"), "emergency 1234 repeat")
      .wait(1);
    expect(box.lines.at(-1)).toMatch(/^ERROR: System is busy/);
    box.box.transmitter.cancelAll();
    expect(until(box, "CALL SENT").wait(0.1).lines.at(-1)).toBe("EMERGENCY CALL: 1234, 1 OF 3 SENT");
  });

  it("moves through the channels that it may use, and goes out when the radio is dead", () => {
    const transceiver = new SimulatedTransceiver("icom");
    const box = truck({ "radio.type": "icom", "emergency.tries": "4", "emergency.pause": "2" }, { transceiver });
    box.type("channel add A 4000", "channel add B 6000 rxonly", "channel add C 8000", "chan A").wait(1);
    expect(box.text).not.toContain("ERROR");
    box.type("emergency 0000 repeat");
    const frequencies = [0, 1, 2].map(() => until(box, "CALL STARTED") && transceiver.hz / 1000);
    expect(frequencies).toEqual([4000, 8000, 4000]);
    transceiver.plugged = false;
    expect(box.settle().lines).toContain("EMERGENCY CALL: DONE, 4 SENT");
  });
});

describe("a box that hears an emergency", () => {
  it("rings once for a run, and logs its first call and its newest position", () => {
    const { base, truck, air } = pair({ events: "json" }, { ...QUICK, "emergency.tries": "4", "gps.fixed": "1,1" });
    truck.type("emergency 1234 repeat");
    for (let heard = 1; heard <= 4; heard++) {
      air.runUntil(() => base.events.length === heard);
      truck.type(`set gps.fixed ${heard + 1},1`);
      if (heard === 2) base.type("alarm off");
    }
    air.settle();
    expect(base.events.map(({ lat, repeat, entry }) => [lat, repeat, entry])).toEqual([
      [1, undefined, 0],
      [2, 1, 1],
      [3, 2, 1],
      [4, 3, 1],
    ]);
    expect(base.spans("alarm")).toHaveLength(1);
    expect(base.spans("ptt")).toHaveLength(4);
    expect(restarted(base.wait(5)).ask("log")).toEqual([
      "LOG: EMERGENCY: 1,   5678,   1234, 00/00 00:00, 0100.0000, N, 00100.0000, E",
      "LOG: EMERGENCY: 1,   5678,   1234, 00/00 00:00, 0400.0000, N, 00100.0000, E",
    ]);
  });

  it("rings anew for another station, after a long silence, and after it has called back", () => {
    const box = truck({ "emergency.pause": "1", "answer.selcall": "off" });
    const rings = (from) => {
      const { alarming } = box.listen(emergencyFrom(from)).box.panel;
      box.ask("alarm off");
      return alarming;
    };
    expect([rings("1111"), rings("1111"), rings("2222"), rings("1111")]).toEqual([true, false, true, false]);
    box.type("selcall 1111").settle();
    expect([rings("1111"), rings("2222")]).toEqual([true, false]);
    box.wait(80);
    expect(rings("2222")).toBe(true);
    expect(box.ask("log")).toHaveLength(4);
  });

  it.each([
    ["alarm off", (box) => box.type("alarm off")],
    ["emergency off", (box) => box.type("emergency off")],
    ["the call button", (box) => box.hal.press("call", 200)],
  ])("keeps the alarm, the open mute and its answer through hangup, until %s", (_, acknowledge) => {
    const box = truck({ "mute.hold": "2", "alarm.hold": "0" }).listen(emergencyFrom("1234"));
    box.type("hangup").wait(5);
    expect(box.lines).toContain("ANSWER SENT: REVERTIVE, 1234");
    expect([box.ask("alarm"), box.spans("alarm")[0].toMs, box.spans("mute").length]).toEqual([
      ["ALARM: EMERGENCY"],
      Infinity,
      1,
    ]);
    acknowledge(box);
    expect([box.wait(1).ask("alarm"), box.spans("mute").length]).toEqual([["ALARM: OFF"], 1]);
    expect([box.spans("alarm")[0].toMs < Infinity, box.wait(2).spans("mute").length]).toEqual([true, 2]);
  });

  it("opens the mute for a repeat that it does not ring for, and logs a move due east", () => {
    const box = truck({ "mute.hold": "1" });
    const call = (lon) =>
      selcallAudio(encodeCall({ kind: "emergency", to: "0000", from: "1234", report: { position: { lat: 1, lon } } }), {
        dotsSeconds: 1,
      });
    box.listen(call(1)).wait(0.5).type("alarm off").wait(2);
    expect([box.listen(call(2)).wait(0.5).box.panel.linked, box.box.panel.alarming]).toEqual([true, false]);
    expect(box.ask("log").at(-1)).toContain("00200.0000, E");
    expect(box.listen(callFrom("1234", "5678", [104, 105])).box.panel.linked).toBe(false);
  });

  it("rings for a call to everyone though it has no address", () => {
    const rings = (to) => new Station().listen(emergencyFrom("1234", to)).box.panel.alarming;
    expect(["0000", "5600"].map(rings)).toEqual([true, false]);
  });

  it("rings for a repeat if it was locked when the first call came", () => {
    const box = truck().type(`pin ${PIN}`).wait(0.1);
    box.box.lock.stun(PIN);
    expect(box.listen(emergencyFrom("1234")).ask("alarm")).toEqual(["ALARM: OFF"]);
    expect(box.type(`unlock ${PIN}`).listen(emergencyFrom("1234")).ask("alarm")).toEqual(["ALARM: EMERGENCY"]);
  });

  it("falls silent when it is stunned", () => {
    const box = truck().type(`pin ${PIN}`).listen(emergencyFrom("1234"));
    box.box.lock.stun(PIN);
    expect([box.wait(2).ask("alarm"), box.spans("ptt")]).toEqual([["ALARM: OFF"], []]);
  });

  it.each([
    ["1", ["SENT", "SKIPPED", "SENT", "SENT"]],
    ["0", ["SKIPPED", "SKIPPED", "SKIPPED", "SKIPPED"]],
  ])("answers it with answer.limit %s spent: %s", (limit, outcomes) => {
    const calls = [callFrom("1111", "5678"), callFrom("2222", "5678"), emergencyFrom("3333"), emergencyFrom("4444")];
    const box = truck({ "answer.limit": limit }).listen(joined(...calls.flatMap((call) => [call, silence(3.5)])));
    expect(box.text.match(/(?<=ANSWER )\w+/g)).toEqual(outcomes);
  });

  it("answers it from a full queue", () => {
    const box = truck().listen(selcallAudio([120, 56, 78, 100, 12, 34, 119, 119]).slice(0, 12_000));
    box
      .type(...Array(16).fill("selcall 1111"))
      .listen(selcallAudio([120, 56, 78, 100, 12, 34, 119, 119]).slice(12_000));
    new Air([box]).run(3);
    expect(box.lines).toContain("ANSWER SENT: REVERTIVE, 1234");
  });
});
