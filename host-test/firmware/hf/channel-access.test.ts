import { describe, expect, it } from "vitest";
import { HF_MODE } from "../../../firmware/hf/mode.js";
import { Air } from "../../../sim/air.js";
import { addNoise, joined, noiseRms, silence } from "../../../sim/channel/audio.js";
import { addCarrier } from "../../../sim/channel/hf-channel.js";
import { Random } from "../../../sim/channel/random.js";
import { SimulatedTransceiver } from "../../../sim/transceiver/index.js";
import { selcallAudio } from "../../signals/selcall.js";
import { hear } from "../../support/hear.js";
import { Station } from "../../support/station.js";
import { callFrom, startsOf, until } from "./pair.js";

const station = (settings = {}, options = {}) => new Station({ id: "5678", "hf.preamble": "1", ...settings }, options);
const carrier = (seconds) => addCarrier(silence(seconds), 1000, 0.1);
const QUESTION = [103, 103, 38];
const longEmergency = () => selcallAudio([120, 0, 0, 100, 43, 21, 119, 119], { dotsSeconds: 6 });

/** Types the lines while the audio is coming in. */
const typeDuring = (box, audio, ...lines) =>
  box
    .listen(audio.slice(0, 12_000))
    .type(...lines)
    .listen(audio.slice(12_000));

describe("stations that wait for one channel", () => {
  it("back off by different times, so that both calls arrive", () => {
    const [first, second, third, base] = ["1111", "2222", "3333", "1234"].map((id) => station({ id }));
    const air = new Air([first, second, third, base], { snrDb: 10 });
    first.type("testtone 1000 3");
    air.run(1);
    for (const box of [second, third]) box.type("selcall 1234");
    air.settle();
    expect(base.text.match(/(?<=SEL-CALL: 1, +)\d+/g).sort()).toEqual(["2222", "3333"]);
  });

  it("draw a slot from their address and serial number, the same in every run", () => {
    const slot = (id, serialNumber = "00000001") => {
      const box = typeDuring(station({ id }, { system: { serialNumber } }), carrier(1.6), "selcall 1234");
      return Math.round((startsOf(until(box, "CALL STARTED"))[0] - 2600) / 500);
    };
    const slots = Array.from({ length: 12 }, (_, i) => slot(`510${i % 3}`, `0000000${Math.floor(i / 3)}`));
    expect(new Set(slots).size).toBeGreaterThan(6);
    expect([Math.min(...slots) >= 1, Math.max(...slots) <= 16]).toEqual([true, true]);
    expect(slot("5101", "00000000")).toBe(slots[1]);
  });

  it("keep the slots that they have counted, so a channel that is never free for long still has room", () => {
    const burst = joined(carrier(0.5), silence(2.2));
    const box = typeDuring(station(), joined(carrier(2), ...Array(9).fill(burst)), "selcall 1234");
    expect(box.lines).toContain("CALL STARTED");
  });

  it("wait longer than lbt.wait behind other calls, but not for ever", () => {
    const call = callFrom("1111", "2222", [104, 105]);
    const behind = (seconds) => {
      const calls = joined(...Array(Math.round((seconds * 8000) / call.length)).fill(call));
      return typeDuring(station({ "lbt.wait": "6" }), calls, "selcall 1234")
        .settle()
        .lines.at(-1);
    };
    expect([behind(14), behind(25)]).toEqual(["CALL SENT", "CALL FAILED"]);
  });

  it("keep off the channel while a station that they cannot hear answers a call that they can", () => {
    const request = callFrom("1111", "2222", [125, 125]);
    const waitedMs = (command) =>
      startsOf(until(typeDuring(station(), request, command), "CALL STARTED"))[0] - request.length / 8;
    expect(waitedMs("selcall 1234")).toBeGreaterThan(8300);
    expect(waitedMs("gpsbeacon 0000")).toBeGreaterThan(8300);
  });

  it("always back off before a call that no person placed, and send people's calls first", () => {
    const box = station().wait(1);
    const hf = box.box.mode(HF_MODE);
    hf.place("1111", { kind: "hangup" }, { background: true });
    expect(box.wait(0.4).keyed).toBe(false);
    box.type("hangup 2222").settle();
    expect(hear(box.sent, "hf").map(({ to }) => to)).toEqual(["2222", "1111"]);
    expect(box.lines).toEqual(["OK", "CALL STARTED", "CALL SENT"]);
    const results = [];
    hf.place("1111", { kind: "selcall" }, { background: true, onDone: (result) => results.push(result) });
    expect([box.ask("ptt on"), results]).toEqual([["PTT: ON"], [{ sent: false, answered: false }]]);
  });
});

describe("the first sign of dots", () => {
  it("holds a call back for a moment, and no longer if it stays a mere sign", () => {
    const box = station().wait(1);
    Object.defineProperty(box.box.receiver, "likely", { value: true });
    expect(startsOf(box.type("selcall 1234").wait(1))[0]).toBeCloseTo(1440, -2);
  });
});

