import { Mixer } from "./audio/mixer.js";
import type { AudioChunk } from "./audio/pcm.js";
import { BlockCutter } from "./block-cutter.js";
import { Resampler } from "./resampler.js";

/** Audio of any rate and channels, as runs of blocks for a box's one input. No run is empty. */
export async function* inputBlocks(chunks: AsyncIterable<AudioChunk>): AsyncGenerator<Int16Array[], undefined> {
  const mixer = new Mixer();
  const cutter = new BlockCutter();
  let resampler: Resampler | undefined;
  for await (const { rateHz, channels } of chunks) {
    resampler ??= new Resampler(rateHz);
    const blocks = [...cutter.push(resampler.push(mixer.mix(channels)))];
    if (blocks.length > 0) yield blocks;
  }
  const last = resampler ? [...cutter.push(resampler.end()), ...cutter.end()] : [];
  if (last.length > 0) yield last;
}
