/**
 * Mode B: finds the pairs in a stream of soft bits, with or without phasing.
 *
 * A pair can end at any of 14 bits, in either polarity. Each of these 28 alignments adds up the LLR by which it
 * beats the one in use (or beats chance, while none is), never falling below zero, and notes where its present run
 * began. One that gets far enough ahead takes over from the start of its run. So joining a message, a slipped bit and
 * the inversion that opens a selective call are all the same event, and none loses text.
 *
 * Pairs are passed on a little late, later still while another alignment has a run, and only up to the last that
 * showed both its copies. The noise that follows a transmission is therefore not printed.
 */
import { BIT_MS, INVERSION, SIGNAL_BITS } from "./code.js";
import { COPY_DELAY_BITS, FecHistory, mayBePair, UNREADABLE } from "./fec-history.js";
import { ONES } from "./soft-signal.js";
import {
  CONFIRMING_PAIR_LLR_Q3,
  CONTESTED_LAG_PAIRS,
  LAG_PAIRS,
  LOCK_MARGIN_LLR_Q3,
  LOCK_THRESHOLD_LLR_Q3,
  LOSS_PAIRS,
  MIN_PAIR_LLR_Q3,
  MIN_UNCONFIRMED_LLR_Q3,
  PRESENT_PAIRS,
} from "./tuning.js";

const PAIR_BITS = 2 * SIGNAL_BITS;
const ALIGNMENTS = 2 * PAIR_BITS;

const LAG_BITS = LAG_PAIRS * PAIR_BITS;
const CONTESTED_LAG_BITS = CONTESTED_LAG_PAIRS * PAIR_BITS;
const LOSS_BITS = LOSS_PAIRS * PAIR_BITS;
const PRESENT_BITS = PRESENT_PAIRS * PAIR_BITS;

export interface FecSink {
  /** The next signal, PHASING or UNREADABLE. `inverted` says that it came with three B. */
  signal(signal: number, inverted: boolean, endMs: number): void;
  /** The transmission has gone. */
  lost(): void;
}

interface Lock {
  readonly phase: number;
  readonly inverted: boolean;
  /** The next pair to pass on, and the last that is known to belong to the transmission. */
  nextBit: number;
  confirmedBit: number;
  /** The LLR since then, and that of the latest pair if it was in favour. */
  unconfirmedLlr: number;
  latest: number;
}

export class FecFramer {
  readonly #sink: FecSink;
  readonly #history = new FecHistory();
  readonly #hardSignals = new Uint8Array(64);
  readonly #runLlrs = new Int16Array(ALIGNMENTS);
  /** Where each alignment's run began. */
  readonly #firstBits = new Float64Array(ALIGNMENTS);
  #hardSignal = 0;
  #bit = 0;
  #phase = 0;
  #contestedBit = 0;
  #endMs = 0;
  #lock: Lock | undefined;

  constructor(sink: FecSink) {
    this.#sink = sink;
  }

  /** Whether pairs are coming in now. */
  get present(): boolean {
    return this.#lock !== undefined && this.#bit - this.#lock.confirmedBit < PRESENT_BITS;
  }

