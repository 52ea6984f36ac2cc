/**
 * Codewords from audio (MPT 1327 section 3). A sync word announces an address word, and that says how many data words
 * follow. On a forward control channel a sync word is also the end of a CCSC, which is read by looking back.
 *
 * Nothing is framed on check bits alone: a word read a bit early or late often passes them.
 */
import type { Dsp } from "../dsp/dsp.js";
import { FfskDemodulator, type FoundSync, type SoftWord } from "../dsp/ffsk/ffsk.js";
import { frozen } from "../frozen.js";
import { dataWordsAfter } from "./appended.js";
import { PREAMBLE, SYNC_WORDS, type SyncFamily } from "./ccsc.js";
import type { Codeword } from "./check-bits.js";
import { decodeAddress, isAddressWord, type Message } from "./codec.js";
import { BIT_MS } from "./framing.js";
import type { Direction } from "./layouts.js";
import { bitsCorrected } from "./receive/correct.js";
import { decide, hadPreamble, RepeatJudge } from "./receive/judge.js";
import {
  ANNOUNCED,
  BUSY_BITS,
  EXPECTED,
  GRID_MEMORY_BITS,
  MAX_WAITING_SYNCS,
  SLACK_BITS,
  SURE_MATCH_Q8,
  UNANNOUNCED,
} from "./receive/tuning.js";
import { WordMemo } from "./receive/word-memo.js";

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
  /** The data word at `index` of the `dataWords` after `message`. Beyond those, it is a filler or uncounted. */
  | { readonly role: "data"; readonly message: Message; readonly dataWords: number; readonly index: number };

export type HeardWord = Heard & Place;

export interface ReceiverOptions {
  readonly direction: Direction;
  /** Words come in order, in the first block that ends 4 bits or more after them. */
  onWord(word: HeardWord): void;
  /** A word was announced, but could not be read: a collision, or noise. */
  onBadWord?(endMs: number): void;
}

/** In the demodulator's order. `lead` is the preamble and the sync word, and so also the second half of a CCSC. */
const SYNCS = frozen(
  (["normal", "french"] as const).flatMap((sync) =>
    (["control", "traffic"] as const).map((channel) => ({
      sync,
      channel,
      lead: PREAMBLE * 0x10000 + SYNC_WORDS[sync][channel],
    })),
  ),
);

const WORD_BITS = 64;
const SYNC_BITS = 16;
/** No more than two CCSCs in a row may be displaced. */
const MOST_DATA_WORDS = 4;
/** The filter and the equaliser look this far past a word. */
const SETTLING_BITS = 4;
/** Six bits or more, at any rate. */
const CLOSING_SAMPLES = 56;

