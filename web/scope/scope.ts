/** What the waterfall and the level meter show: which audio, and which stretch of it. */
import { computed, effect, signal } from "@preact/signals";
import type { InputLevel } from "../../firmware/input-meter.js";
import type { Bench } from "../box/bench.js";
import { copySettings, readerOf } from "../box/scratch.js";
import type { CallLog } from "../log/call-log.js";
import type { Entry } from "../log/entry.js";
import { tagOf } from "../log/summary.js";
import { minutesAndSeconds } from "../log/time.js";
import { paced } from "../paced.js";
import { marksOf } from "./marks.js";
import { Trace } from "./trace.js";
import { Waterfall } from "./waterfall.js";

const FRAME_MS = 70;
const LIVE_SPAN_SECONDS = 30;
/** A recording up to this long is shown whole. */
const WHOLE_SECONDS = 120;
/** A call may be reported this long after the audio has run out. */
const RUN_OUT_SECONDS = 10;
const SILENT: InputLevel = { rmsDb: -99, peakDb: -99, clipping: false };

/** The state of the controls under the waterfall. */
interface Controls {
  readonly caption: string;
  readonly live: boolean;
  /** Undefined when all of the audio is in view. */
  readonly slider?: { readonly min: number; readonly max: number; readonly value: number };
}

export class Scope {
  readonly live = new Trace();
  /** 0 lets the audio decide. */
  readonly spanSeconds = signal(0);
  readonly level = signal(SILENT);
  readonly controls = signal<Controls>({ caption: "Live", live: true });
  readonly redraw = paced(FRAME_MS, () => this.#draw());
  readonly #bench: Bench;
  readonly #log: CallLog;
  readonly #settings = computed(() => readerOf(copySettings(this.#bench.box)));
  readonly #trace = signal(this.live);
  readonly #onTrace = computed(() => {
    const trace = this.#trace.value;
    return this.#log.entries.filter(({ place }) => place?.trace === trace);
  });
  #waterfall: Waterfall | undefined;
  /** The time at the top edge. Undefined follows the end of the audio. */
  #topSeconds: number | undefined;
  /** Whether the last picture was of silence alone, so that more silence would not change it. */
  #blank = false;

  constructor(bench: Bench, log: CallLog) {
    this.#bench = bench;
    this.#log = log;
    for (const each of [this.spanSeconds, this.#settings, this.#onTrace, bench.card.input, log.selected])
      each.subscribe(this.redraw);
    log.picked.listen((entry) => this.#reveal(entry));
    bench.sending.subscribe((sending) => sending && this.show(this.live));
    bench.page.spectra.listen(({ rows, level }) => {
      this.live.add(rows);
      if (this.#trace.peek() !== this.live) return;
      if (bench.connection.peek().kind === "page" && JSON.stringify(level) !== JSON.stringify(this.level.peek()))
        this.level.value = level;
      if (!this.#blank || this.live.soundUntilSeconds > this.live.endSeconds - 1) this.redraw();
    });
    effect(() => {
      const real = bench.connection.value.kind !== "page";
      if (real && this.#trace.value === this.live) this.level.value = bench.box.level.value ?? SILENT;
    });
  }

  drawOn(canvas: HTMLCanvasElement): void {
    this.#waterfall = new Waterfall(canvas);
    new ResizeObserver(this.redraw).observe(canvas);
  }

  show(trace: Trace): void {
    this.#trace.value = trace;
    this.#topSeconds = undefined;
    this.redraw();
  }

  scrollTo(seconds: number): void {
    this.#topSeconds = seconds < (this.controls.peek().slider?.max ?? 0) - 0.1 ? seconds : undefined;
    this.redraw();
  }

  /** Takes note that a recording's trace has grown. */
  update(trace: Trace): void {
    if (trace === this.#trace.peek()) this.redraw();
  }

  #span(): number {
    const { endSeconds, fileName } = this.#trace.peek();
    const whole = fileName !== undefined && endSeconds > 0 && endSeconds <= WHOLE_SECONDS;
    return this.spanSeconds.peek() || (whole ? endSeconds : LIVE_SPAN_SECONDS);
  }

  #window(): { fromSeconds: number; toSeconds: number } {
    const { endSeconds, fileName } = this.#trace.peek();
    const span = this.#span();
    const top = Math.min(this.#topSeconds ?? endSeconds, endSeconds);
    const toSeconds = fileName === undefined ? top : Math.max(top, span);
    return { fromSeconds: toSeconds - span, toSeconds };
  }

  #reveal({ place }: Entry): void {
    if (!place) return;
    const { trace, seconds } = place;
    if (trace !== this.#trace.peek()) this.show(trace);
    const { fromSeconds, toSeconds } = this.#window();
    const inView = seconds > fromSeconds && seconds <= toSeconds;
    if (!inView && seconds > trace.startSeconds) this.#topSeconds = seconds + this.#span() / 4;
    this.redraw();
  }

  #draw(): void {
    const trace = this.#trace.peek();
    const { fromSeconds, toSeconds } = this.#window();
    const selected = this.#log.selected.peek();
    const lastSeconds = toSeconds + (toSeconds >= trace.endSeconds ? RUN_OUT_SECONDS : 0);
    const secondsOf = ({ place }: Entry): number => place?.seconds ?? 0;
    const inView = this.#onTrace
      .peek()
      .filter((entry) => secondsOf(entry) >= fromSeconds && secondsOf(entry) <= lastSeconds);
    const tags = inView.map((entry) => ({
      seconds: secondsOf(entry),
      text: tagOf(entry),
      selected: entry === selected,
    }));
    // A recording is searched in every mode, so its own calls say which tones matter.
    const heard =
      trace === this.live ? undefined : (selected?.place?.trace === trace ? selected : inView.at(-1))?.event;
    const marks = marksOf(heard?.mode ?? this.#bench.box.settings.peek().mode ?? "", this.#settings.peek(), heard);
    this.#blank = tags.length === 0 && trace.soundUntilSeconds < fromSeconds;
    const unfed = this.#blank && trace === this.live && !this.#bench.card.input.peek();
    const hint = unfed ? "No audio: listen, or drop a recording" : undefined;
    this.#waterfall?.draw({ trace, fromSeconds, toSeconds, marks, tags, hint });
    if (trace.level) this.level.value = trace.level;
    this.controls.value = this.#controlsAt(trace, toSeconds);
  }

  #controlsAt({ fileName, startSeconds, endSeconds }: Trace, value: number): Controls {
    const min = startSeconds + this.#span();
    const live = fileName === undefined && this.#topSeconds === undefined;
    const input = this.#bench.card.input.peek()?.label;
    const heading = `${live ? "Live" : "Held"}${input ? `: ${input}` : ""}`;
    return {
      caption: fileName === undefined ? heading : `${fileName}, ${minutesAndSeconds(endSeconds, 1)}`,
      live,
      slider: min >= endSeconds || (live && this.#blank) ? undefined : { min, max: endSeconds, value },
    };
  }
}
