import { expect, it } from "vitest";
import { hostDsp } from "../../../hal/host/wasm-dsp.js";
import { ToneReceiver } from "../../../lib/tone/receiver.js";
import { TONE_SETS } from "../../../lib/tone/sets.js";
import { RATE_HZ, toPcm } from "../../../sim/channel/audio.js";
import { notesOf, play } from "../../signals/tones.js";

/** Plays a CCIR call at a true rate of `rateHz`, leaving out the samples of `lost`. */
function read(tones, { rateHz = RATE_HZ, block = 160, lost = [0, 0] }) {
  const scale = rateHz / RATE_HZ;
  const samples = toPcm(play(notesOf("ccir", tones).map(({ hz, ms }) => ({ hz: hz / scale, ms: ms * scale }))));
  const heard = [];
  const options = { sets: [TONE_SETS[0]], network: { digits: 5, statusTones: 0 }, paced: true };
  const receiver = new ToneReceiver(hostDsp(), rateHz, options, ({ runs }) => heard.push(runs[0].decodings[0].tones));
  for (let at = 0; at < samples.length; at += block) {
    const piece = samples.slice(at, at + block);
    if (at < lost[0] || at >= lost[1]) receiver.hear(piece, piece.length, (1000 * (at + piece.length)) / rateHz);
  }
  receiver.close();
  return heard;
}

it.each([7000, 8012.82, 10_000])("reads the longest call at %f samples a second", (rateHz) => {
  expect(read("12345678901357924680", { rateHz })).toEqual(["12345678901357924680"]);
});

it.each([1, 37, 512])("reads a call in blocks of %i", (block) => {
  expect(read("13579", { block })).toEqual(["13579"]);
});

it("drops a call from which an overrun took one whole tone", () => {
  expect(read("135792", { lost: [1600, 2400] })).toEqual([]);
});
