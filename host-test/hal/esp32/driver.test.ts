import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { projectPath } from "../../../tools/paths.js";

const folder = mkdtempSync(join(tmpdir(), "selbox-driver-"));
const rig = join(folder, "rig");

beforeAll(() => {
  const driver = ["audio-input.c", "audio-output.c", "sample-clock.c"].map((name) => `hal/esp32/driver/${name}`);
  const sources = [...driver, "host-test/hal/esp32/simulated-chip.c", "host-test/hal/esp32/driver-rig.c"];
  const checks = ["-Wall", "-Wextra", "-Werror", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
  execFileSync("cc", [...checks, "-Ihal/esp32/driver", ...sources, "-lm", "-o", rig], { cwd: projectPath() });
});
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs steps such as "wait 20, read 512" in driver-rig.c. */
function run(script: string) {
  const input = script.replace(/([a-z])(?=\s*(,|$))/g, "$1 0").replaceAll(",", "\n");
  const env = { ASAN_OPTIONS: "detect_leaks=0" };
  const text = execFileSync(rig, { input, env, encoding: "utf8", maxBuffer: 1 << 26 });
  const lines = text.split("\n").map((line) => line.split(" "));
  const rows = (word: string) => lines.filter((line) => line[0] === word).map((line) => line.slice(1).map(Number));
  return { text, rows, firsts: (word: string) => rows(word).map((row) => row[0]) };
}

const ticks = (count: number, steps = "read 512") => `wait 20, ${steps}, `.repeat(count);

describe("start-up", () => {
  test("gives the exact rates of the dividers, through interrupt latency", () => {
    expect(run("latencyMs 0.3, start").rows("rates")).toEqual([[8012.8205, 8012.8205]]);
    expect(run("bitClock 26, start").rows("rates")).toEqual([[8012.8205, 16000]]);
  });

  test("measures rates that are not the expected ones", () => {
    const [[input, output]] = run("adcSpeed 0.995, outputSpeed 1.017, start").rows("rates");
    expect(input).toBeCloseTo(8012.8205 * 0.995, 0);
    expect(output).toBeCloseTo(8012.8205 * 1.017, 0);
  });

  test("asks again of an ADC that runs at 82 %", () => {
    const [[input]] = run("adcSpeed 0.82, start").rows("rates");
    expect(input).toBeCloseTo((0.82 * 2_500_000) / 64 / 4, 0);
  });

  test.each([
    ["adcSpeed 0", "the ADC gives no samples"],
    ["adcStuckHz 20000", "the ADC runs at the wrong rate"],
    ["outputSpeed 0", "the audio output takes no samples"],
  ])("with %s, fails and never keys", (setUp, fault) => {
    expect(run(`${setUp}, start`).text).toBe(`fault ${fault}\n`);
  });
});

describe("input", () => {
  const samplesOf = (setUp: string) => run(`${setUp}, start, wait 400, read 4096`).rows("read")[0].slice(1);

  function gainDb(setUp: string) {
    const samples = samplesOf(setUp);
    const power = samples.reduce((sum, sample) => sum + sample ** 2, 0) / samples.length;
    return 10 * Math.log10(power / ((1000 * 16) ** 2 / 2));
  }

  test.each([300, 1700, 3000])("passes %d Hz", (hz) => {
    expect(Math.abs(gainDb(`toneHz ${hz}`))).toBeLessThan(0.1);
    expect(Math.abs(gainDb(`swapsPairs 1, toneHz ${hz}`))).toBeLessThan(0.1);
  });

  test.each([5050, 6300, 7700, 10900])("stops %d Hz from folding into the band", (hz) => {
    expect(gainDb(`toneHz ${hz}`)).toBeLessThan(-52);
  });

  test("clips at full scale, where the meter looks for it", () => {
    const samples = samplesOf("toneHz 1000, toneCodes 5000");
    expect([Math.min(...samples), Math.max(...samples)]).toEqual([-32768, 32767]);
  });

  /** When the samples say that a step at the pin happened. */
  function stepHeardMs(result: ReturnType<typeof run>) {
    const periodMs = 1000 / result.firsts("rates")[0];
    const [endMs, ...samples] = result.rows("read").find((row) => row.slice(1).some((s) => s > 8000)) ?? [];
    return endMs - (samples.length - samples.findIndex((sample) => sample > 8000)) * periodMs;
  }

  test.each([
    ["prompt interrupts", ""],
    ["late interrupts", "latencyMs 2,"],
    ["counters that wrap", "wrapIn 3000,"],
    ["lost frames", "deafMs 33,"],
    ["an overrun", "wait 600,"],
    ["a restart", "wait 7, stallInput,"],
  ])("times a step to a quarter of a millisecond, after %s", (_, event) => {
    const result = run(`stepAtMs 2503.3, start, ${event} ${ticks(70, "read 100, read 512")}`);
    expect(Math.abs(stepHeardMs(result) - 2503.3)).toBeLessThan(0.25);
  });

  test.each([0.9996, 1.0004])("stays on the timeline though the true rate is %d of the one taken", (speed) => {
    const result = run(`adcSpeed ${speed}, stepAtMs 31500, start, wait 30000, ${ticks(30)}`);
    expect(result.firsts("rates")).toEqual([8012.8205]);
    expect(Math.abs(stepHeardMs(result) - 31500)).toBeLessThan(0.25);
  });

  test("loses nothing while the script is busy for half a second", () => {
    const result = run(`start, wait 480, ${ticks(20)} overruns`);
    expect(result.firsts("overruns")).toEqual([0]);
    const reads = result.rows("read");
    for (let i = 1; i < reads.length; i++) {
      expect(Math.abs(reads[i][0] - reads[i - 1][0] - (reads[i].length - 1) * 0.1248)).toBeLessThan(0.03);
    }
  });

  test("counts a full queue and lost frames, but not late interrupts", () => {
    const script = `start, wait 600, ${ticks(20)} overruns, deafMs 12, ${ticks(20)} overruns, latencyMs 4, ${ticks(50)}`;
    expect(run(`${script} overruns`).firsts("overruns")).toEqual([1, 2, 2]);
  });

  test("reads the slow inputs, and keeps them out of the audio", () => {
    const result = run("start, wait 20, read 512, millivolts 1, millivolts 2, millivolts 3");
    expect(result.firsts("millivolts")).toEqual([757, 1514, 2271]);
    expect(new Set(result.rows("read")[0].slice(1))).toEqual(new Set([0]));
  });
});

describe("output", () => {
  test.each([
    ["PDM", "fifoSamples 64, start", 0.1248],
    ["no FIFO", "fifoSamples 0, start", 0.1248],
    ["a FIFO deeper than a frame", "fifoSamples 140, start", 0.1248],
    ["I2S", "bitClock 26, fifoSamples 32, start", 0.0625],
    ["counters that wrap", "start, wrapIn 500", 0.1248],
    ["a restart", `start, stallOutput, ${ticks(30)} wait 1`, 0.1248],
    ["late interrupts", "start, latencyMs 1, wait 1000", 0.1248],
    ["a rate that is a little out", "outputSpeed 1.00002, start, wait 20000", 0.1248],
  ])("plays when it said that it would, with %s", (_, setUp, periodMs) => {
    const writes = "writeStart, wait 9, level 5, write 700, wait 30, writeStart, level 6, write 301";
    const result = run(`${setUp}, wait 13, now, ${writes}, wait 300`);
    const [first, second] = result.firsts("writeStart");
    expect(first - result.firsts("now")[0]).toBeLessThan(50);
    const played = result.rows("played");
    expect(played.map(([, level]) => level)).toEqual([5, 6, 0]);
    for (const [i, ms] of [first, second, first + 1001 * periodMs].entries()) {
      expect(Math.abs(played[i][0] - ms)).toBeLessThan(0.12);
    }
  });

  test("drops the samples that come too late, and keeps the rest in place", () => {
    const result = run("start, writeStart, wait 45, level 5, write 800, level 6, write 10, wait 300");
    const [startMs] = result.firsts("writeStart");
    const [late, kept] = result.firsts("played");
    expect(late).toBeGreaterThan(startMs + 20);
    expect(kept).toBeCloseTo(startMs + 800 * 0.1248, 1);
  });

  test("holds 200 ms at the highest rate, and drops what does not fit", () => {
    const [from, to, ...more] = run("bitClock 26, start, writeStart, level 5, write 8000, wait 900").firsts("played");
    expect(to - from).toBeCloseTo((4096 - 160) / 16, 1);
    expect(more).toEqual([]);
  });
});

describe("a DMA that stops", () => {
  test.each([
    ["stallInput", [1, 0]],
    ["stallOutput", [0, 1]],
    ["stallInput, stallOutput", [1, 1]],
  ])("is restarted within 120 ms, and counted once: %s", (stall, counts) => {
    const result = run(`start, ${stall}, ${ticks(4)} restarts, ${ticks(2)} restarts, ${ticks(100)} restarts, overruns`);
    expect(result.rows("restarts")).toEqual([[0, 0], counts, counts]);
    expect(result.firsts("overruns")).toEqual([0]);
    expect(result.rows("read").at(-1)?.length).toBeGreaterThan(150);
  });

  test("is tried once a second while it stays dead, and picked up when it can be", () => {
    const result = run(`start, adcSpeed 0, stallInput, ${ticks(150)} restarts, adcSpeed 1, ${ticks(150)} restarts`);
    expect(result.firsts("restarts")).toEqual([3, 4]);
    expect(result.rows("read").at(-1)?.length).toBeGreaterThan(150);
  });

  test("is not confused with a busy script", () => {
    expect(run("start, wait 3000, read 512, restarts").rows("restarts")).toEqual([[0, 0]]);
  });

  test("ends the call that it cut, and plays none of it afterwards", () => {
    const result = run(
      `start, key 3000, writeStart, level 5, write 4000, wait 60, now, stallOutput, ${ticks(30)} wait 1`,
    );
    const [[, level], [silentAtMs, silence], ...more] = result.rows("played");
    expect(result.firsts("dropped")[0] - result.firsts("now")[0]).toBeLessThan(121);
    expect([level, silence, more]).toEqual([5, 0, []]);
    expect(silentAtMs).toBeCloseTo(result.firsts("dropped")[0], 1);
  });

  test("leaves PTT to a voice, which it did not cut", () => {
    expect(run(`start, key 3000, stallOutput, ${ticks(20)} isKeyed`).firsts("isKeyed")).toEqual([1]);
  });
});

describe("PTT", () => {
  const SEND = "key 3000, writeStart, level 5, write 1000";

  test.each([0, 1, 2, 3, 4, 7])("drops within 8 ms after the last sample, with no help (phase %d)", (phase) => {
    const result = run(`start, wait ${phase}, ${SEND}, write ${phase * 9}, releaseAfterAudio, isKeyed, wait 300`);
    const afterMs = result.firsts("dropped")[0] - result.firsts("played")[1];
    expect(result.firsts("isKeyed")).toEqual([1]);
    expect(afterMs).toBeGreaterThan(1.9);
    expect(afterMs).toBeLessThan(8);
  });

  test("waits for samples that have left the queue but not the pin", () => {
    const result = run(`start, ${SEND}, wait 145, releaseAfterAudio, wait 300`);
    expect(result.firsts("dropped")[0]).toBeGreaterThan(result.firsts("played")[1]);
  });

  test.each([
    ["a lease that runs out", "key 3000", 3000],
    ["a renewed lease", "key 3000, wait 2000, key 3000", 5000],
    ["a lease that is too long", "key 4000000000", 10_000],
    ["a lease that ends before the audio", "key 50, writeStart, write 4000, releaseAfterAudio", 50],
    ["a new lease during the last audio", `${SEND}, releaseAfterAudio, wait 50, key 1000`, 1050],
    ["no audio at all", "key 3000, releaseAfterAudio", 0],
    ["interrupts that have stopped", "key 100, deafMs 99999, wait 120, isKeyed", 120],
  ])("drops on time with %s", (_, steps, heldMs) => {
    const result = run(`start, ${steps}, wait ${heldMs + 100}`);
    expect(result.firsts("keyed")).toHaveLength(1);
    const lateMs = result.firsts("dropped")[0] - result.firsts("keyed")[0] - heldMs;
    expect(lateMs).toBeGreaterThanOrEqual(0);
    expect(lateMs).toBeLessThan(5.1);
  });

  test("a release drops it at once, and empties the queue", () => {
    const result = run(`start, ${SEND}, write 3000, wait 60, now, release, wait 1200`);
    const [nowMs] = result.firsts("now");
    expect(result.firsts("dropped")).toEqual([nowMs]);
    expect(result.firsts("played")).toHaveLength(2);
    expect(result.firsts("played")[1] - nowMs).toBeLessThan(30);
  });
});

test("no order of calls upsets the sanitizers, or leaves PTT up or sound playing", () => {
  const words = ["wait", "read", "write", "writeStart", "key", "releaseAfterAudio", "release", "deafMs", "stallInput"];
  const step = fc.tuple(fc.constantFrom(...words), fc.oneof(fc.nat(30), fc.nat(700)));
  fc.assert(
    fc.property(fc.array(step, { minLength: 30, maxLength: 100 }), (steps) => {
      const result = run(`level 5, start, ${steps.map((s) => s.join(" ")).join(", ")}, deafMs 0, wait 800`);
      expect(result.firsts("dropped")).toHaveLength(result.firsts("keyed").length);
      expect(result.rows("played").at(-1)?.[1] ?? 0).toBe(0);
    }),
    { numRuns: 15 },
  );
});
