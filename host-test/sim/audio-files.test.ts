import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { encode } from "../../api/index.js";
import { InputError } from "../../lib/input-error.js";
import { readAudio } from "../../sim/audio/read-audio.js";
import { parseWav } from "../../sim/audio/wav-reader.js";
import { wavFile } from "../../sim/audio/wav-writer.js";
import { addNoise, fromPcm, silence } from "../../sim/channel/audio.js";
import { Random } from "../../sim/channel/random.js";
import { decodeAudio } from "../../sim/decode-audio.js";
import { joinBlocks } from "../../sim/encoder.js";
import { inputBlocks } from "../../sim/input-blocks.js";
import { Resampler } from "../../sim/resampler.js";
import { hear } from "../support/hear.js";
import { inTempFolder, LONG, lacksProgram, runProgram } from "../support/programs.js";

const COMMANDS = ["selcall 5678", "mpt send AB03E80281F09198", "tone 12345", "dtmf 123", "sitor send HELLO"];
const samples = joinBlocks(
  COMMANDS.flatMap((command) => [
    encode(command.split(" "), { settings: { id: "1234", "hf.preamble": "1" } }),
    new Int16Array(8000),
  ]),
);
const clean = Buffer.from(wavFile(samples, 8000));
const CALLS = ["dtmf 123", "hf 5678", "mpt AB03E80281F09198", "sitor HELLO", "tone 12345"];

async function* pieces(bytes, size) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function callsIn(bytes, { size = 30_001, ...options } = {}) {
  const calls = [];
  const onReport = ({ event }) => {
    const content = event && (event.to ?? event.hex ?? event.tones ?? event.keys ?? event.text);
    if (content) calls.push(`${event.mode} ${content}`);
  };
  await decodeAudio(readAudio(pieces(bytes, size), { name: "test", ...options }), {
    settings: { events: "json" },
    onReport,
  });
  return calls.sort();
}

function sox(name, options, effects = "", wav = clean) {
  return inTempFolder((folder) => {
    runProgram(
      "sox",
      [
        "-R",
        "-t",
        "wav",
        "-",
        ...options.split(" ").filter(Boolean),
        join(folder, name),
        ...effects.split(" ").filter(Boolean),
      ],
      wav,
    );
    return readFileSync(join(folder, name));
  });
}

function chunk(name, body) {
  const header = Buffer.from(`${name}....`);
  header.writeUInt32LE(body.length, 4);
  return Buffer.concat([header, body, Buffer.alloc(body.length % 2)]);
}

function patched(...changes) {
  const bytes = Buffer.from(clean);
  for (const [at, value, width] of changes) bytes.writeUIntLE(value, at, width);
  return bytes;
}

