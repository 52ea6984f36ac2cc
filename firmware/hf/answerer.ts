/**
 * The automatic answers. Only requests are answered, and no answer is a request, so two boxes cannot answer each other
 * for ever.
 */
import type { Addresses, Call, Content } from "../../lib/selcall/call.js";
import type { HeardCall } from "../../lib/selcall/receiver.js";
import { VERSION } from "../../lib/version.js";
import type { Services, Timer } from "../services.js";
import type { SwitchSetting, TextSetting } from "../settings/setting.js";
import { type Sounds, soundsOf } from "../transmit/sounds-of.js";
import { callSounds, ownPosition } from "./caller.js";
import { parseTones } from "./revertive.js";
import {
  ANSWER_BEACON,
  ANSWER_PAGE,
  ANSWER_POSITION,
  ANSWER_SELCALL,
  ANSWER_STATUS,
  BEACON_TONES,
  PREAMBLE,
  REVERTIVE_TONES,
} from "./settings.js";

/** Time for the caller's radio to go back to receive. */
const TURN_ROUND_MS = 700;
/** The caller is waiting on the channel, so an answer needs no dots for scanning. */
const ANSWER_DOTS_SECONDS = 2;

export class Answerer {
  readonly #box: Services;
  /** A status call that waits for `statusack` from the equipment on the console. */
  #question: { readonly back: Addresses; readonly timer: Timer } | undefined;

  constructor(box: Services) {
    this.#box = box;
  }

  get waiting(): boolean {
    return this.#question !== undefined;
  }

  /** Answers a call to one of this station's own addresses. */
  answer(call: Call, heard: HeardCall, statusSeconds: number): void {
    const back = { to: call.from, from: call.to };
    const { endMs } = heard;
    switch (call.kind) {
      case "selcall":
      case "telcall":
      case "emergency":
        this.#tones(ANSWER_SELCALL, REVERTIVE_TONES, "REVERTIVE", call, endMs);
        return;
      case "beacon":
        this.answerBeacon(call, endMs);
        return;
      case "page":
        if (!call.checkFailed) this.#call(ANSWER_PAGE, back, { kind: "page-ack", dialect: call.dialect }, endMs);
        return;
      case "gps-request":
        // The request exists only in the open dialect, and only that dialect can say why there is no position.
        this.#call(ANSWER_POSITION, back, { kind: "gps", dialect: "open", report: ownPosition(this.#box) }, endMs);
        return;
      case "status-request":
        if (call.text === undefined) this.#call(ANSWER_STATUS, back, this.#diagnostics(heard), endMs);
        else this.#ask(back, statusSeconds);
        return;
    }
  }

  answerBeacon(call: Call, endMs: number): void {
    this.#tones(ANSWER_BEACON, BEACON_TONES, "BEACON TONES", call, endMs);
  }

  /** The equipment has answered that station. */
  closeQuestion(asker: string): void {
    if (this.#question?.back.to === asker) this.stop();
  }

  stop(): void {
    this.#question?.timer.cancel();
    this.#question = undefined;
  }

  #ask(back: Addresses, seconds: number): void {
    this.stop();
    const timer = this.#box.timers.after(seconds * 1000, () => {
      this.#question = undefined;
      this.#call(ANSWER_STATUS, back, { kind: "status" }, 0);
    });
    this.#question = { back, timer };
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

  #tones(allowed: SwitchSetting, tones: TextSetting, name: string, call: Call, endMs: number): void {
    const { settings } = this.#box;
    if (settings.get(allowed)) this.#send(soundsOf(parseTones(settings.get(tones))), `${name}, ${call.from}`, endMs);
  }

  #call(allowed: SwitchSetting, back: Addresses, content: Content, endMs: number): void {
    const box = this.#box;
    if (!box.settings.get(allowed)) return;
    const sounds = callSounds(box, { ...back, ...content }, Math.min(ANSWER_DOTS_SECONDS, box.settings.get(PREAMBLE)));
    this.#send(sounds, `${content.kind.toUpperCase()}, ${back.to}`, endMs);
  }

  #send(sounds: Sounds, what: string, endMs: number): void {
    const { transmitter, reporter, lock, surveying } = this.#box;
    if (lock.locked || surveying) return;
    const queued = transmitter.answer({
      ...sounds,
      priority: "answer",
      startAtMs: endMs + TURN_ROUND_MS,
      onEnd: (outcome) => reporter.notice(`ANSWER ${outcome === "sent" ? "SENT" : "FAILED"}: ${what}`),
    });
    if (!queued) reporter.notice(`ANSWER SKIPPED: ${what}`);
  }
}
