import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { hostDsp } from "../../../hal/host/wasm-dsp.js";
import { writeDiversion, writeSamis } from "../../../lib/mpt/appended.js";
import { ccscOf, SYNC_WORDS } from "../../../lib/mpt/ccsc.js";
import { type Codeword, codewordFromHex, codewordToHex } from "../../../lib/mpt/check-bits.js";
import { encodeAddress, encodeData } from "../../../lib/mpt/codec.js";
import { BIT_MS } from "../../../lib/mpt/framing.js";
import type { Direction } from "../../../lib/mpt/layouts.js";
import { type HeardWord, MptReceiver } from "../../../lib/mpt/receiver.js";
import { addNoise, joined, noiseRms, silence, toPcm } from "../../../sim/channel/audio.js";
import { throughFm } from "../../../sim/channel/fm.js";
import { Random } from "../../../sim/channel/random.js";
import {
  burstBits,
  controlWords,
  FFSK_AMPLITUDE,
  ffsk,
  REVERSALS,
  randomAddressWord,
  syncBits,
  wordBits,
} from "../../signals/ffsk.js";

const { control: SYNC, traffic: SYNT } = SYNC_WORDS.normal;
const CCSC = ccscOf(0x2f09, SYNC);
const ALH = codewordFromHex("AAAAAC007003D3BE");
const GTC = codewordFromHex("AB03E80281F09198");
const CLEAR = codewordFromHex("80A00C680AAA248D");
const head = (LEN: number) => encodeAddress("HEAD", { PFIX: 43, IDENT1: 124, LEN, IDENT2: 8190 });
const data = (PARAMETERS: number) => encodeData("raw", { PARAMETERS });

function receive(audio: Float32Array, { direction = "forward" as Direction, rateHz = 8000, block = 160 } = {}) {
  const words: HeardWord[] = [];
  const badMs: number[] = [];
  const delaysMs: number[] = [];
  let nowMs = 0;
  const receiver = new MptReceiver(hostDsp(), rateHz, {
    direction,
    onWord: (heard) => words.push(heard) && delaysMs.push(nowMs - heard.endMs),
    onBadWord: (endMs) => badMs.push(endMs),
  });
  const pcm = toPcm(audio);
  for (let at = 0; at < pcm.length; at += block) {
    const samples = pcm.subarray(at, at + block);
    nowMs = (1000 * (at + samples.length)) / rateHz;
    receiver.hear(samples, samples.length, nowMs);
  }
  receiver.close();
  return {
    words,
    badMs,
    delaysMs,
    sent: words.map(({ word }) => word),
    roles: words.map(({ role }) => role).join(" "),
  };
}

const stream = (...words: Codeword[]) => ffsk(`${wordBits(...words)}1`);
const noisy = (audio: Float32Array, snrDb: number, random: Random) =>
  addNoise(audio, noiseRms(FFSK_AMPLITUDE, snrDb), random);

