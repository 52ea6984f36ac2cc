/** The calls heard in this visit, from the box on the bench and from recordings. */
import type { BoxEvent } from "../../firmware/events.js";
import { isUserIdent } from "../../lib/mpt/idents.js";
import type { Trace } from "../scope/trace.js";
import { Signal, Value } from "../signal.js";
import type { SettingTexts } from "../worker/messages.js";
import { isWord, partiesOf, type WordEvent } from "./mpt-words.js";
import { type Summary, summaryOf } from "./summary.js";

export const MOST_ENTRIES = 20_000;
/** A control channel says the same few words over and over. One that comes again within this is only counted. */
const REPEAT_SECONDS = 30;
/** A word about particular radios is a new call, unless it comes again at once. */
const ADDRESSED_REPEAT_SECONDS = 3;
/** These have their place in the MPT view. */
const NOT_CALLS = /^(test-.*|site|radio|quality)$/;

export interface Heard {
  readonly event: BoxEvent;
  readonly trace: Trace;
  /** Where on the trace. */
  readonly seconds: number;
  /** When it came. A recording does not say. */
  readonly date?: Date;
}

export interface Entry extends Heard {
  readonly summary: Summary;
  count: number;
}

export class CallLog {
  /** Oldest first. */
  entries: Entry[] = [];
  /** Whether old entries have had to make room. */
  overflowed = false;
  /** Every event, logged or not. */
  readonly heard = new Signal<Heard>();
  readonly changed = new Signal();
  readonly cleared = new Signal();
  readonly selected = new Value<Entry | undefined>(undefined);
  /** The user has chosen an entry. */
  readonly picked = new Signal<Entry>();
  /** By their hex, the least recently heard first. */
  readonly #recentWords = new Map<string, { readonly entry: Entry; readonly seconds: number }>();

  /** Gives the new entry, if the event made one. */
  add(heard: Heard, settings: SettingTexts): Entry | undefined {
    const { event, seconds } = heard;
    this.heard.emit(heard);
    if (event.mode === "mpt" && NOT_CALLS.test(event.kind)) return undefined;
    const repeated = isWord(event) ? this.#takeRecent(event, heard) : undefined;
    const entry = repeated ?? { ...heard, summary: summaryOf(event, settings), count: 0 };
    entry.count++;
    if (isWord(event)) this.#recentWords.set(event.hex, { entry, seconds });
    if (!repeated && this.entries.push(entry) > MOST_ENTRIES) {
      this.entries.shift();
      this.overflowed = true;
    }
    this.changed.emit();
    return repeated ? undefined : entry;
  }

  pick(entry: Entry): void {
    this.selected.set(entry);
    this.picked.emit(entry);
  }

  clear(): void {
    this.entries = [];
    this.overflowed = false;
    this.#recentWords.clear();
    this.selected.set(undefined);
    this.cleared.emit();
    this.changed.emit();
  }

  #takeRecent(word: WordEvent, { trace, seconds }: Heard): Entry | undefined {
    const { hex } = word;
    const within = partiesOf(word).some(({ ident }) => isUserIdent(ident)) ? ADDRESSED_REPEAT_SECONDS : REPEAT_SECONDS;
    const words = this.#recentWords;
    const recent = words.get(hex);
    words.delete(hex);
    if (words.size >= MOST_ENTRIES) words.delete(words.keys().next().value as string);
    return recent?.entry.trace === trace && seconds - recent.seconds <= within ? recent.entry : undefined;
  }
}
