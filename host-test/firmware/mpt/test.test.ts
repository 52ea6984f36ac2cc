import { describe, expect, it } from "vitest";
import { codewordFromHex } from "../../../lib/mpt/check-bits.js";
import { joined, noiseRms, silence } from "../../../sim/channel/audio.js";
import { Random } from "../../../sim/channel/random.js";
import { RADIO_FAULT_TABLE, RADIO_FAULTS } from "../../../sim/mpt-radio/index.js";
import { burstBits, ffsk } from "../../signals/ffsk.js";
import { LONG } from "../../support/programs.js";
import { Station } from "../../support/station.js";
import { Rig } from "./rig.js";

const toEnd = (rig) => rig.runUntil(() => rig.events.some(({ kind }) => kind === "test-end"), 900);
const verdicts = (rig) => rig.ofKind("test-step").filter(({ state }) => state !== "running" && state !== "prompt");
const unpassed = (rig) =>
  verdicts(rig)
    .filter(({ state }) => state !== "pass")
    .map(({ step, state }) => `${step} ${state}`);

describe("a sound radio", () => {
  it("passes every step, in events from which a page can draw the checklist", () => {
    const rig = toEnd(new Rig().type("mpt test")).run(0.1);
    const { steps } = rig.ofKind("test-start")[0];
    expect(steps).toHaveLength(28);
    expect(verdicts(rig).map(({ step, state }) => [step, state])).toEqual(steps.map(({ step }) => [step, "pass"]));
    const prompted = rig.ofKind("test-step").filter(({ state }) => state === "prompt");
    expect(prompted.slice(1).map(({ step }) => step)).toEqual(
      steps.filter(({ manual }) => manual).map(({ step }) => step),
    );
    for (const { timing } of verdicts(rig)) if (timing) expect(timing.bits).toBeCloseTo(timing.earliest + 6, 0);
    expect(rig.ofKind("test-end")).toMatchObject([
      { result: "pass", radio: "43/124", passed: 28, failed: 0, skipped: 0 },
    ]);
    expect(rig.ofKind("radio").at(-1)).toMatchObject({ radio: "43/124", registered: true, serial: "002/05/032746" });
    expect(rig.events.at(-1)).toMatchObject({ kind: "site", state: "off" });
  });

  it("passes through noise, delay and a slow console, with French sync and a traffic channel of its own", () => {
    const rig = new Rig({
      settings: { events: "text", "mpt.sync": "french", "mpt.traffic": "5", "mpt.delay": "75" },
      box: { latencyMs: 40, pacedConsole: true },
      radios: [{ sync: "french" }],
      delayMs: 37.5,
      noiseRms: noiseRms(0.3, 6),
    }).type("mpt test");
    rig.runUntil(() => rig.station.text.includes("MPT SITE: off"));
    expect(rig.station.lines).toContain("MPT TEST: END 43/124, PASS: 28 passed, 0 failed, 0 skipped");
    expect(rig.station.lines.filter((line) => !/^(MPT (TEST|SITE): |OK)/.test(line))).toEqual([]);
    expect(rig.station.lines.filter((line) => line.includes("retune"))).toHaveLength(4);
  });

  it.each([8000, 30_000])("passes when it takes %d ms to come back from a call, and 2 s to join one", (verifyingMs) => {
    const rig = toEnd(new Rig({ radios: [{ verifyingMs, tuningMs: 2000 }] }).type("mpt test site-clear status-to"));
    expect(unpassed(rig)).toEqual([]);
    expect(Number(/after ([\d.]+) s/.exec(verdicts(rig)[1].detail)[1])).toBeGreaterThan(verifyingMs / 1000);
  });

  it("loses no verdict as JSON on a slow console", () => {
    const rig = toEnd(new Rig({ box: { pacedConsole: true } }).type("mpt test"));
    expect(verdicts(rig).map(({ state }) => state)).toEqual(new Array(28).fill("pass"));
    expect(rig.ofKind("test-step").filter(({ state }) => state === "running")).toHaveLength(28);
  });

  it("passes when words are lost each way", () => {
    // Seed 15 loses both GTCs of a call.
    for (const seed of LONG ? Array.from({ length: 30 }, (_, i) => i + 1) : [15]) {
      const rig = new Rig({ seed }).type("mpt test auto");
      const random = new Random(seed);
      rig.forward.isCut = rig.back.isCut = () => random.next() < 0.01;
      expect(unpassed(toEnd(rig)), `seed ${seed}`).toEqual([]);
    }
  });

  it("is failed for the delay of the equipment, with the advice to set mpt.delay", () => {
    const [, timing] = verdicts(toEnd(new Rig({ delayMs: 10 }).type("mpt test timing")));
    expect(timing).toMatchObject({ state: "fail", advice: [expect.stringContaining("mpt.delay")] });
    expect(timing.timing.bits).toBeCloseTo(35 + 24, 0);
  });

  it("is found by its address when it does not register", () => {
    const rig = toEnd(new Rig({ radios: [{ registered: true }] }).type("mpt test 43/124 demand"));
    expect(verdicts(rig)).toMatchObject([
      { state: "pass", detail: expect.stringContaining("did not register") },
      { state: "pass" },
    ]);
  });

  it("is found when it registered before the test, which then leaves the site on", () => {
    const rig = toEnd(new Rig().type("mpt site on").run(2).type("mpt test serial")).run(1);
    expect(unpassed(rig)).toEqual([]);
    expect(rig.station.spans("ptt")).toMatchObject([{ toMs: Infinity }]);
  });

  it("is not failed for a feature that it lacks, nor for having nobody at it", () => {
    const rig = new Rig({ settings: { "mpt.wait": "5" }, radios: [{ serial: undefined, attended: false }] });
    toEnd(rig.type("mpt test serial ring pressel radio-clear call-from"));
    expect(unpassed(rig)).toEqual(["serial skip", "ring skip", "pressel skip", "radio-clear skip", "call-from skip"]);
    expect(rig.ofKind("test-end")).toMatchObject([{ result: "pass", passed: 1, skipped: 5 }]);
  });

  it("can have a step skipped, and the test stopped", () => {
    const rig = new Rig({ radios: [{ attended: false }] }).type("mpt test pressel call-from diversion").run(5);
    expect(rig.station.ask("mpt ping 43/124")).toEqual([expect.stringContaining("A test is running")]);
    rig.type("mpt test skip").run(3).type("mpt test stop").run(0.5);
    expect(unpassed(rig)).toEqual(["pressel skip", "call-from skip"]);
    expect(rig.ofKind("test-end")).toMatchObject([{ result: "stopped", passed: 1, skipped: 3 }]);
    expect(rig.station.spans("ptt")[0].toMs).toBeLessThan(8200);
  });
});

