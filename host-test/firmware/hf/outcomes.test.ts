import { describe, expect, it } from "vitest";
import { Air } from "../../../sim/air.js";
import { addNoise, silence } from "../../../sim/channel/audio.js";
import { addCarrier } from "../../../sim/channel/hf-channel.js";
import { Random } from "../../../sim/channel/random.js";
import { selcallAudio } from "../../signals/selcall.js";
import { speech } from "../../signals/speech.js";
import { lacksProgram } from "../../support/programs.js";
import { Station } from "../../support/station.js";
import { callFrom, pair, until } from "./pair.js";

const station = (settings = {}) => new Station({ id: "1234", "hf.preamble": "1", "hf.wait": "8", ...settings });
const watched = (settings = {}) => station({ events: "json", ...settings }).type("progress on");
const outgoing = (box) => box.events.filter(({ kind }) => kind === "outgoing");
const states = (box) => outgoing(box).map(({ state }) => state);
const ackFrom = (from) => callFrom(from, "1234", [116]);
const news = (box) =>
  box.lines.filter((line) => /^(NO RESPONSE|PAGE|CALL SENT)/.test(line)).map((line) => line.replace(/(?<=ACK):.*/, ""));

describe("a page", () => {
  it("is settled before the next goes to that station, so an acknowledgement is never credited to a lost one", () => {
    const { base, truck, air } = pair({ "hf.wait": "8", events: "json" });
    air.setPath(base, truck, "none");
    base.type("pagecall 5678 ONE", "pagecall 5678 TWO");
    air.runUntil(() => base.text.includes("CALL SENT"));
    air.setPath(base, truck, {});
    air.settle();
    expect(news(base)).toEqual(["CALL SENT", "NO RESPONSE", "CALL SENT"]);
    expect(base.events).toMatchObject([{ kind: "page-ack", text: "TWO" }]);
  });

  it.each([
    ["the called station's acknowledgement", false, ackFrom("5678")],
    ["another station's", true, ackFrom("4444")],
    ["one for another station", true, callFrom("5678", "4444", [116])],
    ["a page from the called station", true, callFrom("5678", "1234", [116, 65])],
    ["another kind of call", true, callFrom("5678", "1234", [104, 105])],
  ])("after %s, gets NO RESPONSE: %s", (_, unanswered, audio) => {
    const box = until(station().type("pagecall 5678 HI"), "CALL SENT").listen(audio).settle();
    expect(box.lines.includes("NO RESPONSE")).toBe(unanswered);
  });

  it("is not acknowledged when its check has failed", () => {
    const page = (check) =>
      selcallAudio([123, 12, 34, 100, 71, 77, 102, 100, 45, 117, ...check, 117], { dotsSeconds: 1 });
    expect(
      station()
        .listen(page([65, 23]))
        .settle()
        .spans("ptt"),
    ).toHaveLength(1);
    const box = station()
      .listen(page([65, 24]))
      .settle();
    expect([box.lines.at(-1).endsWith("CHECK FAILED"), box.spans("ptt")]).toEqual([true, []]);
  });

  it("with repeat is tried until it is acknowledged, and sooner when the station is heard", () => {
    const box = station({ "page.pause": "300" }).type("pagecall 5678 HI repeat", "pagecall 5678 BYE");
    until(box, "NO RESPONSE")
      .wait(5)
      .listen(callFrom("5678", "0000", [104, 105]));
    until(until(box, "CALL SENT").listen(ackFrom("5678")), "CALL SENT");
    expect(news(box)).toEqual([
      "CALL SENT",
      "NO RESPONSE",
      "CALL SENT",
      "PAGE-CALL-ACK",
      'PAGE DELIVERED: 5678, "HI"',
      "CALL SENT",
    ]);
  });

  it("with repeat is not hurried by that station's emergency, whose repeats it would end", () => {
    const box = until(station({ "page.pause": "300" }).type("pagecall 5678 HI repeat"), "NO RESPONSE");
    expect(
      box
        .listen(callFrom("5678", "0000", [119], 119))
        .wait(10)
        .spans("ptt"),
    ).toHaveLength(1);
  });

  it("with repeat takes a late acknowledgement, and is given up after page.tries or at hangup", () => {
    const tried = () =>
      until(station({ "page.pause": "10", "page.tries": "2" }).type("pagecall 5678 HI repeat"), "NO RESPONSE");
    const lost = 'PAGE NOT DELIVERED: 5678, "HI"';
    expect(news(tried().listen(ackFrom("5678")).settle()).slice(2)).toEqual([
      "PAGE-CALL-ACK",
      'PAGE DELIVERED: 5678, "HI"',
    ]);
    expect(news(tried().settle()).slice(2)).toEqual(["CALL SENT", "NO RESPONSE", lost]);
    expect(news(tried().type("hangup").settle()).slice(2)).toEqual([lost]);
  });

  it("with repeat is given up at hangup in mid-call or while it listens, and is not hurried while it listens", () => {
    const after = (line) => until(station({ "page.pause": "1" }).type("pagecall 5678 HI repeat"), line);
    for (const line of ["CALL STARTED", "CALL SENT"]) {
      const box = after(line).type("progress on", "hangup").settle();
      expect([box.spans("ptt").length, box.text.includes("PAGE, 5678, FAILED, CANCELLED")]).toEqual([1, true]);
    }
    expect(
      after("CALL SENT")
        .listen(callFrom("5678", "0000", [104, 105]))
        .wait(3)
        .spans("ptt"),
    ).toHaveLength(1);
  });

  it("to another station waits for the first one's reply to be due no longer, and not for its NO RESPONSE", () => {
    const box = station({ "hf.wait": "30" }).type("pagecall 5678 A", "pagecall 4444 B").wait(13);
    const [first, second] = box.spans("ptt");
    expect(second.fromMs - first.toMs).toBeCloseTo(6300, -2);
  });

  it("is refused when too many wait, and those that wait are cancelled by hangup", () => {
    const box = station()
      .type(...Array(18).fill("pagecall 5678 HI"))
      .wait(1);
    expect(box.lines.filter((line) => line.startsWith("ERROR"))).toEqual(["ERROR: System is busy"]);
    box.type("hangup").settle();
    expect([box.lines.filter((line) => line === "CALL FAILED").length, box.spans("ptt").length]).toEqual([17, 1]);
  });

  it("to an address that ends in 0 may be acknowledged, and need not be", () => {
    const sent = () => until(watched().type("pagecall 7880 HI"), "CALL SENT");
    expect(states(sent().listen(ackFrom("7880"))).at(-1)).toBe("acknowledged");
    const box = sent().settle();
    expect([states(box).at(-1), box.lines.includes("NO RESPONSE")]).toEqual(["sent", false]);
  });
});

