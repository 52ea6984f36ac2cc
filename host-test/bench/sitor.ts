/** SITOR's curves: mode A calls, and mode B text and calls, with start, tuning, clock and sideband unknown. */
import type { BoxEvent } from "../../firmware/events.js";
import { signalsOfNumber } from "../../lib/identity/m491.js";
import { addNoise, joined, noiseRms, silence } from "../../sim/channel/audio.js";
import { addCarrier, addCrashes, faded, GOOD_PATH, POOR_PATH } from "../../sim/channel/hf-channel.js";
import type { Random } from "../../sim/channel/random.js";
import { throughAgc } from "../signals/impairments.js";
import { type ArqOptions, arqAudio, callCycles, fecBits, type SitorOptions, sitorAudio } from "../signals/sitor.js";
import type { Scenario, Score, Trial } from "./scenario.js";

const AMPLITUDE = 0.02;
const CALL_CYCLES = 12;

interface Channel {
  readonly name: string;
  readonly title: string;
  /** The lowest and highest SNR of its curves, and the step. */
  readonly range: readonly [number, number, number];
  path?(audio: Float32Array, random: Random): Float32Array;
  interfere?(audio: Float32Array, random: Random): Float32Array;
}

const WHITE: Channel = { name: "", title: "white noise", range: [-14, -6, 1] };
const CHANNELS: readonly Channel[] = [
  WHITE,
  {
    name: "-good-path",
    title: "fading, 0.5 ms and 0.1 Hz",
    range: [-12, 9, 3],
    path: (audio, random) => faded(audio, GOOD_PATH, random),
  },
  {
    name: "-poor-path",
    title: "fading, 2 ms and 1 Hz",
    range: [-12, 6, 2],
    path: (audio, random) => faded(audio, POOR_PATH, random),
  },
  {
    name: "-crashes",
    title: "5 static crashes a second, up to 30 dB above the signal",
    range: [-12, 0, 2],
    interfere: (audio, random) => addCrashes(audio, { perSecond: 5, rms: AMPLITUDE * 22 }, random),
  },
  {
    name: "-carrier",
    title: "a carrier 10 dB above the signal, from 300 to 2700 Hz",
    range: [-12, 0, 2],
    interfere: (audio, random) => addCarrier(audio, random.between(300, 2700), AMPLITUDE * 3.16),
  },
];

const AGC: Channel = {
  name: "-agc",
  title: "white noise and AGC",
  range: [-10, 10, 2],
  interfere: (audio, random) => throughAgc(audio, random.between(0.1, 1)),
};

/** What is sent in one trial, before the channel. */
type Sender = (random: Random) => Trial;

function optionsOf(random: Random, clockPercent: number): SitorOptions {
  return {
    random,
    amplitude: AMPLITUDE,
    offsetHz: random.between(-50, 50),
    clockErrorPercent: random.between(-clockPercent, clockPercent),
    inverted: random.next() < 0.5,
  };
}

function randomNumber(random: Random): string {
  return random.digits(random.pick([4, 5, 9]));
}

/** A line of 60 characters or so, with about as many figures as a weather forecast has. */
function randomLine(random: Random): string {
  const word = (): string =>
    random.next() < 0.15
      ? random.digits(random.integer(2, 4))
      : Array.from({ length: random.integer(2, 8) }, () => random.pick("ABCDEFGHIJKLMNOPQRSTUVWXYZ")).join("");
  return Array.from({ length: 10 }, word).join(" ");
}

function commonLength(a: string, b: string): number {
  let row = new Array<number>(b.length + 1).fill(0);
  for (const character of a) {
    const next = [0];
    for (let i = 0; i < b.length; i++) next.push(character === b[i] ? row[i] + 1 : Math.max(row[i + 1], next[i]));
    row = next;
  }
  return row[b.length];
}

/** An error mark is not right, and not wrong either. */
function judgeText(sent: string, events: readonly BoxEvent[]): Score {
  const heard = events
    .map((event) => (event.kind === "text" ? event.text : ""))
    .join("")
    .replaceAll("*", "");
  const right = commonLength(sent, heard);
  return { sent: sent.length, right, wrong: heard.length - right };
}

