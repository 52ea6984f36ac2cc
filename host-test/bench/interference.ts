/** Audio in which a receiver must report nothing. Each source gives pieces, so that hours of it take no memory. */
import { encode } from "../../api/index.js";
import type { ModeName } from "../../firmware/modes.js";
import { addNoise, fromPcm, joined, noiseRms, RATE_HZ, silence } from "../../sim/channel/audio.js";
import { addCarrier, addCrashes } from "../../sim/channel/hf-channel.js";
import { Random } from "../../sim/channel/random.js";
import { ffsk } from "../signals/ffsk.js";
import { fskAudio } from "../signals/fsk.js";
import { hasRecorded, type Recorded, recorded } from "../signals/recorded.js";
import { dotBits, dscAudio } from "../signals/selcall.js";
import { speech } from "../signals/speech.js";
import { play, randomTones } from "../signals/tones.js";

export interface Interference {
  readonly name: string;
  readonly seconds: number;
  /** The mode whose own signal it is. That mode is not tried on it. */
  readonly of?: ModeName;
  /** A program that it needs. */
  readonly needs?: string;
  /** False DTMF keys that it may draw in an hour. No call of any mode is allowed. */
  readonly keysPerHour?: number;
  pieces(seconds: number): Iterable<Float32Array>;
}

const HOUR = 3600;
const TEN_MINUTES = 600;
const LEVEL = 0.1;

/** Calls `make` until there is that much audio. Each piece lies in noise, from far below it to well above. */
function* inNoise(seconds: number, make: (random: Random) => Float32Array): Generator<Float32Array> {
  const random = new Random(1327);
  for (let made = 0; made < seconds; ) {
    const piece = joined(make(random), silence(random.between(0.1, 1)));
    made += piece.length / RATE_HZ;
    yield addNoise(piece, noiseRms(LEVEL, random.between(-12, 40)), random);
  }
}

function* noise(seconds: number, crashesPerSecond: number): Generator<Float32Array> {
  const random = new Random(493);
  for (let made = 0; made < seconds; made += 10) {
    const piece = addNoise(silence(10), 0.03, random);
    yield crashesPerSecond ? addCrashes(piece, { perSecond: crashesPerSecond, rms: 0.5 }, random) : piece;
  }
}

function dots(random: Random): Float32Array {
  const centreHz = random.pick([1785, 1700]);
  if (random.next() < 0.3) return ffsk("10".repeat(6000));
  return fskAudio(dotBits(20), {
    zeroHz: centreHz - 85,
    oneHz: centreHz + 85,
    offsetHz: random.between(-60, 60),
    random,
  });
}

function revertive(random: Random): Float32Array {
  const beep = [
    { hz: 0, ms: 125 },
    { hz: 650, ms: 125 },
  ];
  const beacon = [
    { hz: 800, ms: 1000 },
    { hz: 0, ms: 250 },
  ];
  return play(random.pick([[{ hz: 900, ms: 750 }, ...Array(4).fill(beep).flat()], Array(4).fill(beacon).flat()]));
}

function dsc(random: Random): Float32Array {
  const mmsi = (): number[] => Array.from({ length: 5 }, () => random.integer(0, 99));
  const symbols = [120, ...mmsi(), 100, ...mmsi(), 109, 126, 126, 126, 126, 126, 126, 126, 117];
  return dscAudio(symbols, { random, inverted: random.next() < 0.5, offsetHz: random.between(-20, 120) });
}

/** What the box itself sends for random commands of one mode. */
function signalsOf(
  mode: ModeName,
  command: (random: Random) => string,
  settings?: (random: Random) => object,
): Interference {
  const make = (random: Random): Float32Array => {
    const all = { id: random.digits(4), "hf.preamble": "2", "tx.level": "-20", ...settings?.(random) };
    return fromPcm(encode(command(random).split(" "), { settings: all }));
  };
  return { name: `${mode} signals`, seconds: TEN_MINUTES, of: mode, pieces: (seconds) => inNoise(seconds, make) };
}

function made(name: string, make: (random: Random) => Float32Array): Interference {
  return { name, seconds: TEN_MINUTES, pieces: (seconds) => inNoise(seconds, make) };
}

/** Left out where Debian's packages are not installed. */
function real(kind: Recorded): Interference[] {
  const pieces = (seconds: number): Iterable<Float32Array> => recorded(kind, "measuring", seconds);
  return hasRecorded(kind) ? [{ name: `real ${kind}`, seconds: HOUR, keysPerHour: 1, pieces }] : [];
}

export const INTERFERENCE: readonly Interference[] = [
  { name: "white noise", seconds: 10 * HOUR, pieces: (seconds) => noise(seconds, 0) },
  { name: "static crashes", seconds: TEN_MINUTES, pieces: (seconds) => noise(seconds, 5) },
  { name: "synthetic speech", seconds: HOUR / 3, needs: "espeak-ng", pieces: (seconds) => speech(seconds, 1001) },
  ...real("speech"),
  ...real("music"),
  made("steady carriers", (random) => addCarrier(silence(random.between(2, 10)), random.between(300, 3000), LEVEL)),
  made("endless dots", dots),
  made("random tones", (random) => randomTones(10, random, random.pick([0, 0.3]))),
  made("revertive tones", revertive),
  made("maritime DSC", dsc),
  signalsOf("hf", (random) =>
    random.pick([`selcall ${random.digits(4)}`, `pagecall ${random.digits(4)} ${random.digits(20)}`]),
  ),
  signalsOf(
    "mpt",
    () => "mpt site on",
    (random) => ({ "mpt.channel": String(random.integer(1, 1023)) }),
  ),
  signalsOf(
    "tone",
    (random) => `tone ${random.digits(5)}`,
    (random) => ({ "tone.set": random.pick(["ccir", "zvei1", "eea", "eia"]) }),
  ),
  signalsOf("dtmf", (random) => `dtmf ${random.digits(10)}`),
  signalsOf("sitor", (random) =>
    random.pick([
      `sitor send ${random.digits(60)}`,
      `sitor send ${random.digits(5)} QRV`,
      `sitor call ${random.digits(9)}`,
    ]),
  ),
];
