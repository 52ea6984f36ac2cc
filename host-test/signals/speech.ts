import { parseWav } from "../../sim/audio/wav-reader.js";
import { fromPcm, RATE_HZ } from "../../sim/channel/audio.js";
import { Random } from "../../sim/channel/random.js";
import { Resampler } from "../../sim/resampler.js";
import { runProgram } from "../support/programs.js";

const VOICES = [
  "en-gb",
  "en-us+f3",
  "en-gb-scotland+m3",
  "de+f2",
  "fr+m1",
  "es+f4",
  "it+m7",
  "sw+f5",
  "en-us+croak",
  "en+klatt",
];
const WORDS =
  `base convoy station vehicle leaving arriving north south river crossing bridge flooded road closed fuel water
  medical supplies weather clear storm evening morning schedule frequency change channel say again all after roger wilco over
  out standing by loud and weak readable position kilometres hours minutes alpha bravo charlie delta echo foxtrot golf hotel
  india juliet kilo lima mike november oscar papa quebec romeo sierra tango uniform victor whiskey yankee zulu hello oh ah
  we you they will are have need the a to from with is no yes please thank how when where moving slowly soon really`.split(
    /\s+/,
  );

function sentence(random: Random): string {
  const words = Array.from({ length: random.integer(3, 12) }, () =>
    random.next() < 0.1 ? random.digits(random.integer(1, 4)) : random.pick(WORDS),
  );
  return words.join(" ") + random.pick([".", ".", ",", "?", "!"]);
}

/** At least that much speech from espeak-ng, in pieces of about 20 s, each with its own voice, pitch and speed. */
export function* speech(seconds: number, seed = 1): Generator<Float32Array> {
  const random = new Random(seed);
  for (let made = 0, piece = seed; made < seconds; piece++) {
    const text = Array.from({ length: 7 }, () => sentence(random)).join(" ");
    const manner = ["-p", String(random.integer(20, 90)), "-s", String(random.integer(110, 210))];
    const { rateHz, channels } = parseWav(
      runProgram("espeak-ng", ["-v", VOICES[piece % VOICES.length], ...manner, "--stdout"], text),
    );
    const audio = fromPcm(new Resampler(rateHz).push(channels[0]));
    made += audio.length / RATE_HZ;
    yield audio;
  }
}
