/** A file or a stream as audio. */
import { setImmediate, setTimeout } from "node:timers/promises";
import { ForeignFormat } from "../sim/audio/foreign-format.js";
import type { AudioChunk } from "../sim/audio/pcm.js";
import { type ReadOptions, readAudio } from "../sim/audio/read-audio.js";
import { convertToWav } from "./ffmpeg.js";
import { isRawName, type Source, STREAM, say } from "./files.js";

/** Longer than the half second of audio that sox and its like hold in their buffers. */
const STALL_MS = 700;
/** Pieces that come closer together than this are one burst. */
const BURST_GAP_MS = 50;
/** A burst whose length is this near to the wait before it has made up for that wait. */
const PACE_TOLERANCE = 0.1;

/** A stream may be raw samples. So may a file, if its name says so. */
export async function* audioOf(
  path: string,
  source: Source,
  raw: Pick<ReadOptions, "rawRateHz" | "onRaw" | "unpadded">,
): AsyncGenerator<AudioChunk> {
  const isFile = path !== STREAM && source.size !== undefined;
  const options = { name: source.name, onWarning: say };
  const pieces = source.bytes[Symbol.asyncIterator]();
  /** The bytes read before any audio, in case ffmpeg must start again on them. */
  let opening: Uint8Array[] | undefined = [];
  async function* onward(first: readonly Uint8Array[]): AsyncGenerator<Uint8Array> {
    yield* first;
    for (let next = await pieces.next(); !next.done; next = await pieces.next()) {
      opening?.push(next.value);
      yield next.value;
    }
  }
  try {
    for await (const chunk of readAudio(onward([]), isFile && !isRawName(path) ? options : { ...options, ...raw })) {
      opening = undefined;
      yield chunk;
    }
  } catch (error) {
    if (!(error instanceof ForeignFormat && opening)) throw error;
    const bytes = onward(opening);
    opening = undefined;
    yield* readAudio(convertToWav(error, bytes, isFile ? path : undefined), options);
  } finally {
    void pieces.return?.();
  }
}

/**
 * Says where a live stream stops for a while, as `rtl_fm -l` does when its squelch closes. A source such as `parec`
 * comes in long bursts but keeps pace with the clock, and its pauses are no stalls.
 */
export async function* withStalls(chunks: AsyncIterator<AudioChunk>): AsyncGenerator<AudioChunk | "stall"> {
  let lastAtMs = performance.now();
  let gapMs = 0;
  let burstMs = 0;
  for (;;) {
    const keepsPace = Math.abs(burstMs - gapMs) <= PACE_TOLERANCE * gapMs;
    const askedAtMs = performance.now();
    const pending = chunks.next();
    const timer = new AbortController();
    // If it was this process that stood still, the stream's bytes are read before the immediate runs.
    const late = setTimeout(STALL_MS + (keepsPace ? gapMs : 0), undefined, timer).then(() => setImmediate(true));
    const stalled = await Promise.race([pending.then(() => false), late]).finally(() => timer.abort());
    if (stalled) yield "stall";
    const { value, done } = await pending;
    if (done) return;
    if (performance.now() - askedAtMs > BURST_GAP_MS) {
      gapMs = performance.now() - lastAtMs;
      burstMs = 0;
    }
    lastAtMs = performance.now();
    burstMs += (1000 * value.channels[0].length) / value.rateHz;
    yield value;
  }
}
