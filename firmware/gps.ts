/** The box's position, from the GPS port or the `gps.fixed` setting. */

import type { ClockPort, SerialPort } from "../hal/ports.js";
import { parseSentence, type Sentence, SentenceFinder, type SentenceType } from "../lib/gps/nmea.js";
import type { Position } from "../lib/position.js";
import { GPS_FIXED, GPS_STALE } from "./settings/box-settings.js";
import type { SettingsReader } from "./settings/setting.js";
import type { Utc } from "./utc.js";

export type Fix =
  | { readonly state: "fix" | "fixed"; readonly position: Position; readonly altitudeM?: number }
  /** `receiver-checksum`: sentences are arriving, but none is whole. */
  | { readonly state: "no-receiver" | "no-fix" | "receiver-checksum"; readonly position?: undefined };

/** The newest real position, however old, and whether or not the fix has been lost since. */
export interface LastFix {
  readonly position: Position;
  readonly ageMs: number;
}

interface Arrival {
  readonly type: SentenceType;
  readonly text: string;
  readonly atMs: number;
}

const READ_LIMIT = 256;
/** Bytes are searched in batches, since each search has a fixed cost. */
const SEARCH_LENGTH = 160;
/** Checking a sentence is slow, so only the newest are checked, this often or when a fix is wanted. */
const CHECK_EVERY_MS = 2000;
/** A silent port is left alone for this long, in which even the fastest cannot fill its queue. */
const REST_MS = 70;
const ARRIVALS_KEPT = 8;
/** GLL and GNS repeat what RMC and GGA say, and are checked only when those have given no fix for this long. */
const REPEATS_AFTER_MS = 1500;
/** Longer than the 2 s between the reports of the slowest receivers. */
const SIMULATED_HOLD_MS = 2500;

export class Gps {
  readonly #port: SerialPort;
  readonly #clock: ClockPort;
  readonly #settings: SettingsReader;
  readonly #utc: Utc;
  readonly #finder = new SentenceFinder();
  readonly #arrivals: Arrival[] = [];
  #unsearched = "";
  #readAtMs = 0;
  #checkAtMs = 0;
  #heard = false;
  #damagedAtMs = Number.NEGATIVE_INFINITY;
  #wholeAtMs = Number.NEGATIVE_INFINITY;
  #fixAtMs = Number.NEGATIVE_INFINITY;
  #mainFixAtMs = Number.NEGATIVE_INFINITY;
  #simulatedAtMs = Number.NEGATIVE_INFINITY;
  /** Whether the newest whole sentence had a position. */
  #tracking = false;
  #position: Position | undefined;
  #altitudeM: number | undefined;
  /** The fix before the newest, which stands again if the newest proves to have been simulated. */
  #formerPosition: Position | undefined;
  #formerFixAtMs = Number.NEGATIVE_INFINITY;

  constructor(port: SerialPort, clock: ClockPort, settings: SettingsReader, utc: Utc) {
    this.#port = port;
    this.#clock = clock;
    this.#settings = settings;
    this.#utc = utc;
  }

