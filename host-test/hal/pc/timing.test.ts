import { describe, expect, it } from "vitest";
import { encode } from "../../../api/index.js";
import { AudioInput } from "../../../hal/pc/audio-input.js";
import { STREAM_TIMING } from "../../../hal/pc/audio-streams.js";
import { CARD_TIMING } from "../../../hal/pc/sound-card.js";
import { CardRig } from "./simulated-card.js";

const CALL = encode(["selcall", "5678"], { settings: { id: "1234", "hf.preamble": "1" } });

function expectCovered({ times }) {
  expect(times.firstMs - times.keyedMs).toBeGreaterThanOrEqual(150);
  expect(times.unkeyedMs - times.lastMs).toBeGreaterThan(0);
  expect(times.unkeyedMs - times.lastMs).toBeLessThan(300);
}

function expectPromptAnswer(rig, meanwhile = () => {}) {
  const endMs = rig.hear(CALL);
  meanwhile();
  rig.run(12_000);
  expect(rig.lines).toMatch(/^CALL DETECTED\r\nSEL-CALL: .*\r\nANSWER SENT: REVERTIVE, 1234\r\n$/);
  expect(rig.times.firstMs - endMs).toBeGreaterThan(0);
  expect(rig.times.firstMs - endMs).toBeLessThan(1000);
  expectCovered(rig);
}

describe.each([
  ["a sound card", CARD_TIMING],
  ["streams", STREAM_TIMING],
])("a station on %s, simulated", (_, timing) => {
  const station = (model) => new CardRig({ timing, drift: 0, delayMs: 50, ...model }, { id: "5678" });

  it.each([0, timing.delayMs + timing.marginMs])("answers within 1 s, under PTT, with a player %i ms late", (delayMs) =>
    expectPromptAnswer(station({ delayMs })),
  );

  it.each(["station", "recorder", "player"])("does so after the %s has stalled for 3 s", (stall) => {
    const rig = station();
    rig.run(1000);
    rig.run(3000, stall);
    expectPromptAnswer(rig);
  });

  it("does so when it stalls for 3 s in the midst of the call", () => {
    const rig = station();
    rig.run(1000);
    expectPromptAnswer(rig, () => rig.run(3000, "station"));
  });

  it.each([-0.001, 0.001])("does so after an hour with the card's clock %f out", (drift) => {
    const rig = station({ drift });
    const block = new Int16Array(200);
    rig.discard = () => {};
    rig.run(3_600_000, undefined, () => rig.hal.audio.read(block));
    expect(rig.nowMs - rig.hal.audio.readEndMs()).toBeLessThan(1);
    expectPromptAnswer(rig);
  });

  it.each([-0.001, 0.001])("keeps PTT over a call of 20 s of dots with the clock %f out", (drift) => {
    const rig = station({ drift });
    rig.hal.console.send("set hf.preamble 20\rselcall 1234\r");
    rig.run(26_000);
    expect(rig.times.lastMs - rig.times.firstMs).toBeGreaterThan(22_000);
    expectCovered(rig);
  });

  it("fails a call, and drops PTT, when the output is lost", () => {
    const rig = station();
    rig.hal.console.send("selcall 1234\r");
    rig.run(2000);
    rig.canPlay = false;
    rig.run(40);
    expect(rig.times.unkeyedMs).toBe(2020);
    expect(rig.lines).toMatch(/CALL STARTED\r\nPTT: DROPPED\r\nCALL FAILED\r\n$/);
  });
});

describe("the audio input", () => {
  function input() {
    const clock = { ms: 0, nowMs: () => clock.ms };
    const audio = new AudioInput(clock);
    const flow = (ms, stepMs = 20) => {
      for (let done = 0; done < ms; done += 20) {
        clock.ms += stepMs;
        audio.push(new Int16Array(160));
      }
    };
    const drain = () => {
      while (audio.read(new Int16Array(200)) > 0);
    };
    return { clock, audio, flow, drain };
  }

  it("tells of audio that was lost, and goes on at the true time", () => {
    const { clock, audio, flow, drain } = input();
    flow(1000);
    clock.ms += 3000;
    flow(2000);
    drain();
    expect([audio.overruns, audio.readEndMs]).toEqual([1, 6000]);
  });

  it("works through only the last 30 s of a long stall", () => {
    const { clock, audio, flow, drain } = input();
    flow(20);
    drain();
    clock.ms += 600_000;
    flow(600_000, 0);
    expect(audio.overruns).toBe(1);
    expect(audio.backlogMs / 1000).toBeCloseTo(32, 0);
  });
});
