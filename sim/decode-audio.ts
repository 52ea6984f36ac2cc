import type { AudioChunk } from "./audio/pcm.js";
import { Decoder, type DecoderOptions, type Report } from "./decoder.js";

/** Two channels' reports of one call end this close together. MPT words follow each other more closely than that. */
const SAME_CALL_SECONDS = 0.5;
const SAME_WORD_SECONDS = 0.03;
/** The channels are decoded in turn in pieces this long, so a twin is never far back. */
const PIECE_SECONDS = 1;
const MEMORY_SECONDS = 10;

/** What a report says, without the measurements that differ from channel to channel. */
function identityOf({ event, text }: Report): string {
  if (!event) return (text ?? "").replace(/-?[\d.]+/g, "");
  const { mode, kind, to, from, symbols, hex, tones, keys, signals } = event;
  return JSON.stringify([mode, kind, to, from, symbols, hex, tones, keys, signals, event.text]);
}

/** Passes each report on once, however many channels carry it. */
class TwinFilter {
  #recent: { identity: string; t: number; channels: number[] }[] = [];

  isNew(report: Report, channel: number): boolean {
    const identity = identityOf(report);
    const within = report.event?.hex ? SAME_WORD_SECONDS : SAME_CALL_SECONDS;
    this.#recent = this.#recent.filter(({ t }) => t > report.t - MEMORY_SECONDS);
    const twin = this.#recent.find(
      (seen) => Math.abs(seen.t - report.t) <= within && !seen.channels.includes(channel) && seen.identity === identity,
    );
    if (twin) twin.channels.push(channel);
    else this.#recent.push({ identity, t: report.t, channels: [channel] });
    return !twin;
  }
}

/**
 * Decodes each channel with a box of its own, since the other may hold anything, and reports each call once.
 * Gives the seconds of audio.
 */
export async function decodeAudio(
  chunks: AsyncIterable<AudioChunk>,
  options: Omit<DecoderOptions, "rateHz">,
  onProgress?: (seconds: number) => void,
): Promise<number> {
  const twins = new TwinFilter();
  let decoders: Decoder[] | undefined;
  let seconds = 0;
  try {
    for await (const { rateHz, channels } of chunks) {
      decoders ??= channels.map((_, channel) => {
        const onReport = (report: Report): void => {
          if (channels.length === 1 || twins.isNew(report, channel)) options.onReport(report);
        };
        return new Decoder({ ...options, rateHz, onReport });
      });
      const size = rateHz * PIECE_SECONDS;
      for (let at = 0; at < channels[0].length; at += size) {
        for (const [channel, decoder] of decoders.entries()) decoder.push(channels[channel].subarray(at, at + size));
      }
      seconds += channels[0].length / rateHz;
      onProgress?.(seconds);
    }
  } finally {
    for (const decoder of decoders ?? []) decoder.end();
  }
  return seconds;
}
