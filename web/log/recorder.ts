/** Puts all that the box on the bench sends and hears into the log. */
import { computed, type Signal } from "@preact/signals";
import type { BoxEvent } from "../../firmware/events.js";
import { MPT_DIRECTION } from "../../firmware/mpt/settings.js";
import { serialIn } from "../box/answers.js";
import type { Bench } from "../box/bench.js";
import { copySettings, readerOf } from "../box/scratch.js";
import { Feed } from "../feed.js";
import type { Trace } from "../scope/trace.js";
import { BoxLogMarks, eventOfLine } from "./box-log.js";
import type { CallLog } from "./call-log.js";
import type { Entry } from "./entry.js";
import { SentCalls } from "./sent-calls.js";

/** As much of the bench as the recorder needs. */
export type Recorded = Pick<Bench, "box" | "connection" | "siteOn" | "events" | "lines" | "changed" | "logRead">;

export class Recorder {
  /** Each call heard live, as it is logged. */
  readonly heard = new Feed<Entry>();
  /** What a box's own log had that the page's did not. */
  readonly broughtIn = new Feed<readonly Entry[]>();
  readonly #bench: Recorded;
  readonly #log: CallLog;
  readonly #live: Trace;
  readonly #marks: BoxLogMarks;
  readonly #sent: SentCalls;
  /** A site hears radios, whatever its monitor is set to. */
  readonly #settings = computed(() => {
    const { box, siteOn } = this.#bench;
    return readerOf({ ...copySettings(box), ...(siteOn.value && { [MPT_DIRECTION.name]: "return" }) });
  });

  constructor(bench: Recorded, log: CallLog, live: Trace, marks: Signal<readonly string[]>) {
    this.#bench = bench;
    this.#log = log;
    this.#live = live;
    this.#marks = new BoxLogMarks(marks);
    this.#sent = new SentCalls(log, (event) => this.#add(event));
    bench.events.listen((event) => this.#takeEvent(event));
    bench.lines.listen(({ text, sent }) =>
      sent ? this.#sent.takeCommand(text, bench.box.old.peek()) : this.#takeLine(text),
    );
    bench.changed.listen(() => this.#sent.abandon());
    bench.logRead.listen((items) => this.#bringIn(items));
  }

  /** Undefined for the box in the page, whose own log goes with the page. */
  get #serial(): string | undefined {
    const { connection, box } = this.#bench;
    return connection.peek().kind === "page" ? undefined : serialIn(box.status.peek());
  }

  #takeEvent(event: BoxEvent): void {
    if (event.kind === "outgoing") {
      this.#sent.takeProgress(event);
      return;
    }
    const serial = this.#serial;
    if (serial && event.entry !== undefined) this.#marks.noteNumbered(serial, event);
    else if (serial && this.#bench.box.old.peek()) this.#marks.noteLoosely(serial, event);
    this.#hear(event);
  }

  /** Older firmware reports in text, and so does any box for a moment after it is connected or has restarted. */
  #takeLine(line: string): void {
    this.#sent.takeNotice(line);
    const event = eventOfLine(line);
    if (!event) return;
    const serial = this.#serial;
    if (serial && this.#bench.box.old.peek()) this.#marks.noteLine(serial, line);
    else if (serial) this.#marks.noteLoosely(serial, event);
    this.#hear(event);
  }

  #hear(event: BoxEvent): void {
    const entry = this.#add(event);
    if (!entry) return;
    this.#sent.takeHeard(event);
    this.heard.emit(entry);
  }

  #add(event: BoxEvent): Entry | undefined {
    // A real box has a clock of its own.
    const seconds = (this.#serial === undefined && event.t) || this.#live.endSeconds;
    const source = { kind: "live", atMs: Date.now() } as const;
    return this.#log.add({ event, source, place: { trace: this.#live, seconds } }, this.#settings.peek());
  }

  #bringIn(items: readonly string[]): void {
    const news = this.#marks.takeNew(this.#serial ?? "", items);
    this.broughtIn.emit(news.flatMap((heard) => this.#log.add(heard, this.#settings.peek()) ?? []));
  }
}
