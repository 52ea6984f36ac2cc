/** What the transmitter and the HF station need of the radio. With `radio.type none`, all of it gives way at once. */

/** What a transmission says about where it is to go out. */
export interface Route {
  /** An `emergency` is never refused: it goes out on whatever the radio is tuned to. */
  readonly priority: "emergency" | "answer" | "call";
  /** A stored channel's name. Without one it is the channel in use, or while scanning the one last chosen. */
  readonly channel?: string;
  /** Given by one that keeps time. */
  readonly startAtMs?: number;
  /** PTT held for somebody's voice, after which the scan waits for a reply. */
  readonly exclusive?: boolean;
  /** Until then a repeating emergency leaves the radio where somebody may be answering. */
  readonly yieldsUntilMs?: number;
}

/** `tuning`: ask again on the next tick. The last three are refusals. */
export type Clearance = "clear" | "tuning" | "channel-busy" | "receive-only" | "radio-fault";

export interface Tuning {
  /** The stored channel that the radio is on, if it is on one. */
  readonly channel: string | undefined;
  /** When the audio of the present frequency began. What was heard before says nothing about this channel. */
  readonly tunedAtMs: number;
  /** How many seconds of dots reach a station that scans this box's channels as this box does; 0 with none to scan. */
  readonly scanSeconds: number;
  /** Whether the radio, keyed by command, has failed to confirm that it is transmitting. */
  readonly keyingFailed: boolean;
  /**
   * Asked on every tick while a transmission heads the queue, before listening for a clear channel. It stops the scan,
   * tunes, and is `clear` for as long as the radio keeps confirming the frequency.
   */
  clearance(route: Route): Clearance;
  /** Throws `Transmit inhibited` if a call given now would be refused for its channel. */
  demandTransmit(route: Route): void;
  /** The next channel that may be called on after this one, in a ring; undefined if there is none. */
  channelAfter(name: string | undefined): string | undefined;
}

/** What the scan needs to know of the HF receiver. */
export interface ScanListener {
  /** `likely`: worth a little longer. `other`: a call that is known to be for somebody else. */
  readonly arriving: "nothing" | "likely" | "dots" | "call" | "other";
  /** Forgets all that was heard: the audio now comes from another channel. */
  retuned(): void;
}
