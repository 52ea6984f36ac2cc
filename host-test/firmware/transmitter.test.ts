import { describe, expect, it } from "vitest";
import { soundsOf } from "../../firmware/transmit/sounds-of.js";
import { addNoise, joined, noiseRms, silence } from "../../sim/channel/audio.js";
import { addCarrier, addCrashes } from "../../sim/channel/hf-channel.js";
import { Random } from "../../sim/channel/random.js";
import { selcallAudio } from "../signals/selcall.js";
import { speech } from "../signals/speech.js";
import { hear } from "../support/hear.js";
import { lacksProgram } from "../support/programs.js";
import { lacksShared, readWav, sharedPath } from "../support/shared.js";
import { Station } from "../support/station.js";

const station = (settings = {}, options = {}) => new Station({ id: "1234", "hf.preamble": "1", ...settings }, options);
const lengthMs = ({ fromMs, toMs }) => toMs - fromMs;
const carrier = (seconds) => addCarrier(silence(seconds), 1000, 0.1);

describe("the transmitter", () => {
  it.each([0, 45])("keeps the lead, the tail and the level, with %i ms of output latency", (latencyMs) => {
    const box = station({ "ptt.lead": "300", "ptt.tail": "120", "tx.level": "-12" }, { latencyMs })
      .type("selcall 5678")
      .settle();
    const [ptt] = box.spans("ptt");
    const { sent } = box;
    expect(sent.findIndex((sample) => sample !== 0) / 8 - ptt.fromMs).toBeCloseTo(300 + latencyMs, 0);
    expect(ptt.toMs - sent.findLastIndex((sample) => sample !== 0) / 8).toBeCloseTo(118, -0.5);
    expect(sent.reduce((peak, sample) => Math.max(peak, sample))).toBeCloseTo(0.251, 2);
  });

  it.each([
    [true, 0, 480],
    [true, 60, 480],
    [false, 60, 420],
  ])(
    "keys for a timed burst with followsClosely %s and %i ms of latency at %i ms",
    (followsClosely, latencyMs, atMs) => {
      const box = station({}, { latencyMs });
      box.box.transmitter.send({
        ...soundsOf([{ kind: "tone", hz: 900, ms: 20 }]),
        priority: "answer",
        startAtMs: 500,
        followsClosely,
        leadMs: 10,
        tailMs: 0,
      });
      const [{ fromMs, toMs }] = box.wait(1).spans("ptt");
      expect(box.text).toBe("");
      expect([fromMs, Math.round(toMs), Math.round(box.sent.findIndex((sample) => sample !== 0) / 8)]).toEqual([
        atMs,
        523,
        500,
      ]);
    },
  );

  it("sends calls in turn, and an emergency first, taking up again the call that it cut off", () => {
    const box = station().type("selcall 1111", "selcall 2222").wait(2).type("emergency 3333").settle();
    expect(hear(box.sent, "hf").map(({ to }) => to)).toEqual(["3333", "1111", "2222"]);
    expect(box.spans("ptt")[1].fromMs).toBeLessThan(2100);
  });

  it("sends a call that was cut off in its body again from its start", () => {
    const box = station().type("pagecall 0000 'BACK AT SIX'").wait(4).type("emergency 0000").settle();
    const [, , again] = box.spans("ptt");
    expect(hear(box.sent.slice(again.fromMs * 8), "hf")).toMatchObject([{ kind: "page", text: "BACK AT SIX" }]);
  });

  it("lets an emergency cut off PTT that a console holds, for good", () => {
    const box = station().type("ptt on").wait(1).type("emergency 3333").settle();
    expect(box.lines).toEqual(["PTT: ON", "OK", "PTT: OFF", "CALL STARTED", "CALL SENT"]);
  });

  it("leaves the call on the air alone when one that has ended is cancelled", () => {
    const box = station().type("emergency 3333").wait(1);
    box.box.transmitter.cancel({ ...soundsOf([]), priority: "call" });
    expect(box.settle().lines.at(-1)).toBe("CALL SENT");
  });

  it("takes no lease that outlasts the time limit", () => {
    const box = station({ "ptt.limit": "12" }).type("ptt on").wait(11.5);
    for (let ms = 0; ms < 3000; ms += 20) {
      box.play();
      box.hal.advance(new Int16Array(160));
    }
    expect(lengthMs(box.spans("ptt")[0])).toBeLessThan(12_100);
  });

  it("rests after the time limit, but not in an emergency", () => {
    const restedMs = (command) => {
      const box = station({ "ptt.limit": "12" }).type("ptt on").wait(13).type(command).wait(10);
      const [held, next] = box.spans("ptt");
      return next.fromMs - held.toMs;
    };
    expect(restedMs("selcall 5678")).toBeGreaterThanOrEqual(10_000);
    expect(restedMs("emergency 5678")).toBeLessThan(1100);
  });

  it("puts an answer before the calls that are waiting", () => {
    const box = station().type("hangup 1111", "hangup 2222").wait(1);
    box.box.transmitter.answer({ ...soundsOf([{ kind: "tone", hz: 900, ms: 300 }]), priority: "answer" });
    expect(
      box
        .settle()
        .spans("ptt")
        .map((span) => lengthMs(span) < 1000),
    ).toEqual([false, true, false]);
  });

  it("refuses a call when the queue is full, but never an emergency", () => {
    const box = station()
      .type(...Array(30).fill("selcall 1111"), "emergency 3333")
      .wait(1);
    expect(box.lines.filter((line) => line === "ERROR: System is busy").length).toBe(13);
    expect(hear(box.wait(6).sent, "hf")).toMatchObject([{ kind: "emergency" }]);
  });

  it("refuses a call that would pass the time limit", () => {
    expect(station({ "ptt.limit": "12", "hf.preamble": "9" }).ask("selcall 5678")[0]).toMatch(
      /^ERROR: Too long to send: it takes 13 s/,
    );
  });

  it("gets an emergency out through hangup, a tight time limit and an address of the wrong length", () => {
    const limits = { "ptt.limit": "12", "hf.preamble": "20", "ptt.lead": "2000", "ptt.tail": "2000" };
    const box = station({
      ...limits,
      id: "123456",
      "gps.fixed": "1,2",
      "button.emergency": "5678",
      "emergency.tries": "1",
    });
    box.hal.press("emergency", 2500);
    box.wait(6).type("hangup").settle();
    expect(hear(box.sent, "hf")).toMatchObject([{ kind: "emergency", to: "000000", lat: 1 }]);
  });

  it("does not send the next call over a weak answer to the last", () => {
    const answer = selcallAudio([120, 12, 34, 100, 56, 78, 121, 16, 0, 0, 0, 0, 0, 0, 0, 0, 16, 117]);
    const box = station().type("gpsbeacon 5678", "selcall 4444");
    box.listen(addNoise(joined(silence(5.8), answer, silence(3)), noiseRms(0.1, -5), new Random(1))).settle();
    expect(box.text).toContain("GPS-POSITION");
    expect(box.spans("ptt")[1].fromMs).toBeGreaterThan(5800 + answer.length / 8);
  });

  it("lets go of PTT between emergencies", () => {
    const [first, second] = station().type("emergency 1111", "emergency 2222").settle().spans("ptt");
    expect(second.fromMs - first.toMs).toBeGreaterThanOrEqual(1000);
  });

  it.each([
    [80, false],
    [300, true],
  ])("after a stall of %i ms in mid-call, warns of a gap: %s", (stallMs, warns) => {
    const box = station().type("selcall 5678").wait(3);
    for (let ms = 0; ms < stallMs; ms += 20) {
      box.play();
      box.hal.advance(new Int16Array(160));
    }
    expect(box.settle().text.includes("output ran dry")).toBe(warns);
  });

  it("drops a manual PTT after 30 s, or at ptt off", () => {
    const box = station();
    expect(box.ask("ptt on data")).toEqual(["PTT: ON, DATA"]);
    expect(box.wait(1).ask("selcall 5678")).toEqual(["ERROR: PTT active"]);
    expect(box.wait(31).lines.at(-1)).toBe("PTT: OFF");
    box.ask("ptt on");
    expect(box.wait(2).ask("ptt off voice")).toEqual(["PTT: OFF"]);
    expect(box.spans("ptt").map((span) => Math.round(lengthMs(span) / 1000))).toEqual([30, 2]);
  });

  it("lets no stream of commands hold PTT past the limit", () => {
    const box = station({ "ptt.limit": "40" });
    for (let second = 0; second < 100; second++) box.type("ptt on").wait(1);
    const [first, second] = box.spans("ptt");
    expect(lengthMs(first)).toBeLessThan(40_100);
    expect(second.fromMs - first.toMs).toBeGreaterThanOrEqual(10_000);
    expect(box.lines).toContain("PTT: REJECTED");
  });

  it("loses PTT within the lease when the firmware hangs, and tells when it wakes", () => {
    const box = station({ "hf.preamble": "20" }).type("selcall 5678").wait(2);
    for (let ms = 0; ms < 10_000; ms += 20) {
      box.play();
      box.hal.advance(new Int16Array(160));
    }
    expect(box.spans("ptt")[0].toMs).toBeLessThanOrEqual(5000);
    expect(box.settle().lines).toEqual(
      expect.arrayContaining(["CALL FAILED", expect.stringMatching(/^WARNING: Audio input was lost/)]),
    );
    expect(box.ask("status")).toContain("OVERRUNS: 489");
  });

  it.each([
    "set mode tone",
    "set tx.level -30",
    "set id 4321",
    "set hf.preamble 9",
    "set ptt.limit 12",
    "set ptt.tail 2000",
  ])("finishes a call unchanged through %s", (command) => {
    const whole = station({ "hf.preamble": "4" }).type("selcall 5678").wait(10);
    const changed = station({ "hf.preamble": "4" }).type("selcall 5678").wait(2).type(command).wait(8);
    expect(changed.spans("ptt")).toEqual(whole.spans("ptt"));
    expect(Buffer.from(changed.sent.buffer).equals(Buffer.from(whole.sent.buffer))).toBe(true);
  });

  it.each(["mpt site on", "mpt test", "sitor call 32610"])(
    "ends %s when the mode changes, and at hangup",
    (command) => {
      for (const ending of ["set mode dtmf", "hangup"]) {
        const box = station().type(command).wait(3).type(ending).wait(3);
        expect(box.spans("ptt").at(-1).toMs).toBeLessThan(3500);
        expect(box.ask("status")).toContain(`MODE: ${ending === "hangup" ? "hf" : "dtmf"}`);
      }
    },
  );

  it("sends a test tone, which the meter reads, with a warning when it clips", () => {
    const { sent } = station().type("testtone 1500 2").wait(1.5);
    expect(station().listen(sent).ask("meter")).toEqual(["METER: -6 dBFS, peak -6 dBFS, good"]);
    expect(
      station()
        .listen(sent.map((sample) => sample * 3))
        .ask("meter")[0],
    ).toMatch(/CLIPPING/);
    const biased = sent.map((sample) => 0.3 + sample / 50);
    expect(station().listen(biased).type("meter").listen(biased.slice(-160)).lines).toEqual([
      "METER: -40 dBFS, peak -40 dBFS, low",
    ]);
  });
});

