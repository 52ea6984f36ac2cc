/** Who holds the ITU series that a call sign belongs to. */
import { frozen } from "../frozen.js";
import { SERIES_TABLE } from "./call-sign-series-table.js";
import { RAD50_CHARACTERS } from "./rad50.js";

export type SeriesStatus = "allocated" | "provisional" | "organisation" | "unallocated";

/** A run of call signs, by their first three characters. */
export interface Span {
  readonly first: string;
  readonly last: string;
}

export interface Series extends Span {
  /** As in 1995. */
  readonly holder: string;
  readonly status: SeriesStatus;
}

export interface SeriesChange extends Span {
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

/** Orders call signs as the table does. Digits sort after Z, so the third character is left out: DR1 is in DAA-DRZ. */
function prefixOrder(callSign: string): number {
  return RAD50_CHARACTERS.indexOf(callSign[0]) * RAD50_CHARACTERS.length + RAD50_CHARACTERS.indexOf(callSign[1]);
}

/** The third character can rule a call sign out only if it is a letter, and the block is split. */
function covers({ first, last }: Span, callSign: string): boolean {
  if (first[0] !== callSign[0]) return false;
  const order = prefixOrder(callSign);
  if (order < prefixOrder(first) || order > prefixOrder(last)) return false;
  const third = callSign.charAt(2);
  return third < "A" || (third >= first[2] && third <= last[2]);
}

/** How many rows start at or before this prefix. */
function rowsUpTo(prefix: string): number {
  const order = prefixOrder(prefix);
  let low = 0;
  let high = SERIES_TABLE.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (prefixOrder(SERIES_TABLE[middle]) <= order) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * The series of a call sign or prefix, in capitals. There are two where a block is split at the third character and
 * the call sign has no letter there, and none where the table has a gap.
 */
export function seriesOf(callSign: string): Series[] {
  const prefix = WHOLE_CHARACTER_SERIES.includes(callSign[0]) ? `${callSign[0]}A` : callSign;
  const end = rowsUpTo(prefix);
  return SERIES_TABLE.slice(Math.max(0, end - 2), end)
    .map(parseRow)
    .filter((series) => covers(series, prefix));
}

/** What has become of this call sign's part of the series since 1995, if anything. */
export function changeOf(callSign: string): SeriesChange | undefined {
  return CHANGES.find((change) => covers(change, callSign));
}

export function changesWithin(series: Series): SeriesChange[] {
  const [initial] = series.first;
  return CHANGES.filter((change) => change.first[0] === initial && covers(series, change.first));
}

export function* allSeries(): Generator<Series> {
  for (const row of SERIES_TABLE) yield parseRow(row);
}
