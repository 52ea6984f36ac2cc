/** What happens to audio between a radio and a decoder: sound cards, loudspeakers and AGC. */
import { joined, RATE_HZ } from "../../sim/channel/audio.js";
import type { Random } from "../../sim/channel/random.js";

export const SLIP_KINDS = ["lost", "repeated", "silence"] as const;

/** The audio with so many ms lost at that sample, played twice, or put in as silence. */
export function slipped(audio: Float32Array, at: number, ms: number, kind: (typeof SLIP_KINDS)[number]): Float32Array {
  const count = Math.round((ms * RATE_HZ) / 1000);
  const before = audio.subarray(0, at);
  if (kind === "silence") return joined(before, new Float32Array(count), audio.subarray(at));
  return joined(before, audio.subarray(kind === "lost" ? at + count : at - count));
}

const ECHOES_PER_SECOND = 1500;
const FIRST_ECHO_SECONDS = 0.002;

/**
 * The audio through a room whose echoes together have the energy of the direct sound, and die away by 60 dB in
 * `reverberationSeconds`. The last 30 dB are left out. The mean power over many rooms stays the same.
 */
export function inRoom(audio: Float32Array, reverberationSeconds: number, random: Random): Float32Array {
  const echoes = Array.from({ length: Math.round((ECHOES_PER_SECOND * reverberationSeconds) / 2) }, (_, index) => {
    const seconds = FIRST_ECHO_SECONDS + (index + random.next()) / ECHOES_PER_SECOND;
    return {
      delay: Math.round(seconds * RATE_HZ),
      gain: random.gaussian() * 1000 ** (-seconds / reverberationSeconds),
    };
  });
  const scale = Math.SQRT1_2 / Math.hypot(...echoes.map(({ gain }) => gain));
  const heard = new Float32Array(audio.length + echoes[echoes.length - 1].delay);
  for (const { delay, gain } of [{ delay: 0, gain: Math.SQRT1_2 / scale }, ...echoes]) {
    const part = gain * scale;
    for (let i = 0; i < audio.length; i++) heard[i + delay] += part * audio[i];
  }
  return heard;
}

const AGC_ATTACK_SECONDS = 0.002;
const AGC_PEAK = 0.3;

/** A receiver's AGC, in place: it turns down at once for a signal, and brings the noise back up after it. */
export function throughAgc(audio: Float32Array, releaseSeconds: number): Float32Array {
  let envelope = Math.max(...audio.subarray(0, 100).map(Math.abs), 1e-6);
  for (let i = 0; i < audio.length; i++) {
    const size = Math.abs(audio[i]);
    envelope += (size - envelope) / (RATE_HZ * (size > envelope ? AGC_ATTACK_SECONDS : releaseSeconds));
    audio[i] *= AGC_PEAK / envelope;
  }
  return audio;
}
