/** Listens to an MPT 1327 channel: an event for every codeword, and lines of text for what is news. */
import { hex } from "../../../lib/format.js";
import { dataFormAfter, readContent } from "../../../lib/mpt/appended.js";
import { SYNC_WORDS, type SyncFamily } from "../../../lib/mpt/ccsc.js";
import { decodeData } from "../../../lib/mpt/codec.js";
import type { Fields } from "../../../lib/mpt/layout.js";
import type { Direction } from "../../../lib/mpt/layouts.js";
import { type HeardWord, MptReceiver } from "../../../lib/mpt/receiver.js";
import type { Listener, Reporter, Services } from "../../services.js";
import { type MptEvent, type MptNews, newsEvent } from "../events.js";
import { MPT_DIRECTION, MPT_FLEETS, MPT_PLAN, MPT_SYNC } from "../settings.js";
import { Directory } from "./directory.js";
import { Narrator, type Utterance } from "./narrator.js";
import { LOST_AFTER_MS, Quality } from "./quality.js";
import { wordEvent } from "./word-event.js";

/** How the test site hears radios. It is given the words of either sync word. */
export interface Tap {
  readonly direction: "return";
  /** While this is true the monitor gives events but no text, so that the site's own lines can be read. */
  readonly quiet: boolean;
  onWord(word: HeardWord): void;
  onBadWord(endMs: number): void;
}

/** Between reports of quality, and between reminders of the other sync word. */
const REPORT_MS = 30_000;
/** A share of fewer words than this says little. */
const LEAST_WORDS_REPORTED = 10;

export class Monitor implements Listener {
  readonly #reporter: Reporter;
  readonly #tap: Tap | undefined;
  readonly #onClose: ((monitor: Monitor) => void) | undefined;
  readonly #direction: Direction;
  /** Undefined if either will do. */
  readonly #sync: SyncFamily | undefined;
  readonly #receiver: MptReceiver;
  readonly #narrator: Narrator;
  readonly #quality = new Quality();
  /** The message whose data words are still coming. */
  #unfinished: Utterance | undefined;
  /** The system whose CCSCs are being heard. */
  #site: { readonly sys: number; readonly fields: Fields; readonly ccsc: HeardWord } | undefined;
  #lastWordMs = 0;
  #lastSummaryMs = 0;
  /** Undefined until a word is heard: lost words alone may be some other signal. */
  #reportDueMs: number | undefined;
  #reminderDueMs = Number.NEGATIVE_INFINITY;

