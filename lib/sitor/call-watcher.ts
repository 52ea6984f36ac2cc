/** Mode A: follows the likeliest first blocks until they prove to be calls, and each call for as long as it lasts. */
import type { Burst, BurstSource, Place, Quality } from "../dsp/sitor/sitor.js";
import { BLOCK_MS, BlockFollower, CYCLE_MS } from "./block-follower.js";
import { callSignals } from "./call-blocks.js";
import { CallReader } from "./call-reader.js";
import { MeanQuality } from "./quality.js";
import { llrOf, readBurst } from "./soft-signal.js";
import {
  BLOCK_THRESHOLD_LLR_Q3,
  CLEAN_BLOCK_LLR_Q3,
  CYCLE_TOLERANCE,
  LIKELY_CALL_LLR_Q3,
  MAX_FADE_MS,
  MAX_MISSED_BLOCKS,
  MAX_UNDECIDED_BLOCKS,
  MAX_WATCHES,
  OFFERS_PER_SECOND,
  SAME_CALL_MS,
  SAME_PLACE_MS,
} from "./tuning.js";

export interface HeardCall {
  readonly signals: string;
  readonly quality: Quality;
  /** False where the call was reported before, and has come back after a fade or after being answered in vain. */
  readonly fresh: boolean;
  /** In step with the caller. Its latest block completed the call. */
  readonly follower: BlockFollower;
}

interface Watch {
  readonly follower: BlockFollower;
  readonly quality: MeanQuality;
  state:
    | { readonly kind: "reading"; readonly reader: CallReader }
    | { readonly kind: "known"; readonly signals: string; readonly blocks: number[][]; index: number; missed: number };
}

export class CallWatcher {
  #watches: Watch[] = [];
  #turn = 0;
  /** When all the offers taken so far will have been paid off. */
  #paidOffMs = Number.NEGATIVE_INFINITY;
  #last: { readonly signals: string; readonly endMs: number } | undefined;

  /** Whether a call is coming in now. */
  get present(): boolean {
    return this.#watches.some(({ state }) => state.kind === "known" && state.missed < 2);
  }

  /** When a block of a known call was last heard. */
  get heardUntilMs(): number {
    return this.#last?.endMs ?? Number.NEGATIVE_INFINITY;
  }

  offer(place: Place, inverted: boolean): void {
    if (this.#watches.some((watch) => explains(watch, place))) return;
    const paidOffMs = Math.max(this.#paidOffMs, place.endMs) + 1000 / OFFERS_PER_SECOND;
    if (paidOffMs > place.endMs + 1000) return;
    this.#paidOffMs = paidOffMs;
    if (this.#watches.length === MAX_WATCHES) {
      const weakest = this.#watches.reduce((a, b) => (priorityOf(b) < priorityOf(a) ? b : a));
      this.#drop(weakest);
    }
    const follower = new BlockFollower(place, inverted);
    this.#watches.push({ follower, quality: new MeanQuality(), state: { kind: "reading", reader: new CallReader() } });
  }

  /** Reads one block that has become due, if any has. Call it for every block of audio. */
  poll(source: BurstSource, heardMs: number): HeardCall | undefined {
    for (let i = 0; i < this.#watches.length; i++) {
      this.#turn = (this.#turn + 1) % this.#watches.length;
      const watch = this.#watches[this.#turn];
      const block = watch.follower.next(source, heardMs);
      if (block) return this.#take(watch, block);
      if (watch.follower.isStale(heardMs)) this.#drop(watch);
    }
    return undefined;
  }

  /** Stops following anything. */
  clear(): void {
    this.#watches = [];
  }

  /** The latest call is known to be over, so the next is fresh whatever its letters. */
  forget(): void {
    this.#last = undefined;
  }

  #take(watch: Watch, block: Burst): HeardCall | undefined {
    const { state, follower } = watch;
    const endMs = follower.lastEndMs;
    if (state.kind === "known") {
      state.index = (state.index + 1) % state.blocks.length;
      state.missed = llrOf(state.blocks[state.index], block.soft) >= BLOCK_THRESHOLD_LLR_Q3 ? 0 : state.missed + 1;
      if (state.missed === 0) this.#confirm(watch, state.signals);
      else if (state.missed === MAX_MISSED_BLOCKS || isClean(block.soft)) this.#drop(watch);
      return undefined;
    }
    const signals = state.reader.add(block.soft);
    if (state.reader.count === 1 || state.reader.gained) watch.quality.add(block.quality);
    if (signals === undefined) {
      if (state.reader.rejected || state.reader.count === MAX_UNDECIDED_BLOCKS) this.#drop(watch);
      return undefined;
    }
    const fresh = !this.#repeats(signals, endMs, state.reader.count);
    const blocks = callSignals(signals);
    watch.state = { kind: "known", signals, blocks, index: (state.reader.count - 1) % blocks.length, missed: 0 };
    this.#confirm(watch, signals);
    return { signals, quality: watch.quality.value, fresh, follower };
  }

  /** The watch's latest block was part of this call, so any other watch on the same bursts can only misread them. */
  #confirm(watch: Watch, signals: string): void {
    const endMs = watch.follower.lastEndMs;
    this.#watches = this.#watches.filter(
      (other) => other === watch || offCycleMs(other.follower.lastEndMs - endMs) > BLOCK_MS / 3,
    );
    this.#last = { signals, endMs };
  }

  #repeats(signals: string, endMs: number, blockCount: number): boolean {
    if (this.#last?.signals !== signals) return false;
    const sinceMs = endMs - this.#last.endMs;
    if (sinceMs - blockCount * CYCLE_MS < SAME_CALL_MS) return true;
    return sinceMs < MAX_FADE_MS && offCycleMs(sinceMs) < SAME_PLACE_MS + sinceMs * CYCLE_TOLERANCE;
  }

  #drop(watch: Watch): void {
    this.#watches = this.#watches.filter((other) => other !== watch);
  }
}

/** A clean block that was not expected shows that the call is over, where a fade or a crash would show nothing. */
function isClean(soft: readonly number[]): boolean {
  return llrOf(readBurst(soft).signals, soft) >= CLEAN_BLOCK_LLR_Q3;
}

/** How far a time is from a whole number of cycles. */
function offCycleMs(ms: number): number {
  return Math.abs(ms - Math.round(ms / CYCLE_MS) * CYCLE_MS);
}

/** Whether what lies at this place is, or overlaps, a block that a watch is already making sense of. */
function explains({ follower, state }: Watch, place: Place): boolean {
  const apartMs = offCycleMs(place.endMs - follower.lastEndMs);
  if (state.kind === "known") return state.missed === 0 && apartMs < BLOCK_MS;
  if (state.reader.llr >= LIKELY_CALL_LLR_Q3) return apartMs < BLOCK_MS;
  return state.reader.llr > 0 && apartMs < SAME_PLACE_MS;
}

function priorityOf({ state }: Watch): number {
  if (state.kind === "reading") return state.reader.llr;
  return state.missed < 2 ? Number.POSITIVE_INFINITY : 0;
}