describe.skipIf(lacksProgram("sox"))("audio as sox saves it", () => {
  it.each([
    ["a.wav", "-r 11025 -b 8", ""],
    ["a.wav", "-r 192000 -b 24", ""],
    ["a.wav", "-r 22050 -b 32", ""],
    ["a.wav", "-r 44100 -e float -b 32", ""],
    ["a.wav", "-e float -b 64", ""],
    ["a.wav", "-e a-law", ""],
    ["a.wav", "-e mu-law", ""],
    ["a.wav", "-r 7119", ""],
    ["a.wav", "-r 384000", ""],
    ["a.wav", "-r 11025 -e ima-adpcm", "remix 0 1"],
    ["a.aiff", "-r 22050", ""],
    ["a.flac", "-r 16000 -b 24", ""],
    ["a.mp3", "-r 22050", ""],
    ["a.ogg", "-r 16000", ""],
    ["a.wav", "", "remix 1 0"],
    ["a.wav", "", "remix 0 1"],
    ["a.wav", "", "remix 1 1"],
    ["a.flac", "", "remix 1 1v-1"],
    ["a.wav", "", "remix 0 0 1 0"],
  ])("gives the same calls from %s %s %s", async (name, options, effects) => {
    expect(await callsIn(await sox(name, options, effects))).toEqual(CALLS);
  });

  it.each(["a.mp3", "a.flac"])(
    "knows %s in a stream that could be raw, with or without a tag in front",
    async (name) => {
      const bytes = await sox(name, "-r 22050");
      const tag = Buffer.concat([Buffer.from("ID3\x03\0\0\0\0\x02\0"), Buffer.alloc(256, 0xff)]);
      for (const file of [bytes, Buffer.concat([tag, bytes])])
        expect(await callsIn(file, { size: 100, rawRateHz: 8000 })).toEqual(CALLS);
    },
  );

  it.each(["a-law", "mu-law"])("expands %s as sox does", async (coding) => {
    const coded = await sox("a.wav", `-e ${coding}`);
    const linear = runProgram("sox", ["-t", "wav", "-", "-e", "signed", "-b", "16", "-t", "wav", "-"], coded);
    expect(parseWav(coded).channels).toEqual(parseWav(linear).channels);
  });

  it.each([
    ["a.wav", "-e ima-adpcm -c 2"],
    ["a.aiff", "-b 8"],
    ["a.aiff", "-b 24 -c 2"],
    ["a.aifc", "-e float -b 32"],
  ])("reads from %s %s the samples that sox does, in pieces of any size", async (name, options) => {
    const coded = await sox(name, options, "", wavFile(samples.subarray(0, 8000), 8000));
    const linear = runProgram("sox", ["-t", name.slice(2), "-", "-e", "float", "-t", "wav", "-"], coded);
    const read = [];
    for await (const { channels } of readAudio(pieces(coded, 13), { name })) read.push(...channels.at(-1));
    expect(read.length).toBeGreaterThanOrEqual(8000);
    expect(read).toEqual([...parseWav(linear).channels.at(-1)]);
  });

  it("hears at 4,000 Hz the calls whose tones that rate can hold", async () => {
    expect(await callsIn(await sox("a.wav", "-r 4000"))).toEqual(expect.arrayContaining(["dtmf 123", "hf 5678"]));
  });

  it.each([1, 3, 5000])("knows MP3 after %i zeros, in a file and in a stream", async (count) => {
    const file = Buffer.concat([
      Buffer.alloc(count),
      await sox("a.mp3", "", "", wavFile(samples.subarray(0, 40_000), 8000)),
    ]);
    for (const rawRateHz of [undefined, 8000])
      expect(await callsIn(file, { size: 999, rawRateHz })).toEqual(["hf 5678"]);
  });

  it.each(["remix 0 1", "remix 1 1v-1"])("mixes %s down for a box's one input", async (effects) => {
    const blocks = [];
    for await (const run of inputBlocks(readAudio(pieces(await sox("a.wav", "", effects), 5000), { name: "test" })))
      blocks.push(...run);
    expect(hear(fromPcm(joinBlocks(blocks)), "hf")).toMatchObject([{ to: "5678" }]);
  });

  it.each(["a.flac", "a.mp3", "a.ogg"])("reads what there is of %s cut short", async (name) => {
    const bytes = await sox(name, "");
    expect(await callsIn(bytes.subarray(0, bytes.length * 0.8))).toContain("hf 5678");
  });
});

it.skipIf(lacksProgram("opusenc"))("gives the same calls from Ogg Opus", async () => {
  expect(await callsIn(runProgram("opusenc", ["--quiet", "-", "-"], clean))).toEqual(CALLS);
});