  /** Unless the tick has time to `spare`, sentences are only gathered. */
  tick(nowMs: number, spare: boolean): void {
    if (nowMs < this.#readAtMs) return;
    const bytes = this.#port.read(READ_LIMIT);
    if (bytes === "") this.#readAtMs = nowMs + REST_MS;
    else this.#unsearched += bytes;
    if (this.#unsearched !== "" && (bytes === "" || this.#unsearched.length >= SEARCH_LENGTH)) this.#search(nowMs);
    else if (spare && nowMs >= this.#checkAtMs) {
      this.#checkAtMs = nowMs + CHECK_EVERY_MS;
      this.#check();
    }
  }

  /** The receiver's present position, if that is no older than `gps.stale`. */
  fix(): Fix {
    const fixed = this.#settings.get(GPS_FIXED);
    if (fixed !== "") {
      const [lat, lon] = fixed.split(",").map(Number);
      return { state: "fixed", position: { lat, lon } };
    }
    this.catchUp();
    const freshMs = this.#freshMs();
    const position = this.#position;
    if (position && this.#tracking && this.#fixAtMs >= freshMs)
      return { state: "fix", position, altitudeM: this.#altitudeM };
    if (this.#wholeAtMs < freshMs && this.#damagedAtMs >= freshMs) return { state: "receiver-checksum" };
    return { state: this.#heard ? "no-fix" : "no-receiver" };
  }

  lastFix(): LastFix | undefined {
    const fix = this.fix();
    if (fix.state === "fixed") return { position: fix.position, ageMs: 0 };
    return this.#position && { position: this.#position, ageMs: this.#clock.nowMs() - this.#fixAtMs };
  }

  /** Where the box is, for range and bearing. While there is a fix it costs no parsing, and may lag by two seconds. */
  here(): Position | undefined {
    return this.hasFix && this.#settings.get(GPS_FIXED) === "" ? this.#position : this.fix().position;
  }

  /** A cheap `fix`, which may lag by two seconds. */
  get hasFix(): boolean {
    return (
      (this.#tracking && this.#fixAtMs >= this.#freshMs() - CHECK_EVERY_MS) || this.#settings.get(GPS_FIXED) !== ""
    );
  }

  /** Whether the receiver is in demonstration mode. */
  get simulated(): boolean {
    return this.#simulatedAtMs >= this.#freshMs();
  }

  /** Checks what has arrived, without waiting for a spare tick. */
  catchUp(): void {
    if (this.#unsearched !== "") this.#search(this.#clock.nowMs());
    this.#check();
  }

  #freshMs(): number {
    return this.#clock.nowMs() - this.#settings.get(GPS_STALE) * 1000;
  }

  #search(nowMs: number): void {
    this.#heard ||= this.#unsearched.includes("$") && /\$[A-Z]{4}/i.test(this.#unsearched);
    this.#finder.push(this.#unsearched, (type, text) => {
      if (this.#arrivals.push({ type, text, atMs: nowMs }) > ARRIVALS_KEPT) this.#arrivals.shift();
    });
    this.#unsearched = "";
  }

  #check(): void {
    if (this.#arrivals.length === 0) return;
    const arrivals = this.#arrivals.splice(0);
    const fixes = this.#newestFixes(arrivals, "RMC", "GGA");
    if (fixes.length > 0) this.#mainFixAtMs = fixes[0][1];
    else if (this.#clock.nowMs() - this.#mainFixAtMs > REPEATS_AFTER_MS) {
      fixes.push(...this.#newestFixes(arrivals, "GLL", "GNS"));
    }
    if (this.#isNearSimulation(this.#fixAtMs)) {
      this.#position = this.#formerPosition;
      this.#fixAtMs = this.#formerFixAtMs;
    } else if (fixes.length > 0) {
      this.#formerPosition = this.#position;
      this.#formerFixAtMs = this.#fixAtMs;
    }
    for (const [sentence, atMs] of fixes) this.#take(sentence, atMs);
  }

  /** A receiver in demonstration mode may own up to it in only one of its sentences. */
  #isNearSimulation(atMs: number): boolean {
    return Math.abs(atMs - this.#simulatedAtMs) < SIMULATED_HOLD_MS;
  }

  /** The newest sentence with a position of each of two types, the older one first. */
  #newestFixes(arrivals: readonly Arrival[], one: SentenceType, other: SentenceType): [Sentence, number][] {
    const fixes: [Sentence, number][] = [];
    let found: SentenceType | undefined;
    let newest = true;
    for (let i = arrivals.length - 1; i >= 0 && fixes.length < 2; i--) {
      const { type, text, atMs } = arrivals[i];
      if (type === found || (type !== one && type !== other)) continue;
      const sentence = parseSentence(text);
      if (!sentence) {
        this.#damagedAtMs = atMs;
        continue;
      }
      this.#heard = true;
      if (newest) this.#tracking = sentence.position !== undefined;
      newest = false;
      this.#wholeAtMs = Math.max(this.#wholeAtMs, atMs);
      if (sentence.simulated) this.#simulatedAtMs = Math.max(this.#simulatedAtMs, atMs);
      if (!sentence.position) continue;
      found = type;
      fixes.unshift([sentence, atMs]);
    }
    return fixes;
  }

  #take({ position, altitudeM, timeOfDayMs, dateMs }: Sentence, atMs: number): void {
    if (this.#isNearSimulation(atMs)) {
      this.#tracking = false;
      return;
    }
    this.#altitudeM = altitudeM ?? (this.#fixAtMs >= this.#freshMs() ? this.#altitudeM : undefined);
    this.#position = position;
    this.#fixAtMs = atMs;
    this.#simulatedAtMs = Number.NEGATIVE_INFINITY;
    // Only with a fix, since a receiver that has none may be guessing the time.
    if (timeOfDayMs !== undefined) this.#utc.takeFix(atMs, timeOfDayMs, dateMs);
  }
}
