/** The one queue for all that the box sends, and the only code that touches PTT. */
import type { Hal } from "../../hal/ports.js";
import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import { ANSWER_LIMIT, LBT, LBT_WAIT, PTT_LEAD, PTT_LIMIT, PTT_TAIL, TX_LEVEL } from "../settings/box-settings.js";
import type { SettingsReader } from "../settings/setting.js";
import { Allowance } from "./allowance.js";
import { Player } from "./player.js";
import { measureVswr } from "./swr.js";
import type { Transmission, TransmitOutcome, Transmitter } from "./transmission.js";

const QUEUE_LENGTH = 16;
/** Audio is written this far ahead, to ride out a long turn of the event loop. */
const WRITE_AHEAD_MS = 120;
/** If the firmware hangs, the platform drops PTT within the lease. */
const LEASE_MS = 3000;
const RENEW_EVERY_MS = 1000;
/** A start may fall between ticks, so PTT rises up to this much before the lead. */
const TICK_MS = 25;
/** Between calls, so that each is heard as its own and a waiting station gets a turn. */
const GAP_MS = 1000;
/** After power-up, the meter needs this long to judge the channel. */
const FIRST_LISTEN_MS = 300;
/** After the time limit, only an emergency may key again within this. */
const REST_MS = 10_000;
const RANK = frozen({ emergency: 0, answer: 1, call: 2 });
const FAILURES = frozen({
  "channel-busy": "LBT: OCCUPIED",
  "time-limit": "PTT: TIME LIMIT",
  cancelled: "CALL CANCELLED",
});

export interface TransmitterParts {
  readonly hal: Hal;
  readonly settings: SettingsReader;
  /** Throws the reason, if the box may not send. */
  demandAllowed(): void;
  isOccupied(nowMs: number): boolean;
  notice(text: string): void;
}

interface OnAir {
  readonly transmission: Transmission;
  readonly player: Player;
  readonly limitAtMs: number;
  /** `draining`: all the audio is written, and PTT drops when it has played. */
  state: "playing" | "draining";
  renewAtMs: number;
}

export class TransmitQueue implements Transmitter {
  vswr: number | undefined;
  readonly #parts: TransmitterParts;
  readonly #queue: Transmission[] = [];
  readonly #answers = new Allowance();
  readonly #block = new Int16Array(256);
  readonly #listeningAtMs: number;
  #onAir: OnAir | undefined;
  #releasedAtMs = Number.NEGATIVE_INFINITY;
  #restUntilMs = 0;
  #nextCallAtMs = 0;
  #nextEmergencyAtMs = 0;
  /** Since when the head of the queue has found the channel busy. */
  #blockedAtMs: number | undefined;

  constructor(parts: TransmitterParts) {
    this.#parts = parts;
    this.#listeningAtMs = parts.hal.clock.nowMs() + FIRST_LISTEN_MS;
  }

  get keyed(): boolean {
    return this.#onAir !== undefined;
  }

