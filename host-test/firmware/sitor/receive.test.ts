import { describe, expect, it } from "vitest";
import { addNoise, joined, noiseRms, silence } from "../../../sim/channel/audio.js";
import { Random } from "../../../sim/channel/random.js";
import { measure } from "../../bench/measure.js";
import { SITOR_SCENARIOS } from "../../bench/sitor.js";
import { arqAudio, callCycles, fecBits, sitorAudio } from "../../signals/sitor.js";
import { hear, survey } from "../../support/hear.js";
import { lacksShared, readWav, sharedList, sharedPath } from "../../support/shared.js";

const TEXT = "GALE WARNING 042: SW 8 (LATER 9).";
const said = (events) => events.map((event) => event.text ?? `${event.kind} ${event.signals}`);
const noisy = (audio, snrDb, seed = 1) =>
  addNoise(joined(silence(0.7), audio, silence(1)), noiseRms(0.1, snrDb), new Random(seed));

describe.skipIf(lacksShared())("recordings", () => {
  it.each(sharedList("recordings/sitor/truth.json"))("$file is read exactly", ({ file, tone_centre_hz, content }) => {
    const { samples, rateHz } = readWav(sharedPath(`recordings/sitor/${file}`));
    const lines = content.text.replace(/^\n|\n$/g, "").split("\n");
    const found = survey(samples, ["sitor"], {}, rateHz);
    expect(said(found)).toEqual(lines);
    expect(Math.abs(found[0].centre - tone_centre_hz)).toBeLessThan(5);
    expect(said(hear(samples, "sitor", { "sitor.centre": String(tone_centre_hz - 45) }, rateHz))).toEqual(lines);
  });
});

