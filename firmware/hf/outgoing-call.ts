/** One of this station's own calls, from the command to its outcome. */
import { quoted, rounded } from "../../lib/format.js";
import { InputError } from "../../lib/input-error.js";
import { reachOf } from "../../lib/selcall/address.js";
import type { Call } from "../../lib/selcall/call.js";
import type { Services, Timer } from "../services.js";
import { LBT } from "../settings/box-settings.js";
import type { Transmission, TransmitOutcome } from "../transmit/transmission.js";
import type { CallProgress } from "./events.js";
import { type ExpectedReply, replyTo } from "./replies.js";
import { parseTones } from "./revertive.js";
import { RevertiveListener } from "./revertive-listener.js";
import { PAGE_PAUSE, PAGE_TRIES, RESPONSE_WAIT } from "./settings.js";
import { callSounds } from "./sounds.js";

export interface CallResult {
  readonly sent: boolean;
  readonly answered: boolean;
  /** Of the answer or the revertive. */
  readonly snrDb?: number;
}

export interface CallOptions extends Pick<Transmission, "listenFirst" | "channel" | "background" | "yieldsUntilMs"> {
  /** Leaves the mute closed. */
  readonly silent?: boolean;
  /** Tries a page again until it is acknowledged. */
  readonly repeat?: boolean;
  /** It answers a station that is waiting, so it goes before other calls. */
  readonly answers?: boolean;
  /** Called when a try has left the air, or has failed to get there. */
  onSent?(sent: boolean): void;
  /** Called once, when the outcome is known. */
  onDone?(result: CallResult): void;
}

/** What a call needs of the caller that holds it. */
export interface CallHolder {
  readonly statusSeconds: number;
  onProgress(call: OutgoingCall): void;
}

type Change = Pick<CallProgress, "state"> & Partial<CallProgress>;

/** A pause of about that length, so that two stations whose calls collided do not collide again. */
export function randomPauseMs(box: Services, seconds: number, from: string): number {
  return seconds * 1000 * (0.75 + box.transmitter.random(from) / 2);
}

export class OutgoingCall {
  /** It holds no PIN, though the call may be a stun. */
  progress: CallProgress;
  readonly reply: ExpectedReply | undefined;
  /** There while the tones of the reply are due. */
  revertive: RevertiveListener | undefined;
  /** Whether it has yet to go to the transmitter. */
  held = true;
  readonly #box: Services;
  readonly #holder: CallHolder;
  readonly #transmission: Transmission;
  /** Whether silence is news. It is not after a call to what may be a group. */
  readonly #answerIsOwed: boolean;
  readonly #waitMs: number;
  #wasSent = false;
  #timer: Timer | undefined;

  /** Throws an InputError if the call cannot be sent. */
  constructor(
    box: Services,
    holder: CallHolder,
    id: number,
    call: Call,
    readonly options: CallOptions,
  ) {
    const { settings, network } = box;
    const { kind, to, from } = call;
    const toName = network.nameOf(to);
    const text = "text" in call ? call.text : undefined;
    const number = "number" in call ? call.number : undefined;
    const tries = options.repeat ? settings.get(PAGE_TRIES) : 1;
    this.#box = box;
    this.#holder = holder;
    this.progress = { id, call: kind, to, from, toName, text, number, attempt: 1, tries, state: "waiting" };
    this.reply = replyTo(call, settings);
    this.#answerIsOwed = reachOf(to) === "individual" || toName !== undefined || options.repeat === true;
    const equipmentSeconds = kind === "status-request" && text !== undefined ? holder.statusSeconds : 0;
    this.#waitMs = (settings.get(RESPONSE_WAIT) + equipmentSeconds) * 1000;
    this.#transmission = {
      ...callSounds(box, call),
      priority: kind === "emergency" ? "emergency" : options.answers ? "answer" : "call",
      from,
      channel: options.channel ?? network.channelFor(to),
      background: options.background,
      listenFirst: options.listenFirst ?? (options.background || (options.answers && settings.get(LBT)) || undefined),
      yieldsUntilMs: options.yieldsUntilMs,
      replyMs: this.reply?.overMs,
      announce: !options.background,
      onStart: () => this.#change({ state: "sending", channel: box.radio.channel }),
      onEnd: (outcome) => this.#ended(outcome),
    };
    box.transmitter.demandSendable(this.#transmission);
  }

  get finished(): boolean {
    const { state } = this.progress;
    return state === "sent" || state === "acknowledged" || state === "no-response" || state === "failed";
  }

