import { Box, type BoxOptions } from "../firmware/box.js";
import { RADIO_PTT } from "../firmware/radio/settings.js";
import { TX_LEVEL } from "../firmware/settings/box-settings.js";
import { HostHal, type HostHalOptions } from "../hal/host/host-hal.js";
import { BLOCK_SAMPLES } from "../hal/host/virtual-audio.js";
import type { Channel, Transceiver } from "./air.js";
import type { SimulatedTransceiver } from "./transceiver/index.js";

export type VirtualBoxOptions = BoxOptions &
  HostHalOptions & {
    /** A radio on the control port. It decides the box's channel on the air. */
    readonly transceiver?: SimulatedTransceiver;
  };

const SILENCE = new Int16Array(BLOCK_SAMPLES);

/** On the chip a fault in the firmware is survived. Where a result depends on it, give this as `onFault`. */
export function rethrow(error: unknown): never {
  throw error;
}

/** The firmware on the host HAL. Time passes in steps of 20 ms: `play` gives a step's output, `hear` takes its input. */
export class VirtualBox implements Transceiver {
  readonly hal: HostHal;
  readonly box: Box;
  transceiver: SimulatedTransceiver | undefined;

  constructor(options: VirtualBoxOptions = {}) {
    this.transceiver = options.transceiver;
    this.hal = new HostHal(options);
    this.box = new Box(this.hal, { linesPerTick: options.pacedConsole ? undefined : Infinity, ...options });
  }

  get nowMs(): number {
    return this.hal.clock.nowMs();
  }

  /** Whether the box has read all that was typed, and has nothing left to do. */
  get idle(): boolean {
    return this.hal.console.backlog === 0 && !this.hal.pressed && this.box.idle;
  }

  /** A transceiver that is keyed by command has no PTT line. */
  get keyed(): boolean {
    const { transceiver } = this;
    if (!transceiver) return this.hal.ptt.isKeyed();
    return this.box.settings.get(RADIO_PTT) === "cat" ? transceiver.keyed : transceiver.on && this.hal.ptt.isKeyed();
  }

  get channel(): Channel {
    return this.transceiver?.channel;
  }

  get peak(): number {
    return 10 ** (this.box.settings.get(TX_LEVEL) / 20);
  }

  play(): Int16Array {
    return this.hal.audio.play();
  }

  /** `input` is 160 samples at 8000 Hz. */
  hear(input: Int16Array = SILENCE): void {
    this.transceiver?.serve(this.hal.radio);
    this.hal.advance(input);
    this.box.tick();
  }

  step(input?: Int16Array): Int16Array {
    const output = this.play();
    this.hear(input);
    return output;
  }

  close(): void {
    this.box.close();
  }
}
