/** The firmware: it joins the parts, and runs them in turn on each tick. */

import type { Button, Hal, StorePort, SystemPort } from "../hal/ports.js";
import type { Dsp } from "../lib/dsp/dsp.js";
import { foldText } from "../lib/fold-text.js";
import { InputError, messageOf } from "../lib/input-error.js";
import { AudioWatch } from "./audio-watch.js";
import { CallLog } from "./call-log.js";
import { UNSUPPORTED_COMMANDS } from "./console/commands.js";
import { Console } from "./console/console.js";
import { variable } from "./console/variables.js";
import { type FrontPanel, findFrontPanel } from "./display/front-panel.js";
import type { BoxEvent } from "./events.js";
import { Gps } from "./gps.js";
import { InputMeter } from "./input-meter.js";
import { Lock } from "./lock/lock.js";
import type { ModeName } from "./modes.js";
import { MODE, MODES } from "./modes.js";
import { Network } from "./network/network.js";
import { Panel } from "./panel.js";
import type { Radio } from "./radio/radio.js";
import { radioOf } from "./radio/radio-of.js";
import { Receiver } from "./receiver.js";
import { BoxReporter, type ReportSink } from "./reporter.js";
import type { Command, Mode, ModeDefinition, Reply } from "./services.js";
import { CONSOLE_BAUD, GPS_BAUD } from "./settings/box-settings.js";
import type { Setting } from "./settings/setting.js";
import { Settings } from "./settings/settings.js";
import { COMMANDS, type CommandServices, SETTINGS } from "./tables.js";
import { TimerList } from "./timers.js";
import { ManualPtt } from "./transmit/manual-ptt.js";
import { TransmitQueue } from "./transmit/transmitter.js";
import { Utc } from "./utc.js";

/** What the chip has time for, and about what 9600 Bd carries. */
const CHIP_LINES_PER_TICK = 0.5;
const CHORES_EVERY_MS = 1000;
/** Long enough for the OK to leave the UART at the old speed. */
const BAUD_CHANGE_DELAY_MS = 300;
/** A fault that comes back on every tick is told this often. */
const FAULT_NOTICE_EVERY_MS = 10_000;

/** The stages of a tick, in order. */
const LISTEN_STAGE = 0;
const SEND_STAGE = 1;
const RADIO_STAGE = 2;
const CONSOLE_STAGE = 3;
const SCREEN_STAGE = 4;

export interface BoxOptions {
  /** Settings for this run, which are not stored. */
  readonly settings?: Readonly<Record<string, string>>;
  /** Listen with these modes at once, and never transmit. */
  readonly survey?: readonly ModeName[];
  /** How many lines of a long answer one tick may make. */
  readonly linesPerTick?: number;
  readonly onReport?: ReportSink;
  /** Told of every event, whatever the console shows. */
  readonly onEvent?: (event: BoxEvent) => void;
  /** Told of an error in the firmware itself, after the box has made itself safe. */
  readonly onFault?: (error: unknown) => void;
}

export class Box implements CommandServices {
  readonly commands: readonly Command<CommandServices>[] = COMMANDS;
  readonly dsp: Dsp;
  readonly inputRateHz: number;
  readonly system: SystemPort;
  readonly store: StorePort;
  readonly surveying: boolean;
  readonly settings: Settings;
  readonly timers: TimerList;
  readonly lock: Lock;
  readonly gps: Gps;
  readonly utc: Utc;
  readonly log: CallLog;
  readonly meter: InputMeter;
  readonly receiver: Receiver;
  readonly radio: Radio;
  readonly network: Network;
  readonly transmitter: TransmitQueue;
  readonly manualPtt: ManualPtt;
  readonly panel: Panel;
  readonly console: Console;
  readonly reporter: BoxReporter;
  /** The display and the keypad, once either has been found. */
  front: FrontPanel | undefined;
  /** Errors in the firmware itself since power-up. */
  faults = 0;
  readonly #options: BoxOptions;
  readonly #audioWatch: AudioWatch;
  readonly #modes = new Map<ModeDefinition, Mode>();
  #choresAtMs = 0;
  #faultNoticeAtMs = 0;