describe("a faulty radio", () => {
  const NEARBY = "presence timing call-to traffic-timing site-clear";

  it.each(RADIO_FAULTS)("that is %s first fails the step for that", (fault) => {
    const { step } = RADIO_FAULT_TABLE[fault];
    const rig = new Rig({ settings: { "mpt.wait": "9" }, radios: [{ fault }] }).type(
      LONG ? "mpt test" : `mpt test ${NEARBY} ${step}`,
    );
    const failed = verdicts(toEnd(rig)).filter(({ state }) => state === "fail");
    expect(failed[0].step).toBe(step);
    if (fault !== "no-answer" && fault !== "no-traffic") expect(failed).toHaveLength(1);
    expect(rig.ofKind("test-end")[0].result).toBe("fail");
  });
});

it.each([
  ["no-traffic", "emergency-to", "stayed on the control channel"],
  ["no-traffic", "call-from", "stayed on the control channel"],
  ["no-clear", "site-clear", "still answered in the call"],
])("finds a radio that is %s at %s, with a traffic channel of its own", (fault, step, detail) => {
  const rig = toEnd(new Rig({ settings: { "mpt.traffic": "5" }, radios: [{ fault }] }).type(`mpt test ${step}`));
  expect(verdicts(rig)[1]).toMatchObject({ state: "fail", detail: expect.stringContaining(detail) });
});

describe("the diagnosis", () => {
  const failure = (events) => events.find(({ state }) => state === "fail");
  const diagnosed = (options, line = "mpt test") =>
    failure(toEnd(new Rig({ ...options, settings: { "mpt.wait": "5", ...options.settings } }).type(line)).events);
  const afterBurst = (hex, sync) => {
    const audio = joined(silence(1), ffsk(burstBits(sync, codewordFromHex(hex))), silence(4.5));
    return failure(new Station({ events: "json", "mpt.wait": "5" }).type("mpt test").listen(audio).events);
  };

  it("lists what a silent radio needs, in the order that it needs them", () => {
    const { detail, advice } = diagnosed({
      radios: [{ fault: "wrong-system" }],
      settings: { "mpt.plan": "regionet43" },
    });
    expect(detail).toBe("no radio came into service: the input was silent");
    expect(advice.join("\n")).toMatch(/420\.0125 MHz.*C4D7.*2F09: regional, OPID 94.*CHAN4 \(1\).*new area/s);
  });

  it("is given when the test is stopped early", () => {
    const rig = new Rig({ radios: [] }).type("mpt test").run(6).type("mpt test stop").run(0.1);
    expect(failure(rig.events).detail).toContain("the input was silent");
  });

  it("points at a system code that keeps radios out", () => {
    const { advice } = diagnosed({ settings: { "mpt.sys": "2F04" } });
    expect(advice.join("\n")).toMatch(/LAB 4 means category A.*area 0/s);
  });

  it("tells noise, unreadable bursts and another radio apart", () => {
    expect(diagnosed({ radios: [], noiseRms: 0.05 }).detail).toMatch(
      /only noise was heard, and the input peaked at -1\d dBFS/,
    );
    expect(diagnosed({ radios: [{ fault: "garbled" }] }).detail).toMatch(/\d bursts came but none could be read/);
    expect(diagnosed({}, "mpt test 43/125").detail).toBe(
      "43/125 did not come into service: the site heard only 43/124",
    );
  });

  it("names the other sync word, a radio in a call, and another site", () => {
    expect(afterBurst("AB03E45400003B1F", 0xb433).advice).toEqual(["Type set mpt.sync french"]);
    expect(afterBurst("AB03E46405601766", 0x3b28).detail).toContain("it is in a call");
    expect(afterBurst("FFAAAC01B0048335", 0xc4d7).detail).toContain("no request (the last was FFAAAC01B0048335)");
  });

  it("finds a loop from the box's output to its input", () => {
    const station = new Station({ events: "json", "mpt.wait": "5" }).type("mpt test");
    for (let i = 0; i < 280; i++) station.hear(station.play());
    expect(failure(station.events).detail).toContain("hears its own signal");
  });
});
