import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, vi } from "vitest";
import { hostDsp, WasmDsp } from "../../hal/host/wasm-dsp.js";
import { TonePeak } from "../../lib/dsp/meter/tone-peak.js";
import { SelcallReceiver } from "../../lib/selcall/receiver.js";
import { fromPcm, joined, RATE_HZ, silence, toPcm } from "../../sim/channel/audio.js";
import { Random } from "../../sim/channel/random.js";
import { projectPath } from "../../tools/paths.js";
import { inRoom, slipped } from "../signals/impairments.js";
import { randomSelcall, selcallAudio } from "../signals/selcall.js";
import { survey } from "../support/hear.js";
import { inTempFolder, LONG, lacksProgram } from "../support/programs.js";
import { buildProgram, kernelSources, run } from "../xs/compile.js";
import { record } from "../xs/record.js";
import { SCENARIOS } from "../xs/scenarios.js";
import { MUTATIONS } from "./mutations.js";
import { digestOf, encodeSessions, RecordingDsp, type Session } from "./sessions.js";

const SANITIZERS = {
  compiler: "gcc",
  // The strict bounds check sees an index that leaves its array but stays within the kernel's state.
  flags: ["-O1", "-g", "-fsanitize=address,undefined,bounds-strict", "-fno-sanitize-recover=all"],
  linkFlags: [],
};
/** Each round spoils one session of each kernel in each way. */
const ROUNDS = LONG ? 100 : 2;
/** Most spoilt parameters are refused at once, so many are tried, each on a short run. */
const SHORT_RUNS = 20;
const SHORT_RUN_CALLS = 30;
const MOST_CALLS = 1500;

const nameOf = ({ kernel, parameters }) => `${kernel}, opened with ${parameters.slice(0, 12)}`;

/** What no scenario reaches: a call through a room and one with a slip, both near full scale, and a revertive's tone. */
function runRarePaths(dsp) {
  const random = new Random(1);
  const call = selcallAudio(randomSelcall(random), { amplitude: 0.9, dotsSeconds: 0.5 });
  const pcm = toPcm(joined(inRoom(call, 0.4, random), slipped(call, 18000, 20, "lost"), silence(1)));
  const listeners = [new SelcallReceiver(dsp, RATE_HZ, () => {}), new TonePeak(dsp, RATE_HZ, 1700)];
  for (const listener of listeners) {
    for (let at = 0; at + 160 <= pcm.length; at += 160) listener.hear(pcm.subarray(at, at + 160), 160, at / 8);
    listener.close();
  }
}

describe.skipIf(lacksProgram("gcc"))("the kernels, under the sanitizers", () => {
  const wasm = new WasmDsp();
  let program: string;
  let kernels: string[];
  let recorded: Session[];

  beforeAll(async () => {
    const sources = kernelSources();
    const list = "lib/dsp/kernels.c";
    const building = buildProgram("sanitized", SANITIZERS, [
      { ...sources, files: sources.files.filter((file) => file !== list) },
      { files: ["host-test/sanitizers/replay.c"], flags: ["-Ilib/dsp"], headers: [...sources.headers, list] },
    ]);
    program = projectPath(await building);
    kernels = (await run(program, [])).split("\n");

    const recorder = new RecordingDsp(wasm);
    const spy = vi.spyOn(hostDsp(), "open").mockImplementation((name, words) => recorder.open(name, words));
    try {
      for (const scenario of SCENARIOS) {
        const { input } = record(scenario);
        // `selbox decode` searches more widely than a box, and has kernels and parameters of its own.
        if (scenario.name.endsWith("-weak")) survey(fromPcm(input), [scenario.name.split("-")[0]]);
      }
      runRarePaths(recorder);
    } finally {
      spy.mockRestore();
    }
    recorded = recorder.sessions;
  });

  /** For each kernel, its sessions that did some work. */
  function byKernel() {
    const worked = recorded.filter(({ calls }) => calls.length > SHORT_RUN_CALLS);
    return kernels.filter(Boolean).map((name) => worked.filter(({ kernel }) => kernel === name));
  }

  function check(sessions) {
    return inTempFolder(async (folder) => {
      writeFileSync(join(folder, "calls"), encodeSessions(sessions, kernels));
      const printed = await run(program, [join(folder, "calls")]).catch(({ message }) => {
        const last = sessions[message.match(/^session \d+$/gm).length - 1];
        throw new Error(`${nameOf(last)}: ${message.replace(/^session \d+\n/gm, "")}`);
      });
      const digests = printed.split("\n");
      const differing = sessions.filter((session, place) => digestOf(session, wasm) !== Number(digests[place]));
      expect(differing.map(nameOf), "native code and WebAssembly give the same bits").toEqual([]);
    });
  }

  it("are each at work in some scenario", () => {
    expect(byKernel().map((sessions) => sessions[0]?.kernel)).toEqual(kernels.filter(Boolean));
  });

  it.concurrent("run what the firmware asked of them", () => check(recorded));

  it.concurrent("survive the largest and the smallest number in each of a control's first words", () => {
    const extremes = (call) =>
      [2 ** 31 - 1, -(2 ** 31)].flatMap((value) =>
        Array.from(call.words.slice(0, 8), (_, place) => [
          { ...call, words: call.words.with(place, value) },
          { ...call, words: call.words.map((word, at) => (at === place ? value : at === 1 ? 2 : word)) },
        ]).flat(),
      );
    const spoil = (session) => {
      const seen = new Set();
      const isFirst = ({ kind, operation }) => kind === "control" && !seen.has(operation) && seen.add(operation);
      return { ...session, calls: session.calls.flatMap((call) => (isFirst(call) ? [...extremes(call), call] : call)) };
    };
    const mostControls = (sessions) => {
      const count = ({ calls }) => calls.filter(({ kind }) => kind === "control").length;
      return sessions.reduce((best, session) => (count(session) > count(best) ? session : best));
    };
    return check(byKernel().map(mostControls).map(spoil));
  });

  it.concurrent.each(Object.keys(MUTATIONS))(
    "survive %s",
    async (name) => {
      for (let round = 0; round < ROUNDS; round++) {
        const random = new Random(round);
        const spoil = (sessions, most) => {
          const session = random.pick(sessions);
          const spoilt = MUTATIONS[name]({ ...session, calls: session.calls.slice(0, most) }, random);
          // Every other round adds a second kind of harm.
          return round % 2 ? random.pick(Object.values(MUTATIONS))(spoilt, random) : spoilt;
        };
        const lengths = [MOST_CALLS, ...new Array(name.startsWith("bad") ? SHORT_RUNS : 0).fill(SHORT_RUN_CALLS)];
        await check(byKernel().flatMap((sessions) => lengths.map((most) => spoil(sessions, most))));
      }
    },
    LONG ? 0 : undefined,
  );
});
