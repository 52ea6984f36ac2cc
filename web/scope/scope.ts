/** The waterfall and the level meter, with the controls that choose what they show. */
import type { Bench } from "../box/bench.js";
import { copySettings } from "../box/scratch.js";
import { byId, element, paced, setText } from "../dom.js";
import type { CallLog, Entry } from "../log/call-log.js";
import { minutesAndSeconds } from "../log/time.js";
import { LevelMeter } from "./level-meter.js";
import { marksOf } from "./marks.js";
import { Trace } from "./trace.js";
import { Waterfall } from "./waterfall.js";

const FRAME_MS = 70;
const SPANS_SECONDS = [2, 5, 15, 30, 60, 120, 600];
const LIVE_SPAN_SECONDS = 30;
/** A recording up to this long is shown whole. */
const WHOLE_SECONDS = 120;
/** A call may be reported this long after the audio has run out. */
const RUN_OUT_SECONDS = 10;

export class Scope {
  readonly live = new Trace();
  readonly #bench: Bench;
  readonly #log: CallLog;
  readonly #waterfall = new Waterfall(byId("waterfall"));
  readonly #meter = new LevelMeter(byId("meter"));
  readonly #span = byId<HTMLSelectElement>("span");
  readonly #scroll = byId<HTMLInputElement>("scroll");
  readonly #redraw = paced(FRAME_MS, () => this.#draw());
  #trace = this.live;
  /** The time at the top edge. Undefined follows the end of the audio. */
  #topSeconds: number | undefined;
  /** Whether the last picture was of silence alone, so that more silence would not change it. */
  #blank = false;

  constructor(bench: Bench, log: CallLog) {
    this.#bench = bench;
    this.#log = log;
    const spans = SPANS_SECONDS.map((value) =>
      element("option", { value }, value < 60 ? `${value} s` : `${value / 60} min`),
    );
    this.#span.append(element("option", { value: "" }, "Auto"), ...spans);
    this.#span.addEventListener("change", this.#redraw);
    this.#scroll.addEventListener("input", () => {
      const { valueAsNumber, max } = this.#scroll;
      this.#topSeconds = valueAsNumber < Number(max) - 0.1 ? valueAsNumber : undefined;
      this.#redraw();
    });
    byId("live").addEventListener("click", () => this.show(this.live));
    new ResizeObserver(this.#redraw).observe(byId("waterfall"));
    for (const value of [bench.settings, bench.status, bench.connection, bench.card.input]) value.watch(this.#redraw);
    log.changed.listen(this.#redraw);
    log.selected.watch(this.#redraw);
    log.picked.listen((entry) => this.#reveal(entry));
    bench.page.spectra.listen(({ rows, level }) => {
      this.live.add(rows);
      if (this.#trace !== this.live) return;
      if (bench.connection.get().kind === "page") this.#meter.show(level);
      if (!this.#blank || this.live.soundUntilSeconds > this.live.endSeconds - 1) this.#redraw();
    });
    bench.level.listen((level) => this.#trace === this.live && this.#meter.show(level));
  }

  show(trace: Trace): void {
    this.#trace = trace;
    this.#topSeconds = undefined;
    this.#redraw();
  }

  /** Takes note that a recording's trace has grown. */
  update(trace: Trace): void {
    if (trace === this.#trace) this.#redraw();
  }

  #spanSeconds(): number {
    const { endSeconds, fileName } = this.#trace;
    const whole = fileName !== undefined && endSeconds > 0 && endSeconds <= WHOLE_SECONDS;
    return Number(this.#span.value) || (whole ? endSeconds : LIVE_SPAN_SECONDS);
  }

  #window(): { fromSeconds: number; toSeconds: number } {
    const { endSeconds, fileName } = this.#trace;
    const span = this.#spanSeconds();
    const top = Math.min(this.#topSeconds ?? endSeconds, endSeconds);
    const toSeconds = fileName === undefined ? top : Math.max(top, span);
    return { fromSeconds: toSeconds - span, toSeconds };
  }

  #reveal({ trace, seconds }: Entry): void {
    if (trace !== this.#trace) this.show(trace);
    const { fromSeconds, toSeconds } = this.#window();
    const inView = seconds > fromSeconds && seconds <= toSeconds;
    if (!inView && seconds > trace.startSeconds) this.#topSeconds = seconds + this.#spanSeconds() / 4;
    this.#redraw();
  }

  #draw(): void {
    const trace = this.#trace;
    const { fromSeconds, toSeconds } = this.#window();
    const selected = this.#log.selected.get();
    const lastSeconds = toSeconds + (toSeconds >= trace.endSeconds ? RUN_OUT_SECONDS : 0);
    const inView = this.#log.entries.filter(
      (entry) => entry.trace === trace && entry.seconds >= fromSeconds && entry.seconds <= lastSeconds,
    );
    const tags = inView.map((entry) => ({
      seconds: entry.seconds,
      text: entry.summary.tag,
      selected: entry === selected,
    }));
    // A recording is searched in every mode, so its own calls say which tones matter.
    const heard = trace === this.live ? undefined : (selected?.trace === trace ? selected : inView.at(-1))?.event;
    const mode = heard?.mode ?? this.#bench.status.get().MODE ?? "";
    const marks = marksOf(mode, copySettings(this.#bench), heard);
    this.#blank = tags.length === 0 && trace.soundUntilSeconds < fromSeconds;
    const unfed = this.#blank && trace === this.live && !this.#bench.card.input.get();
    const hint = unfed ? "No audio: listen, or drop a recording" : undefined;
    this.#waterfall.draw({ trace, fromSeconds, toSeconds, marks, tags, hint });
    this.#showControls(toSeconds);
  }

  #showControls(toSeconds: number): void {
    const { fileName, startSeconds, endSeconds, level } = this.#trace;
    const lowest = startSeconds + this.#spanSeconds();
    if (level) this.#meter.show(level);
    this.#scroll.hidden = lowest >= endSeconds || (this.#blank && this.#trace === this.live && !this.#topSeconds);
    Object.assign(this.#scroll, { min: lowest, max: endSeconds, value: toSeconds });
    byId("live").hidden = this.#trace === this.live && this.#topSeconds === undefined;
    const source = this.#bench.card.input.get()?.label;
    const live = `${this.#topSeconds === undefined ? "Live" : "Held"}${source ? `: ${source}` : ""}`;
    setText(byId("showing"), fileName === undefined ? live : `${fileName}, ${minutesAndSeconds(endSeconds, 1)}`);
  }
}
