import type { AudioChunk } from "./audio/pcm.js";
import { Decoder, type DecoderOptions, type Report } from "./decoder.js";

/** Two channels' reports of one call end this close together. MPT words follow each other more closely than that. */
const SAME_CALL_SECONDS = 0.5;
const SAME_WORD_SECONDS = 0.03;
/** The channels are decoded in turn in pieces this long, so a twin is never far back. */
const PIECE_SECONDS = 1;
const MEMORY_SECONDS = 10;
/** The longest HF call, with some of its dots. */
const LONGEST_CALL_SECONDS = 30;

/** What a report says, without the measurements that differ from channel to channel. */
function identityOf({ event, text }: Report): string {
  if (!event) return (text ?? "").replace(/-?[\d.]+/g, "");
  const { mode, kind, to, from, symbols, hex, tones, keys, signals } = event;
  return JSON.stringify([mode, kind, to, from, symbols, hex, tones, keys, signals, event.text]);
}

/** Passes each report on once, however many decoders heard it. */
class TwinFilter {
  #recent: { identity: string; t: number; decoders: number[] }[] = [];

  isNew(report: Report, decoder: number): boolean {
    const identity = identityOf(report);
    const within = report.event?.hex ? SAME_WORD_SECONDS : SAME_CALL_SECONDS;
    this.#recent = this.#recent.filter(({ t }) => t > report.t - MEMORY_SECONDS);
    const twin = this.#recent.find(
      (seen) => Math.abs(seen.t - report.t) <= within && !seen.decoders.includes(decoder) && seen.identity === identity,
    );
    if (twin) twin.decoders.push(decoder);
    else this.#recent.push({ identity, t: report.t, decoders: [decoder] });
    return !twin;
  }
}

/**
 * One channel's decoder. A stall may be a closed squelch, or only a late source. So it ends what was being heard, and
 * from then on a second decoder hears the audio unbroken, for the sake of an HF call that the stall cut in two.
 */
class Channel {
  readonly #options: DecoderOptions;
  readonly #onUnbrokenReport: (report: Report) => void;
  readonly #decoder: Decoder;
  #unbroken: Decoder | undefined;
  readonly #recent: Float32Array[] = [];
  #recentSamples = 0;
  #samples = 0;

  constructor(options: DecoderOptions, onUnbrokenReport: (report: Report) => void) {
    this.#options = options;
    this.#onUnbrokenReport = onUnbrokenReport;
    this.#decoder = new Decoder(options);
  }

  push(samples: Float32Array): void {
    this.#decoder.push(samples);
    this.#unbroken?.push(samples);
    this.#samples += samples.length;
    this.#recent.push(samples);
    this.#recentSamples += samples.length;
    while (this.#recentSamples > LONGEST_CALL_SECONDS * this.#options.rateHz)
      this.#recentSamples -= this.#recent.splice(0, 1)[0].length;
  }

  stall(): void {
    const { modes, rateHz } = this.#options;
    this.#decoder.flush();
    if (this.#unbroken || (modes?.length && !modes.includes("hf"))) return;
    const stallSeconds = this.#samples / rateHz;
    this.#unbroken = new Decoder({
      ...this.#options,
      modes: ["hf"],
      startSeconds: stallSeconds - this.#recentSamples / rateHz,
      onReport: (report) => report.t > stallSeconds && this.#onUnbrokenReport(report),
    });
    for (const samples of this.#recent) this.#unbroken.push(samples);
  }

  end(): void {
    this.#decoder.end();
    this.#unbroken?.end();
  }
}

/**
 * Decodes each channel with a box of its own, since the other may hold anything, and reports each call once. At a
 * `stall` it reports what is held. Gives the seconds of audio.
 */
export async function decodeAudio(
  chunks: AsyncIterable<AudioChunk | "stall">,
  options: Omit<DecoderOptions, "rateHz">,
  onProgress?: (seconds: number) => void,
): Promise<number> {
  const twins = new TwinFilter();
  const reporter = (decoder: number) => (report: Report) => twins.isNew(report, decoder) && options.onReport(report);
  let decoders: Channel[] | undefined;
  let seconds = 0;
  try {
    for await (const chunk of chunks) {
      if (chunk === "stall") {
        for (const decoder of decoders ?? []) decoder.stall();
        continue;
      }
      const { rateHz, channels } = chunk;
      decoders ??= channels.map(
        (_, at) => new Channel({ ...options, rateHz, onReport: reporter(at) }, reporter(channels.length + at)),
      );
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
