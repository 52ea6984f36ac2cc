/** `id p25 series`, and the holder that is shown with every call sign. */
import {
  allSeries,
  changeOf,
  changesWithin,
  type Series,
  type Span,
  seriesOf,
} from "../../lib/identity/call-sign-series.js";
import { capitals, echoed } from "../../lib/identity/field.js";
import { InputError } from "../../lib/input-error.js";
import { type Answer, type Finding, finding, joined, type ListingEntry, type Row } from "./answer.js";
import { refuseExtra } from "./options.js";

function span({ first, last }: Span): string {
  return `${first}-${last}`;
}

function holderText({ holder, status }: Series): string {
  return status === "provisional" ? `${holder} (provisional)` : holder;
}

export function holderFinding(callSign: string): Finding {
  const found = seriesOf(callSign);
  const prefix = callSign.slice(0, 2);
  if (found.length === 0) return finding({}, [], [`no ITU series of 1995 covers the prefix ${prefix}`]);

  const rows = found.map((series): Row => ["Series", span(series), `ITU holder in 1995: ${holderText(series)}`]);
  const change = changeOf(callSign);
  if (change) rows.push(["Since then", span(change), change.now]);

  const warnings: string[] = [];
  if (found.length > 1) warnings.push(`${prefix} is split between two holders by a letter in third place`);
  if (found[0].status === "unallocated") warnings.push(`nobody held the prefix ${prefix} in 1995`);
  const values = {
    country: found.map(({ holder }) => holder).join(" or "),
    series: found.map(span).join(" or "),
    seriesStatus: found[0].status,
    countryNow:
      change && found.map((series) => (changesWithin(series).length ? change.now : series.holder)).join(" or "),
  };
  return finding(values, rows, warnings);
}

function* tableEntries(): Generator<ListingEntry> {
  for (const series of allSeries()) {
    const changes = changesWithin(series).map((change) => ({ series: span(change), countryNow: change.now }));
    const since = changes.map((change) => `; ${change.series} now: ${change.countryNow}`).join("");
    yield {
      values: { series: span(series), country: series.holder, seriesStatus: series.status, changes },
      text: `${span(series)}  ${holderText(series)}${since}`,
    };
  }
}

export function answerSeries(words: readonly string[]): Answer {
  if (words.length === 0) return { kind: "listing", heading: ["Series   Holder in 1995"], entries: tableEntries() };
  refuseExtra(words, 1);
  const prefix = capitals(words[0]);
  if (!/^[A-Z0-9]{1,7}$/.test(prefix) || (prefix.length === 1 && seriesOf(prefix).length === 0)) {
    throw new InputError(
      `Prefix must be 2 to 7 letters and digits, or one that names a holder alone, not ${echoed(words[0])}`,
    );
  }
  return joined(finding({ prefix }, []), holderFinding(prefix));
}