  /** Takes the next soft bit. Returns whether it ended a pair that confirms the transmission. */
  push(soft: number, endMs: number): boolean {
    const bit = ++this.#bit;
    const phase = (this.#phase + 1) % PAIR_BITS;
    const hardSignal = (this.#hardSignal >> 1) | (soft > 0 ? (INVERSION + 1) >> 1 : 0);
    const history = this.#history;
    const lock = this.#lock;
    this.#phase = phase;
    this.#hardSignal = hardSignal;
    this.#hardSignals[bit & 63] = hardSignal;
    this.#endMs = endMs;
    history.store(bit, soft);

    if (lock) this.#release(lock);
    const due = lock?.phase === phase;
    const running = this.#runLlrs[phase] + this.#runLlrs[phase + PAIR_BITS] > 0;
    if (!due && !running) {
      // Most bits need no weighing. No run starts on a damaged signal, or while the alignment in use is doing well.
      const ones = ONES[hardSignal];
      if (ones < 3 || ones > 4 || (lock && lock.latest >= CONFIRMING_PAIR_LLR_Q3)) return false;
    }
    const firstCopy = this.#hardSignals[(bit - COPY_DELAY_BITS) & 63];
    // A signal that only repeats, such as the closing α, says nothing about where pairs end.
    if (!due && hardSignal === firstCopy && hardSignal === this.#hardSignals[(bit - SIGNAL_BITS) & 63]) return false;
    const likely = due || mayBePair(firstCopy, hardSignal);
    if (!likely && !running) return false;

    if (likely) history.weigh(bit);
    const upright = likely ? Math.max(history.upright, MIN_PAIR_LLR_Q3) : MIN_PAIR_LLR_Q3;
    const inverted = likely ? Math.max(history.inverted, MIN_PAIR_LLR_Q3) : MIN_PAIR_LLR_Q3;
    if (due) this.#follow(lock, lock.inverted ? inverted : upright);
    this.#contend(phase, upright);
    this.#contend(phase + PAIR_BITS, inverted);
    return this.#lock?.confirmedBit === bit;
  }

  /** Passes on all that is confirmed, and starts afresh. */
  finish(): void {
    const lock = this.#lock;
    this.#lock = undefined;
    this.#runLlrs.fill(0);
    if (!lock) return;
    while (lock.nextBit <= lock.confirmedBit) this.#pass(lock);
    this.#sink.lost();
  }

  #follow(lock: Lock, llr: number): void {
    lock.latest = Math.max(llr, 0);
    lock.unconfirmedLlr = Math.max(lock.unconfirmedLlr + llr, MIN_UNCONFIRMED_LLR_Q3);
    if (llr >= CONFIRMING_PAIR_LLR_Q3 && lock.unconfirmedLlr >= CONFIRMING_PAIR_LLR_Q3) lock.confirmedBit = this.#bit;
    lock.unconfirmedLlr = Math.min(lock.unconfirmedLlr, 0);
    if (this.#bit - lock.confirmedBit > LOSS_BITS) this.finish();
  }

  /** Passes on one pair at most, so that catching up after a fade does not crowd into one tick. */
  #release(lock: Lock): void {
    const bit = this.#bit;
    if (lock.nextBit > lock.confirmedBit || bit % 2 === 1) return;
    const contested = bit - this.#contestedBit <= PAIR_BITS;
    if (lock.nextBit <= bit - (contested ? CONTESTED_LAG_BITS : LAG_BITS)) this.#pass(lock);
  }

  #contend(alignment: number, llr: number): void {
    const before = this.#runLlrs[alignment];
    // A run must open with a pair that noise would seldom make, or it would start with a stray character.
    if (before === 0 && llr < CONFIRMING_PAIR_LLR_Q3) return;
    const runLlr = Math.min(Math.max(before + llr - (this.#lock?.latest ?? 0), 0), 4 * LOCK_THRESHOLD_LLR_Q3);
    this.#runLlrs[alignment] = runLlr;
    if (runLlr > 0) this.#contestedBit = this.#bit;
    if (before === 0) this.#firstBits[alignment] = this.#bit;
    if (runLlr < LOCK_THRESHOLD_LLR_Q3 || llr < CONFIRMING_PAIR_LLR_Q3) return;
    for (let other = 0; other < ALIGNMENTS; other++) {
      if (other !== alignment && this.#runLlrs[other] > runLlr - LOCK_MARGIN_LLR_Q3) return;
    }
    this.#takeOver(alignment >= PAIR_BITS, Math.max(this.#firstBits[alignment], this.#bit - LOSS_BITS));
  }

  #takeOver(inverted: boolean, firstBit: number): void {
    const old = this.#lock;
    let nextBit = firstBit;
    if (old) {
      while (old.nextBit <= old.confirmedBit && old.nextBit < firstBit - SIGNAL_BITS) this.#pass(old);
      while (nextBit <= old.nextBit - SIGNAL_BITS) nextBit += PAIR_BITS;
      if (nextBit > old.nextBit + SIGNAL_BITS) this.#sink.signal(UNREADABLE, old.inverted, this.#timeOf(old.nextBit));
    }
    this.#runLlrs.fill(0);
    this.#lock = { phase: this.#phase, inverted, nextBit, confirmedBit: this.#bit, unconfirmedLlr: 0, latest: 0 };
  }

  #pass(lock: Lock): void {
    const bit = lock.nextBit;
    lock.nextBit += PAIR_BITS;
    this.#sink.signal(this.#history.read(bit, lock.inverted), lock.inverted, this.#timeOf(bit));
  }

  #timeOf(bit: number): number {
    return this.#endMs - (this.#bit - bit) * BIT_MS;
  }
}
