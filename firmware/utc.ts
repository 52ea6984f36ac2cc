/** The date and the time of day, which the box may not know. */
import type { ClockPort, SystemPort } from "../hal/ports.js";
import { digits } from "../lib/format.js";
import { frozen } from "../lib/frozen.js";
import { InputError } from "../lib/input-error.js";
import { RELEASE_YEAR } from "../lib/version.js";
import type { Command } from "./services.js";

const DAY_MS = 86_400_000;

/** A GPS receiver whose week number has rolled over gives a date 19.6 years early, and a flat clock gives 1970. */
function isPossible(utcMs: number): boolean {
  return utcMs >= Date.UTC(RELEASE_YEAR, 0);
}

export class Utc {
  readonly #clock: ClockPort;
  readonly #system: SystemPort;
  /** Lets the GPS read what has arrived. */
  readonly #catchUp: () => void;
  /** UTC less the box's own clock. Unless `#dated`, it is right only within the day. */
  #offsetMs: number | undefined;
  #dated = false;

  constructor(clock: ClockPort, system: SystemPort, catchUp: () => void) {
    this.#clock = clock;
    this.#system = system;
    this.#catchUp = catchUp;
  }

  /** UTC at a time on the box's clock, or undefined while the date is not known. */
  dateAt(boxMs: number): Date | undefined {
    const offsetMs = this.#currentOffsetMs();
    return this.#dated && offsetMs !== undefined ? new Date(boxMs + offsetMs) : undefined;
  }

  /** `HH:MM:SS`, or undefined. Some receivers give the time of day and no date. */
  timeOfDayAt(boxMs: number): string | undefined {
    const offsetMs = this.#currentOffsetMs();
    if (offsetMs === undefined) return undefined;
    const seconds = Math.floor((((boxMs + offsetMs) % DAY_MS) + DAY_MS) / 1000) % (DAY_MS / 1000);
    return [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) => digits(Math.floor(part), 2)).join(":");
  }

  /** Takes the time from a real fix. `dateMs` is that day's midnight. */
  takeFix(atMs: number, timeOfDayMs: number, dateMs: number | undefined): void {
    const dated = dateMs !== undefined && isPossible(dateMs);
    const nearestMidnightMs = Math.round((atMs + (this.#offsetMs ?? 0) - timeOfDayMs) / DAY_MS) * DAY_MS;
    this.#offsetMs = (dated ? dateMs : nearestMidnightMs) + timeOfDayMs - atMs;
    this.#dated ||= dated;
  }

  /** Sets the clock by hand. A GPS fix corrects it. */
  set(utcMs: number): void {
    if (!isPossible(utcMs)) throw new InputError(`That date is before this firmware, which is of ${RELEASE_YEAR}`);
    if (isPossible(this.#system.utcMs?.() ?? 0)) throw new InputError("The time comes from this computer's clock");
    this.#offsetMs = utcMs - this.#clock.nowMs();
    this.#dated = true;
  }

  #currentOffsetMs(): number | undefined {
    const systemMs = this.#system.utcMs?.();
    if (systemMs !== undefined && isPossible(systemMs)) {
      this.#offsetMs = systemMs - this.#clock.nowMs();
      this.#dated = true;
    } else if (!this.#dated) this.#catchUp();
    return this.#offsetMs;
  }
}

/** As ISO 8601 writes it, to the second. */
export function showUtc(date: Date): string {
  return `${date.toISOString().slice(0, 19)}Z`;
}

/** The line of `time` and `status`. */
export function timeLine(utc: Utc, nowMs: number): string {
  const date = utc.dateAt(nowMs);
  if (date) return `TIME: ${showUtc(date)}`;
  const time = utc.timeOfDayAt(nowMs);
  return `TIME: ${time ? `${time}Z, date not set` : "not set"}`;
}

/** Reads ISO 8601, year first, since 01/02 is two different days. A zone is taken off. */
function parseTime(text: string): number {
  const match =
    /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)[ T]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:Z|UTC|([+-])(\d\d):?(\d\d))?$/i.exec(
      text,
    );
  if (!match) throw new InputError("Give the date and the time in UTC, such as time 2027-02-24 22:28");
  const [year, month, day, hour, minute, second, , zoneHours, zoneMinutes] = match
    .slice(1)
    .map((part) => Number(part ?? 0));
  const date = new Date(Date.UTC(year, month - 1, day, hour, minute, second));
  if (
    date.getUTCMonth() !== month - 1 ||
    hour > 23 ||
    minute > 59 ||
    second > 59 ||
    zoneHours > 14 ||
    zoneMinutes > 59
  ) {
    throw new InputError("There is no such date or time");
  }
  return date.getTime() - (match[7] === "-" ? -1 : 1) * (zoneHours * 60 + zoneMinutes) * 60_000;
}

export const TIME_COMMAND: Command = frozen<Command>({
  name: "time",
  forms: [["time [YYYY-MM-DD HH:MM[:SS]]", "Show the time in UTC, or set it until power-off or a GPS fix"]],
  run(box, words) {
    if (words.length > 0) {
      box.lock.demandUnlocked();
      box.utc.set(parseTime(words.join(" ")));
    }
    return timeLine(box.utc, box.nowMs());
  },
});
