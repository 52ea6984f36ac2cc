/** Acts a scenario out under Node, and keeps what reached the box, so that other engines can be given just the same. */
import { BLOCK_MS, BLOCK_SAMPLES } from "../../hal/host/virtual-audio.js";
import { addNoise, fromPcm, noiseRms, toPcm } from "../../sim/channel/audio.js";
import { Random } from "../../sim/channel/random.js";
import { sentence } from "../../sim/nmea.js";
import { type Cue, Player, type Recording } from "./player.js";

/** Takes 20 ms of the box's audio, and gives its own for the same 20 ms. */
export type FarEnd = (heard: Int16Array) => Int16Array;

/** What is typed at a box. */
interface Typing {
  /** Lines for the first second. */
  readonly setUp: readonly string[];
  readonly typed?: readonly (readonly [seconds: number, line: string])[];
}

export interface Scenario extends Typing {
  /** In kebab case, starting with the mode. */
  readonly name: string;
  readonly title: string;
  readonly seconds: number;
  readonly farEnd?: () => FarEnd;
  /** Of a sine with the far end's peak level. */
  readonly snrDb: number;
  /** The console must show each of these, or the scenario has not done the work that it stands for. */
  readonly shows: readonly RegExp[];
  readonly transmits: boolean;
}

export const SET_UP_SECONDS = 1;

const SET_UP_LINE_MS = 80;
/** The far end sends at half of full scale, and arrives at a tenth. */
const PATH_GAIN = 0.2;
const ARRIVING_AMPLITUDE = 0.1;

export function typingCues({ setUp, typed = [] }: Typing): Cue[] {
  return [
    ...setUp.map((text, place): Cue => ({ ms: place * SET_UP_LINE_MS, kind: "type", text })),
    ...typed.map(([seconds, text]): Cue => ({ ms: seconds * 1000, kind: "type", text })),
  ];
}

/** The eight sentences, some 480 bytes, that a common receiver sends each second, from a vehicle on the move. */
export function gpsCues(seconds: number): Cue[] {
  return Array.from({ length: seconds }, (_, second) => {
    const time = `${new Date(second * 1000).toISOString().slice(11, 19).replaceAll(":", "")}.00`;
    const place = `3455.${10000 + second},S,13836.${20000 + second},E`;
    return [
      `GPRMC,${time},A,${place},12.345,77.52,091230,,,A`,
      "GPVTG,77.52,T,,M,12.345,N,22.863,K,A",
      `GPGGA,${time},${place},1,08,1.01,49.6,M,-1.8,M,,`,
      "GPGSA,A,3,23,29,07,08,09,18,26,28,,,,,1.94,1.01,1.66",
      "GPGSV,3,1,12,23,38,230,44,29,71,156,47,07,29,116,41,08,09,081,36",
      "GPGSV,3,2,12,10,07,189,,05,05,220,,09,34,274,42,18,25,309,44",
      "GPGSV,3,3,12,26,82,187,47,28,43,056,46,13,11,020,,15,16,140,",
      `GPGLL,${place},${time},A,A`,
    ].map((body): Cue => ({ ms: second * 1000, kind: "gps", text: sentence(body).trimEnd() }));
  }).flat();
}

/** Another box, with its own typist and GPS receiver. */
export function anotherBox(typing: Typing): () => FarEnd {
  return () => {
    const player = new Player(inOrder([...typingCues(typing), ...gpsCues(SET_UP_SECONDS + 1)]));
    return (heard) => {
      const sent = player.step(heard);
      if (player.log.at(-1)?.includes("ERROR")) throw new Error(`the far end said ${player.log.join("")}`);
      return sent;
    };
  };
}

function inOrder<Timed extends { readonly ms: number }>(steps: readonly Timed[]): Timed[] {
  return [...steps].sort((a, b) => a.ms - b.ms);
}

export function record(scenario: Scenario): Recording {
  const cues = inOrder([...typingCues(scenario), ...gpsCues(scenario.seconds)]);
  const input = new Int16Array(((scenario.seconds * 1000) / BLOCK_MS) * BLOCK_SAMPLES);
  const player = new Player(cues);
  const farEnd = scenario.farEnd?.() ?? (() => new Int16Array(BLOCK_SAMPLES));
  const random = new Random(1);
  for (let at = 0; at < input.length; at += BLOCK_SAMPLES) {
    const signal = fromPcm(farEnd(player.play())).map((sample) => sample * PATH_GAIN);
    const block = toPcm(addNoise(signal, noiseRms(ARRIVING_AMPLITUDE, scenario.snrDb), random));
    player.hear(block);
    input.set(block, at);
  }
  player.close();
  return { cues, input };
}

/** What a run's console, and its PTT, fail to show of the scenario. */
export function shortfalls(scenario: Scenario, console: string, transmitted: boolean): string[] {
  return [
    ...scenario.shows
      .filter((pattern) => !pattern.test(console))
      .map((pattern) => `the console never showed ${pattern}`),
    ...(console.match(/ERROR: .*|WARNING: Audio.*/g) ?? []).map((line) => `the console showed ${line}`),
    ...(transmitted === scenario.transmits ? [] : [transmitted ? "the box transmitted" : "the box never transmitted"]),
  ];
}
