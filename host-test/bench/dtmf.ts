/** The benchmark's curves for DTMF. */
import type { BoxEvent } from "../../firmware/events.js";
import { joined, RATE_HZ, silence } from "../../sim/channel/audio.js";
import type { Random } from "../../sim/channel/random.js";
import { hasRecorded, recorded } from "../signals/recorded.js";
import { inNoise, mixed, play, pressKeys, TONE_AMPLITUDE } from "../signals/tones.js";
import { multimon, multimonCpuMs } from "../support/multimon.js";
import type { Peer, Scenario } from "./scenario.js";
import { CLOCK_ERROR, scoreOne, steps } from "./tone.js";

const ALL_KEYS = "0123456789ABCD*#";
const SPEECH_SECONDS = 300;

type Channel = (keys: Float32Array, snrDb: number, random: Random) => Float32Array;

function peer(snrsDb: number[]): Peer {
  return {
    name: "multimon-ng",
    snrsDb,
    hear(audio: Float32Array): BoxEvent[] {
      const keys = multimon("DTMF", audio).join("");
      return keys ? [{ t: 0, mode: "dtmf", kind: "keys", keys }] : [];
    },
    cpuMsPerSecond: (audio) => multimonCpuMs("DTMF", audio),
  };
}

function sequences(name: string, title: string, snrsDb: number[], channel: Channel, count = 8): Scenario {
  return {
    name,
    title,
    mode: "dtmf",
    snrsDb,
    trial(random: Random, snrDb: number) {
      const keys = Array.from({ length: count }, () => random.pick(ALL_KEYS)).join("");
      const tuning = 1 + random.between(-CLOCK_ERROR, CLOCK_ERROR);
      return {
        audio: channel(pressKeys(keys, random, { rowTuning: tuning, columnTuning: tuning }), snrDb, random),
        judge: (events) =>
          scoreOne(
            events.map((event) => event.keys),
            keys,
          ),
      };
    },
  };
}

/** A sub-audible tone, or the dial tone of America or of Europe, from as loud as the keys to 12 dB louder. */
const overSteadyTone: Channel = (keys, snrDb, random) => {
  const audio = inNoise(keys, snrDb, random);
  const ms = (1000 * audio.length) / RATE_HZ;
  const db = random.between(0, 12);
  const tonesHz = random.pick([[random.between(67, 254)], [350, 440], [425]]);
  return tonesHz.reduce((sum, hz) => mixed(sum, play([{ hz, ms, db }], random.next())), audio);
};

const withEcho: Channel = (keys, snrDb, random) =>
  inNoise(mixed(keys, keys, random.between(10, 300), random.between(-20, -8)), snrDb, random);

let speech: Float32Array | undefined;

/** Speech takes the place of the noise: the ratio is of the keys' power to its mean power. */
const underSpeech: Channel = (keys, ratioDb, random) => {
  speech ??= joined(...recorded("speech", "measuring", SPEECH_SECONDS));
  const audio = joined(silence(0.5), keys, silence(0.5));
  const from = random.integer(0, speech.length - audio.length);
  const voice = speech.subarray(from, from + audio.length);
  const power = voice.reduce((sum, sample) => sum + sample * sample, 0) / voice.length;
  return mixed(audio, voice, 0, 10 * Math.log10(TONE_AMPLITUDE ** 2 / 2 / power) - ratioDb);
};

export const DTMF_SCENARIOS: readonly Scenario[] = [
  {
    ...sequences("dtmf", "DTMF, eight keys of 70 ms, ±0.3 %", [...steps(-6, 0), 15], inNoise),
    // 2 dB ahead of multimon-ng.
    mustDb: -0.6,
    peer: peer(steps(0, 3)),
  },
  sequences("dtmf-single", "DTMF, one key alone", steps(-3, 2), inNoise, 1),
  sequences("dtmf-ctcss", "DTMF over CTCSS or dial tone, up to 12 dB louder", [-4, -2, 0, 2, 15], overSteadyTone),
  sequences("dtmf-echo", "DTMF with an echo 8 to 20 dB down, up to 300 ms late", [-4, -2, 0, 3, 15], withEcho),
  ...(hasRecorded("speech")
    ? [
        {
          ...sequences("dtmf-speech", "DTMF under real speech, counted as the noise", [0, 3, 6, 9, 12], underSpeech),
          peer: peer([3, 6, 9, 12]),
        },
      ]
    : []),
];
