/** The firmware in real time. The sound card's clock drives it where there is one, and a timer does otherwise. */

import { siteConfig } from "../../firmware/mpt/site/settings.js";
import { RADIO_ADDRESS, RADIO_TYPE } from "../../firmware/radio/settings.js";
import { MONITOR } from "../../firmware/settings/box-settings.js";
import { MemoryStore } from "../../hal/host/memory-store.js";
import { BLOCK_MS, BLOCK_SAMPLES } from "../../hal/host/virtual-audio.js";
import { BlockCutter } from "../../sim/block-cutter.js";
import { SimulatedRadio } from "../../sim/mpt-radio/index.js";
import { Resampler } from "../../sim/resampler.js";
import { SimulatedTransceiver, TRANSCEIVER_TYPES } from "../../sim/transceiver/index.js";
import { VirtualBox } from "../../sim/virtual-box.js";
import { type InputPiece, LossGauge } from "../audio/loss.js";
import { OUTPUT_RATE_HZ } from "../audio/rates.js";
import { LevelGauge, Spectrum } from "../scope/spectrum.js";
import type { LiveReport, StoreEntries, Wiring } from "./messages.js";

const SILENCE = new Int16Array(BLOCK_SAMPLES);
const ROWS_A_REPORT = 4;
/**
 * A sound card that has been quiet for this many turns of the timer has been suspended. Time would not tell: after this
 * thread has been held up, the timer runs before the audio that is waiting, and would put silence into a call.
 */
const CARD_GONE_TURNS = 50;
/** After the computer has slept, the lost time is not made up. */
const MOST_STEPS_AT_ONCE = 25;
/** Nobody need wait for a simulated radio. */
const SIMULATION_SPEED = 4;
/** Enough for the longest answer, which the firmware makes a few lines at a time. */
const MOST_CONSOLE_TICKS = 1000;

/** The PIN's digest, the lock and the box's own log stay in memory, and go with the page. */
const UNKEPT_KEYS = /^(guard|locked|log\.)/;

/** Tells of changes to what the browser keeps. */
class KeptStore extends MemoryStore {
  constructor(
    entries: StoreEntries,
    readonly onChange: (entries: StoreEntries) => void,
  ) {
    super(entries);
  }

  override write(key: string, text: string): void {
    super.write(key, text);
    this.#tell(key);
  }

  override remove(key: string): void {
    super.remove(key);
    this.#tell(key);
  }

  #tell(key: string): void {
    if (!UNKEPT_KEYS.test(key)) this.onChange([...this.entries].filter(([name]) => !UNKEPT_KEYS.test(name)));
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
  #transceiverModel = "";
  #shownChanges = 0;
  #turnsWithoutCard = CARD_GONE_TURNS;
  #steppedUntilMs = performance.now();

  constructor(entries: StoreEntries, post: (report: LiveReport) => void) {
    this.#post = post;
    const store = new KeptStore(entries, (changed) => post({ kind: "stored", store: changed }));
    this.#box = new VirtualBox({ store, outputRateHz: OUTPUT_RATE_HZ, frontPanel: true });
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

  pressKey(key: string): void {
    this.#box.hal.keypad?.type(key);
  }

  useCard(port: MessagePort, rateHz: number): void {
    const resampler = new Resampler(rateHz);
    const cutter = new BlockCutter();
    const gauge = new LossGauge(rateHz, (loss) => {
      if (this.#wiring.kind !== "sound-card") return;
      if (loss.way === "input") this.#box.hal.audio.countOverrun();
      this.#post({ kind: "lost", loss });
    });
    port.onmessage = ({ data: piece }: MessageEvent<InputPiece>): void => {
      gauge.take(piece);
      if (this.#radio) return;
      this.#turnsWithoutCard = 0;
      for (const block of cutter.push(resampler.push(piece.samples))) port.postMessage(this.#step(block));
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

  /** The page has no control port, so the radio on it is a simulated one of whichever make is set. */
  #fitTransceiver(): void {
    const { settings } = this.#box.box;
    const type = TRANSCEIVER_TYPES.find((name) => name === settings.get(RADIO_TYPE));
    const address = Number.parseInt(settings.get(RADIO_ADDRESS), 16);
    if (`${type} ${address}` === this.#transceiverModel) return;
    this.#transceiverModel = `${type} ${address}`;
    this.#box.transceiver = type && new SimulatedTransceiver(type, { address });
  }

  #keepTime(): void {
    this.#fitTransceiver();
    const nowMs = performance.now();
    const stepMs = BLOCK_MS / (this.#radio ? SIMULATION_SPEED : 1);
    const owedMs = !this.#radio && this.#turnsWithoutCard++ < CARD_GONE_TURNS ? 0 : MOST_STEPS_AT_ONCE * stepMs;
    this.#steppedUntilMs = Math.max(this.#steppedUntilMs, nowMs - owedMs);
    for (; this.#steppedUntilMs + stepMs <= nowMs; this.#steppedUntilMs += stepMs) this.#step(SILENCE);
  }

  /** Takes 20 ms from the sound card, and gives 20 ms for it. */
  #step(cardInput: Int16Array): Int16Array {
    const played = this.#box.play();
    // Its timers go on polling and tracking while a real box has the radio.
    const output = this.#wiring.kind === "idle" ? new Int16Array(played.length) : played;
    const sent = atInputRate(output);
    const heard = this.#radio?.step(sent) ?? cardInput;
    this.#box.hear(this.#wiring.kind === "idle" ? SILENCE : heard);
    this.#passConsole();
    this.#gauge.hear(heard);
    if (this.#rows.push(this.#spectrum.next(heard, sent)) >= ROWS_A_REPORT) {
      this.#post({ kind: "spectra", rows: this.#rows, level: this.#gauge.level() });
      this.#rows = [];
      this.#gauge = new LevelGauge();
      this.#passScreen();
    }
    return output;
  }

  #passScreen(): void {
    const { display } = this.#box.hal;
    if (!display || display.changes === this.#shownChanges) return;
    this.#shownChanges = display.changes;
    const lines = this.#box.box.front?.lines() ?? [];
    this.#post({ kind: "screen", screen: { dots: display.dots, dimmed: display.dimmed, lines } });
  }

  #passConsole(): void {
    const text = this.#box.hal.console.take();
    if (text === "") return;
    for (const line of text.split("\r\n")) this.#radio?.read(line);
    this.#post({ kind: "text", text });
  }
}
