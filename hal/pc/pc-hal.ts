import type { Dsp } from "../../lib/dsp/dsp.js";
import type { LineName } from "../host/host-hal.js";
import { INPUT_RATE_HZ } from "../host/virtual-audio.js";
import { VirtualSerial } from "../host/virtual-serial.js";
import { hostDsp } from "../host/wasm-dsp.js";
import type { AudioPort, ClockPort, Hal, PanelPort, RadioPort, SerialPort, StorePort, SystemPort } from "../ports.js";
import { AudioInput } from "./audio-input.js";
import { AudioOutput, type AudioSink, type OutputTiming } from "./audio-output.js";
import { PcPtt, type PttWiring } from "./pc-ptt.js";

/** A backlog is worked off at up to this many ticks a turn, which hear 5 s of audio. */
const TICKS_PER_TURN = 100;

/** A sound card, or a pair of streams. What it hears goes to `PcHal.input`. */
export interface AudioDevice extends AudioSink {
  readonly timing: OutputTiming;
  readonly canPlay: boolean;
  /** Asked once a turn: whether its input has stopped, and should count as silence. */
  pollQuiet(): boolean;
}

export interface PcParts {
  readonly clock: ClockPort;
  readonly audio: AudioDevice;
  readonly keying: Omit<PttWiring, "onChange">;
  readonly radio?: RadioPort;
  readonly gps?: SerialPort;
  readonly store: StorePort;
  readonly serialNumber: string;
  onLine(line: LineName, active: boolean): void;
}

/** The ports on a PC's own devices and clock. */
export class PcHal implements Hal {
  readonly dsp: Dsp = hostDsp();
  readonly console = new VirtualSerial(false);
  /** It stands still during a tick, as the virtual clock does, so the firmware runs here as it does in its tests. */
  readonly clock: ClockPort = { nowMs: () => this.#tickMs };
  readonly input: AudioInput;
  readonly audio: AudioPort;
  readonly ptt: PcPtt;
  readonly radio: RadioPort | undefined;
  readonly gps: SerialPort;
  readonly panel: PanelPort;
  readonly store: StorePort;
  readonly system: SystemPort;
  readonly #device: AudioDevice;
  readonly #output: AudioOutput;
  readonly #realClock: ClockPort;
  #tickMs: number;

  constructor({ clock, audio: device, keying, radio, gps, store, serialNumber, onLine }: PcParts) {
    const { timing } = device;
    const input = new AudioInput(clock);
    const output = new AudioOutput(clock, timing, device);
    this.#device = device;
    this.#output = output;
    this.#realClock = clock;
    this.#tickMs = clock.nowMs();
    this.input = input;
    this.audio = {
      inputRateHz: INPUT_RATE_HZ,
      outputRateHz: timing.rateHz,
      writeAheadMs: timing.delayMs + timing.cushionMs,
      read: (block) => input.read(block),
      readEndMs: () => input.readEndMs,
      overruns: () => input.overruns,
      write: (samples, count) => output.write(samples.slice(0, count)),
      writeStartMs: () => output.writeStartMs(),
    };
    this.ptt = new PcPtt(clock, output, {
      isWorking: () => device.canPlay && keying.isWorking(),
      hold: (forMs) => keying.hold(forMs),
      onChange: (keyed) => onLine("ptt", keyed),
    });
    this.radio = radio;
    this.gps = gps ?? new VirtualSerial(false);
    this.panel = { isPressed: () => false, set: onLine };
    this.store = store;
    this.system = {
      serialNumber,
      resetReason: "power-on",
      utcMs: Date.now,
      supplyVolts: () => undefined,
      bridgeVolts: () => undefined,
    };
  }

  /** To be called every 20 ms. It ticks the box once, and again while audio waits, so that a stall leaves no lag. */
  turn(tick: () => void): void {
    this.ptt.tick();
    if (this.#device.pollQuiet()) this.input.fillWithSilence();
    let ticks = 0;
    do {
      this.#tickMs = this.#realClock.nowMs();
      tick();
    } while (this.input.backlogMs > 0 && ++ticks < TICKS_PER_TURN);
    this.#output.tick();
  }
}
