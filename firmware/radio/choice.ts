/**
 * The chosen channel, and whether to scan, which outlive a power cut. Console programs change both around every call, so
 * writes are rationed: a few at once, and then one every quarter of an hour.
 */
import type { StorePort } from "../../hal/ports.js";
import { InputError } from "../../lib/input-error.js";
import { StoredRecord } from "../store/record.js";

const WRITE_EVERY_MS = 900_000;
const WRITES_AT_ONCE = 10;

export class Choice {
  /** These two change through `choose`. */
  channel: string | undefined;
  scan = false;
  /** When a change that is held back may be written; Infinity with none. */
  saveAtMs = Number.POSITIVE_INFINITY;
  readonly #record: StoredRecord;
  readonly #notice: (text: string) => void;
  readonly #mayStore: () => boolean;
  /** The writes so far, as the time at which they would have been earned. */
  #earnedAtMs = 0;
  #failing = false;
  /** What has been chosen since power-up. Only that is written: the rest may stand in for a read that failed. */
  readonly #chosen: { channel?: string; scan?: string | undefined } = {};

  constructor(store: StorePort, mayStore: () => boolean, notice: (text: string) => void) {
    this.#record = new StoredRecord(store, "tuning");
    this.#notice = notice;
    this.#mayStore = mayStore;
    this.#take();
  }

  /** Tries again after a failed read. Returns whether that may have changed the choice. */
  readIfUnread(): boolean {
    if (!this.#record.readIfUnread()) return false;
    this.#take();
    this.saveAtMs = 0;
    return true;
  }

  /** Either may be left as it is. */
  choose(channel: string | undefined, scan: boolean | undefined, nowMs: number): void {
    if (channel !== undefined) this.#chosen.channel = channel;
    if (scan !== undefined) this.#chosen.scan = scan ? "on" : undefined;
    this.#take();
    this.save(nowMs);
  }

  /** Stores what has changed, now or when the ration allows. */
  save(nowMs: number, rationed = true): void {
    const record = this.#record;
    const scanStored = record.get("scan") !== undefined;
    this.saveAtMs = Number.POSITIVE_INFINITY;
    if (scanStored === this.scan && record.get("channel") === this.channel) return;
    if (rationed && !this.#mayStore()) {
      this.saveAtMs = nowMs;
      return;
    }
    // A station that came back from a power cut not scanning would miss its calls, so the scan's start never waits.
    if (rationed && (scanStored || !this.scan)) {
      const allowedAtMs = this.#earnedAtMs - (WRITES_AT_ONCE - 1) * WRITE_EVERY_MS;
      if (nowMs < allowedAtMs) {
        this.saveAtMs = allowedAtMs;
        return;
      }
      this.#earnedAtMs = Math.max(this.#earnedAtMs, nowMs) + WRITE_EVERY_MS;
    }
    this.#write(nowMs);
  }

  #take(): void {
    const chosen = this.#chosen;
    this.channel = chosen.channel ?? this.#record.get("channel");
    this.scan = ("scan" in chosen ? chosen.scan : this.#record.get("scan")) !== undefined;
  }

  /** The radio is tuned even if the flash fails. */
  #write(nowMs: number): void {
    try {
      this.#record.update(this.#chosen);
      this.#failing = false;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (!this.#failing)
        this.#notice(`WARNING: The channel and the scan will not outlive a power cut. ${error.message}`);
      this.#failing = true;
      this.saveAtMs = nowMs + WRITE_EVERY_MS;
    }
  }
}