/**
 * The data words that are still to come after an address word. A word that the standard does not define gives no count,
 * so on a control channel whatever stands between it and the next CCSC is read.
 */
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
  readonly #messages: WordMemo<Message>;
  #appendix: Appendix | undefined;
  #endMs = 0;
  #lastWordEndBit = Number.NEGATIVE_INFINITY;
  #lastLow = 0;
  #lastBadEndBit = Number.NEGATIVE_INFINITY;
  #lastCcscEndBit = Number.NEGATIVE_INFINITY;

  constructor(dsp: Dsp, rateHz: number, options: ReceiverOptions) {
    this.#demodulator = new FfskDemodulator(dsp, rateHz, SYNC_WORDS.normal.control, SYNC_WORDS.french.control);
    this.#rateHz = rateHz;
    this.#options = options;
    this.#messages = new WordMemo((word) => decodeAddress(word, options.direction));
  }

  get busy(): boolean {
    if (this.#demodulator.nowBit - this.#lastWordEndBit < BUSY_BITS) return true;
    return this.#waiting.length > 0 && this.#waiting.some(isSure);
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    const demodulator = this.#demodulator;
    const found = demodulator.hear(samples, count);
    this.#endMs = endMs;
    for (let place = 0; place < found; place++) {
      const sync = demodulator.sync(place);
      if (this.#appendix || this.#waiting.length > 0) this.#readUntil(sync.endBit - SYNC_BITS + SLACK_BITS);
      this.#announce(sync);
    }
    const first = this.#waiting[0];
    const settledBit = demodulator.nowBit - SETTLING_BITS;
    if (this.#appendix || (first && first.endBit + WORD_BITS <= settledBit)) this.#readUntil(settledBit);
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
      if (sync.matchQ8 <= waiting[rival].matchQ8) return;
      waiting.pop();
    }
    if (waiting.length === MAX_WAITING_SYNCS) {
      let poorest = 0;
      for (let i = 1; i < MAX_WAITING_SYNCS; i++) if (waiting[i].matchQ8 < waiting[poorest].matchQ8) poorest = i;
      if (sync.matchQ8 <= waiting[poorest].matchQ8) return;
      waiting.splice(poorest, 1);
    }
    waiting.push(sync);
    const displaced = this.#appendix !== undefined && this.#appendix.dataWords > 0;
    if (sync.preamble && this.#options.direction === "forward" && !displaced) this.#readCcsc(sync);
  }

  /** Reads the words that have ended by then. Of two in one place, a counted data word is tried first. */
  #readUntil(bit: number): void {
    const waiting = this.#waiting;
    for (;;) {
      const appendix = this.#appendix;
      const addressBit = waiting.length > 0 ? waiting[0].endBit : Number.POSITIVE_INFINITY;
      if (appendix && appendix.startBit < addressBit + SLACK_BITS) {
        if (appendix.startBit + WORD_BITS > bit) return;
        this.#readData(appendix);
      } else {
        if (addressBit + WORD_BITS > bit) return;
        this.#readAddress(waiting.shift() as FoundSync);
      }
    }
  }

  #isOnGrid(bit: number): boolean {
    const since = bit - this.#lastCcscEndBit + SLACK_BITS;
    return since < GRID_MEMORY_BITS && since % (2 * WORD_BITS) < 2 * SLACK_BITS;
  }

  #readCcsc(sync: FoundSync): void {
    if (sync.endBit - WORD_BITS < this.#lastWordEndBit - SLACK_BITS) return;
    const soft = this.#demodulator.readBefore(sync.endBit, SYNCS[sync.index].lead);
    const onGrid = this.#isOnGrid(sync.endBit);
    const word = this.#ccscs.decide(soft, onGrid ? EXPECTED : UNANNOUNCED);
    if (word && !isAddressWord(word) && word.low === SYNCS[sync.index].lead) {
      this.#lastCcscEndBit = soft.endBit;
      this.#appendix = undefined;
      if (this.#waiting.length > 1) this.#waiting.splice(0, this.#waiting.length - 1);
      this.#accept({ role: "ccsc" }, word, soft, sync.index);
    } else if (onGrid) {
      this.#reject(sync.endBit);
    }
  }

  #readAddress(sync: FoundSync): void {
    const { lead } = SYNCS[sync.index];
    const gapBits = sync.endBit - this.#lastWordEndBit;
    // A sync word within a good word is chance, unless that word ends as a CCSC does.
    if (gapBits < SYNC_BITS - SLACK_BITS && !(gapBits > -SLACK_BITS && this.#lastLow === lead)) return;
    const soft = this.#demodulator.readAfter(sync.endBit, lead);
    const onGrid = this.#isOnGrid(sync.endBit);
    const announced = hadPreamble(sync, soft) || gapBits < 2 * SYNC_BITS + SLACK_BITS;
    const word = this.#addresses.decide(soft, onGrid ? EXPECTED : announced ? ANNOUNCED : UNANNOUNCED);
    if (!word || !isAddressWord(word)) {
      const due = onGrid || (isSure(sync) && !this.#waiting.some(isSure));
      if (due && this.#lastBadEndBit < sync.endBit + SLACK_BITS) this.#reject(sync.endBit + WORD_BITS);
      return;
    }
    const { direction } = this.#options;
    const message = this.#messages.of(word);
    const dataWords = dataWordsAfter(message, direction);
    const uncounted = onGrid && (message.name === "CUSTOM" || message.name === "RESERVED");
    this.#appendix =
      dataWords > 0 || uncounted
        ? { message, syncIndex: sync.index, dataWords, index: 0, startBit: soft.endBit, knownBits: word.low }
        : undefined;
    this.#accept({ role: "address", message, dataWords }, word, soft, sync.index);
  }

  #readData(appendix: Appendix): void {
    const { direction } = this.#options;
    const { message, index, syncIndex } = appendix;
    const soft = this.#demodulator.readAfter(appendix.startBit, appendix.knownBits);
    const word = decide(soft, appendix.dataWords > 0 ? EXPECTED : UNANNOUNCED);
    if (word ? isAddressWord(word) : appendix.dataWords === 0) {
      this.#appendix = undefined;
      return;
    }
    if (word && index === 0) appendix.dataWords = dataWordsAfter(message, direction, word);
    const { dataWords } = appendix;
    const filler = direction === "forward" && SYNCS[syncIndex].channel === "control" ? dataWords & 1 : 0;
    if (++appendix.index >= (dataWords + filler || MOST_DATA_WORDS)) this.#appendix = undefined;
    appendix.startBit = word ? soft.endBit : appendix.startBit + WORD_BITS;
    appendix.knownBits = (word ?? soft).low;
    if (word) this.#accept({ role: "data", message, dataWords, index }, word, soft, syncIndex);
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
    this.#lastLow = word.low;
    this.#options.onWord(heard);
  }

  #reject(endBit: number): void {
    this.#lastBadEndBit = endBit;
    this.#options.onBadWord?.(this.#timeMs(endBit));
  }

  #timeMs(bit: number): number {
    return this.#endMs - (this.#demodulator.nowBit - bit) * BIT_MS;
  }
}

function isSure(sync: FoundSync): boolean {
  return sync.preamble && sync.matchQ8 >= SURE_MATCH_Q8;
}
