/** The box's hold on its radio: the stored channels, and with `radio.type` set, the tuner, the scan and the gate. */
import type { Hal, RadioPort } from "../../hal/ports.js";
import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import { PROTOCOLS } from "../../lib/radio/protocols.js";
import { CHANNEL } from "../hf/settings.js";
import type { Setting, SettingsReader } from "../settings/setting.js";
import { type Channel, Channels } from "./channels.js";
import { Choice } from "./choice.js";
import { Gate } from "./gate.js";
import { Health, type RadioFault } from "./health.js";
import { Link } from "./link.js";
import { Scanner, type ScannerParts, type ScanState } from "./scanner.js";
import {
  PORT_SETTINGS,
  RADIO_ADDRESS,
  RADIO_BAUD,
  RADIO_PTT,
  RADIO_SETTLE,
  RADIO_TYPE,
  SCAN_DWELL,
} from "./settings.js";
import { Tuner } from "./tuner.js";
import type { Clearance, Route, Tuning } from "./tuning.js";

/** What a change of channel takes beyond the radio's deaf time. */
const HOP_MS = 40;
/** A round of the scan is longer by the channels that get a second look, and the last must hear enough to stop. */
const ROUND_MARGIN = 1.15;
const SPARE_DOTS_MS = 1000;

/** On a platform with no control port the radio never answers, and so is never keyed on trust. */
const NO_PORT: RadioPort = frozen<RadioPort>({
  displacesGps: false,
  open: () => undefined,
  close: () => undefined,
  read: () => "",
  write: (text) => text.length,
});

export interface RadioParts extends Pick<ScannerParts, "listener" | "use" | "isActive" | "notice"> {
  readonly hal: Pick<Hal, "clock" | "ptt" | "radio" | "store">;
  readonly settings: SettingsReader;
  lastKeyedMs(): number;
  mayStore(): boolean;
}

/** All that exists only while `radio.type` is set. */
export interface Control {
  readonly tuner: Tuner;
  readonly scanner: Scanner;
  readonly health: Health;
  readonly gate: Gate;
}

export class Radio implements Tuning {
  readonly channels: Channels;
  /** CICS's `lock`: the console has sole control, so the keypad and the automatic calls wait. */
  consoleLock = false;
  readonly #parts: RadioParts;
  readonly #choice: Choice;
  #control: Control | undefined;

  constructor(parts: RadioParts) {
    this.#parts = parts;
    this.channels = new Channels(parts.hal.store);
    this.#choice = new Choice(parts.hal.store, parts.mayStore, parts.notice);
    this.#open();
  }

  get warnings(): readonly string[] {
    return this.channels.warnings;
  }

  get controlled(): boolean {
    return this.#control !== undefined;
  }

