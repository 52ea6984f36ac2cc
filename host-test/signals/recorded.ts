/**
 * Real speech and music, from Debian's asterisk-core-sounds-*-wav (five voices) and asterisk-moh-opsound-wav. Each is
 * cut into two halves that share no file: receivers are tuned on one, and the benchmark measures on the other.
 */
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { fromPcm, RATE_HZ } from "../../sim/channel/audio.js";
import { Random } from "../../sim/channel/random.js";
import { Resampler } from "../../sim/resampler.js";
import { readWav } from "../support/shared.js";

export type Recorded = "speech" | "music";
export type Half = "tuning" | "measuring";

const ROOT = "/usr/share/asterisk";
const VOICES = ["en_US_f_Allison", "es_MX_f_Allison", "fr_CA_f_June", "it_IT_m_Carlo", "ru_RU_f_IvrvoiceRU"];
const FOLDERS = { speech: VOICES.map((voice) => join(ROOT, "sounds", voice)), music: [join(ROOT, "moh")] };
const MOST_SEMITONES = 5;
const PIECE_SECONDS = 20;

export function hasRecorded(kind: Recorded): boolean {
  return FOLDERS[kind].every((folder) => existsSync(folder));
}

/** In order of name, so that the voices take turns. Each file goes to the half that is shorter so far. */
function filesOf(kind: Recorded, half: Half): string[] {
  const files = FOLDERS[kind].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".wav") && !name.startsWith("silence"))
      .map((name) => ({ name, path: join(folder, name) })),
  );
  files.sort((a, b) => Number(a.name > b.name) - Number(a.name < b.name));
  const bytes = { tuning: 0, measuring: 0 };
  return files.flatMap(({ path }) => {
    const own = bytes.tuning <= bytes.measuring ? "tuning" : "measuring";
    bytes[own] += statSync(path).size;
    return own === half ? [path] : [];
  });
}

/** That much audio, in pieces. Once the half is used up it is played again at other speeds, which moves every note. */
export function* recorded(kind: Recorded, half: Half, seconds: number): Generator<Float32Array> {
  const files = filesOf(kind, half);
  const random = new Random(24);
  let left = Math.round(seconds * RATE_HZ);
  for (let index = 0; left > 0; index++) {
    const { samples, rateHz } = readWav(files[index % files.length]);
    const speed = index < files.length ? 1 : 2 ** (random.between(-MOST_SEMITONES, MOST_SEMITONES) / 12);
    const resampler = new Resampler(20 * Math.round((rateHz * speed) / 20));
    for (let at = 0; at < samples.length && left > 0; at += PIECE_SECONDS * rateHz) {
      const piece = fromPcm(resampler.push(samples.subarray(at, at + PIECE_SECONDS * rateHz))).subarray(0, left);
      left -= piece.length;
      yield piece;
    }
  }
}