/** A call that is reported twice is wrong the second time. */
function judgeCalls(numbers: readonly string[], events: readonly BoxEvent[]): Score {
  const heard = events.filter((event) => event.kind === "call").map((event) => event.number);
  const right = numbers.filter((number) => heard.includes(number)).length;
  return { sent: numbers.length, right, wrong: heard.length - right };
}

function textSender(extra: SitorOptions = {}, clockPercent = 1): Sender {
  return (random) => {
    const text = randomLine(random);
    const audio = sitorAudio(fecBits(text), { ...optionsOf(random, clockPercent), ...extra });
    return { audio, judge: (events) => judgeText(text, events) };
  };
}

function selectiveSender(random: Random): Trial {
  const number = randomNumber(random);
  const audio = sitorAudio(fecBits("QRV", { to: signalsOfNumber(number) }), optionsOf(random, 1));
  return { audio, judge: (events) => judgeCalls([number], events) };
}

function randomCarrier(random: Random): ArqOptions {
  return { carrier: { leadBits: random.integer(2, 7), tailBits: random.integer(0, 2), b: random.next() < 0.5 } };
}

function callSender(count: number, extra?: (random: Random) => ArqOptions): Sender {
  return (random) => {
    const numbers = Array.from({ length: count }, () => randomNumber(random));
    const calls = numbers.flatMap((number) => [
      silence(random.between(0, 0.45)),
      arqAudio(callCycles(signalsOfNumber(number), CALL_CYCLES), { ...optionsOf(random, 0.02), ...extra?.(random) }),
    ]);
    return { audio: joined(...calls), judge: (events) => judgeCalls(numbers, events) };
  };
}

function scenarioOf(name: string, title: string, send: Sender, channel: Channel, wrongLimit?: number): Scenario {
  const [low, high, step] = channel.range;
  return {
    name: `sitor-${name}${channel.name}`,
    title: `SITOR ${title}; ${channel.title}`,
    mode: "sitor",
    // With the centre given, the box does not search the band, and so hears as it does on the chip.
    settings: { "sitor.centre": "1700" },
    snrsDb: Array.from({ length: (high - low) / step + 1 }, (_, index) => low + index * step),
    wrongLimit,
    trial(random, snrDb) {
      const { audio, judge } = send(random);
      const heard = joined(silence(random.between(0.3, 1.3)), channel.path?.(audio, random) ?? audio, silence(0.5));
      addNoise(heard, noiseRms(AMPLITUDE, snrDb), random);
      return { audio: channel.interfere?.(heard, random) ?? heard, judge };
    },
  };
}

const WRONG_CALLS = 0.005;
const CALL = `mode A call of ${CALL_CYCLES} cycles`;
const TEXT = "mode B characters, ±1 % of clock";

export const SITOR_SCENARIOS: readonly Scenario[] = [
  ...CHANNELS.map((channel) => scenarioOf("call", CALL, callSender(1), channel, WRONG_CALLS)),
  scenarioOf("call-back-to-back", `${CALL}, two back to back`, callSender(2), WHITE, WRONG_CALLS),
  scenarioOf(
    "call-lead-carrier",
    `${CALL}, 20 to 70 ms of carrier before each block`,
    callSender(1, randomCarrier),
    AGC,
    WRONG_CALLS,
  ),
  ...CHANNELS.map((channel) => scenarioOf("text", TEXT, textSender(), channel)),
  scenarioOf("text-broken-phase", `${TEXT}, phase jumping each bit`, textSender({ phase: "random" }), WHITE),
  scenarioOf("text-far-clock", "mode B characters, ±2.5 % of clock", textSender({}, 2.5), {
    ...WHITE,
    range: [-13, -7, 2],
  }),
  scenarioOf("selective", "mode B selective call, ±1 % of clock", selectiveSender, WHITE, WRONG_CALLS),
];