describe("the caller's mute", () => {
  it.each([
    ["selcall 5678", true],
    ["selcall 5678 s", false],
    ["selbeacon 5678", true],
    ["telcall 5678 12", true],
    ["emergency 5678", true],
    ["gpsbeacon 5678", false],
  ])("after %s is open: %s", (command, open) => {
    expect(until(station().type(command), "CALL SENT").box.panel.linked).toBe(open);
  });
});

describe("progress", () => {
  it("follows each call to its outcome, and only when it is asked for", () => {
    const box = watched({ "lbt.wait": "1" }).type("contact add BASE 5678", "pagecall base hi").settle();
    expect(states(box)).toEqual(["waiting", "sending", "listening", "no-response"]);
    expect(outgoing(box)[3]).toMatchObject({ id: 1, call: "page", to: "5678", toName: "BASE", text: "hi" });
    box
      .type("progress on")
      .listen(addCarrier(silence(0.5), 1000, 0.1))
      .type("selcall 5678")
      .listen(addCarrier(silence(2), 1000, 0.1));
    expect(outgoing(box).at(-1)).toMatchObject({ id: 2, state: "failed", reason: "channel-busy" });
    expect(box.box.transmitter.lastCall).toBe("failed");
    expect(box.type("events text", "hangup 5678").settle().lines.at(-1)).toBe("PROGRESS: 3, HANGUP, 5678, SENT");
    box.ask("progress off");
    expect(box.type("hangup 5678").settle().lines.at(-1)).toBe("CALL SENT");
  });

  it("tells of the repeating emergency and of the alarm, also to a console that comes late", () => {
    const box = station({ events: "json" })
      .listen(callFrom("5678", "0000", [119], 119))
      .type("emergency 5678 repeat");
    until(box, "CALL SENT").type("progress on", "alarm off", "emergency off").wait(1);
    expect(box.events.filter(({ kind }) => kind === "alarm" || kind === "repeating")).toMatchObject([
      { kind: "repeating", to: "5678", sent: 1, tries: 10, active: true },
      { kind: "alarm", pending: true },
      { kind: "alarm", pending: false },
      { kind: "repeating", active: false },
    ]);
  });
});

describe("the revertive", () => {
  it.each([
    ["selcall", 20, 0],
    ["selcall", -6, 70],
    ["selbeacon", 5, -40],
    ["selbeacon", -9, 8],
  ])("of a %s is measured at %i dB, %i Hz off tune", (command, snrDb, offsetHz) => {
    const [base, truck] = [watched(), station({ id: "5678" })];
    const air = new Air([base, truck]);
    air.setPath(truck, base, { snrDb, offsetHz });
    base.type(`${command} 5678`);
    air.settle();
    const { state, snr } = outgoing(base).at(-1);
    expect([state, Math.abs(snr - snrDb) < 2]).toEqual(["acknowledged", true]);
  });

  const outcomeIn = (audio, command = "selcall") =>
    states(
      until(watched().type(`${command} 5678`), "CALL SENT")
        .listen(audio)
        .settle(),
    ).at(-1);
  const hiss = (audio) => addNoise(audio, 0.05, new Random(1));

  it("is not heard in hiss or in a carrier on its frequency", () => {
    expect([
      outcomeIn(hiss(silence(5))),
      outcomeIn(hiss(addCarrier(silence(5), 900, 0.1))),
      outcomeIn(hiss(addCarrier(silence(8), 800, 0.1)), "selbeacon"),
    ]).toEqual(["no-response", "no-response", "no-response"]);
  });

  it.skipIf(lacksProgram("espeak-ng"))("is not heard in speech", () => {
    for (const talk of speech(60)) expect(outcomeIn(hiss(talk.slice(0, 40_000)))).toBe("no-response");
  });

  it("is not missed by a box that is not listening for it", () => {
    expect(states(watched({ mode: "dtmf" }).type("selcall 5678").settle()).at(-1)).toBe("sent");
  });
});
