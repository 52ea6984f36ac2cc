/** What the box offers to its modes and commands, and what it asks of them. */
import type { SystemPort } from "../hal/ports.js";
import type { Dsp } from "../lib/dsp/dsp.js";
import type { Sound } from "../lib/dsp/sound.js";
import type { Gps } from "./gps.js";
import type { Lock } from "./lock/lock.js";
import type { Panel } from "./panel.js";
import type { Setting, SettingsReader } from "./settings/setting.js";

export type ModeName = "hf" | "mpt" | "tone" | "dtmf" | "sitor";

/** One line of `events json`. Undefined fields are left out. */
export interface BoxEvent {
  /** Seconds since power-up, at the end of the call or word: see `eventTime`. */
  readonly t: number;
  readonly mode: ModeName;
  readonly kind: string;
  readonly [field: string]: unknown;
}

export function eventTime(ms: number): number {
  return Math.round(ms) / 1000;
}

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
   * sounds the alarm and opens the mute; one that is ours but `quiet` does not.
   */
  call(event: BoxEvent, text: string, alert: Alert): void;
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

export type TransmitOutcome = "sent" | "channel-busy" | "time-limit" | "cancelled";

export interface Transmission {
  /**
   * The next sound, which will start to play at `startMs`, or undefined at the end. It is asked for about 120 ms ahead
   * of the air, so a generator can decide late. transmit/sounds-of.ts makes one from a list.
   */
  next(startMs: number): Sound | undefined;
  /** Goes back to the first sound. With this, a transmission that an emergency cut off is sent again afterwards. */
  rewind?(): void;
  /** An `emergency` goes first and cuts off anything else. An `answer` goes before a `call`. */
  readonly priority: "emergency" | "answer" | "call";
  /** Wait for a clear channel first. By default a `call` follows the `lbt` setting, and the others do not wait. */
  readonly listenFirst?: boolean;
  /** Prints CALL STARTED, and CALL SENT or CALL FAILED. */
  readonly announce?: boolean;
  /** When the first sound must start, with PTT rising before it. If that has passed, it starts as soon as it can. */
  readonly startAtMs?: number;
  /** These replace the `ptt.lead`, `ptt.tail` and `ptt.limit` settings. */
  readonly leadMs?: number;
  readonly tailMs?: number;
  readonly limitMs?: number;
  /** The next call waits this long after it, so that a reply has begun before the box listens for a clear channel. */
  readonly replyMs?: number;
  /** The length, where known. One longer than the time limit is then refused, not cut off. */
  readonly durationMs?: number;
  /** It runs until it is cancelled, so the simulator does not wait for it. */
  readonly endless?: boolean;
  /** While it is on the air, a new `call` is refused rather than queued. An endless transmission always is so. */
  readonly exclusive?: boolean;
  /** Called once PTT has dropped, or the transmission has been given up. */
  onEnd?(outcome: TransmitOutcome): void;
}

export interface Transmitter {
  /** Queues a transmission, or throws an InputError: the box is locked, the queue full, or it is too long. */
  send(transmission: Transmission): void;
  /**
   * Queues an automatic answer, unless the box is locked, only listens, has a full queue, or has used up its allowance
   * of answers (`answer.limit`). Returns whether it did.
   */
  answer(transmission: Transmission): boolean;
  /** Takes a transmission out of the queue, or off the air at once. */
  cancel(transmission: Transmission): void;
  /** When PTT was last up: now, while it is. A mode uses it to pass over its own signal. */
  readonly lastKeyedMs: number;
  /** The soonest that a sound queued now could start, with no lead. */
  earliestStartMs(): number;
  /** Of the last transmission, where an SWR bridge is wired. */
  readonly vswr: number | undefined;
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
  readonly lock: Lock;
  readonly panel: Panel;
  /**
   * True under `selbox decode`: the box never transmits, and reports all that it hears. Where a setting that narrows
   * the search was not given (tone set, sync word, centre), a mode tries them all; the chip's budget does not apply.
   */
  readonly surveying: boolean;
  nowMs(): number;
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

/** A mode's open receiver. It is closed and opened anew when a setting with the mode's prefix changes. */
export interface Listener {
  /** Takes a block of about 20 ms, whose last sample ended at `endMs`. After an overrun, `endMs` jumps. */
  hear(samples: Int16Array, count: number, endMs: number): void;
  /** Whether a signal of this mode is coming in now. Listen before transmit waits for it. */
  readonly busy: boolean;
  /** Reports anything that is still held back, and frees the kernels. */
  close(): void;
}

export interface Mode {
  listen(): Listener;
  /** Whether a procedure that will end by itself is under way, such as waiting for an answer. The simulator waits. */
  readonly working?: boolean;
  /** Gives up every procedure: the box was locked, its `mode` changed, or the user typed `hangup`. */
  stop?(): void;
  /** Told of each setting whose value has changed. */
  onSetting?(setting: Setting): void;
}

export interface ModeDefinition<M extends Mode = Mode> {
  readonly name: ModeName;
  readonly settings: readonly Setting[];
  /** These work whatever the `mode` setting is. */
  readonly commands: readonly Command[];
  create(box: Services): M;
}

/** Nothing prints `OK`. A long answer should be a generator, which is drawn on as fast as the console can take it. */
export type Reply = undefined | string | Iterable<string>;

export interface Command<Box = Services> {
  /** In lower case. */
  readonly name: string;
  /** Each form of the command, and what it does in one line with no full stop. */
  readonly forms: readonly (readonly [usage: string, help: string])[];
  /** `words` follow the command's name, with quotes removed and case kept. Bad input throws an InputError. */
  run(box: Box, words: readonly string[]): Reply;
}
