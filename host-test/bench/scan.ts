/** A scanning station's curves: a call with 6 s of dots on any one channel, to a radio that is deaf for 80 ms after each change. */
import type { BoxEvent } from "../../firmware/events.js";
import { BLOCK_SAMPLES } from "../../hal/host/virtual-audio.js";
import { addNoise, joined, noiseRms, silence, toPcm } from "../../sim/channel/audio.js";
import { faded, POOR_PATH } from "../../sim/channel/hf-channel.js";
import type { Random } from "../../sim/channel/random.js";
import { SimulatedTransceiver, TRANSCEIVER_TYPES } from "../../sim/transceiver/index.js";
import { rethrow, VirtualBox } from "../../sim/virtual-box.js";
import { selcallAudio } from "../signals/selcall.js";
import type { Scenario, Trial } from "./scenario.js";

const AMPLITUDE = 0.02;
const DOTS_SECONDS = 6;
const FIRST_KHZ = 4000;
const STEP_KHZ = 1000;

/** The four kinds of radio take turns. Every channel hisses alike, and the signal is on one of them. */
function scanFor(signal: Float32Array, channels: number, noise: number, random: Random): BoxEvent[] {
  const type = random.pick(TRANSCEIVER_TYPES);
  const transceiver = new SimulatedTransceiver(type);
  const events: BoxEvent[] = [];
  const station = new VirtualBox({
    settings: { id: "1234", "radio.type": type },
    transceiver,
    onEvent: (event) => events.push(event),
    onFault: rethrow,
  });
  for (let i = 0; i < channels; i++) station.box.execute(["channel", "add", `C${i}`, `${FIRST_KHZ + i * STEP_KHZ}`]);
  station.box.execute(["scan", "on"]);
  const signalKhz = FIRST_KHZ + random.integer(0, channels - 1) * STEP_KHZ;
  for (let at = 0; at + BLOCK_SAMPLES <= signal.length; at += BLOCK_SAMPLES) {
    const { channel } = transceiver;
    const block = channel === signalKhz ? signal.slice(at, at + BLOCK_SAMPLES) : new Float32Array(BLOCK_SAMPLES);
    station.step(toPcm(Number.isNaN(channel) ? block : addNoise(block, noise, random)));
  }
  station.close();
  return events;
}

function trialOf(channels: number, fading: boolean, random: Random, snrDb: number): Trial {
  const symbols = [120, 12, 34, 100, random.integer(20, 99), random.integer(0, 99), 117];
  const errors = { offsetHz: random.between(-50, 50), clockErrorPercent: random.between(-1, 1) };
  const call = selcallAudio(symbols, { random, amplitude: AMPLITUDE, dotsSeconds: DOTS_SECONDS, ...errors });
  const audio = joined(silence(random.between(0.5, 1.5)), fading ? faded(call, POOR_PATH, random) : call, silence(0.5));
  return {
    audio,
    hear: () => scanFor(audio, channels, noiseRms(AMPLITUDE, snrDb), random),
    judge(events) {
      const right = Number(events.some((event) => String(event.symbols) === String(symbols)));
      return { sent: 1, right, wrong: events.length - right };
    },
  };
}

function scenario(channels: number, fading: boolean, snrsDb: readonly number[]): Scenario {
  return {
    name: `hf-scan-${channels}${fading ? "-poor-path" : ""}`,
    title: `HF selcall, scanning ${channels} channels${fading ? ", fading, 2 ms and 1 Hz" : ""}`,
    mode: "hf",
    snrsDb,
    wrongLimit: 0.005,
    trial: (random, snrDb) => trialOf(channels, fading, random, snrDb),
  };
}

export const SCAN_SCENARIOS: readonly Scenario[] = [
  { ...scenario(8, false, [-13, -12, -11, -10, -9, -8, -6]), mustDb: -6, aimDb: -9 },
  { ...scenario(16, false, [-13, -12, -11, -10, -9, -8, -6]), aimDb: -9 },
  scenario(8, true, [-10, -8, -6, -4, -2, 0]),
];
