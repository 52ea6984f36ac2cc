/** What the budget runs: every mode's main scenarios, and those that only the chip makes interesting. */
import { BLOCK_SAMPLES } from "../../hal/host/virtual-audio.js";
import { toPcm } from "../../sim/channel/audio.js";
import { speech } from "../signals/speech.js";
import { anotherBox, type FarEnd, type Scenario } from "../xs/record.js";
import { SCENARIOS } from "../xs/scenarios.js";

export interface BudgetScenario extends Scenario {
  /** Given if the box has a display and a keypad. The keys are pressed in turn from that time. */
  readonly keys?: readonly (readonly [seconds: number, keys: string])[];
  /** A limit on its mean load, where the chip is to have room to spare. */
  readonly mostLoadPercent?: number;
}

const NOISE_ONLY = { snrDb: 10, shows: [], transmits: false };
const MOST_STORED = 50;
/** What the chip has time for, with the flash writes. */
const ADDS_PER_SECOND = 4;
const FULL_AT_SECONDS = 2 + (2 * MOST_STORED) / ADDS_PER_SECOND;

function talker(): FarEnd {
  const [talk] = speech(1);
  const samples = toPcm(talk);
  let at = 0;
  return () => {
    at = (at + BLOCK_SAMPLES) % (samples.length - BLOCK_SAMPLES);
    return samples.subarray(at, at + BLOCK_SAMPLES);
  };
}

function channelLine(n: number): string {
  return `channel add CHANNEL-NAME-${100 + n} ${4000 + 100 * n}`;
}

function fillingLists(): [number, string][] {
  return Array.from({ length: MOST_STORED }, (_, n) => [
    channelLine(n),
    `contact add CONTACT-NAME-${100 + n} ${5650 + n}`,
  ])
    .flat()
    .map((line, place) => [1 + place / ADDS_PER_SECOND, line]);
}

const OF_THE_CHIP: readonly BudgetScenario[] = [
  { ...NOISE_ONLY, name: "idle", title: "HF: idle", seconds: 6, setUp: ["set id 1234"], mostLoadPercent: 12 },
  {
    name: "mpt-control",
    title: "MPT: follows a quiet control channel",
    seconds: 6,
    setUp: ["set mode mpt"],
    farEnd: anotherBox({ setUp: ["set mpt.sys 4669", "mpt site on"] }),
    snrDb: 20,
    shows: [/4669/],
    transmits: false,
    mostLoadPercent: 25,
  },
  {
    ...NOISE_ONLY,
    name: "sitor-speech",
    title: "SITOR: hears speech",
    seconds: 10,
    setUp: ["set mode sitor"],
    farEnd: talker,
    snrDb: 30,
  },
  {
    ...NOISE_ONLY,
    name: "network-scan",
    title: "Network: scans eight channels",
    seconds: 7,
    setUp: ["set id 1234", "set radio.type icom"],
    typed: [
      ...[0, 1, 2, 3, 4, 5, 6, 7].map((n) => [1 + n / ADDS_PER_SECOND, channelLine(n)] as const),
      [3, "scan on"],
      [6, "radio"],
    ],
    shows: [/SCAN: ON[\s\S]*RADIO: .*OK/],
  },
  {
    name: "network-full",
    title: "Network: fills both lists, scans, and shows a page on the display",
    seconds: FULL_AT_SECONDS + 20,
    setUp: ["set id 1234", "set radio.type icom", "set console.baud 115200"],
    typed: [...fillingLists(), [FULL_AT_SECONDS, "scan on"], [FULL_AT_SECONDS + 19, "fleet"]],
    keys: [],
    farEnd: anotherBox({
      setUp: ["set id 5678", "set hf.preamble 2", "set lbt off"],
      typed: [[FULL_AT_SECONDS + 1, 'pagecall 1234 "MEET AT THE NORTH GATE"']],
    }),
    snrDb: 10,
    shows: [/NORTH GATE/, /FLEET: 5678, CONTACT-NAME-128/],
    transmits: true,
  },
  {
    name: "display-busiest",
    title: "Display: a new screen at each key, and then an emergency",
    seconds: 14,
    setUp: ["set id 1234"],
    keys: [
      [2, "D5C5CCCD"],
      [12, "#DC"],
    ],
    farEnd: anotherBox({ setUp: ["set id 5678", "set hf.preamble 1", "set lbt off"], typed: [[2, "emergency 1234"]] }),
    snrDb: 10,
    shows: [/EMERGENCY/],
    transmits: true,
  },
];

export const BUDGET_SCENARIOS: readonly BudgetScenario[] = [...OF_THE_CHIP, ...SCENARIOS];
