/** HF selcall's curves: a call after 2 s of dots, at an unknown time, within 50 Hz and 1 % of clock. */
import type { BoxEvent } from "../../firmware/events.js";
import { LOST_SYMBOL } from "../../lib/selcall/symbol.js";
import { addNoise, joined, noiseRms, RATE_HZ, silence } from "../../sim/channel/audio.js";
import { addCarrier, addCrashes, faded, GOOD_PATH, POOR_PATH } from "../../sim/channel/hf-channel.js";
import type { Random } from "../../sim/channel/random.js";
import { inRoom, SLIP_KINDS, slipped } from "../signals/impairments.js";
import { longestPage, randomPosition, randomSelcall, type SelcallOptions, selcallAudio } from "../signals/selcall.js";
import { survey } from "../support/hear.js";
import type { Scenario, Score, Trial } from "./scenario.js";

const AMPLITUDE = 0.02;
const DOTS_SAMPLES = 2 * RATE_HZ;

interface Conditions {
  /** A plain 4-digit call unless given. */
  call?(random: Random): number[];
  sender?(random: Random): SelcallOptions;
  /** How many senders call, each starting as the last one stops. */
  readonly calls?: number;
  path?(audio: Float32Array, random: Random): Float32Array;
  interfere?(audio: Float32Array, random: Random): Float32Array;
  /** Heard as `selbox decode` hears, with its search of the band. */
  readonly surveyed?: boolean;
  /** A call with lost symbols marked counts as right, as an emergency does that raises the alarm. */
  readonly mayBeDamaged?: boolean;
}

function agrees(heard: readonly number[], sent: readonly number[]): boolean {
  return heard.length === sent.length && heard.every((symbol, at) => symbol === LOST_SYMBOL || symbol === sent[at]);
}

/** A call whose lost symbols are marked is not right, and not wrong either. */
function judge(sent: readonly number[][], events: readonly BoxEvent[], mayBeDamaged = false): Score {
  const heard = events.filter((event) => event.mode === "hf").map((event) => (event.symbols ?? []) as number[]);
  const right = sent.filter((symbols) => heard.some((each) => String(each) === String(symbols))).length;
  const agreeing = sent.filter((symbols) => heard.some((each) => agrees(each, symbols))).length;
  return { sent: sent.length, right: mayBeDamaged ? agreeing : right, wrong: heard.length - agreeing };
}

function trialOf(conditions: Conditions, random: Random, snrDb: number): Trial {
  const { call = randomSelcall, sender, calls = 1, path, interfere, surveyed, mayBeDamaged } = conditions;
  const sent = Array.from({ length: calls }, () => call(random));
  const signals = sent.map((symbols) => {
    const errors = { offsetHz: random.between(-50, 50), clockErrorPercent: random.between(-1, 1) };
    const signal = selcallAudio(symbols, { random, amplitude: AMPLITUDE, ...errors, ...sender?.(random) });
    return path?.(signal, random) ?? signal;
  });
  const clean = joined(silence(random.between(0.3, 0.8)), ...signals, silence(0.5));
  addNoise(clean, noiseRms(AMPLITUDE, snrDb), random);
  const audio = interfere?.(clean, random) ?? clean;
  return {
    audio,
    hear: surveyed ? () => survey(audio, ["hf"]) : undefined,
    judge: (events) => judge(sent, events, mayBeDamaged),
  };
}

function scenario(name: string, title: string, range: readonly number[], conditions: Conditions): Scenario {
  const [lowest, highest, step = 1] = range;
  return {
    name: `hf-${name}`,
    title: `HF selcall, ${title}`,
    mode: "hf",
    snrsDb: Array.from({ length: (highest - lowest) / step + 1 }, (_, index) => lowest + index * step),
    wrongLimit: 0.005,
    trial: (random, snrDb) => trialOf(conditions, random, snrDb),
  };
}

const goodPath: Conditions = { path: (audio, random) => faded(audio, GOOD_PATH, random) };
const poorPath: Conditions = { path: (audio, random) => faded(audio, POOR_PATH, random) };
const randomPhase: Conditions = { sender: () => ({ phase: "random" }) };
const position: Conditions = { call: randomPosition };
const page: Conditions = { call: longestPage };

/** Anywhere from the start of the phasing to the end of the call. */
function slipOnce(audio: Float32Array, random: Random): Float32Array {
  return slipped(audio, random.integer(DOTS_SAMPLES, audio.length - 1), random.between(1, 30), random.pick(SLIP_KINDS));
}

