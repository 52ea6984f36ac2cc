/** Who holds the ITU series that a call sign belongs to. */
import { frozen } from "../frozen.js";
import { SERIES_TABLE } from "./call-sign-series-table.js";
import { RAD50_CHARACTERS } from "./rad50.js";

export type SeriesStatus = "allocated" | "provisional" | "organisation" | "unallocated";

export interface Series {
  readonly first: string;
  readonly last: string;
  /** As in 1995. */
  readonly holder: string;
  readonly status: SeriesStatus;
}

export interface SeriesChange {
  /** The two-character prefixes, or the half of one, that it applies to. */
  readonly first: string;
  readonly last: string;
  readonly now: string;
}

/** These hold every call sign that starts with their character (Radio Regulations 19.50.1). */
const WHOLE_CHARACTER_SERIES = "BFGIKMNRW2";

/** From public copies of later ITU tables. The current Appendix 42 itself has not been compared. */
const CHANGES: readonly SeriesChange[] = frozen([
  { first: "E4A", last: "E4Z", now: "Palestine" },
  { first: "E5A", last: "E5Z", now: "New Zealand (Cook Islands)" },
  { first: "E6A", last: "E6Z", now: "New Zealand (Niue)" },
  { first: "E7A", last: "E7Z", now: "Bosnia and Herzegovina" },
  { first: "E8A", last: "E9Z", now: "no longer listed" },
  { first: "PJA", last: "PJZ", now: "Netherlands" },
  { first: "T9A", last: "T9Z", now: "no longer listed" },
  { first: "VRA", last: "VRZ", now: "China (Hong Kong)" },
  { first: "XXA", last: "XXZ", now: "China (Macao)" },
  { first: "YTA", last: "YUZ", now: "Serbia" },
  { first: "YZA", last: "YZZ", now: "no longer listed" },
  { first: "Z3A", last: "Z3Z", now: "North Macedonia" },
  { first: "Z6A", last: "Z6Z", now: "used by Kosovo" },
  { first: "Z8A", last: "Z8Z", now: "South Sudan" },
  { first: "3DA", last: "3DM", now: "Eswatini" },
  { first: "4NA", last: "4NZ", now: "no longer listed" },
  { first: "4OA", last: "4OZ", now: "Montenegro" },
  { first: "4WA", last: "4WZ", now: "Timor-Leste" },
  { first: "5WA", last: "5WZ", now: "Samoa" },
]);

function parseRow(row: string): Series {
  const mark = row[8];
  const status =
    mark === "&" ? "provisional" : mark === "*" ? "organisation" : mark === "#" ? "unallocated" : "allocated";
  return { first: row.slice(0, 3), last: row.slice(4, 7), holder: row.slice(10), status };
}

/** No series crosses from one first character to the next, so only a few rows ever leave flash. */
function rowsStartingWith(character: string): string[] {
  const start = SERIES_TABLE.indexOf(`\n${character}`);
  if (start < 0) return [];
  const end = SERIES_TABLE.indexOf("\n", SERIES_TABLE.lastIndexOf(`\n${character}`) + 1);
  return SERIES_TABLE.slice(start + 1, end).split("\n");
}

function between(character: string, first: string, last: string): boolean {
  const value = RAD50_CHARACTERS.indexOf(character);
  return value >= RAD50_CHARACTERS.indexOf(first) && value <= RAD50_CHARACTERS.indexOf(last);
}

/** Digits sort after Z, so whole triplets cannot be compared: DR1 belongs to DAA-DRZ. Only a third letter can exclude. */
function covers(first: string, last: string, callSign: string): boolean {
  if (callSign[0] !== first[0] || !between(callSign[1], first[1], last[1])) return false;
  return !/^..[A-Z]/.test(callSign) || between(callSign[2], first[2], last[2]);
}

/**
 * The series of a call sign or prefix, in capitals. There are two where a block is split at the third character and
 * the call sign has no letter there, and none where the table has a gap.
 */
export function seriesOf(callSign: string): Series[] {
  const rows = rowsStartingWith(callSign[0]);
  if (WHOLE_CHARACTER_SERIES.includes(callSign[0])) return rows.map(parseRow);
  return rows.filter((row) => covers(row.slice(0, 3), row.slice(4, 7), callSign)).map(parseRow);
}

/** What has become of this call sign's part of the series since 1995, if anything. */
export function changeOf(callSign: string): SeriesChange | undefined {
  return CHANGES.find(({ first, last }) => covers(first, last, callSign));
}

export function changesWithin(series: Series): SeriesChange[] {
  return CHANGES.filter((change) => covers(series.first, series.last, change.first));
}

export function* allSeries(): Generator<Series> {
  for (const character of RAD50_CHARACTERS) {
    for (const row of rowsStartingWith(character)) yield parseRow(row);
  }
}