  get channel(): string | undefined {
    if (!this.#control) return this.#namedBySetting()?.name;
    const { health, scanner, tuner } = this.#control;
    const { current } = scanner;
    const elsewhere = health.fault === "NO ANSWER" ? (tuner.hz ?? current?.hz) !== current?.hz : health.fault;
    return elsewhere ? undefined : current?.name;
  }

  get fault(): RadioFault | undefined {
    return this.#control?.health.fault;
  }

  get scanState(): ScanState {
    return this.#control?.scanner.state ?? "off";
  }

  /** Whether somebody is using the channel, or the console has taken the radio for itself. */
  get taken(): boolean {
    return this.consoleLock || this.#control?.scanner.held === true;
  }

  get tunedAtMs(): number {
    return this.#control?.tuner.tunedAtMs ?? 0;
  }

  get keyingFailed(): boolean {
    return this.#control?.tuner.keyingFailed === true;
  }

  get scanSeconds(): number {
    const { settings } = this.#parts;
    const roundMs = this.channels.scanCount * (settings.get(SCAN_DWELL) + settings.get(RADIO_SETTLE) + HOP_MS);
    return roundMs === 0 ? 0 : Math.ceil((roundMs * ROUND_MARGIN + SPARE_DOTS_MS) / 100) / 10;
  }

  /** Throws CICS's `Not supported` if there is no radio. */
  demandControl(): Control {
    if (!this.#control) throw new InputError("Not supported", "the box has no radio to tune: set radio.type");
    return this.#control;
  }

  clearance(route: Route): Clearance {
    if (this.#control) return this.#control.gate.clearance(route, this.#parts.hal.clock.nowMs());
    return this.#isInhibited(route) ? "receive-only" : "clear";
  }

  demandTransmit(route: Route): void {
    if (this.#isInhibited(route)) throw new InputError("Transmit inhibited", "the channel is for receiving only");
  }

  channelAfter(name: string | undefined): string | undefined {
    return this.#control && this.channels.after(name, "transmit")?.name;
  }

  /** Where a call given now goes. A scanning box takes the `preferred` one, if it may call there. */
  callChannel(preferred?: string): string | undefined {
    const scanner = this.#control?.scanner;
    const usable = scanner?.state === "scanning" && this.channels.find(preferred)?.receiveOnly === false;
    return usable ? preferred : scanner?.callChannel?.name;
  }

  /** Lets the scan go on. Returns whether it had been held. */
  hangUp(): boolean {
    return this.#control?.scanner.release() ?? false;
  }

  onChannelChange(name: string): void {
    this.#control?.scanner.onChannelChange(name);
  }

  onSetting(setting: Setting): void {
    if (PORT_SETTINGS.includes(setting)) this.#open();
  }

  /** Tries the store again after a failed read. */
  readIfUnread(): void {
    if (this.channels.readIfUnread() || this.#choice.readIfUnread()) this.#open();
  }

  tick(nowMs: number): void {
    const control = this.#control;
    if (control === undefined) return;
    control.tuner.tick(nowMs, this.#parts.hal.ptt.isKeyed());
    if (nowMs < control.scanner.lookAtMs) return;
    control.scanner.look(nowMs);
    // The order for the next channel goes out now, and not a tick later.
    control.tuner.tick(nowMs, this.#parts.hal.ptt.isKeyed());
    if (nowMs >= this.#choice.saveAtMs) this.#choice.save(nowMs);
  }

  close(): void {
    this.#control?.tuner.close();
    if (this.#choice.saveAtMs !== Number.POSITIVE_INFINITY) this.#choice.save(0, false);
  }

  /** A radio that is tuned by hand is taken to be on the stored channel that `hf.channel` names. */
  #namedBySetting(): Channel | undefined {
    return this.channels.count > 0 ? this.channels.find(this.#parts.settings.get(CHANNEL)) : undefined;
  }

  #isInhibited(route: Route): boolean {
    const channel = this.#control ? this.#control.gate.channelFor(route) : this.#namedBySetting();
    return channel?.receiveOnly === true && route.priority !== "emergency";
  }

  #open(): void {
    const parts = this.#parts;
    const { settings } = parts;
    const port = parts.hal.radio ?? NO_PORT;
    const type = settings.get(RADIO_TYPE);
    this.#control?.tuner.close();
    if (type === "none") {
      if (this.#control) port.close();
      this.#control = undefined;
      this.consoleLock = false;
      return;
    }
    const protocol = PROTOCOLS[type];
    port.open({ baud: Number(settings.get(RADIO_BAUD)) || protocol.baud, stopBits: protocol.stopBits });
    const { channels } = this;
    const health = new Health(parts.notice);
    const tuner = new Tuner({
      link: new Link(port, protocol, Number.parseInt(settings.get(RADIO_ADDRESS), 16)),
      health,
      keysByCommand: settings.get(RADIO_PTT) === "cat",
      settleMs: () => settings.get(RADIO_SETTLE),
      onTuned: (nowMs) => scanner.onTuned(nowMs),
    });
    const scanner: Scanner = new Scanner({
      ...parts,
      channels,
      choice: this.#choice,
      tuner,
      health,
      scanSeconds: () => this.scanSeconds,
    });
    const gate = new Gate({ channels, scanner, tuner, health, lastKeyedMs: parts.lastKeyedMs });
    this.#control = { tuner, scanner, health, gate };
  }
}