/** The ten fields of a 4-digit position call lie from 2.6 to 5 s after the dots. */
function fadeInPosition(audio: Float32Array, random: Random): Float32Array {
  const from = DOTS_SAMPLES + Math.round(random.between(2.6, 4.5) * RATE_HZ);
  return audio.fill(0, from, from + 0.5 * RATE_HZ);
}

/** The header's last copy ends 3 s after the dots. */
function fadeAfterHeader(audio: Float32Array, random: Random): Float32Array {
  const from = random.integer(DOTS_SAMPLES + 3 * RATE_HZ, audio.length - 1);
  return audio.fill(0, from, from + Math.round(random.between(0.3, 1.5) * RATE_HZ));
}

/**
 * A sender whose phase jumps at random can be heard by plain soft bits alone. So under fading, its curve is the one that
 * coherent detection must not fall behind.
 */
export const HF_SCENARIOS: readonly Scenario[] = [
  { ...scenario("continuous", "continuous phase", [-14, -7], {}), mustDb: -7, aimDb: -10 },
  {
    ...scenario("restarted", "phase restarted each bit", [-13, -6], { sender: () => ({ phase: "restarted" }) }),
    mustDb: -6.5,
    aimDb: -7.5,
  },
  {
    ...scenario("random-phase", "random phase each bit", [-10, -6, 0.5], randomPhase),
    mustDb: -6.5,
    aimDb: -7.5,
  },
  scenario("six-digits", "6-digit addresses", [-13, -8], { call: (random) => randomSelcall(random, 6) }),
  scenario("good-path", "fading, 0.5 ms and 0.1 Hz", [-12, 6, 3], goodPath),
  scenario("good-path-random-phase", "random phase, fading, 0.5 ms and 0.1 Hz", [-9, 9, 3], {
    ...goodPath,
    ...randomPhase,
  }),
  scenario("poor-path", "fading, 2 ms and 1 Hz", [-12, 0, 2], poorPath),
  scenario("poor-path-random-phase", "random phase, fading, 2 ms and 1 Hz", [-8, 4, 2], {
    ...poorPath,
    ...randomPhase,
  }),
  scenario("crashes", "5 static crashes a second, up to 30 dB above the signal", [-12, -6], {
    interfere: (audio, random) => addCrashes(audio, { perSecond: 5, rms: AMPLITUDE * 22 }, random),
  }),
  scenario("carrier", "a carrier 10 dB above the signal, within 250 Hz of its centre", [-13, -8], {
    interfere: (audio, random) => addCarrier(audio, 1785 + random.between(-250, 250), AMPLITUDE * 3.16),
  }),
  scenario("back-to-back", "two calls back to back", [-13, -8], { calls: 2 }),
  scenario("shift", "shifts from 160 to 180 Hz", [-11, -7], {
    sender: (random) => ({ shiftHz: random.between(160, 180) }),
  }),
  scenario("far-off-tune", "110 to 200 Hz off tune", [-12, -4, 2], {
    sender: (random) => ({ offsetHz: random.between(110, 200) * random.pick([-1, 1]) }),
  }),
  {
    ...scenario("any-centre", "centred from 500 to 2700 Hz, found by `decode`", [-13, -5, 2], {
      sender: (random) => ({ centreHz: random.between(500, 2700), offsetHz: 0 }),
      surveyed: true,
    }),
    mustDb: -5,
  },
  { ...scenario("slip", "1 to 30 ms of audio lost, repeated or put in", [-7, 5, 3], { path: slipOnce }), mustDb: 5 },
  scenario("room", "through a room whose echo equals the direct sound, RT60 0.2 to 0.5 s", [0, 20, 10], {
    path: (audio, random) => inRoom(audio, random.between(0.2, 0.5), random),
  }),
  scenario("position", "a position", [-13, -9], position),
  scenario("position-poor-path", "a position, fading, 2 ms and 1 Hz", [-8, -2, 2], { ...position, ...poorPath }),
  scenario("position-dropout", "a position, 0.5 s of it faded out", [-9, 0, 3], { ...position, path: fadeInPosition }),
  scenario("emergency-dropout", "an emergency's alarm, 0.3 to 1.5 s faded out after its header", [-12, 3, 3], {
    call: (random) => randomPosition(random, 122),
    path: fadeAfterHeader,
    mayBeDamaged: true,
  }),
  scenario("page", "a page of 64 characters", [-11, -8], page),
  scenario("page-poor-path", "a page of 64 characters, fading, 2 ms and 1 Hz", [-4, 2, 3], { ...page, ...poorPath }),
];
