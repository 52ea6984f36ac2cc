/** The one queue for all that the box sends, and the only code that touches PTT. */
import type { Hal } from "../../hal/ports.js";
import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import { ANSWER_LIMIT, PTT_LEAD, PTT_LIMIT, PTT_TAIL, TX_LEVEL } from "../settings/box-settings.js";
import { Allowance } from "./allowance.js";
import { ChannelAccess, type ChannelParts } from "./channel-access.js";
import { Player } from "./player.js";
import { RANK, rankOf } from "./rank.js";
import { measureVswr } from "./swr.js";
import type { Transmission, TransmitFailure, TransmitOutcome, Transmitter } from "./transmission.js";

const QUEUE_LENGTH = 16;
/** Audio is written this far ahead, to ride out a long turn of the event loop. */
const WRITE_AHEAD_MS = 120;
/** If the firmware hangs, the platform drops PTT within the lease. */
const LEASE_MS = 3000;
const RENEW_EVERY_MS = 1000;
/** A start may fall between ticks, so PTT rises up to this much before the lead. */
const TICK_MS = 25;
const FAILURES: Readonly<Record<TransmitFailure, string>> = frozen({
  "channel-busy": "LBT: OCCUPIED",
  "time-limit": "PTT: TIME LIMIT",
  cancelled: "CALL CANCELLED",
  "receive-only": "TRANSMIT INHIBITED",
  "radio-fault": "RADIO: NOT CONFIRMED",
  "ptt-dropped": "PTT: DROPPED",
});

export interface TransmitterParts extends ChannelParts {
  readonly hal: Hal;
  /** Throws the reason, if the box may not send. */
  demandAllowed(): void;
  notice(text: string): void;
}

interface OnAir {
  readonly transmission: Transmission;
  readonly player: Player;
  readonly limitAtMs: number;
  /** `draining`: all the audio is written, and PTT drops when it has played. */
  state: "playing" | "draining";
  /** When the lease is next taken. Until the first time, PTT is not `raised`, though the audio is on its way. */
  renewAtMs: number;
  raised: boolean;
  /** Whether the radio has failed to confirm that it is transmitting. */
  unconfirmed: boolean;
}

export class TransmitQueue implements Transmitter {
  vswr: number | undefined;
  lastCall: Transmitter["lastCall"];
  readonly #parts: TransmitterParts;
  readonly #access: ChannelAccess;
  readonly #queue: Transmission[] = [];
  readonly #answers = new Allowance();
  readonly #block = new Int16Array(256);
  #onAir: OnAir | undefined;
  #releasedAtMs = Number.NEGATIVE_INFINITY;

  constructor(parts: TransmitterParts) {
    this.#parts = parts;
    this.#access = new ChannelAccess(parts, parts.hal.system.serialNumber, parts.hal.clock.nowMs());
  }

  get keyed(): boolean {
    return this.#onAir !== undefined;
  }

  get resting(): boolean {
    return this.#access.isResting(this.#parts.hal.clock.nowMs());
  }

  /** Whether there is nothing to wait for: nothing is queued, or it all stands behind an endless transmission. */
  get settled(): boolean {
    return this.#onAir ? this.#onAir.transmission.endless === true : this.#queue.length === 0;
  }

  get lastKeyedMs(): number {
    return this.#onAir ? this.#parts.hal.clock.nowMs() : this.#releasedAtMs;
  }

  earliestStartMs(): number {
    return this.#parts.hal.audio.writeStartMs();
  }

  expectReply(untilMs: number): () => void {
    return this.#access.expectReply(untilMs, this.#parts.hal.clock.nowMs());
  }

  random(address: string): number {
    return this.#access.random(address);
  }

  demandSendable(transmission: Transmission): void {
    this.#parts.demandAllowed();
    this.#parts.radio.demandTransmit(transmission);
    const lengthMs = this.#leadMs(transmission) + (transmission.durationMs ?? 0) + this.#tailMs(transmission);
    if (lengthMs > this.#limitMs(transmission)) {
      throw new InputError(`Too long to send: it takes ${Math.ceil(lengthMs / 1000)} s, which is more than ptt.limit`);
    }
    const holder = this.#onAir?.transmission;
    if ((holder?.exclusive || holder?.endless) && transmission.priority === "call") {
      throw new InputError("PTT active", "the transmitter is held until it is turned off");
    }
    const last = this.#queue[QUEUE_LENGTH - 1];
    // In a full queue an emergency or an answer takes the place of the last, if that matters less.
    if (last && (transmission.priority === "call" || rankOf(last) <= rankOf(transmission))) {
      throw new InputError("System is busy", `${QUEUE_LENGTH} transmissions are waiting`);
    }
  }

