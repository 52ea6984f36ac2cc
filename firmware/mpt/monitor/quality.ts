/** Keeps count of good and lost words, for the periodic report. */
import { rounded } from "../../../lib/format.js";
import { BIT_MS, WORD_MS } from "../../../lib/mpt/framing.js";
import type { HeardWord } from "../../../lib/mpt/receiver.js";

export interface QualityReport {
  readonly good: number;
  readonly lost: number;
  /** Of the good words, how many needed correction. */
  readonly mended: number;
  readonly percent: number;
  /** The mean of the good words, in decibels. */
  readonly snr: number | undefined;
}

/** A radio too gives a control channel up after this long (TS). */
export const LOST_AFTER_MS = 5000;

export class Quality {
  #good = 0;
  #lost = 0;
  #mended = 0;
  #snrSumDb = 0;
  #badSinceGood = 0;
  /** The end of the last word, if it was on a forward control channel. */
  #streamEndMs: number | undefined;

  /** `streaming` is for a word of a forward control channel, where the words in any gap were sent, and so were lost. */
  noteGood(heard: HeardWord, streaming: boolean): void {
    let lost = this.#badSinceGood;
    const gapMs = streaming && this.#streamEndMs !== undefined ? heard.endMs - this.#streamEndMs - WORD_MS : 0;
    if (gapMs > WORD_MS / 2 && gapMs < LOST_AFTER_MS) {
      const words = Math.round(gapMs / WORD_MS);
      // Off the old grid, it is a channel that has started again.
      if (Math.abs(gapMs - words * WORD_MS) < 3 * BIT_MS) lost = words;
    }
    this.#streamEndMs = streaming ? heard.endMs : undefined;
    this.#badSinceGood = 0;
    this.#lost += lost;
    this.#good++;
    if (heard.corrected > 0) this.#mended++;
    this.#snrSumDb += heard.snrDb;
  }

  noteBad(): void {
    this.#badSinceGood++;
  }

  /** The figures since the last call. */
  take(): QualityReport {
    const good = this.#good;
    // One bad word at the end is most likely where the channel, or the recording, stopped.
    const trailing = this.#badSinceGood > 1 ? this.#badSinceGood : 0;
    const lost = this.#lost + trailing;
    const percent = good > 0 ? rounded((100 * good) / (good + lost), 1) : 0;
    const snr = good > 0 ? rounded(this.#snrSumDb / good, 1) : undefined;
    const report = { good, lost, mended: this.#mended, percent, snr };
    if (trailing > 0) this.#streamEndMs = undefined;
    this.#good = this.#lost = this.#mended = this.#snrSumDb = this.#badSinceGood = 0;
    return report;
  }
}
