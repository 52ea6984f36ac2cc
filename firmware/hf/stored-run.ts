/** Keeps a repeating emergency through a restart, as one entry of the record `emergency`. */
import { InputError } from "../../lib/input-error.js";
import type { Position } from "../../lib/position.js";
import { isAddress } from "../../lib/selcall/address.js";
import type { Addresses } from "../../lib/selcall/call.js";
import type { Services, Timer } from "../services.js";
import { StoredRecord } from "../store/record.js";

const ENTRY = "run";
const RETRY_MS = 5000;
const LONGEST_RETRY_MS = 300_000;

export interface Run extends Addresses {
  readonly withoutGps: boolean;
  /** Calls that went out whole. */
  sent: number;
  /** Calls that were begun. */
  started: number;
  /** The last one sent, for a GPS that finds no fix after the restart. */
  position: Position | undefined;
}

/** `TO FROM SENT STARTED`, and then `LAT LON`, `nogps` or nothing. */
function serialise({ to, from, sent, started, withoutGps, position }: Run): string {
  const place = withoutGps ? " nogps" : position ? ` ${position.lat.toFixed(6)} ${position.lon.toFixed(6)}` : "";
  return `${to} ${from} ${sent} ${started}${place}`;
}

function parse(text: string): Run | undefined {
  const [to, from = "", ...rest] = text.split(" ");
  const [sent, started, lat, lon] = rest.map(Number);
  if (!isAddress(to) || !isAddress(from) || !(sent >= 0 && started >= 0)) return undefined;
  const position = Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon } : undefined;
  return { to, from, sent, started, position, withoutGps: rest[2] === "nogps" };
}

/** A store that fails holds nothing up: the read or write is tried again later, until a newer write takes its place. */
export class StoredRun {
  readonly #box: Services;
  readonly #record: StoredRecord;
  #retry: Timer | undefined;
  #warned = false;

  constructor(box: Services) {
    this.#box = box;
    this.#record = new StoredRecord(box.store, "emergency");
  }

  /** Calls back with the stored run, if there is one, as soon as it can be read. */
  read(onRun: (run: Run) => void): void {
    const record = this.#record;
    record.readIfUnread();
    const text = record.get(ENTRY);
    const run = text === undefined ? undefined : parse(text);
    if (run) onRun(run);
    else if (record.health === "unread") this.#retry = this.#box.timers.after(RETRY_MS, () => this.read(onRun));
  }

  /** The stall of a write could leave a gap in a call on the air, so only one that is `urgent` does not wait for its end. */
  write(run: Run | undefined, urgent = false): void {
    this.#retry?.cancel();
    this.#write(run && serialise(run), RETRY_MS, urgent);
  }

  #write(text: string | undefined, retryMs: number, urgent = false): void {
    const box = this.#box;
    if (!box.mayStore && !urgent) this.#retry = box.timers.after(1, () => this.#write(text, retryMs));
    else if (!this.#update(text)) {
      this.#retry = box.timers.after(retryMs, () => this.#write(text, Math.min(2 * retryMs, LONGEST_RETRY_MS)));
    }
  }

  #update(text: string | undefined): boolean {
    const record = this.#record;
    record.readIfUnread();
    try {
      if (record.health === "unread" || record.get(ENTRY) !== text) record.update({ [ENTRY]: text });
      this.#warned = false;
      return true;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const risk = text === undefined ? "may take the emergency call up again" : "would end the emergency call";
      if (!this.#warned) this.#box.reporter.notice(`WARNING: A restart ${risk}. ${error.message}`);
      this.#warned = true;
      return false;
    }
  }
}
