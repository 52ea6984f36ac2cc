import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { encode } from "../../api/index.js";
import { fromPcm, joined, silence } from "../../sim/channel/audio.js";
import { rmc } from "../../sim/nmea.js";
import { selcallAudio } from "../signals/selcall.js";
import { LONG } from "../support/programs.js";
import { Station } from "../support/station.js";
import { PLACE } from "./hf/pair.js";

const audioOf = (command, settings = {}, seconds = undefined) =>
  joined(
    fromPcm(encode(command.split(" "), { settings: { id: "1234", "hf.preamble": "1", ...settings }, seconds })),
    silence(2),
  );

/** A signal of each mode for a box with the settings below. */
const SIGNALS = {
  hf: () => audioOf("gpsbeacon 5678"),
  mpt: () => audioOf("mpt site on", {}, 3),
  tone: () => audioOf("tone 12345"),
  dtmf: () => audioOf("dtmf 123"),
  sitor: () => audioOf("sitor send HELLO"),
};
const SETTINGS = { id: "5678", "tone.id": "12345", monitor: "on", events: "json" };

describe("a console that cannot keep up", () => {
  const flood = audioOf("mpt site on", {}, 20);

  it("drops reports when stalled, counts every one, and goes on afterwards", () => {
    const all = new Station({ ...SETTINGS, mode: "mpt" }).listen(flood).events.length;
    const box = new Station({ ...SETTINGS, mode: "mpt" });
    box.hal.console.stalled = true;
    box.listen(flood).hal.console.stalled = false;
    const dropped = Number(/^DROPPED: (\d+) reports/m.exec(box.settle().text)[1]);
    expect(box.text.length).toBeLessThan(3000);
    expect(box.events.length + dropped).toBe(all);
    expect(box.ask("status")).toContain(`DROPPED REPORTS: ${dropped}`);
  });

  it("still answers commands at 9600 Bd under a flood, with every line whole", () => {
    const box = new Station({ ...SETTINGS, mode: "mpt" }, { pacedConsole: true });
    box.listen(flood.slice(0, 80_000)).type("ver").listen(flood.slice(80_000, 84_000));
    expect(box.lines).toContain("CICS: V3.37");
    expect(box.lines.some((line) => line.startsWith("DROPPED"))).toBe(true);
    expect(box.events.length).toBeGreaterThan(30);
  });

  it("rings and lets go of PTT while stalled", () => {
    const box = new Station({ id: "5678" });
    box.hal.console.stalled = true;
    box
      .type("help")
      .listen(selcallAudio([120, 56, 78, 100, 12, 34, 117]))
      .wait(5);
    expect([box.spans("alarm").length, box.spans("ptt").length, box.hal.ptt.isKeyed()]).toEqual([1, 1, false]);
  });
});

describe("a fault in the firmware itself", () => {
  it("drops PTT, is told once, and leaves the box working", () => {
    const box = new Station({ id: "1234" }, { onFault: () => {} }).type("selcall 5678").wait(1);
    const { tick } = box.box.gps;
    box.box.gps.tick = () => {
      throw new Error("broken port");
    };
    box.wait(1).box.gps.tick = tick;
    expect(box.spans("ptt")[0].toMs).toBe(1020);
    expect(box.lines.filter((line) => line.startsWith("ERROR"))).toEqual(["ERROR: Internal fault: broken port"]);
    expect(box.type("selcall 5678").settle().lines.at(-1)).toBe("CALL SENT");
  });
});

describe.each(Object.keys(SIGNALS))("mode %s", (mode) => {
  const gist = (box) =>
    box.events.map(({ kind, hex, symbols, tones, keys, text }) => [kind, hex, symbols, tones, keys, text]);

  it.each([
    ["2^31 samples", 2 ** 31 / 8],
    ["2^32 samples", 2 ** 32 / 8],
    ["2^31 ms", 2 ** 31],
    ["2^32 ms", 2 ** 32],
  ])("works the same across %s since power-up", (_, wrapMs) => {
    const startMs = Math.floor(wrapMs / 20) * 20 - 600;
    const [fresh, old] = [0, startMs].map((startMs) =>
      new Station({ ...SETTINGS, mode }, { startMs }).listen(SIGNALS[mode]()).settle(),
    );
    expect(fresh.events.length).toBeGreaterThan(0);
    expect(gist(old)).toEqual(gist(fresh));
    expect(old.events[0].t - startMs / 1000).toBeCloseTo(fresh.events[0].t, 2);
    expect(old.spans("ptt").map(({ toMs }) => Math.round(toMs - startMs))).toEqual(
      fresh.spans("ptt").map(({ toMs }) => Math.round(toMs)),
    );
  });

  it("tells of input lost in mid-signal, and hears the next signal whole", () => {
    const signal = SIGNALS[mode]();
    const clean = new Station({ ...SETTINGS, mode }).listen(signal).settle();
    const box = new Station({ ...SETTINGS, mode }).listen(signal.slice(0, 1600));
    for (let block = 0; block < 20; block++) {
      box.play();
      box.hal.advance(new Int16Array(160));
    }
    box.listen(signal.slice(4800)).settle();
    expect(box.text).toContain("WARNING: Audio input was lost");
    box.wait(30).clear();
    expect(gist(box.listen(signal).settle())).toEqual(gist(clean));
  });

  // A week passes 2^32 samples, so the long run also takes the kernels' own counters through their wrap.
  it(`hears every signal of ${LONG ? "a week" : "twenty minutes"} of traffic, in flat memory`, {
    timeout: 3_600_000,
  }, () => {
    setFlagsFromString("--expose-gc");
    const heapBytes = () => {
      runInNewContext("gc")();
      return process.memoryUsage().heapUsed;
    };
    const box = new Station({ ...SETTINGS, mode });
    const signal = SIGNALS[mode]();
    const rounds = LONG ? 7 * 24 * 30 : 10;
    let startBytes = 0;
    let expected = 0;
    for (let round = 0; round < rounds; round++) {
      box.clear();
      box.hal.gps.send(rmc(PLACE, Date.UTC(2026, 0, 1) + box.nowMs));
      box
        .type("status")
        .listen(signal)
        .wait(120 - signal.length / 8000);
      if (round === 1) expected = box.events.length;
      if (round >= 1) expect([round, box.events.length, box.hal.ptt.isKeyed()]).toEqual([round, expected, false]);
      if (round === 3) startBytes = heapBytes();
    }
    expect(expected).toBeGreaterThan(0);
    expect(heapBytes() - startBytes).toBeLessThan(2 ** 21);
  });
});
