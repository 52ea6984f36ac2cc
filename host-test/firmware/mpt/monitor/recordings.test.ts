import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { BIT_MS } from "../../../../lib/mpt/framing.js";
import { addNoise, fromPcm, joined, noiseRms, RATE_HZ } from "../../../../sim/channel/audio.js";
import { Random } from "../../../../sim/channel/random.js";
import { speech } from "../../../signals/speech.js";
import { hear, survey } from "../../../support/hear.js";
import { inTempFolder, lacksProgram, runProgram } from "../../../support/programs.js";
import { lacksShared, readWav, sharedList, sharedPath } from "../../../support/shared.js";

interface Clip {
  file: string;
  direction: string;
  sync: string;
  codewords: [seconds: number, hex: string, name: string | null][];
}

const CLIPS = sharedList<Clip>("recordings/mpt/truth.json");
const pathOf = (clip: Clip) => sharedPath(`recordings/mpt/${clip.file}`);
const settingsOf = (clip: Clip) => ({
  "mpt.direction": clip.direction,
  "mpt.sync": clip.sync === "B433" ? "french" : "normal",
});

describe.skipIf(lacksShared())("recordings of MPT 1327", () => {
  it.each(CLIPS)("gives every known word of $file, and no other", (clip) => {
    const { samples, rateHz } = readWav(pathOf(clip));
    const words = hear(samples, "mpt", settingsOf(clip), rateHz).filter((event) => event.hex);
    const missed = clip.codewords.filter(
      ([seconds, hex, name]) =>
        !words.some(
          (word) => word.hex === hex && Math.abs(word.t - seconds) < 0.01 && (name ?? word.kind) === word.kind,
        ),
    );
    expect(missed).toEqual([]);
    expect(new Set(words.map((word) => word.hex))).toEqual(new Set(clip.codewords.map(([, hex]) => hex)));
    // The lists are lower bounds, and may lack a word from where a clip fades in.
    expect(words.length).toBeLessThanOrEqual(clip.codewords.length + 1);
  });

  it("finds the French sync word by itself when surveying, and says so when told otherwise", () => {
    const { samples, rateHz } = readWav(sharedPath("recordings/mpt/french-control.wav"));
    expect(survey(samples, ["mpt"], {}, rateHz).filter((event) => event.hex)).toHaveLength(25);
    const otherSync = [{ kind: "other-sync", sync: "french" }];
    expect(survey(samples, ["mpt"], { "mpt.sync": "normal" }, rateHz)).toMatchObject(otherSync);
    expect(hear(samples, "mpt", {}, rateHz)).toMatchObject(otherSync);
  });
});

const RAW = ["-t", "raw", "-e", "signed", "-b", "16", "-c", "1", "-r", String(RATE_HZ)];

function throughSox(path: string, effects: string): Float32Array {
  const bytes = runProgram("sox", ["-R", path, ...RAW, "-", "gain", "-6", ...effects.split(" ").filter(Boolean)]);
  return fromPcm(new Int16Array(Uint8Array.from(bytes).buffer));
}

function throughMp3(clip: Clip, kilobits: number, effects = ""): Promise<Float32Array> {
  return inTempFolder((folder) => {
    const path = join(folder, "clip.mp3");
    const before = ["gain", "-6", ...effects.split(" ").filter(Boolean), "pad", "0", "0.2"];
    runProgram("sox", ["-R", pathOf(clip), "-r", String(RATE_HZ), "-C", String(kilobits), path, ...before]);
    return throughSox(path, "");
  });
}

const sampleAt = (seconds: number, bits: number) => Math.round((seconds + (bits * BIT_MS) / 1000) * RATE_HZ);

/** Silences the preamble before each word, but for its last `kept` bits. */
function cutPreambles(clip: Clip, kept: number, audio = throughSox(pathOf(clip), "")): Float32Array {
  for (const [seconds] of clip.codewords) audio.fill(0, sampleAt(seconds, -95), sampleAt(seconds, -81 - kept));
  return audio;
}

function withNoise(clip: Clip, snrDb: number, audio = throughSox(pathOf(clip), "")): Float32Array {
  const word = audio.subarray(sampleAt(clip.codewords[0][0], -64), sampleAt(clip.codewords[0][0], 0));
  const amplitude = Math.sqrt((2 * word.reduce((sum, sample) => sum + sample * sample, 0)) / word.length);
  return addNoise(audio, noiseRms(amplitude, snrDb), new Random(1));
}

const effect = (effects: string) => (clip: Clip) => throughSox(pathOf(clip), effects);

const DEGRADATIONS: Record<string, (clip: Clip) => Float32Array | Promise<Float32Array>> = {
  "a narrow filter": effect("highpass 900 highpass 900 lowpass 1900 lowpass 1900"),
  "uneven delay": effect("allpass 1500 2q allpass 1200 2q"),
  "a tilt of -6 dB an octave": effect("lowpass -1 200 norm -3"),
  "a tilt of -12 dB an octave": effect("lowpass 300 norm -3"),
  "a tilt of +12 dB an octave": effect("highpass 3000 norm -3"),
  clipping: effect("norm gain 25"),
  "tilt, then clipping": effect("lowpass 300 norm gain 15"),
  "an echo": effect("echo 0.6 1 1.3 0.4"),
  "a clock 1 % fast": effect("speed 1.01"),
  "MP3 at 16 kbit/s": (clip) => throughMp3(clip, 16),
  "tilt, clipping and MP3": (clip) => throughMp3(clip, 16, "lowpass -1 200 norm gain 10"),
  "half of each preamble cut": (clip) => cutPreambles(clip, 8),
  "all of each preamble cut": (clip) => cutPreambles(clip, 0),
  "noise at 4 dB": (clip) => withNoise(clip, 4),
  "tilt, a cut preamble and noise at 8 dB": (clip) =>
    withNoise(clip, 8, cutPreambles(clip, 4, effect("lowpass -1 200 norm -9")(clip))),
};

describe.skipIf(lacksShared() || lacksProgram("sox", "espeak-ng"))("degraded recordings of bursts", () => {
  const bursts = CLIPS.filter((clip) => !clip.file.includes("control"));

  async function shareFound(degrade: (clip: Clip) => Float32Array | Promise<Float32Array>): Promise<number> {
    let found = 0;
    for (const clip of bursts) {
      const known = clip.codewords.map(([, hex]) => hex);
      const heard = hear(await degrade(clip), "mpt", settingsOf(clip)).flatMap((event) => event.hex ?? []);
      expect(known).toEqual(expect.arrayContaining(heard));
      expect(heard.length).toBeLessThanOrEqual(known.length);
      found += heard.length;
    }
    return found / bursts.flatMap((clip) => clip.codewords).length;
  }

  it.each(Object.keys(DEGRADATIONS))("gives over 93 in 100 of the words after %s", async (name) => {
    expect(await shareFound(DEGRADATIONS[name])).toBeGreaterThan(0.93);
  });

  it("gives every word between stretches of speech", async () => {
    const [talk] = speech(1);
    const share = await shareFound((clip) => {
      const last = clip.codewords[clip.codewords.length - 1][0];
      const words = throughSox(pathOf(clip), "").subarray(sampleAt(clip.codewords[0][0], -96), sampleAt(last, 1));
      return joined(talk.subarray(0, 12_000), words, talk.subarray(12_000, 24_000));
    });
    expect(share).toBe(1);
  });
});
