/** Sequential tone selcall: sends calls, rings for the box's own number, and acknowledges it. */

import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import { statusOf } from "../../lib/tone/decoding.js";
import { addressing, callSounds, callTones, parseCall, statusOnAir } from "../../lib/tone/numbers.js";
import { type ToneMessage, ToneReceiver, type ToneRun } from "../../lib/tone/receiver.js";
import type { Siren } from "../../lib/tone/siren.js";
import type { Listener, Mode, ModeDefinition, Services } from "../services.js";
import { soundsOf } from "../transmit/sounds-of.js";
import { summariseTone, type ToneEvent } from "./events.js";
import { type Heading, runEvent, runText, sirenEvent, sirenText } from "./report.js";
import {
  chosenSet,
  everySet,
  network,
  TONE_ACK,
  TONE_CUSTOM,
  TONE_FIRST,
  TONE_ID,
  TONE_LENGTH,
  TONE_PAUSE,
  TONE_SEPARATOR,
  TONE_SET,
  TONE_STATUS,
} from "./settings.js";

/** A number that we called, heard this soon afterwards, is that radio's answer. */
const ACK_WAIT_MS = 3000;
/**
 * An acknowledgement is just a call to our own number, so a second box with that number would answer it, and we that.
 * Staying silent for longer than any such answer can take to come ends the exchange.
 */
const ACK_REST_MS = 10_000;
/** A siren tone belongs to a call that ended this long, at most, before it is acted on. */
const SIREN_WAIT_MS = 5000;

export class ToneMode implements Mode {
  readonly #box: Services;
  #receiver: ToneReceiver | undefined;
  #sent: { readonly to: string; readonly endMs: number } | undefined;
  #heard: { readonly to: string; readonly ours: boolean; readonly endMs: number } | undefined;
  #restUntilMs = 0;

  constructor(box: Services) {
    this.#box = box;
  }

  get working(): boolean {
    return this.#receiver?.busy ?? false;
  }

  listen(): Listener {
    const { dsp, inputRateHz, settings, surveying } = this.#box;
    const sets = surveying && !settings.isGiven(TONE_SET) ? everySet(settings) : [chosenSet(settings)];
    const options = { sets, network: network(settings), paced: !surveying };
    this.#receiver = new ToneReceiver(dsp, inputRateHz, options, (message) => this.#take(message));
    return this.#receiver;
  }

  call(words: readonly string[]): void {
    if (!words.length) throw new InputError("Give the number to call");
    const { settings, transmitter } = this.#box;
    const { numbers, status } = parseCall(words);
    const { digits } = network(settings);
    let tones = callTones(numbers, settings.get(TONE_SEPARATOR), digits);
    if (status) tones += statusOnAir(status, numbers[numbers.length - 1], digits, settings.get(TONE_PAUSE));
    transmitter.send({
      ...soundsOf(callSounds(tones, chosenSet(settings), settings.get(TONE_FIRST))),
      priority: "call",
      announce: true,
      from: settings.get(TONE_ID),
      onEnd: (outcome) => {
        if (outcome === "sent") this.#sent = { to: numbers[0], endMs: this.#box.nowMs() };
      },
    });
  }

  #take(message: ToneMessage): void {
    if (message.kind === "call") this.#takeCall(message.runs);
    else this.#takeSiren(message.siren, message.atMs);
  }

  #takeCall(runs: readonly ToneRun[]): void {
    const { settings, reporter, transmitter } = this.#box;
    const { startMs } = runs[0];
    const { endMs } = runs[runs.length - 1];
    // Some radios feed what they send back to their own speaker.
    if (transmitter.lastKeyedMs > (startMs + endMs) / 2) return;
    const [to, from] = runs.flatMap((run) => run.decodings[0].numbers);
    const ack = this.#sent?.to === to && startMs - this.#sent.endMs < ACK_WAIT_MS;
    const called = ack ? undefined : addressing(to, settings.get(TONE_ID), settings.get(TONE_STATUS));
    const status = statusOf(runs[runs.length - 1].decodings[0], network(settings));
    const heading: Heading = { to, from, status, group: called === "group" || undefined, ack: ack || undefined };
    if (ack) this.#sent = undefined;
    this.#heard = { to, ours: called !== undefined, endMs };
    const alert = ack ? "quiet" : called ? "ring" : "others";
    runs.forEach((run, index) => {
      reporter.call(runEvent(run, heading), runText(run, heading, index > 0), index ? "others" : alert);
    });
    if (called === "individual" && settings.get(TONE_ACK)) this.#acknowledge(startMs);
  }

  #acknowledge(callStartMs: number): void {
    if (callStartMs < this.#restUntilMs) return;
    const { settings, transmitter } = this.#box;
    const rest = (): void => {
      this.#restUntilMs = this.#box.nowMs() + ACK_REST_MS;
    };
    const sounds = callSounds(callTones([settings.get(TONE_ID)], "pause", 0), chosenSet(settings), 0);
    this.#restUntilMs = Number.POSITIVE_INFINITY;
    if (!transmitter.answer({ ...soundsOf(sounds), priority: "answer", onEnd: rest })) this.#restUntilMs = 0;
  }

  #takeSiren(siren: Siren, atMs: number): void {
    const call = this.#heard && atMs - this.#heard.endMs < SIREN_WAIT_MS ? this.#heard : undefined;
    const event = sirenEvent(siren, atMs, call?.to);
    this.#box.reporter.call(event, sirenText(event), call?.ours ? "ring" : "others");
  }
}

const SETTINGS = frozen([
  TONE_SET,
  TONE_ID,
  TONE_ACK,
  TONE_STATUS,
  TONE_LENGTH,
  TONE_FIRST,
  TONE_SEPARATOR,
  TONE_PAUSE,
  TONE_CUSTOM,
]);

export const TONE_MODE: ModeDefinition<ToneMode, ToneEvent> = frozen({
  name: "tone",
  settings: SETTINGS,
  receiverSettings: [TONE_SET, TONE_ID, TONE_STATUS, TONE_LENGTH, TONE_CUSTOM],
  commands: [
    {
      name: "tone",
      forms: [
        ["tone NUMBER...", "Send a tone call: the called number, then any others, such as the caller's"],
        ["tone NUMBER... STATUS", "The same, then a pause and 1 to 3 status tones"],
      ],
      run(box: Services, words: readonly string[]): undefined {
        box.mode(TONE_MODE).call(words);
      },
    },
  ],
  create: (box: Services): ToneMode => new ToneMode(box),
  summarise: summariseTone,
});