  send(transmission: Transmission): void {
    this.demandSendable(transmission);
    if (this.#queue.length >= QUEUE_LENGTH) this.cancel(this.#queue[this.#queue.length - 1]);
    // An answer that has been held up must not make the next one late too.
    this.#enqueue(transmission, transmission.priority === "answer" && transmission.yieldsUntilMs !== undefined);
    if (transmission.announce) this.lastCall = "waiting";
  }

  answer(transmission: Transmission): boolean {
    const { hal, settings } = this.#parts;
    try {
      this.demandSendable(transmission);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
    const limit = settings.get(ANSWER_LIMIT);
    if (transmission.vital ? limit === 0 : !this.#answers.take(limit, hal.clock.nowMs())) return false;
    this.send(transmission);
    return true;
  }

  cancel(transmission: Transmission): void {
    if (this.#dequeue(transmission)) this.#conclude(transmission, "cancelled");
    else if (this.#onAir?.transmission === transmission) this.#end(this.#onAir, "cancelled");
  }

  /** Sparing an emergency spares the answer to one too. */
  cancelAll(spared?: "emergency"): void {
    this.#cancelFrom(spared ? RANK.answer : RANK.emergency);
  }

  cancelBackground(): void {
    this.#cancelFrom(RANK.background);
  }

  tick(nowMs: number): void {
    if (this.#onAir) this.#supervise(this.#onAir, nowMs);
    if (!this.#onAir && this.#queue.length > 0) this.#startIfAllowed(this.#queue[0], nowMs);
    const onAir = this.#onAir;
    if (onAir?.state !== "playing") return;
    const { audio, ptt } = this.#parts.hal;
    if (onAir.player.fill(nowMs + (audio.writeAheadMs ?? WRITE_AHEAD_MS)) || this.#onAir !== onAir) return;
    onAir.state = "draining";
    if (onAir.raised) ptt.releaseAfterAudio();
  }

  #cancelFrom(rank: number): void {
    const all = this.#queue.slice();
    if (this.#onAir) all.unshift(this.#onAir.transmission);
    for (const transmission of all) if (rankOf(transmission) >= rank) this.cancel(transmission);
  }

  #enqueue(transmission: Transmission, firstOfItsRank: boolean): void {
    const rankBehind = rankOf(transmission) + (firstOfItsRank ? 0 : 1);
    const behind = this.#queue.findIndex((queued) => rankOf(queued) >= rankBehind);
    this.#queue.splice(behind < 0 ? this.#queue.length : behind, 0, transmission);
  }

  #dequeue(transmission: Transmission): boolean {
    const at = this.#queue.indexOf(transmission);
    if (at < 0) return false;
    this.#queue.splice(at, 1);
    this.#access.forget(transmission);
    return true;
  }

  #supervise(onAir: OnAir, nowMs: number): void {
    const { hal, radio } = this.#parts;
    const emergency = onAir.transmission.priority === "emergency";
    if (onAir.raised && !hal.ptt.isKeyed()) {
      this.#end(onAir, this.#outcomeOfDrop(onAir, nowMs));
      return;
    }
    onAir.unconfirmed = radio.keyingFailed;
    if (nowMs >= onAir.limitAtMs) this.#end(onAir, "time-limit");
    else if (onAir.unconfirmed && !emergency) this.#end(onAir, "radio-fault");
    else if (onAir.state === "draining" && onAir.raised) return;
    else if (!emergency && this.#queue.length > 0 && this.#isEmergencyWaiting(nowMs)) this.#giveWay(onAir);
    else if (nowMs >= onAir.renewAtMs) this.#key(onAir, nowMs);
  }

  #key(onAir: OnAir, nowMs: number): void {
    const { ptt, system } = this.#parts.hal;
    if (onAir.raised) this.vswr = measureVswr(system) ?? this.vswr;
    onAir.raised = true;
    onAir.renewAtMs = nowMs + RENEW_EVERY_MS;
    ptt.key(Math.min(LEASE_MS, onAir.limitAtMs - nowMs));
    if (onAir.state === "draining") ptt.releaseAfterAudio();
  }

  #outcomeOfDrop({ state, limitAtMs, unconfirmed }: OnAir, nowMs: number): TransmitOutcome {
    if (state === "playing") return nowMs < limitAtMs - TICK_MS ? "ptt-dropped" : "time-limit";
    if (nowMs >= limitAtMs + TICK_MS) return "time-limit";
    return unconfirmed ? "radio-fault" : "sent";
  }

  #isEmergencyWaiting(nowMs: number): boolean {
    return this.#queue.some(({ priority, yieldsUntilMs }) => priority === "emergency" && nowMs >= (yieldsUntilMs ?? 0));
  }

  #giveWay(onAir: OnAir): void {
    const { transmission } = onAir;
    if (!transmission.rewind || transmission.priority !== "call") {
      this.#end(onAir, "cancelled");
      return;
    }
    this.#release(onAir, "cancelled");
    transmission.rewind();
    this.#enqueue(transmission, true);
  }

  #startIfAllowed(transmission: Transmission, nowMs: number): void {
    const soonestMs = this.earliestStartMs() + this.#leadMs(transmission);
    const startAtMs = Math.max(transmission.startAtMs ?? 0, soonestMs);
    const verdict = this.#access.judge(transmission, nowMs, startAtMs <= soonestMs + TICK_MS);
    if (verdict === "go") this.#start(transmission, nowMs, startAtMs);
    else if (verdict !== "wait" && this.#dequeue(transmission)) this.#conclude(transmission, verdict);
  }

  #start(transmission: Transmission, nowMs: number, startAtMs: number): void {
    const { hal, settings } = this.#parts;
    const limitMs = this.#limitMs(transmission) + 2 * TICK_MS + (hal.audio.writeStartMs() - nowMs);
    const player = new Player(hal.audio, hal.dsp, this.#block, transmission, {
      startAtMs,
      tailMs: this.#tailMs(transmission),
      levelDb: settings.get(TX_LEVEL),
    });
    // Until here a fault leaves it in the queue, so that its sender is always told of its end.
    this.#dequeue(transmission);
    this.#onAir = {
      transmission,
      player,
      limitAtMs: nowMs + limitMs,
      state: "playing",
      renewAtMs: transmission.followsClosely ? startAtMs - this.#leadMs(transmission) - TICK_MS : nowMs,
      raised: false,
      unconfirmed: false,
    };
    if (nowMs >= this.#onAir.renewAtMs) this.#key(this.#onAir, nowMs);
    if (transmission.announce) {
      this.lastCall = "sending";
      this.#parts.notice("CALL STARTED");
    }
    transmission.onStart?.();
  }

