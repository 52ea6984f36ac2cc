import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { Air } from "../../../sim/air.js";
import { addNoise, joined, noiseRms, silence, toPcm } from "../../../sim/channel/audio.js";
import { Mistuning } from "../../../sim/channel/hf-channel.js";
import { Random } from "../../../sim/channel/random.js";
import { arqAudio, bitsOf, callCycles, fecBits, PATTERNS, sitorAudio } from "../../signals/sitor.js";
import { survey } from "../../support/hear.js";
import { inTempFolder, lacksProgram, runProgram } from "../../support/programs.js";
import { Station } from "../../support/station.js";

const box = (settings = {}, options = {}) => new Station({ mode: "sitor", events: "json", ...settings }, options);
const kinds = (station) => station.events.map((event) => event.kind);
const rang = (station) => station.spans("alarm").length > 0;

function converse(caller, called, command, path) {
  caller.type(command);
  new Air([caller, called], { disturb: path }).settle(90);
}

/** The bursts in clean audio: when each starts, and its signals, read by counting zero crossings. */
function burstsOf(audio) {
  const names = Object.keys(PATTERNS).filter((name) => name !== "L" && name !== "G");
  const bursts = [];
  for (let at = 0; at < audio.length; at++) {
    if (Math.abs(audio[at]) < 0.001) continue;
    const startMs = at / 8;
    let units = "";
    for (; Math.hypot(...audio.subarray(at + 38, at + 42)) > 0.01; at += 80) {
      let crossings = 0;
      for (let i = at; i < at + 80; i++) crossings += audio[i] * audio[i + 1] < 0 ? 1 : 0;
      units += crossings > 33 ? "B" : "Y";
    }
    const signals = units.match(/.{7}/g).map((unit) => names.find((name) => PATTERNS[name] === unit));
    bursts.push({ startMs, signals: signals.join("") });
    at += 40;
  }
  return bursts;
}
const sentBy = (station) =>
  burstsOf(station.sent)
    .map((burst) => burst.signals)
    .join(" ");

describe("sitor call", () => {
  it("sends its blocks on the 450 ms cycle with PTT down between them, and tells of no answer", () => {
    const caller = new Station({ "sitor.cycles": "7" }).type("sitor call 364775427").settle();
    const bursts = burstsOf(caller.sent);
    expect(sentBy(caller)).toBe("PrE rAR DBY PrE rAR DBY PrE");
    for (const [cycle, { startMs }] of bursts.entries())
      expect(startMs - bursts[0].startMs).toBeCloseTo(450 * cycle, 0);
    expect(caller.spans("ptt").map(({ fromMs, toMs }) => toMs - fromMs < 260)).toEqual(Array(7).fill(true));
    expect(caller.lines).toEqual(["OK", "CALL STARTED", "CALL SENT", "SITOR NO ANSWER: 364775427 (PEARDBY)"]);
    expect(survey(caller.sent)).toMatchObject([{ kind: "call", signals: "PEARDBY", number: "364775427" }]);
  });

  it.each([5, 30, 165])("hears a station that answers after %i ms", (delayMs) => {
    const caller = box({ "sitor.cycles": "12" }).type("sitor call 32610");
    new Air([caller]).runUntil(() => caller.spans("ptt").length === 2);
    const dueMs = burstsOf(caller.sent)[0].startMs + 660 + delayMs - caller.nowMs;
    caller.listen(joined(silence(dueMs / 1000), arqAudio([..."11112"], { offsetHz: 40 }))).settle();
    expect(caller.events).toMatchObject([{ kind: "answer", number: "32610", ended: true }]);
    expect(Math.abs(caller.events[0].delayMs - delayMs)).toBeLessThan(2);
  });

  it("takes neither noise, a broadcast nor its own signal for an answer", () => {
    const random = new Random(3);
    const broadcast = sitorAudio(fecBits("L".repeat(400)));
    for (const audio of [addNoise(silence(58), 0.1, random), broadcast]) {
      expect(kinds(box({ lbt: "off" }).type("sitor call 1234").listen(audio).settle())).not.toContain("answer");
    }
    const looped = box({ "sitor.id": "1234", "sitor.cycles": "12" }).type("sitor call 1234");
    for (let step = 0; step < 600; step++) looped.hear(looped.play());
    expect(kinds(looped)).toEqual(["no-answer"]);
  });

  it("gives way to an emergency call, and sends no stale block after it", () => {
    const caller = box({ id: "1111" }).type("sitor call 1234").wait(1.5).type("emergency 2222").settle();
    const spans = caller.spans("ptt");
    expect(spans.at(-1).toMs - spans.at(-1).fromMs).toBeGreaterThan(5000);
    expect(caller.lines).toContain("CALL FAILED");
  });

  it("is stopped by hangup, and refuses other SITOR commands until then", () => {
    const caller = box().type("sitor call 1234").wait(2);
    expect(caller.ask("sitor call 5678")).toEqual([expect.stringMatching(/^ERROR: System is busy/)]);
    expect(caller.ask("sitor send HI")).toEqual([expect.stringMatching(/^ERROR: System is busy/)]);
    expect(caller.ask("hangup")).toContain("CALL FAILED");
    caller.clear();
    expect(caller.wait(3).spans("ptt")).toEqual([]);
    expect(caller.idle).toBe(true);
  });
});

