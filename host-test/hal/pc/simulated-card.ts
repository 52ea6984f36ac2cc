import { Box } from "../../../firmware/box.js";
import { MemoryStore } from "../../../hal/host/memory-store.js";
import { BLOCK_MS, INPUT_RATE_HZ } from "../../../hal/host/virtual-audio.js";
import type { OutputTiming } from "../../../hal/pc/audio-output.js";
import { type AudioDevice, PcHal } from "../../../hal/pc/pc-hal.js";
import { rethrow } from "../../../sim/virtual-box.js";

export interface CardModel {
  readonly timing: OutputTiming;
  /** How fast the card's clock runs against the computer's: 0.001 is 0.1 % fast. */
  readonly drift: number;
  /** The player's true delay. */
  readonly delayMs: number;
}

/** What stands still: the station's process, the recorder or the player. */
export type Stall = "station" | "recorder" | "player";

/** A station on the PC's ports, with a sound card whose buffers take any amount and whose clock is its own. */
export class CardRig implements AudioDevice {
  readonly timing: OutputTiming;
  canPlay = true;
  nowMs = 0;
  lines = "";
  /** When PTT rose and fell, and when sound began and ended on the card. */
  readonly times = { keyedMs: Number.NaN, unkeyedMs: Number.NaN, firstMs: Number.NaN, lastMs: Number.NaN };
  readonly hal: PcHal;
  readonly box: Box;
  readonly #model: CardModel;
  #captured = 0;
  #unread: Int16Array[] = [];
  #onAir: Int16Array = new Int16Array(0);
  /** When the player will have played all that it holds. */
  #playedUntilMs = 0;

  constructor(model: CardModel, settings: Readonly<Record<string, string>>) {
    this.#model = model;
    this.timing = model.timing;
    this.hal = new PcHal({
      clock: { nowMs: () => this.nowMs },
      audio: this,
      keying: { isWorking: () => true, hold() {} },
      store: new MemoryStore(),
      serialNumber: "00000001",
      onLine: (line, active) => {
        if (line === "ptt") this.times[active ? "keyedMs" : "unkeyedMs"] = this.nowMs;
      },
    });
    this.box = new Box(this.hal, { settings, onFault: rethrow });
  }

  pollQuiet(): boolean {
    return false;
  }

  write(samples: Int16Array): void {
    const sampleMs = 1000 / this.timing.rateHz / (1 + this.#model.drift);
    const startMs = Math.max(this.#playedUntilMs, this.nowMs + this.#model.delayMs);
    this.#playedUntilMs = startMs + samples.length * sampleMs;
    const first = samples.findIndex((sample) => sample !== 0);
    if (first < 0) return;
    let last = samples.length;
    while (samples[last - 1] === 0) last--;
    if (Number.isNaN(this.times.firstMs)) this.times.firstMs = startMs + first * sampleMs;
    this.times.lastMs = startMs + last * sampleMs;
  }

  discard(): void {
    this.#playedUntilMs = 0;
  }

  /** Puts audio on the air from now, and gives the time at which its last sound ends. */
  hear(audio: Int16Array): number {
    this.#onAir = audio;
    let end = audio.length;
    while (audio[end - 1] === 0) end--;
    return this.nowMs + (1000 * end) / INPUT_RATE_HZ / (1 + this.#model.drift);
  }

  /** `tick` stands in for the box's own, to pass a long time cheaply. */
  run(ms: number, stall?: Stall, tick = (): void => this.box.tick()): void {
    for (const endMs = this.nowMs + ms; this.nowMs < endMs; ) {
      this.nowMs += BLOCK_MS;
      const count = Math.floor(((this.nowMs * INPUT_RATE_HZ) / 1000) * (1 + this.#model.drift)) - this.#captured;
      const piece = new Int16Array(count);
      piece.set(this.#onAir.subarray(0, count));
      this.#onAir = this.#onAir.subarray(count);
      this.#captured += count;
      this.#unread.push(piece);
      if (stall === "player" && this.#playedUntilMs > this.nowMs - BLOCK_MS) this.#playedUntilMs += BLOCK_MS;
      if (stall === "station") continue;
      if (stall !== "recorder") for (const samples of this.#unread.splice(0)) this.hal.input.push(samples);
      this.hal.turn(tick);
      this.lines += this.hal.console.take();
    }
  }
}