  #end(onAir: OnAir, outcome: TransmitOutcome): void {
    if (onAir.player.ranDry) this.#parts.notice("WARNING: The audio output ran dry, which left a gap in the signal");
    this.#release(onAir, outcome);
    this.#conclude(onAir.transmission, outcome);
  }

  #release({ player, transmission }: OnAir, outcome: TransmitOutcome): void {
    const { ptt, clock } = this.#parts.hal;
    ptt.release();
    player.close();
    this.#onAir = undefined;
    this.#releasedAtMs = clock.nowMs();
    this.#access.released(transmission, outcome, this.#releasedAtMs);
  }

  #conclude(transmission: Transmission, outcome: TransmitOutcome): void {
    try {
      if (!transmission.announce) return;
      this.lastCall = outcome === "sent" ? "sent" : "failed";
      if (outcome !== "sent") this.#parts.notice(FAILURES[outcome]);
      this.#parts.notice(outcome === "sent" ? "CALL SENT" : "CALL FAILED");
    } finally {
      transmission.onEnd?.(outcome);
    }
  }

  #leadMs(transmission: Transmission): number {
    return transmission.leadMs ?? this.#parts.settings.get(PTT_LEAD);
  }

  #tailMs(transmission: Transmission): number {
    return transmission.tailMs ?? this.#parts.settings.get(PTT_TAIL);
  }

  #limitMs(transmission: Transmission): number {
    return transmission.limitMs ?? this.#parts.settings.get(PTT_LIMIT) * 1000;
  }
}
