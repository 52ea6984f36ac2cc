import { wavFile } from "../../sim/audio/wav-writer.js";
import { encodeCommand, joinBlocks } from "../../sim/encoder.js";

/** A WAV file of what station 5678 sends for a command, with a second of silence after it. */
export function callWav(
  words: readonly string[],
  settings: Readonly<Record<string, string>> = {},
  { rateHz = 8000, times = 1 } = {},
): Uint8Array {
  const call = [...encodeCommand(words, { rateHz, settings: { id: "5678", "hf.preamble": "1", ...settings } })];
  const blocks = Array.from({ length: times }, () => [...call, new Int16Array(rateHz)]).flat();
  return wavFile(joinBlocks(blocks), rateHz);
}
