/** A transceiver on the far end of the box's control port, with the faults that real ones have. */
import { BLOCK_MS } from "../../hal/host/virtual-audio.js";
import type { VirtualSerial } from "../../hal/host/virtual-serial.js";
import { FT817, icom } from "./binary.js";
import type { Controls, Dialect, RadioMode } from "./dialect.js";
import { KENWOOD, YAESU } from "./text.js";

export const TRANSCEIVER_TYPES = ["icom", "kenwood", "yaesu", "ft817"] as const;

export type TransceiverType = (typeof TRANSCEIVER_TYPES)[number];

export interface TransceiverOptions {
  /** On the CI-V bus. */
  readonly address?: number;
  /** After each change of frequency or mode. */
  readonly deafMs?: number;
}

const LOWEST_HZ = 30_000;
const HIGHEST_HZ = 60_000_000;
const NEWS_EVERY_MS = 100;
/** The start of a command is dropped if the rest does not follow within this. */
const COMMAND_TIMEOUT_MS = 200;

export class SimulatedTransceiver implements Controls {
  hz = 14_200_000;
  mode: RadioMode = "usb";
  data = false;
  keyed = false;
  /** Whether the control cable is in. Audio and the PTT line have a cable of their own. */
  plugged = true;
  /** How long it takes to obey and answer. */
  delayMs = 0;
  /** It keeps saying things that nobody asked for. The FT-817 cannot. */
  chatty = false;
  readonly #dialect: Dialect;
  readonly #deafMs: number;
  readonly #waiting: { readonly command: string; readonly atMs: number }[] = [];
  #on = true;
  #nowMs = 0;
  #hearsAtMs = 0;
  #unfinished = "";
  #byteAtMs = 0;
  #newsAtMs = 0;
  #said = "";

  constructor(type: TransceiverType, { address = 0x94, deafMs = 80 }: TransceiverOptions = {}) {
    this.#dialect = { icom: icom(address), kenwood: KENWOOD, yaesu: YAESU, ft817: FT817 }[type];
    this.#deafMs = deafMs;
  }

  get on(): boolean {
    return this.#on;
  }

  set on(on: boolean) {
    this.#on = on;
    if (on) return;
    this.keyed = false;
    this.#waiting.length = 0;
  }

  /** Its channel on the air: the frequency in kHz, with the mode after it unless that is USB. NaN while it is deaf. */
  get channel(): number | string {
    if (!this.#on || this.#nowMs < this.#hearsAtMs) return Number.NaN;
    return this.mode === "usb" ? this.hz / 1000 : `${this.hz / 1000} ${this.mode}`;
  }

  /** By command, or by hand. */
  tune(hz: number): boolean {
    if (!(hz >= LOWEST_HZ && hz <= HIGHEST_HZ)) return false;
    if (hz !== this.hz) this.#hearsAtMs = this.#nowMs + this.#deafMs;
    this.hz = hz;
    return true;
  }

  setMode(mode: RadioMode, data: boolean): void {
    if (mode !== this.mode) this.#hearsAtMs = this.#nowMs + this.#deafMs;
    this.mode = mode;
    this.data = data;
  }

  /** Takes bytes from the box. */
  write(bytes: string): void {
    if (!this.plugged || bytes === "") return;
    if (this.#dialect.echoes) this.#said += bytes;
    if (!this.#on) return;
    let rest = (this.#nowMs - this.#byteAtMs > COMMAND_TIMEOUT_MS ? "" : this.#unfinished) + bytes;
    for (let length = this.#dialect.commandLength(rest); length > 0; length = this.#dialect.commandLength(rest)) {
      this.#waiting.push({ command: rest.slice(0, length), atMs: this.#nowMs + this.delayMs });
      rest = rest.slice(length);
    }
    this.#unfinished = rest;
    this.#byteAtMs = this.#nowMs;
  }

  /** Lets time pass, at the end of which it obeys what is due. */
  advance(ms: number): void {
    this.#nowMs += ms;
    while (this.#waiting[0]?.atMs <= this.#nowMs) {
      this.#said += this.#dialect.obey(this.#waiting.splice(0, 1)[0].command, this);
    }
    if (!this.chatty || !this.#on || this.#nowMs < this.#newsAtMs) return;
    this.#newsAtMs = this.#nowMs + NEWS_EVERY_MS;
    this.#said += this.#dialect.news?.(this) ?? "";
  }

  /** What it has said since the last call. */
  read(): string {
    const said = this.plugged ? this.#said : "";
    this.#said = "";
    return said;
  }

  /** One block's worth of all three, on a box's port. What the box wrote in its last tick takes this block to arrive. */
  serve(port: VirtualSerial): void {
    port.send(this.read());
    this.write(port.take());
    this.advance(BLOCK_MS);
  }
}
