import { describe, expect, it } from "vitest";
import { hostDsp } from "../../../hal/host/wasm-dsp.js";
import { SitorReceiver } from "../../../lib/sitor/receiver.js";
import { joined, silence, toPcm } from "../../../sim/channel/audio.js";
import { Random } from "../../../sim/channel/random.js";
import { arqAudio, callCycles, fecBits, sitorAudio } from "../../signals/sitor.js";

const TEXT = "ALL SHIPS 123";
/** The kernel counts time in 32 bits, which wrap after this long. */
const WRAP_SECONDS = 2 ** 32 / 4096 / 800;

/** What a receiver hears of a call and a text, with an ADC's bias, in blocks of any size, after some silence. */
function heard(rateHz, silentSeconds = 0) {
  const reports = [];
  const receiver = new SitorReceiver(hostDsp(), rateHz, 1700, {
    arqCall: ({ signals, follower }) => reports.push([signals, follower.lastEndMs]),
    fec: ({ text, endMs }) => reports.push([text, endMs]),
  });
  const startMs = 1000 * silentSeconds;
  for (let left = silentSeconds * rateHz; left > 0; left -= 500) receiver.hearNothing(500, startMs - (left - 500) / 8);
  const audio = joined(arqAudio(callCycles("QCXT", 6), { rateHz }), sitorAudio(fecBits(TEXT), { rateHz }), silence(1));
  const pcm = toPcm(audio.map((sample) => sample + (silentSeconds ? 0 : 0.4)));
  const random = new Random(1);
  for (let at = 0; at < pcm.length; ) {
    const block = pcm.subarray(at, at + random.integer(0, 512));
    at += block.length;
    receiver.hear(block, block.length, startMs + (1000 * at) / rateHz);
  }
  receiver.close();
  return reports.map(([said, endMs]) => [said, endMs - startMs]);
}

describe("the SITOR receiver", () => {
  const near = (ms) => expect.closeTo(ms, -0.5);
  const expected = [
    ["QCXT", near(3 * 450 + 210)],
    [TEXT, near(6 * 450 + 140 * (16 + 4 + TEXT.length + 2))],
  ];

  it.each([7000, 8012.82, 10_000])("hears, and times to 1.6 ms, at %f samples a second", (rateHz) => {
    expect(heard(rateHz)).toEqual(expected);
  });

  it.each([1, 6])("is not upset when its clock wraps %i s into the signals", (seconds) => {
    expect(heard(8000, Math.floor(WRAP_SECONDS) - seconds + 1)).toEqual(expected);
  });
});
