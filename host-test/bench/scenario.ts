import type { BoxEvent } from "../../firmware/events.js";
import type { ModeName } from "../../firmware/modes.js";
import type { Random } from "../../sim/channel/random.js";

/** How one trial went, in calls, words or characters. */
export interface Score {
  readonly sent: number;
  readonly right: number;
  /** Reported, but not as sent. */
  readonly wrong: number;
}

export interface Trial {
  readonly audio: Float32Array;
  /** For a box whose input depends on what it does, such as one that scans. It replaces the plain run over `audio`. */
  hear?(): BoxEvent[];
  judge(events: readonly BoxEvent[]): Score;
}

/** Another program that is given the same audio, where it is installed. */
export interface Peer {
  /** Its command. */
  readonly name: string;
  /** The points of its own curve. */
  readonly snrsDb: readonly number[];
  /** What it reports, in the form of our events, so that one judge scores both. */
  hear(audio: Float32Array): BoxEvent[];
  /** Its own CPU time for a second of this audio, leaving out any conversion that it needs first. */
  cpuMsPerSecond(audio: Float32Array): number;
}

/** One curve of the benchmark: a kind of signal on a kind of channel, heard by a box in one mode. */
export interface Scenario {
  /** In kebab case, starting with the mode. */
  readonly name: string;
  readonly title: string;
  readonly mode: ModeName;
  readonly settings?: Readonly<Record<string, string>>;
  /** The points of the curve, rising, from where little is heard to where nearly all is. */
  readonly snrsDb: readonly number[];
  /** The 90 % point that must be reached, and the one aimed for. */
  readonly mustDb?: number;
  readonly aimDb?: number;
  /** The share of what was sent that may be reported wrong, at any SNR. */
  readonly wrongLimit?: number;
  readonly peer?: Peer;
  trial(random: Random, snrDb: number): Trial;
}
