/**
 * The PIN, and the lock that a stun call sets.
 *
 * They are stored apart from the settings. A locked box also keeps a marker key, and is locked if either the record
 * or the marker's mere presence says so: damage to their contents can then neither lock nor unlock it. The marker
 * holds a third copy of the PIN's digest, so that the owner can still unlock when the record is lost.
 *
 * While the marker cannot be read the box acts as locked, but that is never stored, and ends when the store answers.
 */
import type { ClockPort, StorePort } from "../../hal/ports.js";
import { InputError, messageOf } from "../../lib/input-error.js";
import { checkPin } from "../../lib/selcall/stun-fields.js";
import { StoredRecord } from "../store/record.js";
import { isWhole, READ_FAILED, seal, textOf, tryRead } from "../store/seal.js";
import { pinDigest } from "./pin-digest.js";

const MARKER_KEY = "locked";
const UNREAD = "The stored PIN and lock cannot be read, and are left as they are";
const FREE_TRIES = 3;
const FIRST_WAIT_MS = 30_000;
const LONGEST_WAIT_MS = 24 * 3_600_000;

export type StunResult = "locked" | "already-locked" | "wrong-pin" | "waiting" | "no-pin";

/** Wrong PINs from one source. The air and the console each have their own, so the air cannot shut the owner out. */
class Tries {
  wrong = 0;
  #allowedAtMs = 0;

  constructor(
    readonly entry: string,
    readonly clock: ClockPort,
  ) {}

  get waitMs(): number {
    return Math.max(0, this.#allowedAtMs - this.clock.nowMs());
  }

  startWait(): void {
    const waitMs = this.wrong < FREE_TRIES ? 0 : FIRST_WAIT_MS * 2 ** (this.wrong - FREE_TRIES);
    this.#allowedAtMs = this.clock.nowMs() + Math.min(waitMs, LONGEST_WAIT_MS);
  }

  forgive(): void {
    this.wrong = 0;
    this.startWait();
  }
}

export class Lock {
  readonly warnings: string[] = [];
  readonly #store: StorePort;
  readonly #record: StoredRecord;
  readonly #onChange: () => void;
  readonly #air: Tries;
  readonly #console: Tries;
  #digest: string | undefined;
  #locked = false;
  /** Whether a stun call has locked it since power-up. */
  #stunned = false;
  #markerUnread = false;
  #unsaved = false;

  constructor(store: StorePort, clock: ClockPort, onChange: () => void) {
    this.#store = store;
    this.#onChange = onChange;
    this.#record = new StoredRecord(store, "guard");
    this.#air = new Tries("air", clock);
    this.#console = new Tries("console", clock);
    this.#load(tryRead(store, MARKER_KEY));
  }

  get locked(): boolean {
    return this.#locked || this.#markerUnread;
  }

  /** Whether it is locked only because the store could not be read. */
  get unread(): boolean {
    return this.#markerUnread && !this.#locked;
  }

  get hasPin(): boolean {
    return this.#digest !== undefined;
  }

  /** Throws CICS's error if the box is locked. */
  demandUnlocked(): void {
    if (this.locked) throw new InputError("System locked", "unlock the box with its PIN");
  }

