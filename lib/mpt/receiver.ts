/**
 * Codewords from audio (MPT 1327 section 3). A sync word announces an address word, and that says how many data words
 * follow. On a forward control channel a sync word is also the end of a CCSC, which is read by looking back.
 *
 * Nothing is framed on check bits alone: a word read a bit early or late often passes them.
 */
import type { Dsp } from "../dsp/dsp.js";
import { FfskDemodulator, type FoundSync, type SoftWord } from "../dsp/ffsk.js";
import { frozen } from "../frozen.js";
import { dataWordsAfter } from "./appended.js";
import { PREAMBLE, SYNC_WORDS, type SyncFamily } from "./ccsc.js";
import type { Codeword } from "./check-bits.js";
import { decodeAddress, isAddressWord, type Message } from "./codec.js";
import { BIT_MS } from "./framing.js";
import type { Direction } from "./layouts.js";
import { bitsCorrected } from "./receive/correct.js";
import { ANNOUNCED, believe, EXPECTED, RepeatJudge, UNANNOUNCED } from "./receive/judge.js";

interface Heard {
  readonly word: Codeword;
  /** The end of its last bit, good to a fraction of a bit. */
  readonly endMs: number;
  /** Bits. */
  readonly corrected: number;
  /** `control` is SYNC, and `traffic` SYNT. */
  readonly channel: "control" | "traffic";
  readonly sync: SyncFamily;
  /** In 3000 Hz. Distortion counts as noise. */
  readonly snrDb: number;
}

type Place =
  | { readonly role: "ccsc" }
  /** `dataWords` follow it. After an ACKT to a telephone number, the first of them may add more. */
  | { readonly role: "address"; readonly message: Message; readonly dataWords: number }
  /** The data word at `index` from 0, of the `dataWords` after `message`. One beyond those fills out the slot. */
  | { readonly role: "data"; readonly message: Message; readonly dataWords: number; readonly index: number };

export type HeardWord = Heard & Place;

export interface ReceiverOptions {
  readonly direction: Direction;
  /** Words come in order, in the first block that ends 4 bits or more after them. */
  onWord(word: HeardWord): void;
  /** A word was announced, but could not be read: a collision, or noise. */
  onBadWord?(endMs: number): void;
}

/** In the demodulator's order. */
const SYNCS = frozen([
  { sync: "normal", channel: "control", bits: SYNC_WORDS.normal.control },
  { sync: "normal", channel: "traffic", bits: SYNC_WORDS.normal.traffic },
  { sync: "french", channel: "control", bits: SYNC_WORDS.french.control },
  { sync: "french", channel: "traffic", bits: SYNC_WORDS.french.traffic },
]);

const WORD_BITS = 64;
const SYNC_BITS = 16;
/** The filter and the equaliser look this far past a word. */
const SETTLING_BITS = 4;
/** How far a sync word may seem to overlap the word before it. */
const SLACK_BITS = 2;
/** A control channel's rhythm is trusted for this long after its last good word. */
const GRID_BITS = 16 * WORD_BITS;
/** Six bits or more, at any rate. */
const CLOSING_SAMPLES = 56;
const BUSY_BITS = 3 * WORD_BITS;
/** More syncs than this within a word's length are not believed, which bounds the work. */
const MOST_WAITING = 3;
/** A sync word that matches this well is there, even if no word can be read after it. */
const SURE_MERIT = 340;

/** The data words that are still to come after an address word. */
interface Appendix {
  readonly message: Message;
  readonly syncIndex: number;
  dataWords: number;
  index: number;
  startBit: number;
  /** The end of the word before. */
  knownBits: number;
}

export class MptReceiver {
  readonly #demodulator: FfskDemodulator;
  readonly #rateHz: number;
  readonly #options: ReceiverOptions;
  /** Syncs whose address words have not all come yet, oldest first. */
  readonly #waiting: FoundSync[] = [];
  readonly #ccscs = new RepeatJudge();
  readonly #addresses = new RepeatJudge();
  #appendix: Appendix | undefined;
  #endMs = 0;
  #lastWordEndBit = Number.NEGATIVE_INFINITY;
  #lastCcscEndBit = Number.NEGATIVE_INFINITY;

  constructor(dsp: Dsp, rateHz: number, options: ReceiverOptions) {
    this.#demodulator = new FfskDemodulator(dsp, rateHz, SYNCS[0].bits, SYNCS[2].bits);
    this.#rateHz = rateHz;
    this.#options = options;
  }

