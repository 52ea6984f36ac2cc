import { frozen } from "../../lib/frozen.js";
import { reachOf } from "../../lib/selcall/address.js";
import type { Call, Content, PositionReport } from "../../lib/selcall/call.js";
import { encodeCall } from "../../lib/selcall/codec.js";
import { FrameSounds } from "../../lib/selcall/frame.js";
import type { Services, Timer } from "../services.js";
import { PTT_LEAD, PTT_LIMIT, PTT_TAIL } from "../settings/box-settings.js";
import type { Sounds } from "../transmit/sounds-of.js";
import { PREAMBLE, RESPONSE_WAIT, STUN_SYMBOL } from "./settings.js";

export interface CallOptions {
  /** Overrides the `lbt` setting. */
  readonly listenFirst?: boolean;
  /** Leaves the mute closed. */
  readonly silent?: boolean;
}

/** The answer that each kind of call waits for. */
const ANSWERS: Readonly<Partial<Record<Content["kind"], Content["kind"]>>> = frozen({
  page: "page-ack",
  "gps-request": "gps",
  "status-request": "status",
});

/** After these the caller listens, for tones or a voice. */
const VOICE_CALLS: readonly Content["kind"][] = frozen(["selcall", "beacon", "telcall", "emergency"]);

/** By then a revertive is over, and the receiver has found the dots of any other answer. */
const REPLY_MS = 2700;
/** With 6-digit addresses and a position it takes 5.6 s after the dots. */
const LONGEST_EMERGENCY_SECONDS = 6;

interface Wait {
  readonly from: string;
  readonly kind: Content["kind"];
  readonly timer: Timer;
}

export function callSounds(box: Services, call: Call, dotsSeconds: number): Sounds {
  const frame = new FrameSounds(encodeCall(call, { stunSymbol: box.settings.get(STUN_SYMBOL) }), dotsSeconds * 1000);
  return { next: () => frame.next(), rewind: () => frame.rewind(), durationMs: frame.durationMs };
}

export function ownPosition(box: Services): PositionReport {
  const fix = box.gps.fix();
  return fix.position ? { position: fix.position } : { fault: fix.state };
}

/** Sends this station's own calls, and waits for their answers. */
export class Caller {
  /** CICS's `statustime`: how long the equipment on a console has to answer a status call. */
  statusSeconds = 10;
  readonly #box: Services;
  #waits: Wait[] = [];

  constructor(box: Services) {
    this.#box = box;
  }

  get waiting(): boolean {
    return this.#waits.length > 0;
  }

  send(call: Call, options: CallOptions = {}): void {
    const { transmitter, panel, settings } = this.#box;
    // Only these are kept while the call waits in the queue, so that a stun's PIN is not.
    const { kind, to } = call;
    const extraSeconds = call.kind === "status-request" && call.text !== undefined ? this.statusSeconds : 0;
    const answered = reachOf(to) === "individual" && (VOICE_CALLS.includes(kind) || kind in ANSWERS);
    transmitter.send({
      ...callSounds(this.#box, call, kind === "emergency" ? this.#emergencyDotsSeconds() : settings.get(PREAMBLE)),
      replyMs: answered ? REPLY_MS : undefined,
      priority: kind === "emergency" ? "emergency" : "call",
      listenFirst: options.listenFirst,
      announce: true,
      onEnd: (outcome) => {
        if (outcome !== "sent") return;
        if (VOICE_CALLS.includes(kind) && !options.silent) panel.openMute();
        const answer = ANSWERS[kind];
        if (answer && answered) this.#await(to, answer, settings.get(RESPONSE_WAIT) + extraSeconds);
      },
    });
  }

  /** Takes note of a call to this station, which may be an answer. */
  heard(call: Call): void {
    const wait = this.#waits.find(({ from, kind }) => from === call.from && kind === call.kind);
    if (wait) this.#forget(wait);
  }

  stop(): void {
    for (const wait of this.#waits) this.#forget(wait);
  }

  /** An emergency is never refused for its length: it gives up dots to fit the time limit. */
  #emergencyDotsSeconds(): number {
    const { settings } = this.#box;
    const spareSeconds = settings.get(PTT_LIMIT) - (settings.get(PTT_LEAD) + settings.get(PTT_TAIL)) / 1000;
    return Math.min(settings.get(PREAMBLE), spareSeconds - LONGEST_EMERGENCY_SECONDS);
  }

  #await(from: string, kind: Content["kind"], seconds: number): void {
    const timer = this.#box.timers.after(seconds * 1000, () => {
      this.#forget(wait);
      this.#box.reporter.notice("NO RESPONSE");
    });
    const wait: Wait = { from, kind, timer };
    this.#waits.push(wait);
  }

  #forget(wait: Wait): void {
    wait.timer.cancel();
    this.#waits = this.#waits.filter((other) => other !== wait);
  }
}
