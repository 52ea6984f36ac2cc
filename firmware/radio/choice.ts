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

  constructor(store: StorePort, mayStore: () => boolean, notice: (text: string) => void) {
    this.#record = new StoredRecord(store, "tuning");
    this.#notice = notice;
    this.#mayStore = mayStore;
    this.#take();
  }

  /** Tries again after a failed read. Returns whether that has changed the choice, which a newer one prevents. */
  readIfUnread(): boolean {
    if (!this.#record.readIfUnread() || this.saveAtMs !== Number.POSITIVE_INFINITY) return false;
    this.#take();
    return true;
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
    this.channel = this.#record.get("channel");
    this.scan = this.#record.get("scan") !== undefined;
  }

  /** The radio is tuned even if the flash fails. */
  #write(nowMs: number): void {
    try {
      this.#record.update({ channel: this.channel, scan: this.scan ? "on" : undefined });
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