  /** Hands it to the transmitter. */
  transmit(): void {
    this.held = false;
    this.#transmission.rewind?.();
    try {
      this.#box.transmitter.send(this.#transmission);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#notice(`ERROR: ${error.message}`);
      this.#notice("CALL FAILED");
      this.#retryOrFinish({ state: "failed", reason: "refused" });
    }
  }

  /** Whether that call, to this box, is the reply to this one. A late one counts, up to the next try. */
  isAnsweredBy({ from, to, kind, acknowledgement }: Call): boolean {
    const { progress, reply } = this;
    if (!this.#wasSent || from !== progress.to || to !== progress.from) return false;
    return kind === reply?.kind || (acknowledgement === true && kind === progress.call);
  }

  answered(snrDb: number): void {
    this.#finish({ state: "acknowledged", snr: rounded(snrDb, 1) });
  }

  /** The called station has been heard, so a page that is waiting for its next try stands a better chance now. */
  hurry(): void {
    if (this.progress.state === "pausing") this.#tryAgain();
  }

  cancel(): void {
    const { state } = this.progress;
    if (state === "listening" && !this.options.repeat) this.#finish({ state: "sent" });
    else if (this.held || state === "listening" || state === "pausing") {
      if (this.held) this.#notice("CALL CANCELLED");
      if (this.held) this.#notice("CALL FAILED");
      this.#finish({ state: "failed", reason: "cancelled" });
    } else this.#box.transmitter.cancel(this.#transmission);
  }

  #ended(outcome: TransmitOutcome): void {
    if (this.finished) return;
    // This comes first, so that a fault in what follows cannot break a run of emergency calls.
    this.options.onSent?.(outcome === "sent");
    if (outcome === "sent") this.#listen();
    else if (outcome === "cancelled") this.#finish({ state: "failed", reason: outcome });
    else this.#retryOrFinish({ state: "failed", reason: outcome });
  }

  #listen(): void {
    const { panel, timers, settings, dsp, inputRateHz } = this.#box;
    const { reply, options } = this;
    const { call } = this.progress;
    const voiceFollows = call === "selcall" || call === "beacon" || call === "telcall" || call === "emergency";
    this.#wasSent = true;
    if (voiceFollows && !options.silent && !options.background) panel.openMute();
    if (!reply) {
      this.#finish({ state: "sent" });
      return;
    }
    const tones = reply.kind === "tones";
    if (tones) this.revertive = new RevertiveListener(dsp, inputRateHz, parseTones(settings.get(reply.tones)));
    this.#timer = timers.after(tones || !this.#answerIsOwed ? reply.overMs : this.#waitMs, () => this.#timeUp());
    this.#change({ state: "listening" });
  }

  #timeUp(): void {
    const { revertive } = this;
    const snrDb = revertive?.snrDb();
    if (snrDb !== undefined) this.answered(snrDb);
    else if (!this.#answerIsOwed || revertive?.listened === false) this.#finish({ state: "sent" });
    else {
      // Another maker's tones may not be ours, so only the ear can say that a voice call went unanswered.
      if (!revertive) this.#notice("NO RESPONSE");
      this.#retryOrFinish({ state: "no-response" });
    }
  }

  #retryOrFinish(outcome: Change): void {
    const box = this.#box;
    const { attempt, tries, from } = this.progress;
    if (attempt >= tries) {
      this.#finish(outcome);
      return;
    }
    this.#timer = box.timers.after(randomPauseMs(box, box.settings.get(PAGE_PAUSE), from), () => this.#tryAgain());
    this.#change({ ...outcome, state: "pausing" });
  }

  #tryAgain(): void {
    this.#timer?.cancel();
    this.#change({ state: "waiting", attempt: this.progress.attempt + 1, reason: undefined });
    this.transmit();
  }

  #finish(outcome: Change): void {
    const answered = outcome.state === "acknowledged";
    const { to, text = "", state } = this.progress;
    this.#timer?.cancel();
    this.revertive?.close();
    this.revertive = undefined;
    if (this.options.repeat) this.#notice(`PAGE ${answered ? "" : "NOT "}DELIVERED: ${to}, ${quoted(text)}`);
    this.#change({ reason: undefined, ...outcome });
    // A late acknowledgement finds the next try in the queue.
    if (answered && state === "waiting") this.#box.transmitter.cancel(this.#transmission);
    this.options.onDone?.({ sent: this.#wasSent, answered, snrDb: outcome.snr });
  }

  #change(change: Change): void {
    this.progress = { ...this.progress, ...change };
    this.#holder.onProgress(this);
  }

  #notice(text: string): void {
    if (!this.options.background) this.#box.reporter.notice(text);
  }
}
