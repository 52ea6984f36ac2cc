import type { Dsp } from "../../lib/dsp/dsp.js";
import type { Button, Hal, OutputLine, PanelPort, StorePort, SystemPort } from "../ports.js";
import { MemoryStore } from "./memory-store.js";
import { BLOCK_MS, VirtualAudio, type VirtualAudioOptions } from "./virtual-audio.js";
import { VirtualDisplay } from "./virtual-display.js";
import { VirtualKeypad } from "./virtual-keypad.js";
import { VirtualRadioPort, VirtualSerial } from "./virtual-serial.js";
import { hostDsp } from "./wasm-dsp.js";

export type LineName = OutputLine | "ptt";

export interface HostHalOptions extends VirtualAudioOptions {
  readonly store?: StorePort;
  readonly system?: Partial<SystemPort>;
  /** Holds the console to its baud rate, as on a board. */
  readonly pacedConsole?: boolean;
  /** Fits a display and a keypad. */
  readonly frontPanel?: boolean;
  readonly onLine?: (line: LineName, active: boolean, atMs: number) => void;
}

/** The ports on a virtual clock. It uses nothing of Node, so it runs in a browser too. */
export class HostHal implements Hal {
  readonly dsp: Dsp = hostDsp();
  readonly audio: VirtualAudio;
  readonly clock: VirtualAudio;
  readonly ptt: VirtualAudio;
  readonly console: VirtualSerial;
  readonly gps = new VirtualSerial(true);
  readonly radio = new VirtualRadioPort();
  readonly display?: VirtualDisplay;
  readonly keypad?: VirtualKeypad;
  readonly panel: PanelPort;
  readonly store: StorePort;
  readonly system: SystemPort;
  readonly #releaseAtMs: Record<Button, number> = { call: 0, emergency: 0 };
  /** The box takes a button that is down at power-up to be stuck, so a press waits until it has seen them up. */
  readonly #readyAtMs: number;

  constructor(options: HostHalOptions = {}) {
    const audio = new VirtualAudio(options, (keyed, atMs) => options.onLine?.("ptt", keyed, atMs));
    this.audio = this.clock = this.ptt = audio;
    this.#readyAtMs = audio.nowMs() + 2 * BLOCK_MS;
    this.console = new VirtualSerial(options.pacedConsole ?? false);
    this.store = options.store ?? new MemoryStore();
    if (options.frontPanel) {
      this.display = new VirtualDisplay();
      this.keypad = new VirtualKeypad(audio);
    }
    this.panel = {
      isPressed: (button) => audio.nowMs() >= this.#readyAtMs && audio.nowMs() < this.#releaseAtMs[button],
      set: (line, active) => options.onLine?.(line, active, audio.nowMs()),
    };
    this.system = {
      serialNumber: "00000001",
      resetReason: "power-on",
      supplyVolts: () => undefined,
      bridgeVolts: () => undefined,
      ...options.system,
    };
  }

  /** Whether a press has yet to end. */
  get pressed(): boolean {
    if (this.keypad?.busy) return true;
    return this.audio.nowMs() < Math.max(this.#releaseAtMs.call, this.#releaseAtMs.emergency);
  }

  press(button: Button, forMs: number): void {
    this.#releaseAtMs[button] = Math.max(this.audio.nowMs(), this.#readyAtMs) + forMs;
  }

  /** Takes one block of input, and moves the clock and the UARTs to its end. */
  advance(input: Int16Array): void {
    this.audio.capture(input);
    this.console.advance(BLOCK_MS);
    this.gps.advance(BLOCK_MS);
    if (this.radio.format) this.radio.advance(BLOCK_MS);
  }
}
