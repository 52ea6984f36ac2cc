/** The benchmark's pieces of work. Each stands alone, so that they can run in several processes. */
import type { BoxEvent } from "../../firmware/events.js";
import type { ModeName } from "../../firmware/modes.js";
import { MODE } from "../../firmware/modes.js";
import { joined, RATE_HZ } from "../../sim/channel/audio.js";
import { Random } from "../../sim/channel/random.js";
import { Decoder } from "../../sim/decoder.js";
import { Ear } from "../support/hear.js";
import { findProgram } from "../support/programs.js";
import { INTERFERENCE } from "./interference.js";
import { measure, measurePeer } from "./measure.js";
import type { Scenario, Score } from "./scenario.js";
import { SCENARIOS } from "./scenarios.js";

/** One mode as on the chip, or `decode`: every mode, tone set and centre at once. */
export type Listening = ModeName | "decode";

export type Job =
  | {
      readonly kind: "point";
      readonly scenario: string;
      readonly snrDb: number;
      readonly trials: number;
      readonly peer: boolean;
    }
  | { readonly kind: "quiet"; readonly source: string; readonly seconds: number; readonly listening: Listening }
  | { readonly kind: "speed"; readonly listening: Listening };

export type Result =
  | (Extract<Job, { kind: "point" }> & Score)
  | (Extract<Job, { kind: "quiet" }> & {
      readonly reports: number;
      /** Whether they are more than the source may draw. */
      readonly tooMany: boolean;
      readonly first?: string;
    })
  | (Extract<Job, { kind: "speed" }> & {
      readonly noiseMs: number;
      readonly trafficMs: number;
      readonly peerMs?: number;
    });

export function scenarioNamed(name: string): Scenario {
  const scenario = SCENARIOS.find((each) => each.name === name);
  if (!scenario) throw new Error(`there is no scenario ${name}`);
  return scenario;
}

/** Gives the events that the audio draws. */
function listen(listening: Listening, pieces: Iterable<Float32Array>, of?: ModeName): BoxEvent[] {
  const events: BoxEvent[] = [];
  const ear =
    listening === "decode"
      ? new Decoder({
          rateHz: RATE_HZ,
          modes: MODE.choices.filter((mode) => mode !== of),
          settings: { events: "json" },
          onReport: ({ event }) => event && events.push(event),
        })
      : new Ear(listening, (event) => events.push(event));
  for (const piece of pieces) ear.push(piece);
  ear.end();
  return events;
}

/** Milliseconds of CPU for a second of audio: the best of three runs, so that the JIT has warmed up. */
function cpuMsPerSecond(listening: Listening, pieces: readonly Float32Array[]): number {
  const seconds = pieces.reduce((sum, piece) => sum + piece.length / RATE_HZ, 0);
  const runs = [1, 2, 3].map(() => {
    const before = process.cpuUsage();
    listen(listening, pieces);
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000 / seconds;
  });
  return Math.min(...runs);
}

const SPEED_SECONDS = 300;

/** The first scenario's trials of each mode, one after another, at the top of its curve. */
function traffic(listening: Listening): Float32Array[] {
  const modes = listening === "decode" ? MODE.choices : [listening];
  const scenarios = modes.flatMap((mode) => SCENARIOS.find((scenario) => scenario.mode === mode) ?? []);
  const random = new Random(1);
  const pieces: Float32Array[] = [];
  for (let samples = 0; samples < SPEED_SECONDS * RATE_HZ; samples += pieces[pieces.length - 1].length) {
    const scenario = scenarios[pieces.length % scenarios.length];
    pieces.push(scenario.trial(random, Math.max(...scenario.snrsDb)).audio);
  }
  return pieces;
}

export function runJob(job: Job): Result {
  switch (job.kind) {
    case "point":
      return { ...job, ...(job.peer ? measurePeer : measure)(scenarioNamed(job.scenario), job.snrDb, job.trials) };
    case "quiet": {
      const source = INTERFERENCE.find(({ name }) => name === job.source);
      const events = listen(job.listening, source?.pieces(job.seconds) ?? [], source?.of);
      const keys = events.flatMap((event) => (event.mode === "dtmf" ? [...String(event.keys)] : [])).length;
      const calls = events.filter(({ mode }) => mode !== "dtmf");
      const tooMany = calls.length > 0 || keys > Math.ceil(((source?.keysPerHour ?? 0) * job.seconds) / 3600);
      return { ...job, reports: calls.length + keys, tooMany, first: JSON.stringify(calls[0] ?? events[0]) };
    }
    case "speed": {
      const pieces = traffic(job.listening);
      const peer = SCENARIOS.find(({ mode }) => mode === job.listening)?.peer;
      return {
        ...job,
        noiseMs: cpuMsPerSecond(job.listening, [...INTERFERENCE[0].pieces(SPEED_SECONDS)]),
        trafficMs: cpuMsPerSecond(job.listening, pieces),
        peerMs: peer && findProgram(peer.name) ? peer.cpuMsPerSecond(joined(...pieces)) : undefined,
      };
    }
  }
}