describe("WAV files", () => {
  const [head, format, data] = [clean.subarray(0, 12), clean.subarray(12, 36), clean.subarray(36)];

  it.each([
    [
      "extra and odd-sized chunks",
      Buffer.concat([
        head,
        chunk("JUNK", Buffer.alloc(70_001)),
        format,
        chunk("LIST", Buffer.from("odd")),
        data,
        chunk("id3 ", clean),
      ]),
    ],
    ["a length of 0", patched([4, 0, 4], [40, 0, 4])],
    ["a length of all ones", patched([4, 0xffffffff, 4], [40, 0xffffffff, 4])],
  ])("are read with %s", async (_, bytes) => {
    expect(await callsIn(bytes)).toEqual(CALLS);
  });

  it("are read in pieces of any size, raw too, and with a warning when cut short", async () => {
    expect(await callsIn(clean, { size: 37 })).toEqual(CALLS);
    expect(await callsIn(data.subarray(8), { rawRateHz: 8000 })).toEqual(CALLS);
    const warnings = [];
    expect(await callsIn(clean.subarray(0, 80_001), { onWarning: (text) => warnings.push(text) })).toEqual(["hf 5678"]);
    expect(warnings).toEqual(["test: the file is cut short"]);
  });

  it("give a call on one channel with loud noise on the other", async () => {
    const noise = addNoise(silence(samples.length / 8000), 0.5, new Random(1));
    const events = [];
    const chunks = (async function* () {
      yield { rateHz: 8000, channels: [noise, fromPcm(samples).map((sample) => sample / 100)] };
    })();
    await decodeAudio(chunks, { modes: ["hf"], onReport: ({ event }) => events.push(event) });
    expect(events).toMatchObject([{ to: "5678" }]);
  });

  it.each([
    [Buffer.alloc(0), "it is empty"],
    [Buffer.from("These are my notes, and not a recording at all."), "it is not audio"],
    [Buffer.from("RIFF....AVI LIST"), "it is a RIFF file, but not WAV"],
    [clean.subarray(0, 30), "the WAV file ends before its audio begins"],
    [Buffer.concat([head, data]), "the WAV file has no format chunk"],
    [patched([20, 0x31, 2]), "it is WAV with coding 0x0031"],
    [patched([20, 0x11, 2], [34, 4, 2]), "an IMA ADPCM block cannot have 2 bytes"],
    [patched([22, 0, 2]), "it has 0 channels"],
    [patched([24, 3999, 4]), "the sample rate is 3999 Hz"],
    [patched([34, 0, 2]), "pcm samples of 0 bits"],
    [Buffer.concat([Buffer.from("fLaC"), Buffer.alloc(9000, 7)]), "it starts like FLAC"],
    [Buffer.concat([Buffer.from("ID3\x03"), Buffer.alloc(9000)]), "it starts like MP3"],
  ])("are refused with the name and the cause (%#)", async (bytes, cause) => {
    await expect(callsIn(bytes)).rejects.toThrow(`test: ${cause}`);
  });

  it("give finite samples or an InputError, whatever is done to the header", async () => {
    const random = new Random(3);
    const outcomes = new Set();
    for (let trial = 0; trial < (LONG ? 200_000 : 1500); trial++) {
      const bytes = Buffer.from(clean.subarray(0, random.pick([20, 44, 45, 300])));
      for (let i = 44; i < bytes.length; i++) bytes[i] = random.integer(0, 255);
      for (let count = random.integer(1, 3); count > 0; count--)
        bytes[random.integer(4, 43)] = random.pick([0, 1, 3, 4, 6, 17, 32, 64, 254, 255]);
      try {
        for await (const { channels } of readAudio(pieces(bytes, random.integer(1, 80)), { name: "test" })) {
          outcomes.add(channels.every((channel) => channel.every(Number.isFinite)) ? "read" : "not finite");
        }
      } catch (error) {
        outcomes.add(error instanceof InputError ? "refused" : error);
      }
    }
    expect(outcomes).toEqual(new Set(["read", "refused"]));
  });
});