describe("the FFSK modem", () => {
  it("reads a burst at any rate, block size, level, bias, phase and tilt, and times its end", () => {
    const between = (min: number, max: number) =>
      fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
    const conditions = fc.record({
      seed: fc.nat(),
      rateHz: between(7000, 10_000),
      block: fc.integer({ min: 1, max: 512 }),
      amplitude: between(-3, -0.3).map((power) => 10 ** power),
      bias: between(-0.3, 0.3),
      phaseRadians: between(0, 7),
      tiltDb: between(-6, 6),
      leadSeconds: between(0.01, 0.4),
    });
    fc.assert(
      fc.property(conditions, (given) => {
        const word = randomAddressWord(new Random(given.seed));
        const audio = ffsk(burstBits(SYNC, word), given).map((sample) => sample + given.bias);
        const { words, sent } = receive(audio, given);
        expect(sent).toEqual([word]);
        expect(words[0].corrected).toBe(0);
        expect(Math.abs(words[0].endMs - (1000 * given.leadSeconds + 96 * BIT_MS))).toBeLessThan(0.4 * BIT_MS);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it("refuses a rate that it was not made for", () => {
    expect(() => receive(silence(0), { rateHz: 48_000 })).toThrow("refused");
  });

  it("reads a square wave at full scale", () => {
    expect(receive(ffsk(burstBits(SYNC, GTC), { amplitude: 100 })).sent).toEqual([GTC]);
  });

  // A word that slips by a bit while it is on a steady tone is within one state of another valid word.
  it.each([-12_000, -7000, -2000, 2000, 7000, 12_000])("does not slip on a clock that is %i ppm off", (clockPpm) => {
    const alohas = ["FFAAAC01B0048335", "FFAAAC01B00063C9"].map(codewordFromHex);
    const words = [
      ...controlWords(0x2f09, SYNC, Array(10).fill(alohas).flat()),
      CCSC,
      head(3),
      ...[0, 1, 2, 3].map(data),
    ];
    const audio = ffsk(`${wordBits(...words)}1`, { clockPpm, tiltDb: 3, phaseRadians: 1 });
    expect(receive(noisy(audio, 12, new Random(1))).sent).toEqual(words);
  });

  it.each([2, 6, 12, 22])("measures an SNR of %i dB", (snrDb) => {
    const { words } = receive(noisy(stream(...controlWords(0x2f09, SYNC, Array(20).fill(GTC))), snrDb, new Random(2)));
    expect(Math.abs(words.reduce((sum, heard) => sum + heard.snrDb, 0) / words.length - snrDb)).toBeLessThan(1);
  });

  it.each([
    { cnrDb: 5, dopplerHz: 0, least: 0.9 },
    { cnrDb: 15, dopplerHz: 40, least: 0.78 },
  ])("reads bursts over FM at $cnrDb dB with $dopplerHz Hz of fading", ({ least, ...path }) => {
    const random = new Random(3);
    const words = Array.from({ length: 150 }, () => randomAddressWord(random));
    const audio = joined(...words.map((word) => ffsk(burstBits(SYNT, word), { tailSeconds: 0.04 })));
    const { sent } = receive(throughFm(audio, { amplitude: FFSK_AMPLITUDE, ...path }, random));
    expect(words).toEqual(expect.arrayContaining(sent));
    expect(sent.length / words.length).toBeGreaterThan(least);
  });

  it("keeps time past the wrapping of its counters", () => {
    const { words } = receive(joined(silence(16.35), ffsk(burstBits(SYNC, GTC))));
    expect(words.map(({ endMs }) => Math.round(endMs))).toEqual([16_430]);
  });
});

describe("the framer", () => {
  it.each([
    [0xc4d7, "normal", "control"],
    [0x3b28, "normal", "traffic"],
    [0xb433, "french", "control"],
    [0x4bcc, "french", "traffic"],
  ])("frames on sync word %i", (syncWord, sync, channel) => {
    expect(receive(ffsk(burstBits(syncWord, GTC))).words).toMatchObject([
      { word: GTC, role: "address", sync, channel },
    ]);
  });

  it("gives every word of a control channel in order and promptly", () => {
    const words = [CCSC, ALH, CCSC, GTC, CCSC, ALH];
    const { sent, roles, delaysMs, badMs } = receive(stream(...words));
    expect(sent).toEqual(words);
    expect(roles).toBe("ccsc address ccsc address ccsc address");
    expect(Math.max(...delaysMs)).toBeLessThan(25);
    expect(badMs).toEqual([]);
  });

  it("counts data words, even one that looks like a CCSC, and reads the filler", () => {
    const words = [CCSC, head(2), CCSC, data(2), data(3), data(4), CCSC, ALH];
    const heard = receive(stream(...words));
    expect(heard.sent).toEqual(words);
    expect(heard.roles).toBe("ccsc address data data data data ccsc address");
    expect(heard.words[5]).toMatchObject({ index: 3, dataWords: 3 });
    expect(heard.badMs).toEqual([]);
  });

  it("takes the count from the first data word of a diversion", () => {
    const diversion = writeDiversion({ prefix: 43, ident: 124 }, { kind: "telephone", digits: "0123456789".repeat(3) });
    const words = [CCSC, ...diversion, data(0), CCSC, ALH];
    expect(receive(stream(...words)).sent).toEqual(words);
  });

  it("reads a radio's data words, which have no filler", () => {
    const words = writeSamis({ kind: "telephone", digits: "0123456789012" });
    const { sent, badMs } = receive(ffsk(burstBits(SYNC, ...words)), { direction: "return" });
    expect(sent).toEqual(words);
    expect(badMs).toEqual([]);
  });

  it("reads the data that a network appends to its own word", () => {
    const own = encodeAddress("CUSTOM", { PARAMETERS: 77 });
    const { roles } = receive(stream(CCSC, own, data(1), data(2), CCSC, own, CCSC, ALH));
    expect(roles).toBe("ccsc address data data ccsc address ccsc address");
  });

  it("loses nothing when announced data words do not come", () => {
    const words = [CCSC, head(3), CCSC, GTC, CCSC, ALH];
    expect(receive(stream(...words)).sent).toEqual(words);
    const run = [head(3), CLEAR, GTC, CLEAR];
    expect(receive(ffsk(run.map((word) => burstBits(SYNT, word).slice(0, -1)).join(""))).sent).toEqual(run);
  });

  it("goes on after a lost data word", () => {
    const audio = stream(CCSC, head(3), data(1), data(2), data(3), data(4), CCSC, ALH).fill(0, 1340, 1640);
    const { sent, badMs } = receive(audio);
    expect(sent).toEqual([CCSC, head(3), data(1), data(3), data(4), CCSC, ALH]);
    expect(badMs.map(Math.round)).toEqual([213]);
  });

  it("is not misled by the sync word that ends a MARK, nor by one inside a forbidden CCSC", () => {
    const words = controlWords(0x5bc1, SYNC, [codewordFromHex("8D784C625769C4D7"), ALH, ALH]);
    const { sent, badMs } = receive(stream(...words));
    expect(sent).toEqual(words);
    expect(badMs).toEqual([]);
  });

  it.each([0, 2, 7, 16, 40])("follows traffic words with %i reversals between them", (count) => {
    const words = [GTC, CLEAR, CLEAR, GTC];
    const between = REVERSALS.repeat(3).slice(48 - count);
    const bits = REVERSALS + words.map((word) => syncBits(SYNT) + wordBits(word)).join(between);
    expect(receive(ffsk(`${bits}0`)).sent).toEqual(words);
  });

  it("follows a control channel into a call and out on a new grid", () => {
    const call = ffsk(burstBits(SYNT, CLEAR), { leadSeconds: 0.0123 });
    const { sent } = receive(joined(stream(CCSC, GTC), call, stream(CCSC, ALH, CCSC, ALH)));
    expect(sent).toEqual([CCSC, GTC, CLEAR, CCSC, ALH, CCSC, ALH]);
  });

  it("reads a word that ends with the audio", () => {
    expect(receive(ffsk(wordBits(CCSC, ALH, CCSC), { tailSeconds: 0 })).sent).toEqual([CCSC, ALH, CCSC]);
  });

  it("says how many bits it corrected", () => {
    const damaged = { high: GTC.high ^ 0x3000, low: GTC.low };
    expect(receive(ffsk(burstBits(SYNC, damaged))).words).toMatchObject([{ word: GTC, corrected: 2 }]);
  });

  it("mends any one wrong bit", () => {
    for (let bit = 0; bit < 64; bit++) {
      const damaged = bit < 32 ? { ...GTC, low: GTC.low ^ (1 << bit) } : { ...GTC, high: GTC.high ^ (1 << bit) };
      expect(receive(ffsk(burstBits(SYNC, damaged))).words).toMatchObject([{ word: GTC, corrected: 1 }]);
    }
  });

  it("corrects no sure state after a sync word in the midst of other data", () => {
    const damaged = wordBits({ high: GTC.high ^ 0x3000, low: GTC.low });
    const lead = `0110101010101100${syncBits(SYNC)}`;
    expect(receive(ffsk(`${lead}${wordBits(GTC)}1`)).sent).toEqual([GTC]);
    expect(receive(ffsk(`${lead}${damaged}1`)).sent).toEqual([]);
  });

  it("refuses a valid word after a third or more of the sync words that are three states from its own", () => {
    const states = Array.from({ length: 15 }, (_, at) => 3 << at);
    const syncs = states.flatMap((first, at) =>
      states
        .slice(0, at)
        .flatMap((second, before) => states.slice(0, before).map((third) => SYNC ^ first ^ second ^ third)),
    );
    const refused = syncs.filter((sync) => receive(ffsk(burstBits(sync, GTC))).sent.length === 0);
    expect(refused.length / syncs.length).toBeGreaterThan(1 / 3);
  });

  it("reports a collision once, and makes no word of it", () => {
    const random = new Random(4);
    let reported = 0;
    for (let trial = 0; trial < 100; trial++) {
      const words = [randomAddressWord(random), randomAddressWord(random)];
      const [first, second] = words.map((word) => ffsk(burstBits(SYNC, word)));
      const { sent, badMs } = receive(
        noisy(
          first.map((sample, at) => sample + second[at]),
          15,
          random,
        ),
        { direction: "return" },
      );
      expect(sent.map(codewordToHex)).toEqual([]);
      if (badMs.length === 1) reported++;
    }
    expect(reported).toBe(100);
  });

  it.each(["0", "1", "10"])("makes no CCSC of a lead-in of %s", (lead) => {
    const random = new Random(5);
    const bursts = [0xc4d7, 0x3b28, 0xb433, 0x4bcc].map((sync) =>
      ffsk(lead.repeat(48) + burstBits(sync, GTC), { tailSeconds: 0 }),
    );
    const { sent } = receive(noisy(joined(...Array(25).fill(bursts).flat()), 1, random));
    expect(new Set(sent.map(codewordToHex))).toEqual(new Set([codewordToHex(GTC)]));
  });

  it("is busy while words come, and not before or long after", () => {
    const receiver = new MptReceiver(hostDsp(), 8000, { direction: "forward", onWord() {} });
    const pcm = toPcm(ffsk(burstBits(SYNC, GTC), { leadSeconds: 0.1, tailSeconds: 0.3 }));
    const busy = Array.from({ length: 24 }, (_, block) => {
      receiver.hear(pcm.subarray(160 * block), 160, 20 * block + 20);
      return receiver.busy ? "#" : ".";
    });
    expect(busy.join("")).toMatch(/^\.{6}#{8,12}\.+$/);
  });
});
