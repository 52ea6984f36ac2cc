/** What is known of each station heard. It is kept in RAM alone, as one row of whole numbers a station. */
import type { Position } from "../../lib/position.js";
import type { PositionReport } from "../../lib/selcall/call.js";
import { addressOfCode, codeOfAddress } from "./contacts.js";

/** Room for every contact, and some strangers. */
const ROWS = 64;
const MICRODEGREES = 1e6;

/** The columns. Times are seconds since power-up, counted from 1, so that 0 is never. */
const LAT = 0;
const LON = 1;
const FIX_AT = 2;
const HEARD_AT = 3;
const SNR_DB = 4;
const REPORTED_AT = 5;
const LAST_GAP_S = 6;
const INTERVAL_S = 7;
const MISSED_POLLS = 8;
const OVERDUE = 9;
const COLUMNS = 10;
/** In FIX_AT, for a position of unknown age. */
const SOME_TIME = -1;

/** Reports that come faster than this are somebody at a keyboard. */
const SHORTEST_INTERVAL_S = 45;
/** A timer's reports wander with their own jitter, and with the wait for a clear channel. */
const INTERVAL_TOLERANCE = 0.25;
/** One lost report is ordinary on HF. */
const MISSES_ALLOWED = 2;

export interface Member {
  readonly address: string;
  readonly position?: Position;
  readonly positionAgeSeconds?: number;
  /** Undefined for a station that was polled and never heard. */
  readonly heard?: { readonly ageSeconds: number; readonly snrDb: number };
  readonly channel?: string;
  readonly missedPolls: number;
  readonly overdue: boolean;
}

function stamp(ms: number): number {
  return Math.floor(ms / 1000) + 1;
}

function agree(gapSeconds: number, intervalSeconds: number): boolean {
  return Math.abs(gapSeconds - intervalSeconds) <= INTERVAL_TOLERANCE * intervalSeconds;
}

export class Fleet {
  count = 0;
  readonly #codes = new Int32Array(ROWS);
  readonly #cells = new Int32Array(ROWS * COLUMNS);
  readonly #channels: (string | undefined)[] = [];

  /** In the order in which they were first heard. */
  at(row: number, nowMs: number): Member {
    const cells = this.#cells;
    const at = row * COLUMNS;
    const now = stamp(nowMs);
    const fixAt = cells[at + FIX_AT];
    const heardAt = cells[at + HEARD_AT];
    return {
      address: addressOfCode(this.#codes[row]),
      position: fixAt ? { lat: cells[at + LAT] / MICRODEGREES, lon: cells[at + LON] / MICRODEGREES } : undefined,
      positionAgeSeconds: fixAt > 0 ? now - fixAt : undefined,
      heard: heardAt ? { ageSeconds: now - heardAt, snrDb: cells[at + SNR_DB] } : undefined,
      channel: this.#channels[row],
      missedPolls: cells[at + MISSED_POLLS],
      overdue: cells[at + OVERDUE] !== 0,
    };
  }

  find(address: string, nowMs: number): Member | undefined {
    const row = this.#codes.indexOf(codeOfAddress(address));
    return row < 0 ? undefined : this.at(row, nowMs);
  }

  heard(address: string, atMs: number, snrDb: number, channel: string | undefined, report?: PositionReport): void {
    const row = this.#rowFor(address);
    const cells = this.#cells;
    const at = row * COLUMNS;
    cells[at + HEARD_AT] = stamp(atMs);
    cells[at + SNR_DB] = Math.round(snrDb);
    this.#channels[row] = channel;
    if (!report?.position) return;
    const lat = Math.round(report.position.lat * MICRODEGREES);
    const lon = Math.round(report.position.lon * MICRODEGREES);
    // A last known position is as old as when it was first heard, or else of an age that nobody can tell.
    if (!report.lastKnown) cells[at + FIX_AT] = stamp(atMs);
    else if (lat !== cells[at + LAT] || lon !== cells[at + LON]) cells[at + FIX_AT] = SOME_TIME;
    cells[at + LAT] = lat;
    cells[at + LON] = lon;
  }

  /**
   * Takes a position report to this box. Returns whether the station is keeping to an interval, which two like gaps in a
   * row establish. One that was `asked` for says nothing about that.
   */
  reported(address: string, atMs: number, asked: boolean): boolean {
    const cells = this.#cells;
    const at = this.#rowFor(address) * COLUMNS;
    cells[at + MISSED_POLLS] = cells[at + OVERDUE] = 0;
    if (asked) return false;
    const gap = cells[at + REPORTED_AT] ? stamp(atMs) - cells[at + REPORTED_AT] : 0;
    if (gap >= SHORTEST_INTERVAL_S && agree(gap, cells[at + LAST_GAP_S])) cells[at + INTERVAL_S] = gap;
    cells[at + REPORTED_AT] = stamp(atMs);
    cells[at + LAST_GAP_S] = gap;
    return gap > 0 && agree(gap, cells[at + INTERVAL_S]);
  }

  /** Returns whether that has made it overdue. */
  missedPoll(address: string): boolean {
    const at = this.#rowFor(address) * COLUMNS;
    return ++this.#cells[at + MISSED_POLLS] >= MISSES_ALLOWED && this.#flag(at);
  }

  /** Returns whether that station has just become overdue. With `limitSeconds` of 0, its own interval decides. */
  checkSilence(row: number, nowMs: number, limitSeconds: number): boolean {
    const cells = this.#cells;
    const at = row * COLUMNS;
    const reportedAt = cells[at + REPORTED_AT];
    const limit = limitSeconds || (MISSES_ALLOWED + 2 * INTERVAL_TOLERANCE) * cells[at + INTERVAL_S];
    if (reportedAt === 0 || limit === 0) return false;
    return stamp(nowMs) - Math.max(reportedAt, cells[at + FIX_AT]) > limit && this.#flag(at);
  }

  /** Returns whether it was known. */
  forget(address: string): boolean {
    const row = this.#codes.indexOf(codeOfAddress(address));
    if (row >= 0) this.#remove(row);
    return row >= 0;
  }

  #flag(at: number): boolean {
    const news = this.#cells[at + OVERDUE] === 0;
    this.#cells[at + OVERDUE] = 1;
    return news;
  }

  #rowFor(address: string): number {
    const code = codeOfAddress(address);
    const row = this.#codes.indexOf(code);
    if (row >= 0) return row;
    if (this.count === ROWS) this.#remove(this.#leastMissed());
    this.#codes[this.count] = code;
    return this.count++;
  }

  /** The station silent for longest, of those with no position and not overdue if there are any. */
  #leastMissed(): number {
    const cells = this.#cells;
    const rankSeconds = 2 ** 31;
    let least = Number.POSITIVE_INFINITY;
    let choice = 0;
    for (let row = 0, at = 0; row < ROWS; row++, at += COLUMNS) {
      const worth = cells[at + HEARD_AT] + rankSeconds * (cells[at + OVERDUE] ? 2 : cells[at + FIX_AT] ? 1 : 0);
      if (worth >= least) continue;
      least = worth;
      choice = row;
    }
    return choice;
  }

  #remove(row: number): void {
    this.count--;
    this.#codes.copyWithin(row, row + 1).fill(0, this.count);
    this.#cells.copyWithin(row * COLUMNS, (row + 1) * COLUMNS).fill(0, this.count * COLUMNS);
    this.#channels.splice(row, 1);
  }
}