describe("mode B", () => {
  const corners = [-50, 50].flatMap((offsetHz) => [-1, 1].map((clock) => [offsetHz, clock, offsetHz * clock < 0]));

  it.each(corners)(
    "is read at %i Hz and %i per cent of clock, with SNR and tuning",
    (offsetHz, clockErrorPercent, inverted) => {
      const audio = sitorAudio(fecBits(TEXT), { offsetHz, clockErrorPercent, inverted });
      const events = hear(noisy(audio, -4), "sitor");
      expect(events).toMatchObject([
        { mode: "sitor", kind: "text", text: TEXT, errors: 0, selective: false, inverted },
      ]);
      expect(Math.abs(events[0].offset - offsetHz)).toBeLessThan(5);
      expect(Math.abs(events[0].snr + 4)).toBeLessThan(2);
    },
  );

  it("does not cancel a long phasing as if it were a carrier, which would spoil the SNR", () => {
    const [line] = hear(noisy(sitorAudio(fecBits("HI", { phasingPairs: 60 })), 10), "sitor");
    expect(Math.abs(line.snr - 10)).toBeLessThan(2);
  });

  it("is joined in the middle and cut off short, without garbage", () => {
    const audio = sitorAudio(fecBits(TEXT), { clockErrorPercent: -1 }).subarray(27_000, 55_000);
    for (const heard of [audio, noisy(audio, 0)]) {
      expect(said(hear(heard, "sitor"))).toEqual([expect.stringMatching(/^ ?W?ARNING 042: SW 8 \(?L?A?$/)]);
    }
  });

  it("gives a selective call and its text, with the number", () => {
    const events = hear(noisy(sitorAudio(fecBits("QSL?", { to: "PEARDBY" })), 0), "sitor");
    expect(events).toMatchObject([
      { kind: "call", signals: "PEARDBY", number: "364775427", sitorMode: "B" },
      { kind: "text", text: "QSL?", selective: true, number: "364775427" },
    ]);
  });

  it.each([0.0005, 1])("is read at a level of %f", (amplitude) => {
    expect(said(hear(sitorAudio(fecBits("HI"), { amplitude }), "sitor"))).toEqual(["HI"]);
  });
});

describe("mode A", () => {
  it.each([
    ["XQKM", "1234", -50, false],
    ["QCXT", "32610", 17, true],
    ["PEARDBY", "364775427", 50, false],
    ["WXYZ", undefined, 0, true],
  ])("reports a long call to %s once", (signals, number, offsetHz, inverted) => {
    const random = new Random(2);
    const audio = arqAudio(callCycles(signals, 30), { offsetHz, inverted, clockErrorPercent: 0.1, random });
    const events = hear(noisy(audio, 0), "sitor");
    expect(events).toMatchObject([{ kind: "call", signals, number, sitorMode: "A", inverted }]);
    expect(events[0].t).toBeCloseTo(0.7 + 0.21 + 0.45 * (signals.length === 4 ? 3 : 5), 1);
    expect(Math.abs(events[0].offset - offsetHz)).toBeLessThan(5);
    expect(Math.abs(events[0].snr)).toBeLessThan(2);
  });

  it("needs more than one round of a call", () => {
    expect(hear(arqAudio(callCycles("PEARDBY", 3)), "sitor")).toEqual([]);
    expect(said(hear(arqAudio(callCycles("PEARDBY", 6)), "sitor"))).toEqual(["call PEARDBY"]);
  });

  it("knows a call again after a fade, but not a new call to the same station", () => {
    const call = callCycles("QCXT", 6);
    expect(said(hear(arqAudio([...call, ...Array(20).fill(""), ...call]), "sitor"))).toEqual(["call QCXT"]);
    expect(hear(joined(arqAudio(call), silence(5.2), arqAudio(call)), "sitor")).toHaveLength(2);
  });

  it("tells two calls apart on one unbroken cycle", () => {
    const audio = arqAudio([...callCycles("QCXT", 8), ...callCycles("QCXV", 8), ...callCycles("QCXTVVV", 9)]);
    expect(said(hear(audio, "sitor"))).toEqual(["call QCXT", "call QCXV", "call QCXTVVV"]);
  });

  it("hears a call under the called station's stronger answers", () => {
    const audio = arqAudio(callCycles("QCXT", 8), { amplitude: 0.03 });
    const answers = joined(silence(0.24), arqAudio(Array(8).fill("1"), { amplitude: 0.3 }));
    expect(
      said(
        hear(
          audio.map((sample, i) => sample + answers[i]),
          "sitor",
        ),
      ),
    ).toEqual(["call QCXT"]);
  });
});

describe("a survey", () => {
  it.each([500, 1234, 1640, 1770, 1870, 2500])("finds a signal at %i Hz, and reads it once", (centreHz) => {
    const text = sitorAudio(fecBits(TEXT, { phasingPairs: 4 }), { centreHz });
    const events = survey(noisy(joined(arqAudio(callCycles("QCXT", 6), { centreHz }), text), 3), ["sitor"]);
    expect(said(events)).toEqual(["call QCXT", TEXT]);
    for (const event of events) expect(Math.abs(event.centre - centreHz)).toBeLessThan(5);
  });

  it("moves from one station to the next", () => {
    const audio = joined(...[1000, 2200, 1700].map((centreHz) => sitorAudio(fecBits(`AT ${centreHz}`), { centreHz })));
    expect(said(survey(audio, ["sitor"]))).toEqual(["AT 1000", "AT 2200", "AT 1700"]);
  });

  it("stays at a centre that was given", () => {
    const audio = sitorAudio(fecBits("HI"), { centreHz: 1000 });
    expect(survey(noisy(audio, 10), ["sitor"], { "sitor.centre": "1700" })).toEqual([]);
  });
});

describe("sensitivity", () => {
  it.each([
    ["sitor-call", -8, 20],
    ["sitor-call-poor-path", -2, 10],
    ["sitor-text-carrier", -9, 4],
    ["sitor-selective", -10, 10],
    ["sitor-text", -10, 6],
    ["sitor-text-broken-phase", -7, 4],
    ["sitor-text-poor-path", -5, 4],
    ["sitor-text-crashes", -6, 4],
  ])("%s is nine tenths right at %i dB", (name, snrDb, trials) => {
    const scenario = SITOR_SCENARIOS.find((each) => each.name === name);
    const { sent, right, wrong } = measure(scenario, snrDb, trials);
    expect(right / sent).toBeGreaterThanOrEqual(0.9);
    expect(wrong / sent).toBeLessThanOrEqual(scenario.wrongLimit ?? 0.04);
  });
});
