import { hostDsp } from "../../../hal/host/wasm-dsp.js";
import { type HeardCall, SelcallReceiver } from "../../../lib/selcall/receiver.js";
import type { SelcallSurvey } from "../../../lib/selcall/survey.js";
import { addNoise, joined, noiseRms, RATE_HZ, silence, toPcm } from "../../../sim/channel/audio.js";
import type { Random } from "../../../sim/channel/random.js";

/** The peak of the test signals, which leaves room for much stronger noise. */
export const AMPLITUDE = 0.02;
export const LEAD_MS = 500;

export interface Listening {
  readonly calls: (HeardCall & { readonly deliveredMs: number })[];
  readonly symbols: (readonly number[])[];
  /** The ends of the blocks after which the receiver was busy. */
  readonly busyMs: number[];
}

/** Runs a bare receiver over audio, whole or in pieces. */
export function listen(
  audio: Float32Array | Iterable<Float32Array>,
  rateHz = RATE_HZ,
  blockSamples = 160,
  Listener: typeof SelcallReceiver | typeof SelcallSurvey = SelcallReceiver,
): Listening {
  const heard: Listening = { calls: [], symbols: [], busyMs: [] };
  let count = 0;
  const nowMs = (): number => (count * 1000) / rateHz;
  const receiver = new Listener(hostDsp(), rateHz, (call) => {
    heard.calls.push({ ...call, deliveredMs: nowMs() });
    heard.symbols.push(call.symbols);
  });
  for (const piece of audio instanceof Float32Array ? [audio] : audio) {
    const pcm = toPcm(piece);
    for (let at = 0; at < pcm.length; at += blockSamples) {
      const block = pcm.subarray(at, at + blockSamples);
      count += block.length;
      receiver.hear(block, block.length, nowMs());
      if (receiver.busy) heard.busyMs.push(nowMs());
    }
  }
  receiver.close();
  return heard;
}

/** The signal with LEAD_MS of noise before it and a second after. */
export function inNoise(signal: Float32Array, snrDb: number, random: Random): Float32Array {
  return addNoise(joined(silence(LEAD_MS / 1000), signal, silence(1)), noiseRms(AMPLITUDE, snrDb), random);
}
