/** The call log: its table, the detail of the selected call, and the exports. */
import { byId, download, element, fill, followingEnd, paced, setText, tableRow } from "../dom.js";
import { type CallLog, type Entry, MOST_ENTRIES } from "../log/call-log.js";
import { csvOf, gpxOf } from "../log/export.js";
import { positionOf, shown } from "../log/summary.js";
import { whenText } from "../log/time.js";
import { detailOf } from "./detail.js";
import type { Parts } from "./parts.js";

const HEADINGS = ["Time", "Mode", "Kind", "From", "To", "Content", "S/N"];
/** More rows would slow the page. The filter and the exports reach the rest. */
const MOST_ROWS = 500;
const REDRAW_MS = 150;

function textsOf(entry: Entry): string[] {
  const { event, summary } = entry;
  const snr = typeof event.snr === "number" ? `${Math.round(event.snr)} dB` : "";
  return [whenText(entry), shown(event.mode), shown(event.kind), summary.from, summary.to, summary.content, snr];
}

class Row {
  readonly node: HTMLTableRowElement;
  readonly #count = element("span", { class: "count" });

  constructor(readonly entry: Entry) {
    this.node = tableRow(textsOf(entry));
    this.node.cells[HEADINGS.indexOf("Kind")].append(this.#count);
    this.node.classList.toggle("emergency", entry.event.kind === "emergency");
  }

  /** Only one row is a stop for the Tab key. The arrow keys reach the others. */
  update(selected: boolean, tabStop: boolean): void {
    setText(this.#count, this.entry.count > 1 ? ` ×${this.entry.count}` : "");
    if (selected !== (this.node.ariaCurrent === "true")) this.node.ariaCurrent = String(selected);
    if (this.node.getAttribute("tabindex") !== (tabStop ? "0" : "-1")) this.node.tabIndex = tabStop ? 0 : -1;
  }
}

class LogTable {
  readonly #log: CallLog;
  readonly #body = byId<HTMLTableSectionElement>("log-rows");
  readonly #filter = byId<HTMLInputElement>("log-filter");
  #rows = new Map<Entry, Row>();
  /** Until the user picks an older call, the detail is of the newest. */
  #followsNewest = true;
  #detailed: { readonly entry?: Entry; readonly count?: number } = {};

  constructor(log: CallLog) {
    this.#log = log;
    byId("log-head").append(tableRow(HEADINGS, "th"));
    log.changed.listen(paced(REDRAW_MS, () => this.#draw()));
    this.#filter.addEventListener("input", () => this.#draw());
    this.#body.addEventListener("click", ({ target }) => {
      this.#pick((target as Element).closest("tr")?.sectionRowIndex);
    });
    this.#body.addEventListener("keydown", (event) => {
      const at = (event.target as HTMLTableRowElement).sectionRowIndex;
      const last = this.#rows.size - 1;
      const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: last, Enter: at, " ": at }[event.key];
      if (to !== undefined) event.preventDefault();
      this.#pick(to);
    });
    this.#draw();
  }

  /** The entries that hold every word of the filter. */
  matching(): Entry[] {
    const words = this.#filter.value.toLowerCase().split(" ").filter(Boolean);
    if (words.length === 0) return this.#log.entries;
    return this.#log.entries.filter(({ event, summary, trace }) => {
      const text = [
        event.mode,
        event.kind,
        summary.from,
        summary.to,
        summary.content,
        shown(event.hex),
        trace.fileName,
      ].join(" ");
      return words.every((word) => text.toLowerCase().includes(word));
    });
  }

  #pick(index: number | undefined): void {
    const row = index === undefined ? undefined : [...this.#rows.values()][index];
    if (!row) return;
    this.#followsNewest = row.entry === this.#log.entries.at(-1);
    this.#log.pick(row.entry);
    this.#draw();
    row.node.focus();
  }

  #draw(): void {
    const log = this.#log;
    const matching = this.matching();
    this.#followsNewest ||= log.selected.get() === undefined;
    if (this.#followsNewest) log.selected.set(matching.at(-1));
    followingEnd(byId("log-scroller"), () => {
      this.#drawRows(matching.slice(-MOST_ROWS));
      this.#drawDetail();
    });
    const total = `${log.overflowed ? `the last ${MOST_ENTRIES}` : log.entries.length}`;
    setText(byId("log-count"), this.#rows.size < log.entries.length ? `${this.#rows.size} of ${total}` : total);
    byId("log-empty").hidden = log.entries.length > 0;
    byId<HTMLButtonElement>("export-csv").disabled = matching.length === 0;
    byId<HTMLButtonElement>("export-gpx").disabled = !matching.some(({ event }) => positionOf(event));
    byId<HTMLButtonElement>("log-clear").disabled = log.entries.length === 0;
  }

  /** Rows that stay are not touched, so the focus stays too. */
  #drawRows(entries: readonly Entry[]): void {
    const rows = new Map(entries.map((entry) => [entry, this.#rows.get(entry) ?? new Row(entry)]));
    for (const [entry, row] of this.#rows) if (!rows.has(entry)) row.node.remove();
    this.#rows = rows;
    const selected = this.#log.selected.get();
    const tabStop = selected && rows.has(selected) ? selected : entries.at(-1);
    let next = this.#body.firstElementChild;
    for (const [entry, row] of rows) {
      if (row.node === next) next = next.nextElementSibling;
      else this.#body.insertBefore(row.node, next);
      row.update(entry === selected, entry === tabStop);
    }
  }

  #drawDetail(): void {
    const entry = this.#log.selected.get();
    if (entry === this.#detailed.entry && entry?.count === this.#detailed.count) return;
    this.#detailed = { entry, count: entry?.count };
    byId("detail").hidden = entry === undefined;
    fill(byId("detail"), ...(entry ? detailOf(entry) : []));
  }
}

export function mountLog({ log }: Parts): void {
  const table = new LogTable(log);
  const onClick = (id: string, act: () => void): void => byId(id).addEventListener("click", act);
  onClick("export-csv", () => download("selbox-calls.csv", "text/csv", csvOf(table.matching())));
  onClick("export-gpx", () => download("selbox-positions.gpx", "application/gpx+xml", gpxOf(table.matching())));
  onClick("log-clear", () => log.clear());
}
