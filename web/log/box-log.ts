/** A box's own log, and how the page tells which of its entries it has had already. */
import type { Signal } from "@preact/signals";
import type { BoxEvent } from "../../firmware/events.js";
import { loggedCall } from "../../firmware/hf/logged-call.js";
import { LINE_NAMES } from "../../firmware/hf/report.js";
import type { Heard } from "./entry.js";
import { positionOf, shown } from "./summary.js";

/** A box holds 20 entries. This covers them for many boxes, and outlasts a Clear. */
const MOST_MARKS = 2000;

/** An HF report line as the event that `events json` would have given, less its measurements. */
export function eventOfLine(line: string): BoxEvent | undefined {
  try {
    const call = loggedCall(line);
    return call && { t: 0, ...call };
  } catch {
    // A line that noise has changed.
    return undefined;
  }
}

/** `item` is what follows `LOG: `. */
function readItem(item: string): { line: string; entry?: number; atMs?: number } {
  try {
    const { line, entry, utc } = JSON.parse(item);
    return { line: shown(line), entry: Number(entry), atMs: Date.parse(utc) || undefined };
  } catch {
    return { line: item };
  }
}

/** A box that was erased numbers its entries afresh, and a repeating emergency rewrites its own. */
function contentOf(event: BoxEvent): string {
  if (event.mode !== "hf" || !Object.hasOwn(LINE_NAMES, event.kind)) return "";
  const position = event.kind === "emergency" ? positionOf(event) : undefined;
  const text = event.kind === "page" ? event.text : undefined;
  return shown([event.from, event.kind, text, position?.lat.toFixed(4), position?.lon.toFixed(4)]);
}

/**
 * A mark names one entry of one box: by its number, or on older firmware by its line. A call that came with neither
 * leaves a loose mark, which stands for one entry of the same content.
 */
export class BoxLogMarks {
  readonly #marks: Signal<readonly string[]>;

  constructor(marks: Signal<readonly string[]>) {
    this.#marks = marks;
  }

  noteNumbered(serial: string, event: BoxEvent): void {
    this.#add(`${serial} #${shown(event.entry)} ${contentOf(event)}`);
  }

  noteLine(serial: string, line: string): void {
    this.#add(`${serial} ${line}`);
  }

  noteLoosely(serial: string, event: BoxEvent): void {
    if (contentOf(event) !== "") this.#add(`${serial} ? ${contentOf(event)}`);
  }

  /** The entries of a box's log that are new to the page. They are then marked. */
  takeNew(serial: string, items: readonly string[]): Heard[] {
    const unmatched = [...this.#marks.peek()];
    const match = (mark: string): boolean =>
      unmatched.includes(mark) && unmatched.splice(unmatched.indexOf(mark), 1).length > 0;
    const marks: string[] = [];
    const news: Heard[] = [];
    for (const { line, entry, atMs } of items.map(readItem)) {
      const [heading, ...rest] = line.split(": ");
      const event = eventOfLine(line) ?? { t: 0, mode: "box", kind: heading.toLowerCase(), text: rest.join(": ") };
      const mark = entry === undefined ? `${serial} ${line}` : `${serial} #${entry} ${contentOf(event)}`;
      marks.push(mark);
      if (match(mark) || match(`${serial} ? ${contentOf(event)}`)) continue;
      news.push({ event: { ...event, entry }, source: { kind: "box-log", atMs } });
    }
    this.#marks.value = [...unmatched.filter((mark) => !mark.startsWith(`${serial} ? `)), ...marks].slice(-MOST_MARKS);
    return news;
  }

  #add(mark: string): void {
    this.#marks.value = [...this.#marks.peek(), mark].slice(-MOST_MARKS);
  }
}
