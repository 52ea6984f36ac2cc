/** MPT 1327: address words with random fields, at an unknown time and audio phase, from a clock within 100 ppm. */
import { isForbiddenSys, SYNC_WORDS } from "../../lib/mpt/ccsc.js";
import { type Codeword, codewordToHex } from "../../lib/mpt/check-bits.js";
import { isAddressWord } from "../../lib/mpt/codec.js";
import { addNoise, noiseRms } from "../../sim/channel/audio.js";
import type { Random } from "../../sim/channel/random.js";
import {
  burstBits,
  controlWords,
  FFSK_AMPLITUDE,
  ffsk,
  REVERSALS,
  randomAddressWord,
  wordBits,
} from "../signals/ffsk.js";
import type { Scenario, Trial } from "./scenario.js";

const SLOTS = 10;
const WRONG_LIMIT = 0.001;
const { control, traffic } = SYNC_WORDS.normal;

/** Only the address words count as sent, since a CCSC is easier. Any word that was not sent counts as wrong. */
function trialOf(bits: string, words: readonly Codeword[], random: Random, snrDb: number, tiltDb = 0): Trial {
  const signal = ffsk(bits, {
    leadSeconds: random.between(0.05, 0.2),
    phaseRadians: random.between(0, 2 * Math.PI),
    clockPpm: random.between(-100, 100),
    tiltDb,
  });
  const sent = new Set(words.map(codewordToHex));
  const addresses = words.filter(isAddressWord).map(codewordToHex);
  return {
    audio: addNoise(signal, noiseRms(FFSK_AMPLITUDE, snrDb), random),
    judge(events) {
      const heard = events.flatMap((event) => (typeof event.hex === "string" ? [event.hex] : []));
      const right = addresses.filter((hex) => heard.includes(hex)).length;
      return { sent: addresses.length, right, wrong: heard.filter((hex) => !sent.has(hex)).length };
    },
  };
}

function controlTrial(random: Random, snrDb: number, tiltDb = 0): Trial {
  let sys: number;
  do sys = random.integer(0, 0x7fff);
  while (isForbiddenSys(sys, control));
  const addresses = Array.from({ length: SLOTS }, () => randomAddressWord(random));
  const words = controlWords(sys, control, addresses);
  return trialOf(`${wordBits(...words)}1`, words, random, snrDb, tiltDb);
}

export const MPT_SCENARIOS: readonly Scenario[] = [
  {
    name: "mpt-control",
    title: "MPT 1327 control channel",
    mode: "mpt",
    snrsDb: [-4, -3, -2, -1, 0, 1, 2, 3],
    mustDb: 3,
    aimDb: 1,
    wrongLimit: WRONG_LIMIT,
    trial: (random, snrDb) => controlTrial(random, snrDb),
  },
  {
    name: "mpt-burst",
    title: "MPT 1327 single burst",
    mode: "mpt",
    settings: { "mpt.direction": "return" },
    snrsDb: [-3, -2, -1, 0, 1, 2, 3, 4],
    mustDb: 6,
    aimDb: 4,
    wrongLimit: WRONG_LIMIT,
    trial(random, snrDb) {
      const word = randomAddressWord(random);
      return trialOf(burstBits(control, word), [word], random, snrDb);
    },
  },
  {
    name: "mpt-cut-burst",
    title: "MPT 1327 traffic channel burst with no preamble",
    mode: "mpt",
    snrsDb: [-2, -1, 0, 1, 2, 3, 4, 6],
    wrongLimit: WRONG_LIMIT,
    trial(random, snrDb) {
      const word = randomAddressWord(random);
      return trialOf(burstBits(traffic, word).slice(REVERSALS.length), [word], random, snrDb);
    },
  },
  {
    name: "mpt-control-tilted",
    title: "MPT 1327 control channel, 6 dB between the tones",
    mode: "mpt",
    snrsDb: [-2, -1, 0, 1, 2, 3, 4, 6],
    wrongLimit: WRONG_LIMIT,
    trial: (random, snrDb) => controlTrial(random, snrDb, random.pick([-6, 6])),
  },
];
