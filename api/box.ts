import type { LineName } from "../hal/host/host-hal.js";
import { BLOCK_SAMPLES, INPUT_RATE_HZ } from "../hal/host/virtual-audio.js";
import type { VirtualSerial } from "../hal/host/virtual-serial.js";
import { InputError } from "../lib/input-error.js";
import { toPcm } from "../sim/channel/audio.js";
import { SimulatedTransceiver, TRANSCEIVER_TYPES, type TransceiverType } from "../sim/transceiver/index.js";
import { rethrow, VirtualBox } from "../sim/virtual-box.js";
import { arrayKindOf, numberOf, optionsOf, refuse, type SettingValues, samplesOf, settingsOf } from "./arguments.js";

export interface BoxOptions {
  readonly settings?: SettingValues;
  /** Puts a simulated radio of this kind on the control port. It is also the default for `radio.type`. */
  readonly transceiver?: TransceiverType;
}

/** A simulated radio. On the air, its channel is its frequency in kHz, such as 7045, or on LSB such as "7045 lsb". */
export interface SimulatedRadio {
  readonly hz: number;
  readonly mode: "usb" | "lsb" | "cw";
  /** Turns the dial by hand. Returns whether the radio covers that frequency. */
  tune(hz: number): boolean;
  on: boolean;
  /** Whether the control cable is in. */
  plugged: boolean;
  /** How long it takes to obey and answer. */
  delayMs: number;
  /** It keeps saying things that nobody asked for. */
  chatty: boolean;
}

/** The far end of one of the box's serial ports. */
export interface Wire {
  /** Sends bytes to the box, which reads them as time passes. A string goes as UTF-8. */
  write(data: string | Uint8Array): void;
  /** All that the box has sent since the last call. */
  read(): Uint8Array;
}

/** The whole firmware on a virtual clock, which moves only with `step`, or with the air that the box has joined. */
export interface SimulatedBox {
  /** Takes audio at 8000 Hz. Time moves on by its length, and as many samples come back. */
  step(heard: Int16Array): Int16Array;
  readonly console: Wire;
  readonly gps: Wire;
  readonly radio: Wire;
  /** The radio that the `transceiver` option asked for. It takes all that the box sends on `radio`. */
  readonly transceiver: SimulatedRadio | undefined;
  /** `mute` is true while the radio's speaker is silenced. */
  readonly lines: { readonly ptt: boolean; readonly alarm: boolean; readonly mute: boolean };
  /** Since power-up. */
  readonly seconds: number;
  /** Holds a button down from now on, by default for just long enough. */
  press(button: "call" | "emergency", seconds?: number): void;
  close(): void;
}

const PRESS_SECONDS = { call: 0.2, emergency: 2.2 };

function wireOf(port: VirtualSerial, demandOpen: () => void): Wire {
  return {
    write(data) {
      demandOpen();
      const bytes = typeof data === "string" ? new TextEncoder().encode(data) : data;
      if (arrayKindOf(bytes) !== "Uint8Array") refuse("Data", "a string or a Uint8Array", data);
      port.send(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
    },
    read: () => Uint8Array.from(port.take(), (character) => character.charCodeAt(0)),
  };
}

export class ProgramBox implements SimulatedBox {
  readonly firmware: VirtualBox;
  readonly console: Wire;
  readonly gps: Wire;
  readonly radio: Wire;
  readonly transceiver: SimulatedTransceiver | undefined;
  /** Set while the air moves its clock. */
  onAir = false;
  closed = false;
  readonly #lines: Partial<Record<LineName, boolean>> = {};
  /** The firmware takes whole blocks. These are the one that `step` is part of the way through. */
  #input = new Int16Array(BLOCK_SAMPLES);
  #output: Int16Array = new Int16Array(BLOCK_SAMPLES);
  #filled = 0;

  constructor({ settings, transceiver }: BoxOptions) {
    if (transceiver !== undefined && !TRANSCEIVER_TYPES.includes(transceiver)) {
      throw new InputError(`The transceiver is one of ${TRANSCEIVER_TYPES.join(", ")}`);
    }
    this.transceiver = transceiver && new SimulatedTransceiver(transceiver);
    this.firmware = new VirtualBox({
      settings: { ...(transceiver && { "radio.type": transceiver }), ...settingsOf(settings) },
      transceiver: this.transceiver,
      onFault: rethrow,
      onLine: (line, active) => {
        this.#lines[line] = active;
      },
    });
    const { hal } = this.firmware;
    const demandOpen = (): void => this.#demandOpen();
    this.console = wireOf(hal.console, demandOpen);
    this.gps = wireOf(hal.gps, demandOpen);
    this.radio = wireOf(hal.radio, demandOpen);
  }

  get lines(): SimulatedBox["lines"] {
    const { ptt = false, alarm = false, mute = false } = this.#lines;
    return { ptt, alarm, mute };
  }

  get seconds(): number {
    return this.firmware.nowMs / 1000 + this.#filled / INPUT_RATE_HZ;
  }

  step(heard: Int16Array): Int16Array {
    this.#demandOpen();
    if (this.onAir) throw new InputError("This box has joined an air, which moves its clock");
    const samples = arrayKindOf(heard) === "Int16Array" ? heard : toPcm(samplesOf(heard));
    const sent = new Int16Array(samples.length);
    for (let done = 0; done < samples.length; ) {
      if (this.#filled === 0) this.#output = this.firmware.play();
      const count = Math.min(samples.length - done, BLOCK_SAMPLES - this.#filled);
      this.#input.set(samples.subarray(done, done + count), this.#filled);
      sent.set(this.#output.subarray(this.#filled, this.#filled + count), done);
      done += count;
      this.#filled += count;
      if (this.#filled === BLOCK_SAMPLES) this.#endBlock();
    }
    return sent;
  }

  press(button: "call" | "emergency", seconds: number = PRESS_SECONDS[button]): void {
    this.#demandOpen();
    if (!Object.hasOwn(PRESS_SECONDS, button)) throw new InputError("The button is call or emergency");
    this.firmware.hal.press(button, 1000 * numberOf("seconds", seconds, 0, Infinity));
  }

  /** Hands the clock over, at the end of a block. */
  joinAir(): void {
    this.#demandOpen();
    if (this.onAir) throw new InputError("A box can join only one air");
    if (this.#filled > 0) this.#endBlock();
    this.onAir = true;
  }

  close(): void {
    if (!this.closed) this.firmware.close();
    this.closed = true;
  }

  #endBlock(): void {
    const block = this.#input;
    this.#input = new Int16Array(BLOCK_SAMPLES);
    this.#filled = 0;
    this.firmware.hear(block);
  }

  #demandOpen(): void {
    if (this.closed) throw new InputError("The box is closed");
  }
}

export function createBox(options: BoxOptions = {}): SimulatedBox {
  return new ProgramBox(optionsOf("The options", options));
}
