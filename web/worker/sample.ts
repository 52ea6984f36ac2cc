/** A recording for a visitor who has none: calls made by the firmware, in noise. */
import { INPUT_RATE_HZ } from "../../hal/host/virtual-audio.js";
import { Random } from "../../sim/channel/random.js";
import { encodeCommand, joinBlocks } from "../../sim/encoder.js";
import type { SettingTexts } from "./messages.js";

const NOISE_RMS = 700;
const PAUSE = new Int16Array(INPUT_RATE_HZ);
const COMMON = { "hf.preamble": "1", "tx.level": "-20" };

const CALLS: readonly (readonly [words: readonly string[], settings: SettingTexts])[] = [
  [["selcall", "1234"], { id: "5678" }],
  [["tone", "18501", "76845"], { "tone.set": "ccir" }],
  [["pagecall", "1234", "AT THE RIVER CROSSING"], { id: "4411" }],
  [["dtmf", "4711#"], { "dtmf.length": "150" }],
  [["gpsposition", "1234"], { id: "4411", "gps.fixed": "-25.3444,131.0369" }],
];

export function sampleAudio(): Int16Array {
  const random = new Random(1);
  const calls = CALLS.flatMap(([words, settings]) => [
    ...encodeCommand(words, { rateHz: INPUT_RATE_HZ, settings: { ...COMMON, ...settings } }),
    PAUSE,
  ]);
  return joinBlocks([PAUSE, ...calls]).map((sample) => sample + NOISE_RMS * random.gaussian());
}