  get busy(): boolean {
    if (this.#demodulator.nowBit - this.#lastWordEndBit < BUSY_BITS) return true;
    return this.#waiting.some(isSure);
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    const demodulator = this.#demodulator;
    const found = demodulator.hear(samples, count);
    this.#endMs = endMs;
    for (let place = 0; place < found; place++) {
      const sync = demodulator.sync(place);
      this.#readUntil(sync.endBit - SYNC_BITS + SLACK_BITS);
      this.#announce(sync);
    }
    if (this.#appendix || this.#waiting.length > 0) this.#readUntil(demodulator.nowBit - SETTLING_BITS);
  }

  /** Reads a word that ended with the audio, and frees the kernel. */
  close(): void {
    const silence = new Int16Array(CLOSING_SAMPLES);
    this.hear(silence, CLOSING_SAMPLES, this.#endMs + (1000 * CLOSING_SAMPLES) / this.#rateHz);
    this.#demodulator.close();
  }

  #announce(sync: FoundSync): void {
    const waiting = this.#waiting;
    const rival = waiting.length - 1;
    if (rival >= 0 && sync.endBit - waiting[rival].endBit < SYNC_BITS) {
      if (sync.merit <= waiting[rival].merit) return;
      waiting.pop();
    }
    if (waiting.length === MOST_WAITING) {
      let poorest = 0;
      for (let i = 1; i < MOST_WAITING; i++) if (waiting[i].merit < waiting[poorest].merit) poorest = i;
      if (sync.merit <= waiting[poorest].merit) return;
      waiting.splice(poorest, 1);
    }
    waiting.push(sync);
    if (sync.preamble && this.#options.direction === "forward" && !this.#appendix) this.#readCcsc(sync);
  }

  /** Reads the words that have ended by then. */
  #readUntil(bit: number): void {
    const waiting = this.#waiting;
    const latestStart = bit - WORD_BITS;
    for (;;) {
      if (this.#appendix) {
        if (this.#appendix.startBit > latestStart) return;
        this.#readData(this.#appendix);
      } else {
        if (waiting.length === 0 || waiting[0].endBit > latestStart) return;
        this.#readAddress(waiting.shift() as FoundSync);
      }
    }
  }

  #isOnGrid(bit: number): boolean {
    const since = bit - this.#lastCcscEndBit + SLACK_BITS;
    return since < GRID_BITS && since % (2 * WORD_BITS) < 2 * SLACK_BITS;
  }

  #readCcsc(sync: FoundSync): void {
    if (sync.endBit - WORD_BITS < this.#lastWordEndBit - SLACK_BITS) return;
    const soft = this.#demodulator.readBefore(sync.endBit, (PREAMBLE << 16) | SYNCS[sync.index].bits);
    const onGrid = this.#isOnGrid(sync.endBit);
    const word = this.#ccscs.believe(soft, onGrid ? EXPECTED : UNANNOUNCED);
    if (word && !isAddressWord(word) && word.low === soft.low >>> 0) {
      this.#lastCcscEndBit = soft.endBit;
      this.#waiting.splice(0, this.#waiting.length, sync);
      this.#accept({ role: "ccsc" }, word, soft, sync.index);
    } else if (onGrid) {
      this.#reject(sync.endBit);
    }
  }

  #readAddress(sync: FoundSync): void {
    const onGrid = this.#isOnGrid(sync.endBit);
    const overlaps = sync.endBit - SYNC_BITS < this.#lastWordEndBit - SLACK_BITS;
    if (overlaps && !(onGrid && this.#lastWordEndBit === this.#lastCcscEndBit)) return;
    const soft = this.#demodulator.readAfter(sync.endBit, SYNCS[sync.index].bits);
    const word = this.#addresses.believe(soft, onGrid ? EXPECTED : sync.preamble ? ANNOUNCED : UNANNOUNCED);
    if (!word || !isAddressWord(word)) {
      if (onGrid || (isSure(sync) && !this.#waiting.some(isSure))) this.#reject(sync.endBit + WORD_BITS);
      return;
    }
    const { direction } = this.#options;
    const message = decodeAddress(word, direction);
    const dataWords = dataWordsAfter(message, direction);
    if (dataWords > 0) {
      const knownBits = word.low;
      this.#appendix = { message, syncIndex: sync.index, dataWords, index: 0, startBit: soft.endBit, knownBits };
    }
    this.#accept({ role: "address", message, dataWords }, word, soft, sync.index);
  }

  #readData(appendix: Appendix): void {
    const { direction } = this.#options;
    const { message, index, syncIndex } = appendix;
    const soft = this.#demodulator.readAfter(appendix.startBit, appendix.knownBits);
    const word = believe(soft, EXPECTED);
    const good = word !== undefined && !isAddressWord(word);
    if (good && index === 0) appendix.dataWords = dataWordsAfter(message, direction, word);
    const { dataWords } = appendix;
    const padded = direction === "forward" && SYNCS[syncIndex].channel === "control";
    if (++appendix.index >= dataWords + (padded ? dataWords & 1 : 0)) this.#appendix = undefined;
    appendix.startBit = good ? soft.endBit : appendix.startBit + WORD_BITS;
    appendix.knownBits = good ? word.low : soft.low;
    if (good) this.#accept({ role: "data", message, dataWords, index }, word, soft, syncIndex);
    else if (index < dataWords) this.#reject(appendix.startBit);
  }

  #accept(place: Place, word: Codeword, soft: SoftWord, syncIndex: number): void {
    // Filled in, since spreading one object into another is slow.
    const heard = place as Place & { -readonly [Field in keyof Heard]: Heard[Field] };
    heard.word = word;
    heard.endMs = this.#timeMs(soft.endBit);
    heard.corrected = bitsCorrected(soft, word);
    heard.channel = SYNCS[syncIndex].channel;
    heard.sync = SYNCS[syncIndex].sync;
    heard.snrDb = soft.snrDb;
    this.#lastWordEndBit = soft.endBit;
    this.#options.onWord(heard);
  }

  #reject(endBit: number): void {
    this.#options.onBadWord?.(this.#timeMs(endBit));
  }

  #timeMs(bit: number): number {
    return this.#endMs - (this.#demodulator.nowBit - bit) * BIT_MS;
  }
}

function isSure(sync: FoundSync): boolean {
  return sync.preamble && sync.merit >= SURE_MERIT;
}
