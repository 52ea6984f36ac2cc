/** The call log: its table, the detail of the selected call, and the exports. */
import { useComputed, useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { isFix } from "../../desk/tracks.js";
import { download } from "../../download.js";
import { type Entry, isOutgoing, kindOf } from "../../log/entry.js";
import { csvOf, gpxOf } from "../../log/export.js";
import { filtered } from "../../log/filter.js";
import { outcomeOf, shown } from "../../log/summary.js";
import { whenText } from "../../log/time.js";
import { counted } from "../../notices.js";
import { useParts } from "../../parts.js";
import { Button, Check, Headings, useFollowedEnd } from "../controls/basic.js";
import { confirmed } from "../controls/confirm.js";
import { Detail } from "./detail.js";

const HEADINGS = ["Time", "Mode", "Kind", "From", "To", "Content", "S/N"];
/** More rows would slow the page. A button, the filter and the exports reach the rest. */
const ROWS_AT_A_TIME = 200;

/** What became of a call sent. */
export function outcome(entry: Entry): JSX.Element {
  return (
    <span class="outcome" data-outcome={shown(entry.event.state)}>
      {outcomeOf(entry)}
    </span>
  );
}

interface RowProps {
  readonly entry: Entry;
  /** These change within an entry, and a row is drawn again only when one of its props has. */
  readonly event: Entry["event"];
  readonly count: number;
  readonly when: string;
  readonly selected: boolean;
  /** Only one row is a stop for the Tab key. The arrow keys reach the others. */
  readonly tabStop: boolean;
}

function Row({ entry, event, count, when, selected, tabStop }: RowProps): JSX.Element {
  const { box } = useParts().bench;
  const { from, to, content } = entry.summary;
  const sent = isOutgoing(entry);
  const party = (address: string, then: unknown): JSX.Element => {
    const name = event.mode === "hf" && (box.nameOf(address) ?? shown(then));
    return <td>{name ? `${name} ${address}` : address || undefined}</td>;
  };
  return (
    <tr
      class={`${kindOf(entry) === "emergency" ? "emergency" : ""} ${sent ? "sent" : ""}`}
      aria-current={selected}
      tabIndex={tabStop ? 0 : -1}
    >
      <td>{when}</td>
      <td>{shown(event.mode)}</td>
      <td>
        {sent && "sent "}
        {shown(kindOf(entry))}
        {count > 1 && <span class="count"> ×{count}</span>}
      </td>
      {party(from, event.name)}
      {party(to, event.toName)}
      <td>
        {content ? `${content}${sent ? " " : ""}` : undefined}
        {sent && outcome(entry)}
      </td>
      <td>{typeof event.snr === "number" ? `${Math.round(event.snr)} dB` : undefined}</td>
    </tr>
  );
}

function Undo(): JSX.Element | null {
  const { log } = useParts();
  const calls = counted(log.clearedCount.value, "call");
  if (log.clearedCount.value === 0) return null;
  return (
    <div class="bar undo">
      <span class="caption">Cleared {calls}.</span>
      <Button onClick={() => log.undoClear()}>Undo</Button>
      <Button onClick={async () => (await confirmed(`Delete the ${calls} for good?`, "Delete")) && log.deleteCleared()}>
        Delete for good
      </Button>
    </div>
  );
}

export function LogView(): JSX.Element {
  const { log, desk, bench, stage } = useParts();
  const filter = useSignal("");
  const room = useSignal(ROWS_AT_A_TIME);
  const scroller = useFollowedEnd<HTMLDivElement>();
  /** Until the user picks an older call, the detail is of the newest. */
  const followsNewest = useRef(true);
  /** Beside the map there is little room, so the detail shows only for a call that the user has picked. */
  const picked = useSignal<Entry | undefined>(undefined);
  const namer = (address: string): string | undefined => bench.box.nameOf(address);
  const matching = useComputed(() => filtered(log.entries, filter.value, bench.box.contacts.value));
  useSignalEffect(() => {
    const newest = matching.value.at(-1);
    followsNewest.current ||= log.selected.peek() === undefined;
    if (followsNewest.current) log.selected.value = newest;
  });

  const total = log.entries.length;
  const rows = matching.value.slice(-room.value);
  const selected = log.selected.value;
  const tabStop = selected && rows.includes(selected) ? selected : rows.at(-1);

  function pick(body: HTMLTableSectionElement, index: number | undefined): void {
    if (index === undefined || !rows[index]) return;
    followsNewest.current = rows[index] === log.entries.at(-1);
    picked.value = picked.value === rows[index] ? undefined : rows[index];
    log.pick(rows[index]);
    body.rows[index].focus();
  }

  function move(event: JSX.TargetedKeyboardEvent<HTMLTableSectionElement>): void {
    const at = (event.target as HTMLTableRowElement).sectionRowIndex;
    const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: rows.length - 1, Enter: at, " ": at }[event.key];
    if (to !== undefined) event.preventDefault();
    pick(event.currentTarget, to);
  }

  async function clear(): Promise<void> {
    const earlier = log.clearedCount.value;
    const question = `Clearing again deletes for good the ${counted(earlier, "call")} that you cleared before.`;
    if (earlier === 0 || (await confirmed(question, "Clear"))) log.clear();
  }

  const totalText = `${log.overflowed.value ? "the last " : ""}${total.toLocaleString("en")}`;
  return (
    <section id="log" class="panel" aria-labelledby="log-title">
      <div class="bar">
        <h2 id="log-title">Calls</h2>
        <span id="log-count" class="caption">
          {matching.value.length < total ? `${matching.value.length.toLocaleString("en")} of ${totalText}` : totalText}
        </span>
        <input
          id="log-filter"
          type="search"
          aria-label="Filter the calls"
          placeholder="Filter"
          autocomplete="off"
          onInput={({ currentTarget }) => {
            filter.value = currentTarget.value;
            room.value = ROWS_AT_A_TIME;
          }}
        />
        <Check
          label="Audible alert"
          on={desk.audible.value}
          onChange={(on) => {
            desk.audible.value = on;
          }}
        />
        <Button
          aria-label="Export CSV"
          disabled={rows.length === 0}
          onClick={() => download("selbox-calls.csv", "text/csv", csvOf(matching.value, namer))}
        >
          CSV
        </Button>
        <Button
          aria-label="Export GPX"
          disabled={!matching.value.some(isFix)}
          onClick={() => download("selbox-positions.gpx", "application/gpx+xml", gpxOf(matching.value, namer))}
        >
          GPX
        </Button>
        <Button aria-label="Clear the calls" disabled={total === 0} onClick={clear}>
          Clear
        </Button>
      </div>
      <Undo />
      <div id="log-scroller" class="scroller" ref={scroller}>
        {rows.length < matching.value.length && (
          <Button
            class="earlier"
            onClick={() => {
              room.value += ROWS_AT_A_TIME;
            }}
          >
            Show earlier calls
          </Button>
        )}
        <table class="calls" aria-labelledby="log-title">
          <Headings names={HEADINGS} />
          <tbody
            id="log-rows"
            onKeyDown={move}
            onClick={({ currentTarget, target }) =>
              pick(currentTarget, (target as Element).closest("tr")?.sectionRowIndex)
            }
          >
            {rows.map((entry) => (
              <Row
                key={entry.id}
                entry={entry}
                event={entry.event}
                count={entry.count}
                when={whenText(entry)}
                selected={entry === selected}
                tabStop={entry === tabStop}
              />
            ))}
          </tbody>
        </table>
        {total === 0 && (
          <p class="empty">
            No calls yet. Drop a recording anywhere on the page, listen to an input, or connect a box.
          </p>
        )}
      </div>
      {selected && (stage.value === "Signal" || selected === picked.value) && <Detail entry={{ ...selected }} />}
    </section>
  );
}
