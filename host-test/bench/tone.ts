/** The benchmark's curves for sequential tones. */
import type { BoxEvent } from "../../firmware/events.js";
import type { Random } from "../../sim/channel/random.js";
import { inNoise, mixed, notesOf, onAir, play, type StandardName } from "../signals/tones.js";
import { survey } from "../support/hear.js";
import { multimon, multimonCpuMs } from "../support/multimon.js";
import type { Peer, Scenario, Score } from "./scenario.js";

export const CLOCK_ERROR = 0.003;
const WRONG_LIMIT = 0.005;
const FEWEST_TONES = 4;

export function steps(from: number, to: number): number[] {
  return Array.from({ length: to - from + 1 }, (_, index) => from + index);
}

/** A call is right if it alone is reported, exactly. */
export function scoreOne(reported: readonly unknown[], sent: string): Score {
  const right = reported.length === 1 && reported[0] === sent;
  return { sent: 1, right: Number(right), wrong: Number(!right && reported.length > 0) };
}

/** multimon-ng prints every tone that it hears, so only a run long enough to be a call counts as one. */
function tonePeer(decoder: string): Peer {
  return {
    name: "multimon-ng",
    snrsDb: steps(0, 3),
    hear: (audio) =>
      multimon(decoder, audio)
        .filter((tones) => tones.length >= FEWEST_TONES)
        .map((tones): BoxEvent => ({ t: 0, mode: "tone", kind: "call", tones })),
    cpuMsPerSecond: (audio) => multimonCpuMs(decoder, audio),
  };
}

/** How a scenario's calls differ from five tones of the standard's length, sent by an accurate clock. */
interface CallShape {
  readonly digits?: number;
  /** The most by which the tuning and the length are off, each by itself. */
  readonly errors?: { readonly tuning: number; readonly length: number };
  /** In place of the set's own. */
  readonly toneMs?: number;
  /** Whether one to three status tones follow, after a pause of one to three periods. */
  readonly status?: boolean;
  /** Whether the caller's number follows, after a pause of one period. */
  readonly caller?: boolean;
}

function shown(event: BoxEvent): string {
  return `${event.tones} ${event.status ?? ""}`;
}

function calls(set: StandardName, name: string, title: string, snrsDb: number[], shape: CallShape = {}): Scenario {
  const { digits = 5, errors, toneMs } = shape;
  return {
    name: `tone-${name}`,
    title,
    mode: "tone",
    settings: { "tone.set": set, ...(toneMs && { "tone.length": String(toneMs) }) },
    snrsDb,
    wrongLimit: WRONG_LIMIT,
    trial(random: Random, snrDb: number) {
      const tones = onAir(random.digits(digits));
      const tuning = 1 + random.between(-1, 1) * (errors?.tuning ?? CLOCK_ERROR);
      const stretch = errors ? 1 + random.between(-1, 1) * errors.length : 1 / tuning;
      const status = shape.status ? random.digits(random.integer(1, 3)) : "";
      const caller = shape.caller ? [onAir(random.digits(digits))] : [];
      const ending = status && " ".repeat(random.integer(1, 3)) + onAir(status);
      const sent = [tones, ...caller].join(" ");
      const notes = notesOf(set, sent + ending).map(({ hz, ms }) => ({
        hz: hz * tuning,
        ms: (toneMs ?? ms) * stretch,
      }));
      return {
        audio: inNoise(play(notes, random.next()), snrDb, random),
        judge: (events) =>
          scoreOne(
            shape.caller && events.length ? [events.map(shown).join("")] : events.map(shown),
            `${sent} ${status}`,
          ),
      };
    },
  };
}

/**
 * For a call of another length than the receiver expects. One that is marked as assumed is not heard, but not wrong.
 */
function unlessMarked(scenario: Scenario): Scenario {
  return {
    ...scenario,
    trial(random: Random, snrDb: number) {
      const { audio, judge } = scenario.trial(random, snrDb);
      return { audio, judge: (events) => judge(events.filter((event) => !event.lengthAssumed)) };
    },
  };
}

/** Heard as `selbox decode` hears it, with every set at once and no settings. */
function withNoSet(scenario: Scenario): Scenario {
  return {
    ...scenario,
    trial(random: Random, snrDb: number) {
      const trial = scenario.trial(random, snrDb);
      return { ...trial, hear: () => survey(trial.audio, ["tone"]) };
    },
  };
}

const SIREN_PAIRS_HZ = [
  [675, 1240],
  [675, 825],
  [675, 1860],
  [825, 1860],
  [1240, 1860],
  [825, 1240],
];

const SIRENS: Scenario = {
  name: "tone-siren",
  title: "Siren double tones of 3 s, all six, ±1 %",
  mode: "tone",
  settings: { "tone.set": "zvei1" },
  snrsDb: [-11, -9, -7, -5],
  wrongLimit: WRONG_LIMIT,
  trial(random: Random, snrDb: number) {
    const pair = random.pick(SIREN_PAIRS_HZ);
    const tuning = 1 + random.between(-0.01, 0.01);
    const [low, high] = pair.map((hz) => play([{ hz: hz * tuning, ms: 3000, db: -3 }], random.next()));
    return {
      audio: inNoise(mixed(low, high), snrDb, random),
      judge: (events) =>
        scoreOne(
          events.map((event) => String(event.hz)),
          String(pair),
        ),
    };
  },
};

const LOOSE = { errors: { tuning: 0.01, length: 0.1 } };

export const TONE_SCENARIOS: readonly Scenario[] = [
  {
    ...calls("ccir", "ccir", "CCIR, five tones, ±0.3 %", [...steps(-14, -9), -4, 10]),
    mustDb: -8,
    aimDb: -11,
    peer: tonePeer("CCIR"),
  },
  {
    ...calls("zvei1", "zvei1", "ZVEI, five tones, ±0.3 %", [...steps(-13, -8), -4, 10]),
    mustDb: -8,
    aimDb: -11,
    peer: tonePeer("ZVEI1"),
  },
  calls("eea", "eea", "EEA, five tones, ±0.3 %", steps(-11, -6)),
  calls("eia", "eia", "EIA, five tones, ±0.3 %", steps(-10, -5)),
  calls("ccir", "ccir-loose", "CCIR, ±1 % of tuning and ±10 % of length", steps(-13, -8), LOOSE),
  calls("zvei1", "zvei1-loose", "ZVEI, ±1 % of tuning and ±10 % of length", steps(-12, -7), LOOSE),
  calls("ccir", "ccir-20ms", "CCIR in tones of 20 ms, with tone.length set", steps(-6, -1), { toneMs: 20 }),
  withNoSet(calls("ccir", "any-40ms", "CCIR in tones of 40 ms, with no set given", steps(-10, -5), { toneMs: 40 })),
  withNoSet(calls("ccir", "any-20ms", "CCIR in tones of 20 ms, with no set given", [-2, 0, 2, 4, 10], { toneMs: 20 })),
  unlessMarked(calls("zvei1", "zvei1-6", "ZVEI, six tones where five are expected", steps(-12, -7), { digits: 6 })),
  {
    ...calls("ccir", "ccir-status", "CCIR with status tones after a pause", [-12, -11, -10, -8, -3, 10], {
      status: true,
    }),
    // Near the threshold a faint status tone is left off.
    wrongLimit: undefined,
  },
  {
    ...calls("ccir", "ccir-caller", "CCIR with the caller after a pause", [-12, -11, -10, -8, -3], { caller: true }),
    // Near the threshold a faint caller is left off.
    wrongLimit: undefined,
  },
  SIRENS,
];