describe("listen before transmit", () => {
  const firstKeyMs = (audio, command = "selcall 5678") =>
    station().listen(audio.slice(0, 12_000)).type(command).listen(audio.slice(12_000)).settle().spans("ptt")[0].fromMs;
  const hiss = (audio) => addNoise(audio, 0.1, new Random(1));

  it("waits for a carrier, and for a call under the noise", () => {
    expect(firstKeyMs(carrier(5))).toBeGreaterThan(5000);
    expect(
      firstKeyMs(hiss(joined(selcallAudio([120, 11, 11, 100, 22, 22, 117], { dotsSeconds: 4 }), silence(3)))),
    ).toBeGreaterThan(7000);
  });

  it.skipIf(lacksProgram("espeak-ng"))("waits for speech", () => {
    for (const talk of speech(60))
      expect(firstKeyMs(addNoise(talk.slice(0, 64_000), 0.02, new Random(1)))).toBeGreaterThan(8000);
  });

  it("does not wait for loud noise, with -lbt, or in an emergency", () => {
    expect(firstKeyMs(hiss(silence(5)))).toBeLessThan(1600);
    const box = station().listen(hiss(silence(120)));
    expect(box.box.meter.signalAtMs).toBe(-Infinity);
    expect(firstKeyMs(carrier(5), "selcall 5678 -lbt")).toBeLessThan(1600);
    expect(firstKeyMs(carrier(5), "emergency 5678")).toBeLessThan(1600);
  });

  /** The seconds of the audio at whose end the channel was occupied. */
  function occupiedSeconds(audio) {
    const box = station();
    const seconds = Array.from({ length: Math.floor(audio.length / 8000) }, (_, i) => i);
    return seconds.filter((i) => box.listen(audio.slice(i * 8000, (i + 1) * 8000)).box.receiver.isOccupied(box.nowMs));
  }
  /** Noise through a resonator, as hiss comes through a radio's filter, or as a multi-tone modem fills it. */
  function band(seconds, rms, centreHz = 1500, sharpness = 0.3) {
    const audio = addNoise(silence(seconds), rms, new Random(centreHz));
    const feedback = 2 * sharpness * Math.cos((2 * Math.PI * centreHz) / 8000);
    for (let i = 2; i < audio.length; i++) audio[i] += feedback * audio[i - 1] - sharpness ** 2 * audio[i - 2];
    return audio;
  }

  it.skipIf(lacksShared())("waits for a real data modem, also under an AGC and when it never heard the hiss", () => {
    const { samples } = readWav(sharedPath("field/busy-stanag-4285.wav"));
    const levelled = samples.map((sample, i) => (i < 24_000 ? 20 * sample : sample));
    for (const audio of [samples, levelled]) expect(occupiedSeconds(audio)).toEqual([3, 4, 5, 6, 7, 8, 9, 10]);
    expect(occupiedSeconds(samples.slice(24_000))).toHaveLength(8);
  });

  it("waits for a noise-like modem well above the hiss, but not long for hiss that has grown louder", () => {
    expect(occupiedSeconds(joined(band(2, 0.01), band(20, 0.1, 2000, 0.6), band(4, 0.01)))).toEqual(
      Array.from({ length: 21 }, (_, i) => i + 2),
    );
    expect(occupiedSeconds(joined(band(2, 0.01), band(10, 0.1))).length).toBeLessThan(6);
  });

  it("does not wait for filtered hiss, after silence or an AGC's dip", () => {
    expect(occupiedSeconds(joined(silence(1), band(5, 0.1), band(1, 0.01), band(10, 0.1)))).toEqual([]);
  });

  it("gets a call out between static crashes", () => {
    expect(firstKeyMs(addCrashes(band(20, 0.01), { perSecond: 1, rms: 0.2 }, new Random(1)))).toBeLessThan(20_000);
  });

  it("gives up after lbt.wait", () => {
    const box = station({ "lbt.wait": "3" }).type("selcall 5678").listen(carrier(5));
    expect([box.lines, box.spans("ptt")]).toEqual([["OK", "LBT: OCCUPIED", "CALL FAILED"], []]);
    expect([...box.ask("lbt measure"), ...box.wait(2).ask("lbt measure"), ...box.ask("lbt off")]).toEqual([
      "LBT: OCCUPIED",
      "LBT: VACANT",
      "LBT: DISABLED",
    ]);
  });
});
