/** HF selcall's curves: a plain call after 2 s of dots, at an unknown time, within 50 Hz and 1 % of clock. */
import { addNoise, joined, noiseRms, silence } from "../../sim/channel/audio.js";
import { addCarrier, addCrashes, faded, GOOD_PATH, POOR_PATH } from "../../sim/channel/hf-channel.js";
import type { Random } from "../../sim/channel/random.js";
import { randomSelcall, type SelcallOptions, selcallAudio } from "../signals/selcall.js";
import type { Scenario, Trial } from "./scenario.js";

const AMPLITUDE = 0.02;

interface Conditions {
  readonly phase?: SelcallOptions["phase"];
  readonly digits?: 4 | 6;
  /** How many senders call, each starting as the last one stops. */
  readonly calls?: number;
  path?(audio: Float32Array, random: Random): Float32Array;
  interfere?(audio: Float32Array, random: Random): Float32Array;
}

function trialOf(conditions: Conditions, random: Random, snrDb: number): Trial {
  const { phase, digits, calls = 1, path, interfere } = conditions;
  const sent = Array.from({ length: calls }, () => randomSelcall(random, digits));
  const signals = sent.map((symbols) => {
    const errors = { offsetHz: random.between(-50, 50), clockErrorPercent: random.between(-1, 1) };
    const signal = selcallAudio(symbols, { random, phase, amplitude: AMPLITUDE, ...errors });
    return path?.(signal, random) ?? signal;
  });
  const audio = joined(silence(random.between(0.3, 0.8)), ...signals, silence(0.5));
  addNoise(audio, noiseRms(AMPLITUDE, snrDb), random);
  return {
    audio: interfere?.(audio, random) ?? audio,
    judge(events) {
      const heard = events.filter((event) => event.mode === "hf").map((event) => String(event.symbols));
      const right = sent.filter((symbols) => heard.includes(String(symbols))).length;
      return { sent: calls, right, wrong: heard.length - right };
    },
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

/**
 * A sender whose phase jumps at random can be heard by plain soft bits alone. So under fading, its curve is the one that
 * coherent detection must not fall behind.
 */
export const HF_SCENARIOS: readonly Scenario[] = [
  { ...scenario("continuous", "continuous phase", [-14, -7], {}), mustDb: -7, aimDb: -10 },
  {
    ...scenario("restarted", "phase restarted each bit", [-13, -6], { phase: "restarted" }),
    mustDb: -6.5,
    aimDb: -7.5,
  },
  {
    ...scenario("random-phase", "random phase each bit", [-10, -6, 0.5], { phase: "random" }),
    mustDb: -6.5,
    aimDb: -7.5,
  },
  scenario("six-digits", "6-digit addresses", [-13, -8], { digits: 6 }),
  scenario("good-path", "fading, 0.5 ms and 0.1 Hz", [-12, 6, 3], goodPath),
  scenario("good-path-random-phase", "random phase, fading, 0.5 ms and 0.1 Hz", [-9, 9, 3], {
    ...goodPath,
    phase: "random",
  }),
  scenario("poor-path", "fading, 2 ms and 1 Hz", [-12, 0, 2], poorPath),
  scenario("poor-path-random-phase", "random phase, fading, 2 ms and 1 Hz", [-8, 4, 2], {
    ...poorPath,
    phase: "random",
  }),
  scenario("crashes", "5 static crashes a second, up to 30 dB above the signal", [-12, -6], {
    interfere: (audio, random) => addCrashes(audio, { perSecond: 5, rms: AMPLITUDE * 22 }, random),
  }),
  scenario("carrier", "a carrier 10 dB above the signal, within 250 Hz of its centre", [-13, -8], {
    interfere: (audio, random) => addCarrier(audio, 1785 + random.between(-250, 250), AMPLITUDE * 3.16),
  }),
  scenario("back-to-back", "two calls back to back", [-13, -8], { calls: 2 }),
];
