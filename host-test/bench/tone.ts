/** The benchmark's curves for sequential tones. */
import type { BoxEvent } from "../../firmware/events.js";
import type { Random } from "../../sim/channel/random.js";
import { inNoise, notesOf, onAir, play, type StandardName } from "../signals/tones.js";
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
    snrsDb: steps(-3, 5),
    hear: (audio) =>
      multimon(decoder, audio)
        .filter((tones) => tones.length >= FEWEST_TONES)
        .map((tones): BoxEvent => ({ t: 0, mode: "tone", kind: "call", tones })),
    cpuMsPerSecond: (audio) => multimonCpuMs(decoder, audio),
  };
}

function calls(set: StandardName, title: string, snrsDb: number[], digits: number): Scenario {
  return {
    name: digits === 5 ? `tone-${set}` : `tone-${set}-${digits}`,
    title,
    mode: "tone",
    settings: { "tone.set": set },
    snrsDb,
    wrongLimit: WRONG_LIMIT,
    trial(random: Random, snrDb: number) {
      const tones = onAir(random.digits(digits));
      const clock = 1 + random.between(-CLOCK_ERROR, CLOCK_ERROR);
      const notes = notesOf(set, tones).map(({ hz, ms }) => ({ hz: hz * clock, ms: ms / clock }));
      return {
        audio: inNoise(play(notes, random.next()), snrDb, random),
        judge: (events) =>
          scoreOne(
            events.map((event) => event.tones),
            tones,
          ),
      };
    },
  };
}

export const TONE_SCENARIOS: readonly Scenario[] = [
  {
    ...calls("ccir", "CCIR, five tones, ±0.3 %", [...steps(-15, -8), -4, 10], 5),
    mustDb: -8,
    aimDb: -11,
    peer: tonePeer("CCIR"),
  },
  {
    ...calls("zvei1", "ZVEI, five tones, ±0.3 %", [...steps(-14, -7), -4, 10], 5),
    mustDb: -8,
    aimDb: -11,
    peer: tonePeer("ZVEI1"),
  },
  calls("eea", "EEA, five tones, ±0.3 %", steps(-11, -4), 5),
  calls("eia", "EIA, five tones, ±0.3 %", steps(-10, -3), 5),
  // The receiver expects five tones, so this curve shows what that costs a call of another length.
  { ...calls("zvei1", "ZVEI, six tones where five are expected", steps(-13, -6), 6), wrongLimit: undefined },
];
