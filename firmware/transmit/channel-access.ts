/**
 * The one part that decides when the channel may be taken. It knows what is arriving, which reply is due, how long the
 * box has been off the air, and where the radio is; and it keeps stations that wait together from keying together.
 *
 * A call that finds the channel free goes at once. One that finds it busy waits until it is free, and then for a random
 * number of slots more: all who waited count from the same moment, and the first to key is heard before the next slot.
 * The others keep the slots that they have counted, so the longest wait is the likeliest to end next.
 */
import type { Tuning } from "../radio/tuning.js";
import { LBT, LBT_WAIT } from "../settings/box-settings.js";
import type { SettingsReader } from "../settings/setting.js";
import type { Transmission, TransmitOutcome } from "./transmission.js";

/** Between transmissions, so that each is heard as its own and no run of them can hold PTT. */
const GAP_MS = 1000;
/** After the time limit, only an emergency may key again within this. */
const REST_MS = 10_000;
/** The meter needs this long to judge the channel after power-up, and the receiver this long to find dots on a new one. */
const FIRST_LISTEN_MS = 300;
const LISTEN_AFTER_TUNING_MS = 500;
/** After a call, the receiver needs this long to notice another that follows it at once. */
const LISTEN_AFTER_CALL_MS = 150;
/** Dots at -6 dB are certain within this, so what stays merely likely for longer is something else. */
const LONGEST_LIKELY_MS = 400;
/** `ptt.lead`, and the time that the others need to notice a call. */
const SLOT_MS = 500;
/** Two stations that wait together collide once in this many times. */
const SLOTS = 16;
/** Each call heard shows that the queue is moving, and starts the wait afresh: for this many waits more in all. */
const FURTHER_WAITS = 2;
/** A repeat that has stopped waiting for other signals waits this much longer for calls: one may be its answer. */
const REPEAT_WAITS_FOR_CALLS_MS = 25_000;

export type Verdict = "go" | "wait" | "channel-busy" | "receive-only" | "radio-fault";

export interface ChannelParts {
  readonly settings: SettingsReader;
  readonly radio: Tuning;
  /** Whether a call in a listening mode is coming in. */
  isArriving(): boolean;
  /** Whether one may be starting. Hiss gives this sign now and then, for a tick or two. */
  isLikely(): boolean;
  /** Whether that or any other signal is on the channel. */
  isOccupied(nowMs: number): boolean;
}

/** The call that is listening for a clear channel. */
interface Contender {
  readonly transmission: Transmission;
  readonly sinceMs: number;
  /** The slots of its back-off that are left. Undefined if it has had no cause to back off. */
  slots: number | undefined;
  /** Since when the channel has been free. */
  freeAtMs: number | undefined;
}

export class ChannelAccess {
  readonly #parts: ChannelParts;
  readonly #serialNumber: string;
  readonly #poweredAtMs: number;
  #seed = 0;
  #contender: Contender | undefined;
  #restUntilMs = 0;
  #gapUntilMs = 0;
  #nextEmergencyAtMs = 0;
  /** The reply to this box's own last call is due until then. */
  #ownReplyUntilMs = 0;
  /** And the reply to the last call heard, until then. */
  #heardReplyUntilMs = 0;
  #heardAtMs = 0;
  #likelyUntilMs = Number.NEGATIVE_INFINITY;

  constructor(parts: ChannelParts, serialNumber: string, nowMs: number) {
    this.#parts = parts;
    this.#serialNumber = serialNumber;
    this.#poweredAtMs = nowMs;
  }

  isResting(nowMs: number): boolean {
    return nowMs < this.#restUntilMs;
  }

