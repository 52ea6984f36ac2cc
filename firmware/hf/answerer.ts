/**
 * The automatic answers. Only requests are answered, and no answer is a request, so two boxes cannot answer each other
 * for ever.
 */
import type { Addresses, Call, Content } from "../../lib/selcall/call.js";
import type { HeardCall } from "../../lib/selcall/receiver.js";
import { VERSION } from "../../lib/version.js";
import type { Services, Timer } from "../services.js";
import { LBT, LBT_WAIT } from "../settings/box-settings.js";
import type { SwitchSetting, TextSetting } from "../settings/setting.js";
import { type Sounds, soundsOf } from "../transmit/sounds-of.js";
import type { Transmission } from "../transmit/transmission.js";
import { ownPosition } from "./own-position.js";
import { LATEST_REPLY_MS, TURN_ROUND_MS } from "./replies.js";
import { parseTones } from "./revertive.js";
import {
  ANSWER_BEACON,
  ANSWER_PAGE,
  ANSWER_POSITION,
  ANSWER_SELCALL,
  ANSWER_STATUS,
  BEACON_TONES,
  RESPONSE_WAIT,
  REVERTIVE_TONES,
} from "./settings.js";
import { answerSounds } from "./sounds.js";

/** The longest answer with its dots. One that could not end within the caller's wait is not sent. */
const ANSWER_MS = 6000;

/** A call to one of this station's own addresses. */
export interface Request {
  readonly call: Call;
  readonly heard: HeardCall;
  readonly channel: string | undefined;
  /** Stops keeping the channel for the reply, which is now ready to take it. */
  freeChannel(): void;
}

type Timing = Pick<Transmission, "startAtMs" | "yieldsUntilMs" | "listenFirst" | "vital">;

export class Answerer {
  readonly #box: Services;
  /** A status call that waits for `statusack` from the equipment on the console. */
  #question: { readonly request: Request; readonly timer: Timer } | undefined;

  constructor(box: Services) {
    this.#box = box;
  }

  get waiting(): boolean {
    return this.#question !== undefined;
  }

  answer(request: Request, statusSeconds: number): void {
    const { call, heard } = request;
    if (call.kind === "status-request" && call.text !== undefined) {
      this.#ask(request, statusSeconds);
      return;
    }
    request.freeChannel();
    switch (call.kind) {
      case "selcall":
      case "telcall":
      case "emergency":
        this.#tones(ANSWER_SELCALL, REVERTIVE_TONES, "REVERTIVE", request);
        return;
      case "beacon":
        this.answerBeacon(request);
        return;
      case "page":
        if (!call.checkFailed && !call.lost)
          this.#call(ANSWER_PAGE, request, { kind: "page-ack", dialect: call.dialect });
        return;
      case "gps-request":
        // The request exists only in the open dialect, and only that dialect can say why there is no position.
        this.#call(ANSWER_POSITION, request, { kind: "gps", dialect: "open", report: ownPosition(this.#box) });
        return;
      case "status-request":
        this.#call(ANSWER_STATUS, request, this.#diagnostics(heard));
        return;
    }
  }

  answerBeacon(request: Request): void {
    request.freeChannel();
    this.#tones(ANSWER_BEACON, BEACON_TONES, "BEACON TONES", request);
  }

  /** The status call of that station that waits for the equipment's answer. */
  questionOf(asker: string): Request | undefined {
    return this.#question?.request.call.from === asker ? this.#question.request : undefined;
  }

  stop(): void {
    this.#question?.timer.cancel();
    this.#question?.request.freeChannel();
    this.#question = undefined;
  }

  #ask(request: Request, seconds: number): void {
    const box = this.#box;
    this.stop();
    const timer = box.timers.after(seconds * 1000, () => {
      this.stop();
      // By now the channel is anybody's, so this answer listens as a call does.
      const timing = {
        listenFirst: box.settings.get(LBT),
        yieldsUntilMs: box.nowMs() + box.settings.get(LBT_WAIT) * 1000,
      };
      this.#call(ANSWER_STATUS, request, { kind: "status" }, timing);
    });
    this.#question = { request, timer };
  }

  #diagnostics(heard: HeardCall): Content {
    const { system, transmitter } = this.#box;
    const diagnostics = {
      serial: system.serialNumber,
      version: VERSION,
      supplyVolts: system.supplyVolts(),
      requestSnrDb: heard.snrDb,
      vswr: transmitter.vswr,
    };
    return { kind: "status", diagnostics };
  }

  /** A late acknowledgement could be credited to the caller's next page. */
  #timing(dueMs: number): Timing {
    const spareMs = Math.max(LATEST_REPLY_MS, this.#box.settings.get(RESPONSE_WAIT) * 1000 - ANSWER_MS);
    return { startAtMs: dueMs + TURN_ROUND_MS, yieldsUntilMs: dueMs + spareMs };
  }

  /** Tones name nobody, so late ones would seem to answer another's call. */
  #tones(allowed: SwitchSetting, tones: TextSetting, name: string, request: Request): void {
    const { settings } = this.#box;
    if (!settings.get(allowed)) return;
    const { call, heard } = request;
    this.#send(soundsOf(parseTones(settings.get(tones))), name, request, {
      startAtMs: heard.endMs + TURN_ROUND_MS,
      yieldsUntilMs: Math.max(heard.endMs + TURN_ROUND_MS, this.#box.nowMs()) + LATEST_REPLY_MS,
      vital: call.kind === "emergency",
    });
  }

  #call(allowed: SwitchSetting, request: Request, content: Content, timing = this.#timing(request.heard.endMs)): void {
    const box = this.#box;
    if (!box.settings.get(allowed)) return;
    const back: Addresses = { to: request.call.from, from: request.call.to };
    this.#send(answerSounds(box, { ...back, ...content }), content.kind.toUpperCase(), request, timing);
  }

  #send(sounds: Sounds, name: string, { call, channel }: Request, timing: Timing): void {
    const { transmitter, reporter, lock, surveying } = this.#box;
    if (lock.locked || surveying) return;
    const what = `${name}, ${call.from}`;
    const queued = transmitter.answer({
      ...sounds,
      ...timing,
      priority: "answer",
      from: call.to,
      channel,
      onEnd: (outcome) => reporter.notice(`ANSWER ${outcome === "sent" ? "SENT" : "FAILED"}: ${what}`),
    });
    if (!queued) reporter.notice(`ANSWER SKIPPED: ${what}`);
  }
}
