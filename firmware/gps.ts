/** The box's position and time of day, from the GPS port or the `gps.fixed` setting. */
import type { ClockPort, SerialPort } from "../hal/ports.js";
import { parseSentence, type Sentence, SentenceFinder, type SentenceType } from "../lib/gps/nmea.js";
import { type Position, parsePosition } from "../lib/position.js";
import { GPS_FIXED, GPS_STALE } from "./settings/box-settings.js";
import type { SettingsReader } from "./settings/setting.js";

export type Fix =
  | { readonly state: "fix" | "fixed"; readonly position: Position; readonly altitudeM?: number }
  /** `receiver-checksum`: sentences are arriving, but none is whole. */
  | { readonly state: "no-receiver" | "no-fix" | "receiver-checksum"; readonly position?: undefined };

interface Arrival {
  readonly type: SentenceType;
  readonly text: string;
  readonly atMs: number;
}

const READ_LIMIT = 256;
/** Bytes are searched in batches, since each search has a fixed cost. */
const SEARCH_LENGTH = 160;
/** Checking a sentence is slow, so only the newest are checked, this often, however fast the receiver sends. */
const CHECK_EVERY_MS = 1000;
const ARRIVALS_KEPT = 6;
const ANY_SENTENCE = /\$[A-Z]{4}/i;
const DAY_MS = 86_400_000;

export class Gps {
  readonly #port: SerialPort;
  readonly #clock: ClockPort;
  readonly #settings: SettingsReader;
  readonly #finder = new SentenceFinder();
  readonly #arrivals: Arrival[] = [];
  #unsearched = "";
  #checkAtMs = 0;
  #heard = false;
  #damagedAtMs = Number.NEGATIVE_INFINITY;
  #wholeAtMs = Number.NEGATIVE_INFINITY;
  #position: Position | undefined;
  #altitudeM: number | undefined;
  /** UTC less the box's own clock. Until a date is heard, the day is 1 January 1970. */
  #utcOffsetMs = 0;
  #dated = false;

  constructor(port: SerialPort, clock: ClockPort, settings: SettingsReader) {
    this.#port = port;
    this.#clock = clock;
    this.#settings = settings;
  }

  /** Unless the tick has time to `spare`, sentences are only gathered. */
  tick(nowMs: number, spare: boolean): void {
    const bytes = this.#port.read(READ_LIMIT);
    if (bytes !== "") this.#unsearched += bytes;
    if (this.#unsearched !== "" && (bytes === "" || this.#unsearched.length >= SEARCH_LENGTH)) this.#search(nowMs);
    else if (spare && nowMs >= this.#checkAtMs) {
      this.#checkAtMs = nowMs + CHECK_EVERY_MS;
      this.#check();
    }
  }

  fix(): Fix {
    const fixed = this.#settings.get(GPS_FIXED);
    if (fixed !== "") return { state: "fixed", position: parsePosition(fixed) };
    const nowMs = this.#catchUp();
    const freshMs = nowMs - this.#settings.get(GPS_STALE) * 1000;
    if (this.#wholeAtMs >= freshMs) {
      const position = this.#position;
      return position ? { state: "fix", position, altitudeM: this.#altitudeM } : { state: "no-fix" };
    }
    if (this.#damagedAtMs >= freshMs) return { state: "receiver-checksum" };
    return { state: this.#heard ? "no-fix" : "no-receiver" };
  }

  /** UTC at a time on the box's clock. With no GPS it counts from midnight on 1 January 1970 at power-up. */
  dateAt(boxMs: number): Date {
    if (!this.#dated) this.#catchUp();
    return new Date(boxMs + this.#utcOffsetMs);
  }

  /** A cheap `fix`, which may lag by a second. */
  get hasFix(): boolean {
    const fresh = this.#clock.nowMs() - this.#wholeAtMs <= this.#settings.get(GPS_STALE) * 1000;
    return (fresh && this.#position !== undefined) || this.#settings.get(GPS_FIXED) !== "";
  }

  /** Whether GPS has given the date as well as the time. */
  get dated(): boolean {
    return this.#dated;
  }

  #catchUp(): number {
    const nowMs = this.#clock.nowMs();
    if (this.#unsearched !== "") this.#search(nowMs);
    this.#check();
    return nowMs;
  }

  #search(nowMs: number): void {
    this.#heard ||= ANY_SENTENCE.test(this.#unsearched);
    this.#finder.push(this.#unsearched, (type, text) => {
      if (this.#arrivals.push({ type, text, atMs: nowMs }) > ARRIVALS_KEPT) this.#arrivals.shift();
    });
    this.#unsearched = "";
  }

  /** Takes the newest whole sentence of each type, the older one first. */
  #check(): void {
    const taken: [Sentence, Arrival][] = [];
    for (let arrival = this.#arrivals.pop(); arrival; arrival = this.#arrivals.pop()) {
      if (taken.length === 2 || taken[0]?.[1].type === arrival.type) continue;
      const sentence = parseSentence(arrival.text);
      if (sentence) taken.unshift([sentence, arrival]);
      else this.#damagedAtMs = arrival.atMs;
    }
    for (const [sentence, arrival] of taken) this.#take(sentence, arrival.atMs);
  }

  #take({ position, altitudeM, timeOfDayMs, dateMs }: Sentence, atMs: number): void {
    this.#heard = true;
    this.#wholeAtMs = atMs;
    this.#position = position;
    this.#altitudeM = position && (altitudeM ?? this.#altitudeM);
    // A receiver with no fix may be guessing the time.
    if (!position || timeOfDayMs === undefined) return;
    const nearestMidnightMs = Math.round((atMs + this.#utcOffsetMs - timeOfDayMs) / DAY_MS) * DAY_MS;
    this.#utcOffsetMs = (dateMs ?? Math.max(0, nearestMidnightMs)) + timeOfDayMs - atMs;
    this.#dated ||= dateMs !== undefined;
  }
}