describe("two boxes in mode A", () => {
  it.each([
    ["1234", "XrQ KMr XrQ KMr XrQ KMr aaa", "1 1 1 2"],
    ["364775427", "PrE rAR DBY PrE rAR DBY PrE rAR KaQ aVZ RSE rrr aaa", "4 4 4 Z E R 1 2"],
  ])("go through a call to %s and its end", (number, blocks, answers) => {
    const caller = box({ mode: "hf", "sitor.id": "KQVZRSE" });
    const called = box({ "sitor.id": "1234,364775427" });
    converse(caller, called, `sitor call ${number}`);
    const seven = number.length === 9;
    expect([sentBy(caller), sentBy(called)]).toEqual([blocks, answers]);
    expect(burstsOf(called.sent).at(-1).startMs - burstsOf(caller.sent).at(-1).startMs).toBeCloseTo(310, -0.3);
    expect(caller.events).toMatchObject([{ kind: "answer", number, ended: true, ...(seven && { checksum: "right" }) }]);
    expect(called.events).toMatchObject([
      { kind: "call", number },
      { kind: "link", outcome: "ended", ...(seven && { fromSignals: "KQVZRSE" }) },
    ]);
    expect([rang(caller), rang(called)]).toEqual([false, true]);
    expect(called.ask("log").join()).toContain(`SITOR CALL: ${number}`);
  });

  it.each([0, 20, 40, 60])("link through noise and mistuning, with %i ms of latency in each", (latencyMs) => {
    const caller = box({ "sitor.id": "002320204", "tx.level": "-20" }, { latencyMs });
    const called = box({ "sitor.id": "364775427", "tx.level": "-20" }, { latencyMs });
    const random = new Random(latencyMs);
    const mistuning = new Map([caller, called].map((station, i) => [station, new Mistuning(i ? 45 : -45)]));
    converse(caller, called, "sitor call 364775427", (block, to) => {
      mistuning.get(to).apply(block);
      addNoise(block, noiseRms(0.1, -3), random);
    });
    expect(caller.events).toMatchObject([{ kind: "answer", checksum: "right", ended: true }]);
    expect(called.events).toMatchObject([{ kind: "call" }, { kind: "link", from: "002320204", outcome: "ended" }]);
  });

  it("link on the lower sideband, and without the caller's identity", () => {
    const caller = new Station({ "sitor.sideband": "lsb" });
    const called = box({ "sitor.id": "364775427" });
    converse(caller, called, "sitor call peardby");
    expect(caller.lines.at(-1)).toBe("SITOR ANSWER: 364775427 (PEARDBY), CHECKSUM NOT CHECKED, LINK ENDED");
    expect(called.events).toMatchObject([{ kind: "call", inverted: true }, { outcome: "ended" }]);
  });

  it("ring again for a second call", () => {
    const [caller, called] = [box(), box({ "sitor.id": "1234" })];
    for (let i = 0; i < 2; i++) converse(caller, called, "sitor call 1234");
    expect(kinds(called)).toEqual(["call", "link", "call", "link"]);
  });
});

