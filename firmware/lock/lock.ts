/**
 * The PIN, and the lock that a stun call sets.
 *
 * They are stored apart from the settings. A locked box also keeps a marker key, and is locked if either the record
 * or the marker's mere presence says so: damage to their contents can then neither lock nor unlock it. The marker holds a third copy
 * of the PIN's digest, so that the owner can still unlock when the record is lost.
 */
import type { ClockPort, StorePort } from "../../hal/ports.js";
import { InputError, messageOf } from "../../lib/input-error.js";
import { checkPin } from "../../lib/selcall/stun-fields.js";
import { StoredRecord } from "../store/record.js";
import { isWhole, readKey, seal, textOf } from "../store/seal.js";
import { pinDigest } from "./pin-digest.js";

const MARKER_KEY = "locked";
const FREE_TRIES = 3;
const FIRST_WAIT_MS = 30_000;
const LONGEST_WAIT_MS = 24 * 3_600_000;

export type StunResult = "locked" | "already-locked" | "wrong-pin" | "waiting" | "no-pin";

/** Wrong PINs from one source. The air and the console each have their own, so the air cannot shut the owner out. */
class Tries {
  #allowedAtMs = 0;

  constructor(
    readonly entry: string,
    public wrong: number,
    readonly clock: ClockPort,
  ) {
    // The box has no time across a restart, so the wait starts again in full.
    this.startWait();
  }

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
  #locked: boolean;
  #unsaved = false;

  constructor(store: StorePort, clock: ClockPort, onChange: () => void) {
    this.#store = store;
    this.#onChange = onChange;
    const record = new StoredRecord(store, "guard");
    const marker = readKey(store, MARKER_KEY);
    this.#record = record;
    this.#locked = marker !== undefined || record.get("locked") === "yes";
    this.#digest = record.get("pin") ?? (marker && isWhole(marker) ? textOf(marker) : undefined);
    // Damage must not win back the free tries.
    const lostCount = this.#digest ? FREE_TRIES : 0;
    const tries = (entry: string): Tries => new Tries(entry, Number(record.get(entry) ?? lostCount) || 0, clock);
    this.#air = tries("air");
    this.#console = tries("console");
    if (record.health === "damaged") {
      this.warnings.push(`The stored PIN record is damaged, and the PIN is ${this.#digest ? "still whole" : "lost"}`);
    }
    this.#unsaved =
      this.#locked && (marker !== this.#marker() || record.get("locked") !== "yes" || record.health !== "sound");
  }

  get locked(): boolean {
    return this.#locked;
  }

  get hasPin(): boolean {
    return this.#digest !== undefined;
  }

  /** Throws CICS's error if the box is locked. */
  demandUnlocked(): void {
    if (this.#locked) throw new InputError("System locked", "unlock the box with its PIN");
  }

  /** Acts on a stun call to this box's own address. */
  stun(pin: string): StunResult {
    if (this.#locked) return "already-locked";
    if (!this.hasPin) return "no-pin";
    if (this.#air.waitMs > 0) return "waiting";
    if (pinDigest(pin) !== this.#digest) {
      this.#countWrong(this.#air);
      return "wrong-pin";
    }
    this.#air.forgive();
    this.#locked = true;
    this.#unsaved = true;
    this.saveIfBehind();
    this.#onChange();
    return "locked";
  }

  unlock(pin: string): void {
    if (!this.#locked) throw new InputError("Not locked");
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
    this.#locked = this.#unsaved = false;
    this.#onChange();
  }

  /** Sets the PIN; undefined removes it. A box that has one needs the old one too. */
  changePin(pin: string | undefined, oldPin: string | undefined): void {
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
    if (this.#locked && marker && readKey(this.#store, MARKER_KEY) !== marker) {
      this.#attempt(() => this.#store.write(MARKER_KEY, marker));
    }
    this.#attempt(() => this.#save(this.#digest, this.#locked));
  }

  #marker(): string | undefined {
    return this.#digest && seal(this.#digest);
  }

  #demandPin(pin: string): void {
    const tries = this.#console;
    if (tries.waitMs > 0) throw new InputError(`Too many wrong PINs: wait ${Math.ceil(tries.waitMs / 1000)} s`);
    checkPin(pin);
    // The try is stored as wrong before it is judged, so that cutting the power cannot make it free.
    this.#countWrong(tries);
    if (pinDigest(pin) !== this.#digest) throw new InputError("Wrong PIN");
    tries.forgive();
  }

  #countWrong(tries: Tries): void {
    tries.wrong++;
    tries.startWait();
    this.#attempt(() => this.#save(this.#digest, this.#locked));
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
