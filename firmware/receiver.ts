import type { AudioPort } from "../hal/ports.js";
import { MAX_BLOCK_SAMPLES } from "../lib/dsp/dsp.js";
import type { InputMeter } from "./input-meter.js";
import type { Listener, Mode, ModeDefinition } from "./services.js";

const BLOCK_MS = 25;
/** After a stall the backlog is worked off over several ticks, so that no one of them is long. */
const BLOCKS_PER_TICK = 2;
/** The pause in speech that does not yet count as a clear channel. */
const SIGNAL_HANG_MS = 1000;

/** Hands the audio input to the meter and to the listening modes. */
export class Receiver {
  readonly #audio: AudioPort;
  readonly #meter: InputMeter;
  readonly #instanceOf: (definition: ModeDefinition) => Mode;
  readonly #block: Int16Array;
  #chosen: readonly ModeDefinition[] = [];
  #borrower: { readonly definition: ModeDefinition } | undefined;
  readonly #listeners: Listener[] = [];
  #stale = true;

  constructor(audio: AudioPort, meter: InputMeter, instanceOf: (definition: ModeDefinition) => Mode) {
    this.#audio = audio;
    this.#meter = meter;
    this.#instanceOf = instanceOf;
    this.#block = new Int16Array(Math.min(MAX_BLOCK_SAMPLES, Math.ceil((audio.inputRateHz * BLOCK_MS) / 1000)));
  }

  /** The modes that are listening. */
  get modes(): readonly ModeDefinition[] {
    return this.#borrower ? [this.#borrower.definition] : this.#chosen;
  }

  /** Whether a mode is taking in a signal. */
  get busy(): boolean {
    return this.#listeners.some((listener) => listener.busy);
  }

  /** Whether a signal may be starting. */
  get likely(): boolean {
    return this.#listeners.some((listener) => listener.likely);
  }

  isOccupied(nowMs: number): boolean {
    return this.busy || nowMs - this.#meter.signalAtMs < SIGNAL_HANG_MS;
  }

  choose(modes: readonly ModeDefinition[]): void {
    this.#chosen = modes;
    this.#borrower = undefined;
    this.restart();
  }

  borrow(definition: ModeDefinition): () => void {
    const former = this.#borrower?.definition;
    if (former && former !== definition) this.#instanceOf(former).stop?.();
    const borrower = { definition };
    this.#borrower = borrower;
    this.restart();
    return () => {
      if (this.#borrower === borrower) this.choose(this.#chosen);
    };
  }

  /** The listeners are opened anew before the next block, and so are never closed from inside their own `hear`. */
  restart(): void {
    this.#stale = true;
  }

  tick(keyed: boolean): void {
    const audio = this.#audio;
    const block = this.#block;
    for (let blocks = 0; blocks < BLOCKS_PER_TICK; blocks++) {
      if (this.#stale) this.open();
      const count = audio.read(block);
      if (count === 0) return;
      const endMs = audio.readEndMs();
      const listeners = this.#listeners;
      this.#meter.hear(block, count, endMs, keyed);
      for (let i = 0; i < listeners.length; i++) listeners[i].hear(block, count, endMs);
      if (count < block.length) return;
    }
  }

  close(): void {
    for (const listener of this.#listeners.splice(0)) listener.close();
  }

  /** Opens the listeners now, which at power-up keeps that work out of the first tick. */
  open(): void {
    this.#stale = false;
    this.close();
    for (const definition of this.modes) this.#listeners.push(this.#instanceOf(definition).listen());
  }
}
