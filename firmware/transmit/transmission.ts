/** What a mode hands to the transmitter, and what it may ask of it. */
import type { Sound } from "../../lib/dsp/sound.js";

export type TransmitFailure =
  | "channel-busy"
  | "time-limit"
  | "cancelled"
  | "receive-only"
  /** The radio did not confirm its frequency, or that it was transmitting. */
  | "radio-fault"
  /** The platform let PTT go: the firmware stalled, or a PC lost its sound card or PTT port. */
  | "ptt-dropped";

export type TransmitOutcome = "sent" | TransmitFailure;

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
  /** An answer to an emergency. It goes before other answers, and neither a spent allowance nor `hangup` stops it. */
  readonly vital?: boolean;
  /** A call that the box makes by itself. It goes after people's calls, and always backs off before it keys. */
  readonly background?: boolean;
  /** A stored channel's name. Without one it goes out where the radio is. */
  readonly channel?: string;
  /** The sender's address, which keeps its back-off apart from that of other stations. */
  readonly from?: string;
  /**
   * Until then an answer gives way to a call that is arriving or a reply that is due, and an emergency to any signal.
   * After it the answer is given up, and the emergency gives way only to calls, and not for ever.
   */
  readonly yieldsUntilMs?: number;
  /** Wait for a clear channel first. By default a `call` follows the `lbt` setting, and the others do not wait. */
  readonly listenFirst?: boolean;
  /** Prints CALL STARTED, and CALL SENT or CALL FAILED. */
  readonly announce?: boolean;
  /** When the first sound must start, with PTT rising before it. If that has passed, it starts as soon as it can. */
  readonly startAtMs?: number;
  /**
   * PTT waits until the lead begins, so as not to cut off the signal that this answers. Otherwise it rises as the audio
   * is written, which keeps the whole lead even if a sound card plays sooner than expected.
   */
  readonly followsClosely?: boolean;
  /** These replace the `ptt.lead`, `ptt.tail` and `ptt.limit` settings. */
  readonly leadMs?: number;
  readonly tailMs?: number;
  readonly limitMs?: number;
  /** The next call waits this long after it, to leave the channel to a reply that may be too weak to notice. */
  readonly replyMs?: number;
  /** The length, where known. One longer than the time limit is then refused, not cut off. */
  readonly durationMs?: number;
  /** It runs until it is cancelled, so the simulator does not wait for it. */
  readonly endless?: boolean;
  /** While it is on the air, a new `call` is refused rather than queued. An endless transmission always is so. */
  readonly exclusive?: boolean;
  /** Called each time that PTT rises for it. */
  onStart?(): void;
  /** Called once PTT has dropped, or the transmission has been given up. */
  onEnd?(outcome: TransmitOutcome): void;
}

export interface Transmitter {
  /** Queues a transmission, or throws an InputError: the box is locked, the queue full, or it is too long. */
  send(transmission: Transmission): void;
  /** Throws what `send` would throw now, and queues nothing. */
  demandSendable(transmission: Transmission): void;
  /**
   * Queues an automatic answer, unless the box is locked, only listens, has a full queue, or has used up its allowance
   * of answers (`answer.limit`). Returns whether it did.
   */
  answer(transmission: Transmission): boolean;
  /** Takes a transmission out of the queue, or off the air at once. */
  cancel(transmission: Transmission): void;
  /**
   * A call has just been heard, whose reply may last until then. The channel is kept for it, until the next call is
   * heard or the returned function is called.
   */
  expectReply(untilMs: number): () => void;
  /** From 0 up to 1, seeded by the serial number and that address: runs repeat, and no two stations keep step. */
  random(address: string): number;
  /** How the last announced call stands, in any mode. */
  readonly lastCall: "waiting" | "sending" | "sent" | "failed" | undefined;
  /** When PTT was last up: now, while it is. A mode uses it to pass over its own signal. */
  readonly lastKeyedMs: number;
  /** The soonest that a sound queued now could start, with no lead. */
  earliestStartMs(): number;
  /** Of the last transmission, where an SWR bridge is wired. */
  readonly vswr: number | undefined;
}