  get resting(): boolean {
    return this.#parts.hal.clock.nowMs() < this.#restUntilMs;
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

  send(transmission: Transmission): void {
    this.#parts.demandAllowed();
    const lengthMs = this.#leadMs(transmission) + (transmission.durationMs ?? 0) + this.#tailMs(transmission);
    if (lengthMs > this.#limitMs(transmission)) {
      throw new InputError(`Too long to send: it takes ${Math.ceil(lengthMs / 1000)} s, which is more than ptt.limit`);
    }
    const emergency = transmission.priority === "emergency";
    const holder = this.#onAir?.transmission;
    if ((holder?.exclusive || holder?.endless) && transmission.priority === "call") {
      throw new InputError("PTT active", "the transmitter is held until it is turned off");
    }
    const last = this.#queue[QUEUE_LENGTH - 1];
    if (last && (!emergency || last.priority === "emergency")) {
      throw new InputError("System is busy", `${QUEUE_LENGTH} transmissions are waiting`);
    }
    if (last) this.cancel(last);
    const behind = this.#queue.findIndex((queued) => RANK[queued.priority] > RANK[transmission.priority]);
    this.#queue.splice(behind < 0 ? this.#queue.length : behind, 0, transmission);
  }

  answer(transmission: Transmission): boolean {
    const { hal, settings } = this.#parts;
    try {
      this.#parts.demandAllowed();
      if (!this.#answers.take(settings.get(ANSWER_LIMIT), hal.clock.nowMs())) return false;
      this.send(transmission);
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  cancel(transmission: Transmission): void {
    const at = this.#queue.indexOf(transmission);
    if (at >= 0) {
      this.#queue.splice(at, 1);
      if (at === 0) this.#blockedAtMs = undefined;
      this.#conclude(transmission, "cancelled");
    } else if (this.#onAir?.transmission === transmission) this.#end("cancelled");
  }

  cancelAll(spared?: Transmission["priority"]): void {
    const all = this.#queue.slice();
    if (this.#onAir) all.unshift(this.#onAir.transmission);
    for (const transmission of all) if (transmission.priority !== spared) this.cancel(transmission);
  }

  tick(nowMs: number): void {
    if (this.#onAir) this.#supervise(this.#onAir, nowMs);
    if (!this.#onAir && this.#queue.length > 0) this.#startIfDue(this.#queue[0], nowMs);
    const onAir = this.#onAir;
    if (onAir?.state !== "playing" || onAir.player.fill(nowMs + WRITE_AHEAD_MS) || this.#onAir !== onAir) return;
    onAir.state = "draining";
    this.#parts.hal.ptt.releaseAfterAudio();
  }

  #supervise(onAir: OnAir, nowMs: number): void {
    const { ptt, system } = this.#parts.hal;
    const { transmission } = onAir;
    if (!ptt.isKeyed())
      this.#end(onAir.state === "draining" && nowMs < onAir.limitAtMs + TICK_MS ? "sent" : "time-limit");
    else if (nowMs >= onAir.limitAtMs) this.#end("time-limit");
    else if (onAir.state === "draining") return;
    else if (this.#queue[0]?.priority === "emergency" && transmission.priority !== "emergency")
      this.#giveWay(transmission);
    else if (nowMs >= onAir.renewAtMs) {
      onAir.renewAtMs = nowMs + RENEW_EVERY_MS;
      ptt.key(Math.min(LEASE_MS, onAir.limitAtMs - nowMs));
      this.vswr = measureVswr(system) ?? this.vswr;
    }
  }

  #giveWay(transmission: Transmission): void {
    if (!transmission.rewind || transmission.priority !== "call") {
      this.#end("cancelled");
      return;
    }
    this.#release();
    transmission.rewind();
    const firstCall = this.#queue.findIndex((queued) => queued.priority === "call");
    this.#queue.splice(firstCall < 0 ? this.#queue.length : firstCall, 0, transmission);
  }

  #startIfDue(transmission: Transmission, nowMs: number): void {
    const { hal, settings } = this.#parts;
    const { priority, startAtMs } = transmission;
    const soonestMs = hal.audio.writeStartMs() + this.#leadMs(transmission);
    if (startAtMs !== undefined && startAtMs > soonestMs + TICK_MS) return;
    if (nowMs < this.#allowedAtMs(transmission)) return;
    if ((transmission.listenFirst ?? (priority === "call" && settings.get(LBT))) && !this.#isClear(nowMs)) return;

    this.#queue.shift();
    this.#blockedAtMs = undefined;
    const limitMs = this.#limitMs(transmission) + 2 * TICK_MS + (hal.audio.writeStartMs() - nowMs);
    const player = new Player(hal.audio, hal.dsp, this.#block, transmission, {
      startAtMs: Math.max(startAtMs ?? 0, soonestMs),
      tailMs: this.#tailMs(transmission),
      levelDb: settings.get(TX_LEVEL),
    });
    this.#onAir = {
      transmission,
      player,
      limitAtMs: nowMs + limitMs,
      state: "playing",
      renewAtMs: nowMs + RENEW_EVERY_MS,
    };
    hal.ptt.key(Math.min(LEASE_MS, limitMs));
    if (transmission.announce) this.#parts.notice("CALL STARTED");
  }

  /** Transmissions are kept apart, so that no run of them can hold PTT. Those that keep their own time do not wait. */
  #allowedAtMs({ priority, startAtMs, exclusive, endless }: Transmission): number {
    if (priority === "emergency") return this.#nextEmergencyAtMs;
    const takesItsTurn = priority === "call" && startAtMs === undefined && !exclusive && !endless;
    return takesItsTurn ? Math.max(this.#restUntilMs, this.#nextCallAtMs) : this.#restUntilMs;
  }

  /** Listens before transmit, and fails the head of the queue when it has waited too long. */
  #isClear(nowMs: number): boolean {
    if (nowMs < this.#listeningAtMs) return false;
    if (!this.#parts.isOccupied(nowMs)) return true;
    this.#blockedAtMs ??= nowMs;
    if (nowMs - this.#blockedAtMs >= this.#parts.settings.get(LBT_WAIT) * 1000) {
      this.#blockedAtMs = undefined;
      this.#conclude(this.#queue.splice(0, 1)[0], "channel-busy");
    }
    return false;
  }

  #end(outcome: TransmitOutcome): void {
    const transmission = this.#onAir?.transmission;
    if (this.#onAir?.player.ranDry)
      this.#parts.notice("WARNING: The audio output ran dry, which left a gap in the signal");
    this.#release();
    if (transmission?.priority === "emergency") this.#nextEmergencyAtMs = this.#releasedAtMs + GAP_MS;
    this.#nextCallAtMs = this.#releasedAtMs + ((outcome === "sent" && transmission?.replyMs) || GAP_MS);
    if (outcome === "time-limit") this.#restUntilMs = this.#releasedAtMs + REST_MS;
    if (transmission) this.#conclude(transmission, outcome);
  }

  #release(): void {
    this.#parts.hal.ptt.release();
    this.#onAir?.player.close();
    this.#onAir = undefined;
    this.#releasedAtMs = this.#parts.hal.clock.nowMs();
  }

  #conclude(transmission: Transmission, outcome: TransmitOutcome): void {
    if (transmission.announce) {
      if (outcome !== "sent") this.#parts.notice(FAILURES[outcome]);
      this.#parts.notice(outcome === "sent" ? "CALL SENT" : "CALL FAILED");
    }
    transmission.onEnd?.(outcome);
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