describe("an answer", () => {
  it.each([
    ["a strong", 20],
    ["a weak", -6],
  ])("to %s call goes before a call that was queued", (_, snrDb) => {
    const request = addNoise(
      joined(selcallAudio([120, 56, 78, 100, 12, 34, 117]), silence(4)),
      noiseRms(0.1, snrDb),
      new Random(1),
    );
    const { lines } = typeDuring(station(), request, "selcall 4444").settle();
    expect(lines.slice(-3)).toEqual(["ANSWER SENT: REVERTIVE, 1234", "CALL STARTED", "CALL SENT"]);
    expect(lines.filter((line) => line === "CALL STARTED")).toHaveLength(1);
  });

  it("from the console's equipment goes at once, and before a call that was queued", () => {
    const box = typeDuring(station(), callFrom("1234", "5678", QUESTION), "selcall 4444").wait(9);
    const typedMs = box.nowMs;
    expect(hear(box.type("statusack 1234 OK").settle().sent, "hf").map(({ kind }) => kind)).toEqual([
      "status",
      "selcall",
    ]);
    expect(startsOf(box)[0] - typedMs).toBeLessThan(100);
  });

  it("from the console's equipment waits for an incoming emergency", () => {
    const asked = station().listen(callFrom("1234", "5678", QUESTION));
    expect(typeDuring(asked, longEmergency(), "statusack 1234 OK").spans("ptt")).toEqual([]);
    expect(until(asked, "CALL SENT").text).toContain("EMERGENCY: 1,   4321");
  });

  it.each(["on", "off"])("to a text status call waits for an incoming emergency, with lbt %s", (lbt) => {
    const box = station({ lbt })
      .listen(callFrom("1234", "5678", QUESTION))
      .wait(7)
      .listen(longEmergency());
    const endMs = box.nowMs;
    expect(box.settle().text).toMatch(/EMERGENCY: 1, {3}4321.*ANSWER SENT: STATUS, 1234/s);
    expect(startsOf(box)[0]).toBeGreaterThan(endMs);
  });

  it("waits for a call that starts in the turn-round: data goes after it, and tones are dropped", () => {
    const outcome = (content) => {
      const request = selcallAudio([120, 56, 78, 100, 12, 34, ...content, 117]);
      const box = station().listen(joined(request, longEmergency()));
      expect(box.spans("ptt")).toEqual([]);
      return box.settle().text.match(/ANSWER \w+/g);
    };
    expect([outcome([116, 65]), outcome([])]).toEqual([["ANSWER SENT"], ["ANSWER FAILED"]]);
  });

  it("does not wait for a carrier", () => {
    const box = station().listen(addCarrier(joined(callFrom("1234", "5678"), silence(3)), 1000, 0.1));
    expect(box.lines).toContain("ANSWER SENT: REVERTIVE, 1234");
  });
});

describe("the radio's gate", () => {
  function withRadio(settings = {}) {
    const transceiver = new SimulatedTransceiver("icom");
    const box = station({ "radio.type": "icom", ...settings }, { transceiver });
    box.type("channel add 'DAY 1' 8000", "channel add NEWS 6000 rxonly", "chan 'DAY 1'").wait(1).clear();
    return { box, transceiver };
  }

  it("fails a call when the radio does not confirm its frequency, and sends an emergency all the same", () => {
    const { box, transceiver } = withRadio();
    transceiver.plugged = false;
    expect(box.type("selcall 1234").settle().text).toMatch(/RADIO: NOT CONFIRMED\r\nCALL FAILED/);
    expect(box.spans("ptt")).toEqual([]);
    expect(box.type("emergency 1234").settle().lines).toContain("CALL SENT");
  });

  it("neither calls nor answers on a receive-only channel", () => {
    const { box } = withRadio();
    expect(box.type("chan NEWS").wait(1).ask("selcall 1234")).toEqual(["ERROR: Transmit inhibited"]);
    expect(box.listen(callFrom("1234", "5678")).settle().lines.at(-1)).toBe("ANSWER SKIPPED: REVERTIVE, 1234");
    expect(box.spans("ptt")).toEqual([]);
  });

  it("fails a call that the radio does not confirm keying for, and does not count such an emergency", () => {
    const { box, transceiver } = withRadio({ "radio.ptt": "cat" });
    transceiver.plugged = false;
    until(box.type("emergency 1234 repeat"), "CALL FAILED");
    expect(box.ask("emergency")).toEqual(["EMERGENCY CALL: 1234, 0 OF 10 SENT"]);
  });

  it("cuts a call short when the radio does not confirm keying, and lets an emergency run to its end", () => {
    const ranToItsEnd = (command) => {
      const { box, transceiver } = withRadio({ "radio.ptt": "cat", "hf.preamble": "6" });
      const startMs = until(box.type(command), "CALL STARTED").nowMs;
      transceiver.plugged = false;
      return until(box, "CALL FAILED").nowMs - startMs > 9000;
    };
    expect(["selcall 1234", "emergency 1234"].map(ranToItsEnd)).toEqual([false, true]);
  });

  it("names the channel in the report line, the event and the log", () => {
    const { box } = withRadio();
    expect(box.listen(callFrom("1234", "5600")).lines).toContain("SEL-CALL: 'DAY 1',   1234,   5600, 00/00 00:00");
    expect(box.type("events json").listen(callFrom("1234", "5600")).events).toMatchObject([{ channel: "DAY 1" }]);
    expect(box.ask("log json")[0]).toContain('"channel":"DAY 1"');
  });

  it("covers the scan with hf.preamble auto", () => {
    const keyedSeconds = (channels) => {
      const box = station(
        { "radio.type": "icom", "hf.preamble": "auto" },
        { transceiver: new SimulatedTransceiver("icom") },
      );
      for (let i = 0; i < channels; i++) box.ask(`channel add C${i} ${4000 + 100 * i}`);
      const [{ fromMs, toMs }] = box.wait(1).type("hangup 1234").settle().spans("ptt");
      return [(toMs - fromMs) / 1000 - 3.6, box.box.radio.scanSeconds];
    };
    expect(keyedSeconds(0)[0]).toBeCloseTo(6, 0);
    const [dots, scan] = keyedSeconds(20);
    expect([Math.abs(dots - scan) < 0.1, scan > 6]).toEqual([true, true]);
  });
});