  constructor(box: Services, tap?: Tap, onClose?: (monitor: Monitor) => void) {
    const { settings } = box;
    this.#reporter = box.reporter;
    this.#tap = tap;
    this.#onClose = onClose;
    this.#direction = tap?.direction ?? settings.get(MPT_DIRECTION);
    this.#sync = box.surveying && !settings.isGiven(MPT_SYNC) ? undefined : settings.get(MPT_SYNC);
    this.#narrator = new Narrator(this.#direction, new Directory(settings.get(MPT_PLAN), settings.get(MPT_FLEETS)));
    this.#receiver = new MptReceiver(box.dsp, box.inputRateHz, {
      direction: this.#direction,
      onWord: (heard) => this.#onWord(heard),
      onBadWord: (endMs) => this.#onBadWord(endMs),
    });
  }

  get busy(): boolean {
    return this.#receiver.busy;
  }

  /** The code of the system whose control channel is being heard. */
  get system(): number | undefined {
    return this.#site?.sys;
  }

  hear(samples: Int16Array, count: number, endMs: number): void {
    this.#receiver.hear(samples, count, endMs);
    if (this.#site && endMs - this.#lastWordMs > LOST_AFTER_MS) this.#loseSite(this.#site.sys, endMs);
    if (this.#reportDueMs !== undefined && endMs >= this.#reportDueMs) this.#reportQuality();
  }

  close(): void {
    this.#receiver.close();
    this.#abandon();
    if (this.#reportDueMs !== undefined) this.#reportQuality();
    this.#onClose?.(this);
  }

  #onWord(heard: HeardWord): void {
    if (this.#sync === undefined || heard.sync === this.#sync) {
      this.#lastWordMs = heard.endMs;
      this.#reportDueMs ??= heard.endMs + REPORT_MS;
      this.#quality.noteGood(heard, this.#site !== undefined && heard.channel === this.#site.ccsc.channel);
      if (heard.role === "ccsc") this.#onCcsc(heard);
      else this.#onMessageWord(heard);
    } else if (heard.endMs >= this.#reminderDueMs) {
      this.#reportOtherSync(heard);
    }
    this.#tap?.onWord(heard);
  }

  #onBadWord(endMs: number): void {
    if (this.#reportDueMs !== undefined) this.#quality.noteBad();
    this.#abandon();
    this.#tap?.onBadWord(endMs);
  }

  #onCcsc(heard: HeardWord): void {
    let site = this.#site;
    let text: string | undefined;
    if (site?.ccsc.word.high !== heard.word.high) {
      const { SYS, CCS } = decodeData("system", heard.word);
      site = this.#site = { sys: SYS, fields: { SYS, CCS }, ccsc: heard };
      text = this.#narrator.newSite(heard, site.sys);
    }
    this.#report(this.#reporter.wantsEvents ? wordEvent(heard, "CCSC", site.fields) : undefined, text);
  }

  #onMessageWord(heard: Exclude<HeardWord, { role: "ccsc" }>): void {
    const { message } = heard;
    const finished = this.#gather(heard);
    const hasContent = finished && (heard.dataWords > 0 || message.name === "SAMIS");
    const content = hasContent ? readContent(message, this.#direction, finished.data) : undefined;
    const text = finished && this.#reporter.wantsText ? this.#narrator.tell(finished, content, true) : undefined;
    if (!this.#reporter.wantsEvents) {
      this.#report(undefined, text);
    } else if (heard.role === "address") {
      this.#report(wordEvent(heard, message.name, message.fields, content), text);
    } else {
      const form = (heard.index < heard.dataWords && dataFormAfter(message, this.#direction)) || "raw";
      this.#report(wordEvent(heard, "DATA", decodeData(form, heard.word), content), text);
    }
  }

  /** Returns the message that this word finishes, if it finishes one. */
  #gather(heard: Exclude<HeardWord, { role: "ccsc" }>): Utterance | undefined {
    const utterance: Utterance | undefined =
      heard.role === "address" ? { address: heard, data: [], corrected: 0 } : this.#unfinished;
    if (!utterance) return undefined;
    utterance.corrected += heard.corrected;
    if (heard.role === "data") utterance.data.push(heard.word);
    const finished = utterance.data.length === heard.dataWords;
    this.#unfinished = finished ? undefined : utterance;
    return finished ? utterance : undefined;
  }

  /** Gives up on the message whose data words were coming. */
  #abandon(): void {
    if (this.#unfinished) this.#report(undefined, this.#narrator.tell(this.#unfinished, undefined, false));
    this.#unfinished = undefined;
  }

  #loseSite(sys: number, nowMs: number): void {
    this.#site = undefined;
    this.#summarise(
      nowMs,
      { kind: "site-lost", sys: hex(sys, 4) },
      `nothing from system ${hex(sys, 4)} for ${LOST_AFTER_MS / 1000} s`,
    );
  }

  #reportOtherSync({ sync, channel, endMs }: HeardWord): void {
    this.#reminderDueMs = endMs + REPORT_MS;
    const word = `${sync === "french" ? "French" : sync} sync word ${hex(SYNC_WORDS[sync][channel], 4)}`;
    this.#summarise(
      endMs,
      { kind: "other-sync", sync },
      `this channel uses the ${word}; set mpt.sync to ${sync} to read it`,
    );
  }

  #reportQuality(): void {
    this.#reportDueMs = undefined;
    const report = this.#quality.take();
    const folded = this.#narrator.takeFolded();
    const { good, lost, mended, percent, snr } = report;
    if (good + lost < LEAST_WORDS_REPORTED && folded === 0) return;
    const text = `${good} of ${good + lost} words good (${percent} %), ${mended} corrected, SNR ${snr} dB`;
    this.#summarise(
      this.#lastWordMs,
      { kind: "quality", ...report },
      `${text}; ${folded} repeat${folded === 1 ? "" : "s"} not shown`,
    );
  }

  #summarise(atMs: number, news: MptNews, text: string): void {
    this.#lastSummaryMs = Math.max(atMs, this.#lastSummaryMs);
    this.#report(newsEvent(this.#lastSummaryMs, news), `MPT: ${text}`);
  }

  #report(event: MptEvent | undefined, text: string | undefined): void {
    this.#reporter.report(event, this.#tap?.quiet ? undefined : text);
  }
}