  /** Throws an InputError if `options.settings` holds a bad name or value. */
  constructor(
    readonly hal: Hal,
    options: BoxOptions = {},
  ) {
    const { clock, store } = hal;
    const notice = (text: string): void => this.reporter.notice(text);
    const settings = new Settings(SETTINGS, store, options.settings ?? {}, (setting) => this.#apply(setting));
    this.#options = options;
    this.#audioWatch = new AudioWatch(hal.audio, notice);
    this.dsp = hal.dsp;
    this.inputRateHz = hal.audio.inputRateHz;
    this.system = hal.system;
    this.store = store;
    this.surveying = options.survey !== undefined;
    this.settings = settings;
    this.timers = new TimerList(clock);
    this.lock = new Lock(store, clock, () => this.#fallSilent());
    this.utc = new Utc(clock, hal.system, () => this.gps.catchUp());
    this.gps = new Gps(hal.gps, clock, settings, this.utc);
    this.log = new CallLog(store);
    this.meter = new InputMeter(hal.dsp, settings, () => this.radio.tunedAtMs);
    this.receiver = new Receiver(hal.audio, this.meter, (definition) => this.mode(definition));
    this.radio = radioOf(this);
    this.network = new Network(this);
    this.transmitter = new TransmitQueue({
      hal,
      settings,
      notice,
      radio: this.radio,
      isLikely: () => this.receiver.likely,
      isArriving: () => this.receiver.busy,
      demandAllowed: () => this.#demandTransmitAllowed(),
      isOccupied: (nowMs) => this.receiver.isOccupied(nowMs),
    });
    this.manualPtt = new ManualPtt(this.transmitter, clock, notice);
    this.panel = new Panel(hal.panel, clock, settings, {
      isLocked: () => this.lock.locked,
      isKeyed: () => this.transmitter.keyed,
      hasFix: () => this.gps.hasFix,
      onPress: (button) => this.#press(button),
    });
    this.console = new Console(
      hal.console,
      {
        find: (name) => this.#find(name),
        mayStore: () => this.mayStore,
        execute: (words) => this.execute(words),
        variable: (name) => variable(name, this.gps, this.utc, this.nowMs()),
        onFault: (error) => this.#recover(error),
      },
      options.linesPerTick ?? CHIP_LINES_PER_TICK,
    );
    const { log, panel } = this;
    this.reporter = new BoxReporter({
      settings,
      utc: this.utc,
      output: this.console.output,
      log,
      panel,
      sink: options.onReport,
      onEvent: options.onEvent,
    });

    hal.console.setBaud(Number(settings.get(CONSOLE_BAUD)));
    hal.gps.setBaud(Number(settings.get(GPS_BAUD)));
    this.#chooseModes();
    this.receiver.open();
    for (const warning of this.warnings) notice(`WARNING: ${warning}`);
    if (this.lock.locked) notice("WARNING: This box is locked");
    for (const mode of MODES) mode.start?.(this);
    this.front = findFrontPanel(this);
    this.console.output.flush();
  }

  /** What was wrong with the store at power-up. */
  get warnings(): readonly string[] {
    return [...this.settings.warnings, ...this.lock.warnings, ...this.radio.warnings, ...this.network.warnings];
  }

  /** Whether all that will end by itself has ended. */
  get idle(): boolean {
    return this.console.idle && this.transmitter.settled && !this.receiver.busy && !this.#anyWorking();
  }

  /** A transmission that lasts until it is turned off cannot be waited for. */
  get mayStore(): boolean {
    return !this.transmitter.keyed || this.transmitter.settled || this.manualPtt.held;
  }

  nowMs(): number {
    return this.hal.clock.nowMs();
  }

  mode<M extends Mode>(definition: ModeDefinition<M>): M {
    const instance = (this.#modes.get(definition) as M | undefined) ?? definition.create(this);
    this.#modes.set(definition, instance);
    return instance;
  }

  borrowReceiver(definition: ModeDefinition): () => void {
    return this.receiver.borrow(definition);
  }

  /** Runs one command, given as words. Bad input throws an InputError. */
  execute(words: readonly string[]): Reply {
    const command = this.#find(words[0] ?? "");
    if (command) return command.run(this, words.slice(1).map(foldText));
    if (UNSUPPORTED_COMMANDS.includes(words[0]?.toLowerCase()))
      throw new InputError("Not supported", "it is a command for a Codan radio itself");
    throw new InputError("Bad command", "help lists the commands");
  }

  hangUp(): boolean {
    const active = this.panel.linked || this.transmitter.keyed || !this.transmitter.settled || this.#anyWorking();
    const held = this.radio.hangUp();
    this.#stopModes();
    // Consoles send hangup as a matter of routine, so it must not cut an emergency off.
    this.transmitter.cancelAll("emergency");
    this.panel.hangUp();
    return active || held;
  }

  /** An operator has keyed the radio by command. */
  takeOver(): void {
    for (const mode of this.#modes.values()) mode.onPtt?.();
  }

  /** The platform calls this about every 20 ms. */
  tick(): void {
    const nowMs = this.hal.clock.nowMs();
    let spare = false;
    // A fault in one stage leaves the later ones working. They share one `try`, since each costs XS an allocation.
    for (let stage = LISTEN_STAGE; stage <= SCREEN_STAGE; stage++) {
      try {
        if (stage === LISTEN_STAGE) {
          this.receiver.tick(this.transmitter.keyed);
          this.timers.tick(nowMs);
          stage = SEND_STAGE;
        }
        if (stage === SEND_STAGE) {
          this.panel.tick(nowMs);
          this.transmitter.tick(nowMs);
          stage = RADIO_STAGE;
        }
        if (stage === RADIO_STAGE) {
          // It follows PTT, so it comes after the transmitter, and runs even if that has failed.
          this.radio.tick(nowMs);
          stage = CONSOLE_STAGE;
        }
        if (stage === CONSOLE_STAGE) {
          // Slow work that can wait does not share a tick with a command.
          spare = !this.console.tick();
          this.gps.tick(nowMs, spare);
          if (nowMs >= this.#choresAtMs + (spare ? 0 : CHORES_EVERY_MS)) this.#doChores(nowMs);
          stage = SCREEN_STAGE;
        }
        this.front?.tick(nowMs, spare);
      } catch (error) {
        // A screen's fault must not cost a call.
        if (stage === SCREEN_STAGE) this.#tellOfFault(error);
        else this.#recover(error);
      }
    }
  }

  /** Powers down in good order: reports what the receivers hold back, saves the log, and frees the kernels. */
  close(): void {
    this.receiver.close();
    this.transmitter.cancelAll();
    this.radio.close();
    this.meter.close();
    this.log.saveAll();
    this.console.output.flush();
  }

  #fallSilent(): void {
    this.hangUp();
    this.transmitter.cancelAll();
  }

  #anyWorking(): boolean {
    return this.network.working || [...this.#modes.values()].some((mode) => mode.working);
  }

  #find(name: string): Command<CommandServices> | undefined {
    const lower = name.toLowerCase();
    return COMMANDS.find((command) => command.name === lower);
  }

  #demandTransmitAllowed(): void {
    this.lock.demandUnlocked();
    if (this.surveying) throw new InputError("Transmit inhibited");
  }

  #chooseModes(): void {
    const names: readonly string[] = this.#options.survey ?? [this.settings.get(MODE)];
    this.receiver.choose(MODES.filter((mode) => names.includes(mode.name)));
  }

  #stopModes(): void {
    this.network.stop();
    for (const mode of this.#modes.values()) mode.stop?.();
  }

  #apply(setting: Setting): void {
    for (const mode of this.#modes.values()) mode.onSetting?.(setting);
    this.radio.onSetting(setting);
    this.network.onSetting(setting);
    if (setting === MODE) {
      this.#stopModes();
      this.#chooseModes();
    } else if (setting === GPS_BAUD) {
      this.hal.gps.setBaud(Number(this.settings.get(GPS_BAUD)));
    } else if (setting === CONSOLE_BAUD) {
      this.timers.after(BAUD_CHANGE_DELAY_MS, () => this.hal.console.setBaud(Number(this.settings.get(CONSOLE_BAUD))));
    } else if (this.receiver.modes.some((mode) => mode.receiverSettings.includes(setting))) {
      this.receiver.restart();
    }
  }

  #press(button: Button): void {
    try {
      [...this.receiver.modes, ...MODES].find((mode) => mode.press)?.press?.(this, button);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.reporter.notice(`ERROR: ${error.message}`);
    }
  }

  #doChores(nowMs: number): void {
    this.#choresAtMs = nowMs + CHORES_EVERY_MS;
    this.#audioWatch.check(nowMs);
    this.front ??= findFrontPanel(this);
    this.settings.readIfUnread();
    this.lock.readIfUnread();
    this.radio.readIfUnread();
    this.network.readIfUnread();
    if (this.mayStore) this.lock.saveIfBehind();
    if (this.log.hasUnsaved && !this.transmitter.keyed && !this.receiver.busy) this.log.saveOne(nowMs);
  }

  /** Nothing may crash the box or hold PTT, a fault of our own included. */
  #recover(error: unknown): void {
    this.hal.ptt.release();
    this.receiver.restart();
    try {
      this.transmitter.cancelAll();
      this.#stopModes();
    } catch {
      this.faults++;
    }
    this.#tellOfFault(error);
  }

  #tellOfFault(error: unknown): void {
    this.faults++;
    if (this.nowMs() >= this.#faultNoticeAtMs) {
      this.#faultNoticeAtMs = this.nowMs() + FAULT_NOTICE_EVERY_MS;
      this.reporter.notice(`ERROR: Internal fault: ${messageOf(error)}`);
    }
    this.#options.onFault?.(error);
  }
}