  expectReply(untilMs: number, nowMs: number): () => void {
    this.#heardReplyUntilMs = untilMs;
    this.#heardAtMs = nowMs;
    this.#ownReplyUntilMs = Math.min(this.#ownReplyUntilMs, nowMs + GAP_MS);
    return () => {
      if (this.#heardAtMs === nowMs) this.#heardReplyUntilMs = 0;
    };
  }

  /** FNV-1a over the station's identity, carried on from draw to draw, and then MurmurHash3's finaliser. */
  random(address: string): number {
    const identity = this.#serialNumber + address;
    let hash = this.#seed + 1;
    for (let i = 0; i < identity.length; i++) hash = Math.imul(hash ^ identity.charCodeAt(i), 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    this.#seed = hash ^ (hash >>> 16);
    return (this.#seed >>> 0) / 2 ** 32;
  }

  /** Asked on every tick for the head of the queue. Until it is `due` the radio is tuned for it, and no more. */
  judge(transmission: Transmission, nowMs: number, due: boolean): Verdict {
    const { priority, yieldsUntilMs } = transmission;
    const emergency = priority === "emergency";
    const overdue = yieldsUntilMs !== undefined && nowMs >= yieldsUntilMs;
    if (overdue && !emergency) return "channel-busy";
    const yields = yieldsUntilMs !== undefined && !overdue;
    // This comes before tuning, which would take the radio away from a reply.
    if (nowMs < this.#allowedAtMs(transmission, yields)) return "wait";
    const { radio, settings } = this.#parts;
    const clearance = radio.clearance(transmission);
    if (clearance !== "clear") return clearance === "tuning" ? "wait" : clearance;
    if (!due) return "wait";
    if (emergency && yieldsUntilMs !== undefined) {
      if (nowMs >= yieldsUntilMs + REPEAT_WAITS_FOR_CALLS_MS) return "go";
      const inUse = overdue ? this.#parts.isArriving() : this.#parts.isOccupied(nowMs);
      return this.#contend(transmission, nowMs, inUse, Number.POSITIVE_INFINITY);
    }
    if (transmission.listenFirst ?? (priority === "call" && settings.get(LBT))) {
      return this.#contend(transmission, nowMs, this.#parts.isOccupied(nowMs), settings.get(LBT_WAIT) * 1000);
    }
    if (!yields) return "go";
    return this.#parts.isArriving() || this.#isReplyDue(nowMs) ? "wait" : this.#goUnlessLikely(nowMs);
  }

  /** It has left the queue, for the air or for good. */
  forget(transmission: Transmission): void {
    if (this.#contender?.transmission === transmission) this.#contender = undefined;
  }

  /** PTT has dropped. */
  released(transmission: Transmission, outcome: TransmitOutcome, nowMs: number): void {
    this.#gapUntilMs = nowMs + GAP_MS;
    this.#ownReplyUntilMs = nowMs + ((outcome === "sent" && transmission.replyMs) || 0);
    if (transmission.priority === "emergency") this.#nextEmergencyAtMs = this.#gapUntilMs;
    if (outcome === "time-limit") this.#restUntilMs = nowMs + REST_MS;
    if (this.#contender) this.#contender.freeAtMs = undefined;
  }

  /** Those that keep their own time wait only for the rest after the time limit. */
  #allowedAtMs({ priority, startAtMs, exclusive, endless }: Transmission, yields: boolean): number {
    if (priority === "emergency") return Math.max(this.#nextEmergencyAtMs, yields ? this.#ownReplyUntilMs : 0);
    if (priority === "answer") {
      return yields
        ? Math.max(this.#restUntilMs, this.#gapUntilMs, this.#heardAtMs + LISTEN_AFTER_CALL_MS)
        : this.#restUntilMs;
    }
    const takesItsTurn = startAtMs === undefined && !exclusive && !endless;
    return takesItsTurn ? Math.max(this.#restUntilMs, this.#gapUntilMs, this.#ownReplyUntilMs) : this.#restUntilMs;
  }

  #contend(transmission: Transmission, nowMs: number, inUse: boolean, longestWaitMs: number): Verdict {
    if (!this.#hasListened(nowMs)) return "wait";
    if (this.#contender?.transmission !== transmission) {
      // Timers in several boxes may run out together, so what a timer sends never goes at once.
      const slots = transmission.background ? this.#drawSlots(transmission) : undefined;
      this.#contender = { transmission, sinceMs: nowMs, slots, freeAtMs: undefined };
    }
    const contender = this.#contender;
    const slotsPassed = Math.floor((nowMs - (contender.freeAtMs ?? nowMs)) / SLOT_MS);
    if (inUse || this.#isReplyDue(nowMs)) {
      contender.slots = Math.max(1, (contender.slots ?? this.#drawSlots(transmission)) - slotsPassed);
      contender.freeAtMs = undefined;
      const { sinceMs } = contender;
      const waitsFromMs = Math.min(Math.max(sinceMs, this.#heardAtMs), sinceMs + FURTHER_WAITS * longestWaitMs);
      return nowMs >= waitsFromMs + longestWaitMs ? "channel-busy" : "wait";
    }
    contender.freeAtMs ??= nowMs;
    return slotsPassed >= (contender.slots ?? 0) ? this.#goUnlessLikely(nowMs) : "wait";
  }

  /** The first sign of dots comes 0.1 to 0.3 s before they are certain: time in which two stations would key together. */
  #goUnlessLikely(nowMs: number): Verdict {
    if (!this.#parts.isLikely()) return "go";
    if (nowMs > this.#likelyUntilMs + LONGEST_LIKELY_MS) this.#likelyUntilMs = nowMs + LONGEST_LIKELY_MS;
    return nowMs < this.#likelyUntilMs ? "wait" : "go";
  }

  /** Slot 0 is left to a station that has just sent, and goes on to its next call. */
  #drawSlots({ from = "" }: Transmission): number {
    return 1 + Math.floor(SLOTS * this.random(from));
  }

  #hasListened(nowMs: number): boolean {
    const { tunedAtMs } = this.#parts.radio;
    if (tunedAtMs > this.#poweredAtMs) return nowMs >= tunedAtMs + LISTEN_AFTER_TUNING_MS;
    return nowMs >= this.#poweredAtMs + FIRST_LISTEN_MS;
  }

  #isReplyDue(nowMs: number): boolean {
    return nowMs < this.#heardReplyUntilMs && this.#heardAtMs >= this.#parts.radio.tunedAtMs;
  }
}
