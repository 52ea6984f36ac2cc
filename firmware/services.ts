/** What the box offers to its modes and commands, and what it asks of them. */

import type { Button, StorePort, SystemPort } from "../hal/ports.js";
import type { Dsp } from "../lib/dsp/dsp.js";
import type { CallLog } from "./call-log.js";
import type { BoxEvent, Summary } from "./events.js";
import type { Gps } from "./gps.js";
import type { Lock } from "./lock/lock.js";
import type { Directory } from "./network/directory.js";
import type { Panel } from "./panel.js";
import type { Tuning } from "./radio/tuning.js";
import type { Setting, SettingsReader } from "./settings/setting.js";
import type { Transmitter } from "./transmit/transmission.js";
import type { Utc } from "./utc.js";

/** An `emergency` rings until someone answers it. */
export type Alert = "emergency" | "ring" | "quiet" | "others";

export interface Reporter {
  /** Whether events are wanted. A busy mode can skip building the form that nobody reads. */
  readonly wantsEvents: boolean;
  readonly wantsText: boolean;
  /**
   * Prints the event under `events json`, and the text under `events text`. Either may be left out.
   * When the console cannot keep up, an `urgent` report is the last to be dropped.
   */
  report(event: BoxEvent | undefined, text?: string, urgent?: boolean): void;
  /**
   * Reports and logs a received call. One for `others` is passed over unless `monitor` is on. One that is to `ring` also
   * sounds the alarm and opens the mute; one that is ours but `quiet` does not. A mode that writes the log itself
   * gives false for `logged`.
   */
  call(event: BoxEvent, text: string, alert: Alert, logged?: boolean): void;
  /** Prints news of the box itself, such as CALL SENT. Like the answers to commands, it is text in either format. */
  notice(text: string): void;
}

export interface Timer {
  cancel(): void;
}

export interface Timers {
  /** Calls back once, on the first tick after the delay. */
  after(delayMs: number, callback: () => void): Timer;
}

export interface Services {
  readonly dsp: Dsp;
  readonly inputRateHz: number;
  readonly settings: SettingsReader;
  readonly reporter: Reporter;
  readonly transmitter: Transmitter;
  readonly timers: Timers;
  readonly system: SystemPort;
  readonly gps: Gps;
  readonly utc: Utc;
  readonly lock: Lock;
  readonly log: CallLog;
  readonly store: StorePort;
  readonly panel: Panel;
  readonly radio: Tuning;
  readonly network: Directory;
  /**
   * True under `selbox decode`: the box never transmits, and reports all that it hears. Where a setting that narrows
   * the search was not given (tone set, sync word, centre), a mode tries them all; the chip's budget does not apply.
   */
  readonly surveying: boolean;
  nowMs(): number;
  /** False while a call is on the air, in which the stall of a flash write could leave a gap. */
  readonly mayStore: boolean;
  /** The mode's one instance, made at first use. */
  mode<M extends Mode>(definition: ModeDefinition<M>): M;
  /**
   * Listens with this mode in place of the `mode` setting's, until the returned function is called. A mode that held
   * the receiver in this way before is stopped.
   */
  borrowReceiver(definition: ModeDefinition): () => void;
  /** Stops the alarm and every procedure and transmission but an emergency, and closes the mute. Returns whether any was active. */
  hangUp(): boolean;
}

/** A mode's open receiver. It is closed and opened anew when one of the mode's `receiverSettings` changes. */
export interface Listener {
  /** Takes a block of about 20 ms, whose last sample ended at `endMs`. After an overrun, `endMs` jumps. */
  hear(samples: Int16Array, count: number, endMs: number): void;
  /** Whether a signal of this mode is coming in now. Listen before transmit waits for it. */
  readonly busy: boolean;
  /** Whether one may be starting, which is not certain yet. */
  readonly likely?: boolean;
  /** Reports anything that is still held back, and frees the kernels. */
  close(): void;
}

export interface Mode {
  listen(): Listener;
  /** Whether a procedure that will end by itself is under way, such as waiting for an answer. The simulator waits. */
  readonly working?: boolean;
  /** Gives up every procedure: the box was locked, its `mode` changed, or the user typed `hangup`. */
  stop?(): void;
  /** An operator has keyed the radio by command. */
  onPtt?(): void;
  /** Told of each setting whose value has changed. */
  onSetting?(setting: Setting): void;
}

export interface ModeDefinition<M extends Mode = Mode, Event extends BoxEvent = BoxEvent> {
  readonly name: Event["mode"];
  readonly settings: readonly Setting[];
  /** Those whose change opens the listener anew, which loses a call that is coming in. */
  readonly receiverSettings: readonly Setting[];
  /** These work whatever the `mode` setting is. */
  readonly commands: readonly Command[];
  create(box: Services): M;
  /** Called once at power-up, whatever the `mode` setting is. */
  start?(box: Services): void;
  /** What a button does. A mode that is listening has the first say, and then the first in the list. */
  press?(box: Services, button: Button): void;
  /** The mode's own lines of `status`, whatever the `mode` setting is. */
  status?(box: Services): readonly string[];
  summarise(event: Event, settings: SettingsReader): Summary;
}

/** Nothing prints `OK`. A long answer should be a generator, which is drawn on as fast as the console can take it. */
export type Reply = undefined | string | Iterable<string>;

/** What the console must know of a command before it runs it. */
export interface CommandTraits {
  /** Whether it writes to the flash, given these words. It then waits for the end of a call that is on the air. */
  readonly stores?: (words: readonly string[]) => boolean;
  /** It never waits behind one that stores. */
  readonly urgent?: boolean;
  /** A message may follow its first word, in which `=` and `?` stay as they are. */
  readonly takesText?: boolean;
}

/** `Needs` names the services that the command uses. */
export interface Command<Needs = Services> extends CommandTraits {
  /** In lower case. */
  readonly name: string;
  /** Each form of the command, and what it does in one line with no full stop. */
  readonly forms: readonly (readonly [usage: string, help: string])[];
  /** `words` follow the command's name, with quotes removed and case kept. Bad input throws an InputError. */
  readonly run: (box: Needs, words: readonly string[]) => Reply;
}
