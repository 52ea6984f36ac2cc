import { wavFile } from "../../sim/audio/wav-writer.js";
import { encodeCommand, joinBlocks } from "../../sim/encoder.js";

/** A WAV file of what station 5678 sends for a command, with a second of silence after it. */
export function callWav(
  words: readonly string[],
  settings: Readonly<Record<string, string>> = {},
  rateHz = 8000,
): Uint8Array {
  const blocks = encodeCommand(words, { rateHz, settings: { id: "5678", "hf.preamble": "1", ...settings } });
  return wavFile(joinBlocks([...blocks, new Int16Array(rateHz)]), rateHz);
}