describe("a called box", () => {
  const call = arqAudio(callCycles("XQKM", 8));

  it.each([{ "sitor.answer": "off" }, { "answer.limit": "0" }])("rings but does not answer under %o", (settings) => {
    const called = box({ "sitor.id": "1234", ...settings })
      .listen(call)
      .settle();
    expect([kinds(called), rang(called), called.spans("ptt")]).toEqual([["call"], true, []]);
  });

  it("leaves others' calls alone, and shows them only under monitor", () => {
    for (const monitor of ["off", "on"]) {
      const called = box({ "sitor.id": "01234", monitor }).listen(call).settle();
      expect([kinds(called), rang(called), called.spans("ptt")]).toEqual([monitor === "on" ? ["call"] : [], false, []]);
    }
  });

  it("rings once for a caller that never hears it, and keeps to its allowance of answers", () => {
    const called = box({ "sitor.id": "1234", "answer.limit": "1" })
      .listen(arqAudio(callCycles("XQKM", 100)))
      .settle();
    expect(called.events).toMatchObject([{ kind: "call" }, { kind: "link", outcome: "lost" }]);
    expect(called.spans("ptt")).toHaveLength(33);
  });

  it("says so when sitor.delay leaves it too little time", () => {
    const called = box({ "sitor.id": "1234", "sitor.delay": "30" }, { latencyMs: 60 }).listen(call).settle();
    expect(called.lines.filter((line) => line.includes("raise sitor.delay"))).toHaveLength(1);
    expect(called.sent.every((sample) => sample === 0)).toBe(true);
  });
});

describe("sitor send", () => {
  it("reaches every box, line by line, without ringing or its own echo", () => {
    const [sender, listener] = [box(), box({ events: "text" })];
    converse(sender, listener, 'sitor send "Gale 8, sw|Over?"');
    expect(listener.lines).toEqual(['SITOR TEXT: "GALE 8, SW"', 'SITOR TEXT: "OVER?"']);
    expect([sender.lines, rang(listener)]).toEqual([["OK", "CALL STARTED", "CALL SENT"], false]);
    sender.type("sitor send ECHO");
    for (let step = 0; step < 800; step++) sender.hear(sender.play());
    expect(sender.events).toEqual([]);
  });

  it("with a number, rings that box alone", () => {
    const [sender, called, other] = [box(), box({ "sitor.id": "32610", events: "text" }), box({ "sitor.id": "32611" })];
    sender.type('sitor send 32610 "QSY 8414.5"');
    new Air([sender, called, other]).settle();
    const lines = ["SITOR CALL: 32610 (QCXT), MODE B", 'SITOR TEXT TO 32610 (QCXT): "QSY 8414.5"'];
    expect([called.lines, rang(called)]).toEqual([lines, true]);
    expect(called.ask("log").join()).toContain(lines[1]);
    expect([other.lines, rang(other)]).toEqual([[], false]);
  });

  it.skipIf(lacksProgram("minimodem", "sox"))("is demodulated by minimodem to the slots of M.625", () =>
    inTempFolder((folder) => {
      const file = join(folder, "sent.raw");
      writeFileSync(file, toPcm(box().type("sitor send HI").settle().sent));
      runProgram("sox", ["-r", "8000", "-e", "signed", "-b", "16", "-c", "1", file, `${file}.wav`]);
      const words = "--rx 100 -M 1785 -S 1615 --startbits 0 --stopbits 0 --binary-raw 7 -q -f".split(" ");
      const bits = String(runProgram("minimodem", [...words, `${file}.wav`])).replaceAll("\n", "");
      expect(bits).toContain(bitsOf("rara\ra\nal\rH\nIlaHaIaaaa").join(""));
    }),
  );

  it("keeps a long text whole across the phasing inside it", () => {
    const text = "0123456789 ".repeat(20).trim();
    const sender = box().type(`sitor send "${text}"`).settle();
    expect(survey(sender.sent, ["sitor"])).toMatchObject([{ text }]);
  });

  it.each([
    ["sitor", /Bad command/],
    ["sitor call", /Bad command/],
    ["sitor call 123", /4, 5 or 9 digits/],
    ["sitor send one two three", /Bad command/],
    ['sitor send " "', /no text/],
    ['sitor send "50%"', /cannot send "%"/],
    [`sitor send ${"A".repeat(100)}`, /Too long to send: it takes 2\d s.*ptt\.limit/],
    ["set sitor.id 1234,5678", /one number of 4 or 5 digits/],
  ])("refuses %s", (line, message) => {
    const station = box({ "ptt.limit": "15" });
    expect(station.ask(line).join(" ")).toMatch(new RegExp(`^ERROR: .*${message.source}`));
    expect(station.settle().spans("ptt")).toEqual([]);
  });
});
