import { InputError } from "../lib/input-error.js";
import { wavFile } from "../sim/audio/wav-writer.js";
import { encodeCommand, joinBlocks } from "../sim/encoder.js";
import { uartText } from "../sim/text.js";
import { AudioOutput, checkOutputName, openSource, STREAM } from "./files.js";
import type { SettingTexts } from "./options.js";

const GPS_FILE_BYTES = 64 * 2 ** 20;
const OPTIONS_WITH_VALUES = /^(-o|--output|--rate|--gps|--set|--seconds)$/;

export interface EncodeOptions {
  readonly output: string;
  readonly rate: number;
  readonly gps?: string;
  readonly seconds?: number;
  readonly set?: SettingTexts;
}

/**
 * Moves `encode`'s options in front of a `--`. After the command's first word, only an option's exact name counts as
 * one, so that `-lbt` and a message that starts with a dash stay words of the command.
 */
export function optionsFirst(typed: readonly string[]): string[] {
  const options: string[] = [];
  const words: string[] = [];
  for (let i = 0; i < typed.length; i++) {
    const word = typed[i];
    if (word === "--" && (words.length === 0 || i + 1 < typed.length))
      return [...options, "--", ...words, ...typed.slice(i + 1)];
    if (OPTIONS_WITH_VALUES.test(word) && i + 1 < typed.length) options.push(word, typed[++i]);
    else if (words.length === 0 ? word.startsWith("-") : /^--(output|rate|gps|set|seconds)=/.test(word))
      options.push(word);
    else words.push(word);
  }
  return words.length > 0 ? [...options, "--", ...words] : options;
}

async function readGpsFile(path: string): Promise<string> {
  let nmea = "";
  for await (const text of uartText(openSource(path).bytes)) {
    nmea += text;
    if (nmea.length > GPS_FILE_BYTES)
      throw new InputError(`${path}: a GPS file may have ${GPS_FILE_BYTES / 2 ** 20} MB`);
  }
  return nmea;
}

export async function encode(words: readonly string[], options: EncodeOptions): Promise<void> {
  const { output: path, rate: rateHz, seconds } = options;
  if (path === STREAM && process.stdout.isTTY)
    throw new InputError("standard output is a terminal: pipe the audio somewhere");
  checkOutputName(path);
  const gps = options.gps === undefined ? undefined : await readGpsFile(options.gps);
  const blocks = encodeCommand(words, { rateHz, settings: options.set, gps, seconds });
  if (path === STREAM) {
    process.stdout.write(wavFile(joinBlocks(blocks), rateHz));
    return;
  }
  // The file is opened at the first block, so that a bad command leaves an older file whole.
  let output: AudioOutput | undefined;
  for (const block of blocks) {
    output ??= new AudioOutput(path, rateHz);
    output.write(block);
  }
  output?.close();
}