describe("a stream that could be raw", () => {
  it.each([
    ["\0\0\0\x1CftypM4A ", "M4A"],
    ["\x1A\x45\xDF\xA3", "WebM"],
    ["#!AMR\n", "AMR"],
    ["caff\0\x01", "CAF"],
    ["\xFF\xF1\x50\x80\x01\x1F\xFC\0".repeat(3), "AAC"],
    ["PK\x03\x04", "a ZIP archive"],
  ])("is known by its mark (%#)", async (mark, format) => {
    const bytes = Buffer.concat([Buffer.from(mark, "latin1"), Buffer.alloc(100, 1)]);
    for (const size of [1, 200])
      await expect(callsIn(bytes, { size, rawRateHz: 8000 })).rejects.toThrow(`it is ${format}`);
  });

  it.each([0, 3, 4001, 70_000])("keeps every sample when it opens with %i zero bytes", async (count) => {
    const bytes = Buffer.concat([Buffer.alloc(count), Buffer.alloc(100 + (count % 2), 9)]);
    const read = [];
    for await (const { channels } of readAudio(pieces(bytes, 777), { name: "test", rawRateHz: 8000 }))
      for (const sample of channels[0]) read.push(sample * 32768);
    expect(Int16Array.from(read)).toEqual(new Int16Array(Uint8Array.from(bytes).buffer));
  });
});

describe("a live stream that stalls", () => {
  const audioOf = (command) => fromPcm(encode(command.split(" "), { settings: { id: "1234", "hf.preamble": "1" } }));
  /** Cuts the silence off the end, as a squelch does. */
  const squelched = (audio) => audio.subarray(0, audio.findLastIndex((sample) => sample !== 0) + 1);

  async function heard(...parts) {
    const log = [];
    async function* chunks() {
      for (const part of parts) {
        yield { rateHz: 8000, channels: [part] };
        yield "stall";
        log.push("resumed");
      }
    }
    await decodeAudio(chunks(), { onReport: ({ t, event }) => log.push([event.keys ?? event.to, t]) });
    return log;
  }

  it("gives what is held before it resumes, keeps transmissions apart, and counts only the audio's time", async () => {
    const parts = ["dtmf 123", "dtmf 456", "selcall 5678"].map((command) => squelched(audioOf(command)));
    const endOf = (count) =>
      expect.closeTo(
        parts.slice(0, count).reduce((sum, part) => sum + part.length / 8000, 0),
        1,
      );
    expect(await heard(...parts)).toEqual([
      ["123", endOf(1)],
      "resumed",
      ["456", endOf(2)],
      "resumed",
      ["5678", endOf(3)],
      "resumed",
    ]);
  });

  it.each([0.3, 0.5, 0.7, 0.9])("gives an HF call once, when it stalls %f of the way through", async (share) => {
    const call = audioOf("selcall 5678");
    const at = Math.round(call.length * share);
    const calls = (await heard(call.subarray(0, at), call.subarray(at))).filter((entry) => entry !== "resumed");
    expect(calls).toEqual([["5678", expect.closeTo(4.15, 1)]]);
  });
});

describe.each([7119, 11025, 44100, 384000])("the resampler from %i Hz", (rateHz) => {
  function through(hz) {
    const resampler = new Resampler(rateHz);
    const tone = Float32Array.from({ length: rateHz / 5 }, (_, i) => 0.5 * Math.sin((2 * Math.PI * hz * i) / rateHz));
    return fromPcm(joinBlocks([resampler.push(tone.slice(0, 777)), resampler.push(tone.slice(777)), resampler.end()]));
  }

  it("passes the voice band with no shift in time, and stops what would fold into it", () => {
    for (const hz of [300, 2800]) {
      const output = through(hz);
      const errors = output.map((sample, i) => Math.abs(sample - 0.5 * Math.sin((2 * Math.PI * hz * i) / 8000)));
      expect(Math.abs(output.length - 1600)).toBeLessThanOrEqual(1);
      expect(Math.max(...errors.slice(70, -70))).toBeLessThan(0.003);
    }
    if (rateHz > 10_600) expect(Math.max(...through(5300).slice(20, -20))).toBeLessThan(0.003);
  });
});