  /** Acts on a stun call to this box's own address. */
  stun(pin: string): StunResult {
    this.readIfUnread();
    if (this.#locked) return "already-locked";
    if (!this.hasPin) return "no-pin";
    if (this.#air.waitMs > 0) return "waiting";
    if (pinDigest(pin) !== this.#digest) {
      this.#attempt(() => this.#countWrong(this.#air));
      return "wrong-pin";
    }
    this.#air.forgive();
    this.#locked = this.#stunned = true;
    this.#unsaved = true;
    this.saveIfBehind();
    this.#onChange();
    return "locked";
  }

  unlock(pin: string): void {
    this.#demandRead();
    if (!this.locked) throw new InputError("Not locked");
    if (!this.hasPin && !this.#locked) throw new InputError(UNREAD);
    if (!this.hasPin) throw new InputError("The stored PIN is damaged: only erasing the flash frees this box");
    this.#demandPin(pin);
    // Until both steps are done the box is still locked, and what they removed is put back.
    this.#unsaved = true;
    try {
      this.#store.remove(MARKER_KEY);
    } catch (error) {
      throw new InputError(`Not stored: ${messageOf(error)}`);
    }
    this.#air.forgive();
    this.#save(this.#digest, false);
    this.#locked = this.#stunned = this.#markerUnread = this.#unsaved = false;
    this.#onChange();
  }

  /** Sets the PIN; undefined removes it. A box that has one needs the old one too. */
  changePin(pin: string | undefined, oldPin: string | undefined): void {
    this.#demandRead();
    this.demandUnlocked();
    if (pin !== undefined) checkPin(pin);
    if (this.hasPin) {
      if (oldPin === undefined) throw new InputError("This box has a PIN: give the new one, then the old one");
      this.#demandPin(oldPin);
    }
    const digest = pin === undefined ? undefined : pinDigest(pin);
    this.#air.forgive();
    this.#save(digest, false);
    this.#digest = digest;
  }

  /** Stores a lock or a count that a full or failing store refused before. */
  saveIfBehind(): void {
    if (!this.#unsaved) return;
    this.#unsaved = false;
    const marker = this.#marker();
    if (this.#locked && marker && tryRead(this.#store, MARKER_KEY) !== marker) {
      this.#attempt(() => this.#store.write(MARKER_KEY, marker));
    }
    this.#attempt(() => this.#save(this.#digest, this.#locked));
  }

  /** Tries again after a failed read. */
  readIfUnread(): void {
    const recordCame = this.#record.readIfUnread();
    if (!recordCame && !this.#markerUnread) return;
    const marker = tryRead(this.#store, MARKER_KEY);
    if (!recordCame && marker === READ_FAILED) return;
    const wasLocked = this.locked;
    this.#load(marker);
    if (this.locked !== wasLocked) this.#onChange();
  }

  #load(marker: ReturnType<typeof tryRead>): void {
    const record = this.#record;
    const unread = record.health === "unread";
    this.#markerUnread = marker === READ_FAILED;
    // A stun that came while the record was unread still holds.
    this.#locked = this.#stunned || typeof marker === "string" || record.get("locked") === "yes";
    this.#digest = record.get("pin") ?? (marker && isWhole(marker) ? textOf(marker) : undefined);
    for (const tries of [this.#air, this.#console]) {
      // Damage must not win back the free tries.
      tries.wrong = Number(record.get(tries.entry) ?? (this.#digest ? FREE_TRIES : 0)) || 0;
      // The box has no time across a restart, so the wait starts again in full.
      tries.startWait();
    }
    this.warnings.length = 0;
    if (unread || this.#markerUnread) this.warnings.push(UNREAD);
    else if (record.health === "damaged") {
      this.warnings.push(`The stored PIN record is damaged, and the PIN is ${this.#digest ? "still whole" : "lost"}`);
    }
    const whole = marker === this.#marker() && record.get("locked") === "yes" && record.health === "sound";
    this.#unsaved = this.#locked && !whole && !unread && !this.#markerUnread;
  }

  #demandRead(): void {
    this.readIfUnread();
    if (this.#record.health === "unread") throw new InputError(UNREAD);
  }

  #marker(): string | undefined {
    return this.#digest && seal(this.#digest);
  }

  #demandPin(pin: string): void {
    const tries = this.#console;
    if (tries.waitMs > 0) throw new InputError(`Too many wrong PINs: wait ${Math.ceil(tries.waitMs / 1000)} s`);
    checkPin(pin);
    // The try is stored as wrong before it is judged, so that cutting the power cannot make it free.
    try {
      this.#countWrong(tries);
    } catch (error) {
      tries.wrong--;
      tries.startWait();
      throw error;
    }
    if (pinDigest(pin) !== this.#digest) throw new InputError("Wrong PIN");
    tries.forgive();
  }

  #countWrong(tries: Tries): void {
    tries.wrong++;
    tries.startWait();
    this.#save(this.#digest, this.#locked);
  }

  #save(digest: string | undefined, locked: boolean): void {
    const wanted: Record<string, string> = { locked: locked ? "yes" : "no" };
    for (const tries of [this.#air, this.#console]) wanted[tries.entry] = String(tries.wrong);
    const changes: Record<string, string | undefined> = digest === this.#record.get("pin") ? {} : { pin: digest };
    for (const name of Object.keys(wanted)) if (wanted[name] !== this.#record.get(name)) changes[name] = wanted[name];
    this.#record.update(changes);
  }

  #attempt(write: () => void): void {
    try {
      write();
    } catch {
      this.#unsaved = true;
    }
  }
}
