/** The firmware in real time. The sound card's clock drives it where there is one, and a timer does otherwise. */

import { siteConfig } from "../../firmware/mpt/site/settings.js";
import { MONITOR } from "../../firmware/settings/box-settings.js";
import { MemoryStore } from "../../hal/host/memory-store.js";
import { BLOCK_MS, BLOCK_SAMPLES } from "../../hal/host/virtual-audio.js";
import { BlockCutter } from "../../sim/block-cutter.js";
import { SimulatedRadio } from "../../sim/mpt-radio/index.js";
import { Resampler } from "../../sim/resampler.js";
import { VirtualBox } from "../../sim/virtual-box.js";
import { OUTPUT_RATE_HZ } from "../audio/rates.js";
import { LevelGauge, Spectrum } from "../scope/spectrum.js";
import type { LiveReport, StoreEntries, Wiring } from "./messages.js";

const SILENCE = new Int16Array(BLOCK_SAMPLES);
const ROWS_A_REPORT = 4;
/** A sound card that has been quiet for this long has been suspended. */
const CARD_GONE_MS = 1000;
/** After the computer has slept, the lost time is not made up. */
const MOST_STEPS_AT_ONCE = 25;
/** Nobody need wait for a simulated radio. */
const SIMULATION_SPEED = 4;
/** Enough for the longest answer, which the firmware makes a few lines at a time. */
const MOST_CONSOLE_TICKS = 1000;

/** Tells of changes to the settings. The PIN's digest and the box's own log stay in memory, and go with the page. */
class SettingsStore extends MemoryStore {
  constructor(
    entries: StoreEntries,
    readonly onChange: (entries: StoreEntries) => void,
  ) {
    super(entries);
  }

  override write(key: string, text: string): void {
    super.write(key, text);
    const isSettings = (name: string): boolean => name.startsWith("settings");
    if (isSettings(key)) this.onChange([...this.entries].filter(([name]) => isSettings(name)));
  }
}

/** The box makes nothing above 4 kHz, so its output needs no filter on the way down to the input's rate. */
function atInputRate(output: Int16Array): Int16Array {
  return SILENCE.map((_, i) => output[(i * output.length) / BLOCK_SAMPLES]);
}

export class LiveBox {
  readonly #box: VirtualBox;
  readonly #post: (report: LiveReport) => void;
  readonly #spectrum = new Spectrum();
  #gauge = new LevelGauge();
  #rows: Uint8Array[] = [];
  #wiring: Wiring = { kind: "sound-card" };
  #radio: SimulatedRadio | undefined;
  #cardHeardMs = Number.NEGATIVE_INFINITY;
  #steppedUntilMs = performance.now();

  constructor(entries: StoreEntries, post: (report: LiveReport) => void) {
    this.#post = post;
    const store = new SettingsStore(entries, (changed) => post({ kind: "stored", store: changed }));
    this.#box = new VirtualBox({ store, outputRateHz: OUTPUT_RATE_HZ });
    // A new box has no address, and would report nothing.
    if (entries.length === 0) this.#box.box.execute(["set", MONITOR.name, "on"]);
    setInterval(() => this.#keepTime(), BLOCK_MS);
  }

  type(text: string): void {
    const { hal, box } = this.#box;
    hal.console.send(text);
    for (let i = 0; i < MOST_CONSOLE_TICKS && (hal.console.backlog > 0 || !box.console.idle); i++) box.console.tick();
    this.#passConsole();
  }

  useCard(port: MessagePort, rateHz: number): void {
    const resampler = new Resampler(rateHz);
    const cutter = new BlockCutter();
    port.onmessage = ({ data: samples }: MessageEvent<Float32Array>): void => {
      if (this.#radio) return;
      this.#cardHeardMs = performance.now();
      for (const block of cutter.push(resampler.push(samples))) port.postMessage(this.#step(block));
    };
  }

  wire(wiring: Wiring): void {
    const { box, hal } = this.#box;
    // What was meant for one place must not carry on into another, least of all into a transmitter.
    box.hangUp();
    this.#radio?.close();
    this.#wiring = wiring;
    this.#radio = undefined;
    if (wiring.kind !== "simulated-radio") return;
    const { sys, channel, sync } = siteConfig(box.settings);
    this.#radio = new SimulatedRadio({ dsp: hal.dsp, sys, channel, sync, fault: wiring.fault });
  }

  #keepTime(): void {
    const nowMs = performance.now();
    const stepMs = BLOCK_MS / (this.#radio ? SIMULATION_SPEED : 1);
    const owedMs = !this.#radio && nowMs - this.#cardHeardMs < CARD_GONE_MS ? 0 : MOST_STEPS_AT_ONCE * stepMs;
    this.#steppedUntilMs = Math.max(this.#steppedUntilMs, nowMs - owedMs);
    for (; this.#steppedUntilMs + stepMs <= nowMs; this.#steppedUntilMs += stepMs) this.#step(SILENCE);
  }

  /** Takes 20 ms from the sound card, and gives 20 ms for it. */
  #step(cardInput: Int16Array): Int16Array {
    const output = this.#box.play();
    const sent = atInputRate(output);
    const heard = this.#radio?.step(sent) ?? cardInput;
    this.#box.hear(this.#wiring.kind === "idle" ? SILENCE : heard);
    this.#passConsole();
    this.#gauge.hear(heard);
    if (this.#rows.push(this.#spectrum.next(heard, sent)) >= ROWS_A_REPORT) {
      this.#post({ kind: "spectra", rows: this.#rows, level: this.#gauge.level() });
      this.#rows = [];
      this.#gauge = new LevelGauge();
    }
    return output;
  }

  #passConsole(): void {
    const text = this.#box.hal.console.take();
    if (text === "") return;
    for (const line of text.split("\r\n")) this.#radio?.read(line);
    this.#post({ kind: "text", text });
  }
}
