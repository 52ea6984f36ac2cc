/**
 * The time limits of `selbox run`, on the real clock: two stations talk through a PulseAudio null sink, each keyed by a
 * rigctld, while a third recorder listens. It needs an idle machine.
 */
import { spawn } from "node:child_process";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { until } from "../cli/selbox.js";
import { Pulse, Rigctld, RunningStation } from "../cli/station-parts.js";
import { findProgram, inTempFolder } from "../support/programs.js";

const LONGEST_ANSWER_MS = 1000;
const LONGEST_HANG_MS = 300;
const STALL_MS = 3000;
const SAMPLES_PER_MS = 8;
const AUDIBLE = 300;
/** Longer than the pauses inside a revertive. */
const BETWEEN_SOUNDS_MS = 400;

/** Notes when each stretch of sound on the sink begins and ends. */
class Ear {
  sounds: { readonly startMs: number; endMs: number }[] = [];
  hearing = false;
  readonly recorder;

  constructor(env: NodeJS.ProcessEnv) {
    const words = ["--record", "--raw", "--device=air.monitor", "--format=s16le", "--channels=1", "--rate=8000"];
    this.recorder = spawn("pacat", [...words, "--latency-msec=10"], { env: { ...process.env, ...env } });
    this.recorder.stdout.on("data", (bytes: Buffer) => {
      const nowMs = performance.now();
      this.hearing = true;
      for (let at = 0; at + 1 < bytes.length; at += 2) {
        if (Math.abs(bytes.readInt16LE(at)) < AUDIBLE) continue;
        const ms = nowMs - (bytes.length - at) / 2 / SAMPLES_PER_MS;
        const last = this.sounds.at(-1);
        if (last && ms - last.endMs < BETWEEN_SOUNDS_MS) last.endMs = ms;
        else this.sounds.push({ startMs: ms, endMs: ms });
      }
    });
  }
}

async function keyedSpan(radio: Rigctld): Promise<readonly [number, number]> {
  return [await radio.shows("t", "1"), await radio.shows("t", "0")];
}

export interface StationFigures {
  readonly table: string;
  readonly failures: readonly string[];
}

/** Takes about a minute. Undefined where PulseAudio or Hamlib is not installed. */
export async function measurePcStation(): Promise<StationFigures | undefined> {
  if (!["pulseaudio", "pacat", "rigctld"].every(findProgram)) return undefined;
  return inTempFolder(async (folder) => {
    const pulse = new Pulse(folder);
    const radios = [await new Rigctld().start(), await new Rigctld().start()];
    await pulse.addSink("air");
    const ear = new Ear(pulse.env);
    const [caller, base] = ["1234", "5678"].map(
      (id, at) =>
        new RunningStation(
          join(folder, id),
          `--audio air --radio ${radios[at].address} --set id=${id} --set hf.preamble=2`,
          pulse.env,
        ),
    );
    const rows = [
      "| Case | Call's end to answer | PTT up before the audio | PTT down after it |",
      "| --- | --- | --- | --- |",
    ];
    const failures: string[] = [];

    async function measure(name: string, meanwhile?: () => Promise<void>): Promise<void> {
      ear.sounds = [];
      caller.type("selcall 5678");
      const spans = Promise.all(radios.map(keyedSpan));
      await meanwhile?.();
      const keyed = await Promise.race([spans, setTimeout(30_000, undefined, { ref: false })]);
      await setTimeout(2000);
      if (!keyed || ear.sounds.length < 2) throw new Error(`${name}: no answer\n${caller.output}\n${base.output}`);
      const [call, answer] = [ear.sounds[0], { startMs: ear.sounds[1].startMs, endMs: ear.sounds.at(-1)?.endMs ?? 0 }];
      const waitMs = Math.round(answer.startMs - call.endMs);
      const leadsMs = [call, answer].map(({ startMs }, at) => Math.round(startMs - keyed[at][0]));
      const hangsMs = [call, answer].map(({ endMs }, at) => Math.round(keyed[at][1] - endMs));
      rows.push(`| ${name} | ${waitMs} ms | ${leadsMs.join(", ")} ms | ${hangsMs.join(", ")} ms |`);
      if (waitMs > LONGEST_ANSWER_MS) failures.push(`selbox run, ${name}: the answer took ${waitMs} ms`);
      if (Math.min(...leadsMs, ...hangsMs) < 0) failures.push(`selbox run, ${name}: PTT did not cover the audio`);
      if (Math.max(...hangsMs) > LONGEST_HANG_MS)
        failures.push(`selbox run, ${name}: PTT hung on for ${Math.max(...hangsMs)} ms`);
    }

    async function stall(): Promise<void> {
      base.child.kill("SIGSTOP");
      await setTimeout(STALL_MS);
      base.child.kill("SIGCONT");
    }

    try {
      await Promise.all([caller.says("listening"), base.says("listening"), until(() => ear.hearing)]);
      await setTimeout(1000);
      await measure("First call");
      await stall();
      await measure("After a 3 s stall");
      await measure("A 3 s stall during the call", stall);
    } finally {
      ear.recorder.kill();
      await Promise.all([caller.stop(), base.stop()]);
      await Promise.all([pulse.stop(), ...radios.map((radio) => radio.stop())]);
    }
    return { table: rows.join("\n"), failures };
  });
}
