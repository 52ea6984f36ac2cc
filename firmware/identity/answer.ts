/** What the `id` command finds out, and how that is printed as text or JSON. */
import { jsonOf } from "../../lib/json.js";

/** A field, its value, and what that means or how it came about. */
export type Row = readonly [label: string, value: string | number, meaning?: string];

export interface Finding {
  readonly kind: "finding";
  /** The JSON object, but for its warnings. Undefined fields are left out. */
  readonly values: Readonly<Record<string, unknown>>;
  readonly rows: readonly Row[];
  readonly warnings: readonly string[];
}

export interface ListingEntry {
  readonly values: Readonly<Record<string, unknown>>;
  readonly text: string;
}

/** An answer too long for the heap, made a line at a time. */
export interface Listing {
  readonly kind: "listing";
  readonly heading: readonly string[];
  readonly entries: Iterable<ListingEntry>;
  /** The user named a format, which holds even under `events json`. */
  readonly textOnly?: boolean;
}

export type Answer = Finding | Listing;

/** A longer value pushes its own meaning along, and not the whole column. */
const WIDEST_ALIGNED_VALUE = 16;

export function finding(values: Finding["values"], rows: readonly Row[], warnings: readonly string[] = []): Finding {
  return { kind: "finding", values, rows, warnings };
}

export function joined(first: Finding, second: Finding): Finding {
  return finding(
    { ...first.values, ...second.values },
    first.rows.concat(second.rows),
    first.warnings.concat(second.warnings),
  );
}

function* findingText({ rows, warnings }: Finding): Generator<string> {
  let labelWidth = 0;
  let valueWidth = 0;
  for (const row of rows) {
    labelWidth = Math.max(labelWidth, row[0].length);
    const { length } = String(row[1]);
    if (length <= WIDEST_ALIGNED_VALUE) valueWidth = Math.max(valueWidth, length);
  }
  for (const row of rows) {
    yield `${row[0].padEnd(labelWidth)}  ${String(row[1]).padEnd(valueWidth)}  ${row[2] ?? ""}`.trimEnd();
  }
  for (const warning of warnings) yield `Warning: ${warning}`;
}

function* listingLines(listing: Listing, json: boolean): Generator<string> {
  if (!json) yield* listing.heading;
  for (const entry of listing.entries) yield json ? jsonOf(entry.values) : entry.text;
}

export function linesOf(answer: Answer, json: boolean): Iterable<string> {
  if (answer.kind === "listing") return listingLines(answer, json && !answer.textOnly);
  return json ? [jsonOf({ ...answer.values, warnings: answer.warnings })] : findingText(answer);
}
