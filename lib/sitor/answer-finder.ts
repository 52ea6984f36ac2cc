/**
 * Mode A: hears the called station's answers. Seven bits prove little, so the whole pause is searched until the same
 * control signal has stood out at the same delay and tuning in successive cycles. After that only that place is read.
 */
import type { Burst, BurstShape, BurstSource, Place, Quality } from "../dsp/sitor/sitor.js";
import { frozen } from "../frozen.js";
import { BLOCK_MS, CYCLE_MS } from "./block-follower.js";
import { INVERSION, SIGNAL_BITS, SIGNAL_MS } from "./code.js";
import { MeanQuality } from "./quality.js";
import { llrOf, readSignal } from "./soft-signal.js";
import {
  ANSWER_MARGIN_LLR_Q3,
  ANSWER_THRESHOLD_LLR_Q3,
  CLEAR_ANSWER_PROMINENCE,
  CLEAR_ANSWER_SNR_DB,
  FAINT_ANSWERS_NEEDED,
  MIN_ANSWER_PROMINENCE,
  SAME_DELAY_MS,
  SAME_OFFSET_HZ,
} from "./tuning.js";

const ANY_SIGNAL: BurstShape = frozen({ count: SIGNAL_BITS, known: 0, pattern: 0 });
const PAUSE_MS = CYCLE_MS - BLOCK_MS;
/** The demodulator can read this long after a signal's end. */
const SETTLING_MS = 16;

interface Detection {
  readonly signal: number;
  /** From the end of the block to the end of the answer. */
  readonly afterMs: number;
  readonly offsetHz: number;
  readonly weight: number;
}

export class AnswerFinder {
  readonly #answers: readonly number[];
  readonly #inverted: boolean;
  readonly #quality = new MeanQuality();
  #detection: Detection | undefined;

  /** `inverted` expects swapped tones. */
  constructor(answers: readonly number[], inverted: boolean) {
    this.#answers = answers;
    this.#inverted = inverted;
  }

  /** How the station was heard, and how long after a block its answer starts. Undefined until it has been found. */
  get station(): { readonly quality: Quality; readonly delayMs: number } | undefined {
    const found = this.#found;
    return found && { quality: this.#quality.value, delayMs: found.afterMs - SIGNAL_MS };
  }

  /** How long after a block `hear` can be called for it. */
  get waitMs(): number {
    return (this.#found?.afterMs ?? PAUSE_MS) + SETTLING_MS;
  }

  /** The answer to the block that ended then, or undefined if there was none with enough margin. */
  hear(source: BurstSource, blockEndMs: number): number | undefined {
    const found = this.#found;
    if (!found) return this.#search(source, blockEndMs);
    const burst = this.#read(source, { endMs: blockEndMs + found.afterMs, offsetHz: found.offsetHz }, ANY_SIGNAL);
    if (!burst) return undefined;
    const { signal, margin } = readSignal(burst.soft, 0);
    if (margin < ANSWER_MARGIN_LLR_Q3 || !stands(signal, burst)) return undefined;
    this.#detection = { ...found, afterMs: (2 * found.afterMs + burst.place.endMs - blockEndMs) / 3 };
    this.#quality.add(burst.quality);
    return signal;
  }

  get #found(): Detection | undefined {
    return this.#detection && this.#detection.weight >= FAINT_ANSWERS_NEEDED ? this.#detection : undefined;
  }

  #search(source: BurstSource, blockEndMs: number): number | undefined {
    const before = this.#detection;
    let best: { readonly signal: number; readonly burst: Burst } | undefined;
    for (const signal of this.#answers) {
      const pattern = this.#inverted ? signal ^ INVERSION : signal;
      const place = source.seek(pattern, blockEndMs + SIGNAL_MS, blockEndMs + PAUSE_MS);
      const burst = this.#read(source, place, { count: SIGNAL_BITS, known: INVERSION, pattern });
      if (!burst || !stands(signal, burst)) continue;
      if (!best || burst.quality.snrDb > best.burst.quality.snrDb) best = { signal, burst };
    }
    if (!best) {
      this.#detection = undefined;
      return undefined;
    }
    const { signal, burst } = best;
    const afterMs = burst.place.endMs - blockEndMs;
    const offsetHz = burst.place.offsetHz;
    const weight =
      burst.prominence >= CLEAR_ANSWER_PROMINENCE && burst.quality.snrDb >= CLEAR_ANSWER_SNR_DB
        ? FAINT_ANSWERS_NEEDED / 2
        : FAINT_ANSWERS_NEEDED / 4;
    if (
      before?.signal === signal &&
      Math.abs(afterMs - before.afterMs) < SAME_DELAY_MS &&
      Math.abs(offsetHz - before.offsetHz) < SAME_OFFSET_HZ
    ) {
      const mean = { afterMs: (afterMs + before.afterMs) / 2, offsetHz: (offsetHz + before.offsetHz) / 2 };
      this.#detection = { signal, ...mean, weight: before.weight + weight };
    } else {
      this.#detection = { signal, afterMs, offsetHz, weight };
      this.#quality.restart();
    }
    this.#quality.add(burst.quality);
    return this.#found?.signal;
  }

  #read(source: BurstSource, place: Place, shape: BurstShape): Burst | undefined {
    const burst = source.read(place, shape);
    return burst && this.#inverted ? { ...burst, soft: burst.soft.map((bit) => -bit) } : burst;
  }
}

/** Whether a burst fits the signal, and is not just a piece of something longer. */
function stands(signal: number, burst: Burst): boolean {
  return burst.prominence >= MIN_ANSWER_PROMINENCE && llrOf([signal], burst.soft) >= ANSWER_THRESHOLD_LLR_Q3;
}
