/** The box as a SITOR station: it listens, reports, and holds at most one mode A link. */
import type { Quality } from "../../lib/dsp/sitor/sitor.js";
import { InputError } from "../../lib/input-error.js";
import type { HeardCall } from "../../lib/sitor/call-watcher.js";
import { soundOf } from "../../lib/sitor/code.js";
import { FecEncoder, PAIR_MS } from "../../lib/sitor/fec-encoder.js";
import type { FecReport } from "../../lib/sitor/fec-reader.js";
import { SitorReceiver } from "../../lib/sitor/receiver.js";
import type { Listener, Mode, Services } from "../services.js";
import { IncomingCall } from "./incoming-call.js";
import type { Link } from "./link.js";
import { OutgoingCall } from "./outgoing-call.js";
import { callReport, lineReport, type Reception } from "./reports.js";
import { isLowerSideband, modemFor, ownSignals, SITOR_ANSWER, SITOR_CENTRE, SITOR_PHASING } from "./settings.js";
import { Survey } from "./survey.js";

/** A block that ends this soon after PTT dropped may hold the box's own signal. */
const OWN_SIGNAL_MS = 25;

export class SitorStation implements Mode {
  readonly #box: Services;
  readonly #borrowReceiver: () => () => void;
  /** The open receiver, unless the box only surveys. */
  #receiver: SitorReceiver | undefined;
  #link: Link | undefined;
  #returnReceiver: (() => void) | undefined;

  constructor(box: Services, borrowReceiver: () => () => void) {
    this.#box = box;
    this.#borrowReceiver = borrowReceiver;
  }

  get working(): boolean {
    return this.#link !== undefined;
  }

  /** Starts a mode A call to these letters. */
  call(signals: string): void {
    this.#demandNoLink();
    this.#link = new OutgoingCall(this.#box, signals);
    // Another mode may hold the receiver, or take it later, even when the `mode` setting is `sitor`.
    this.#returnReceiver = this.#borrowReceiver();
  }

  /** Sends a mode B text, to the station with these letters or to all. */
  send(text: string, to: string | undefined): void {
    const { settings, transmitter } = this.#box;
    const phasingPairs = Math.round((settings.get(SITOR_PHASING) * 1000) / PAIR_MS);
    const message = new FecEncoder({ text, to, phasingPairs });
    const modem = modemFor(settings, isLowerSideband(settings));
    let index = 0;
    this.#demandNoLink();
    transmitter.send({
      priority: "call",
      announce: true,
      durationMs: message.pairCount * PAIR_MS,
      next: () => (index < message.pairCount ? soundOf(message.pair(index++), modem) : undefined),
      rewind() {
        index = 0;
      },
    });
  }

  stop(): void {
    const link = this.#link;
    const returnReceiver = this.#returnReceiver;
    this.#link = this.#returnReceiver = undefined;
    link?.close();
    returnReceiver?.();
  }

  listen(): Listener {
    const box = this.#box;
    const centreHz = box.settings.get(SITOR_CENTRE);
    if (box.surveying && !box.settings.isGiven(SITOR_CENTRE)) {
      return new Survey(box.dsp, box.inputRateHz, centreHz, (foundHz) => this.#open(foundHz));
    }
    const receiver = this.#open(centreHz);
    const station = this;
    this.#receiver = receiver;
    return {
      hear: (samples, count, endMs) => this.#hear(receiver, samples, count, endMs),
      get busy() {
        return receiver.present || station.#link?.engaged === true;
      },
      close: () => {
        this.#receiver = undefined;
        receiver.close();
      },
    };
  }

  #demandNoLink(): void {
    if (this.#link) throw new InputError("System is busy", "a SITOR mode A call is under way; hangup stops it");
  }

  #open(centreHz: number): SitorReceiver {
    const { dsp, inputRateHz, settings } = this.#box;
    // Offsets are always told against the setting, wherever a survey has moved the receiver to.
    const setHz = settings.get(SITOR_CENTRE);
    const receptionOf = ({ offsetHz, snrDb }: Quality, inverted: boolean): Reception => ({
      centreHz: setHz,
      offsetHz: centreHz + offsetHz - setHz,
      snrDb,
      inverted,
    });
    return new SitorReceiver(dsp, inputRateHz, centreHz, {
      arqCall: (call) => this.#takeCall(call, receptionOf(call.quality, call.follower.inverted)),
      fec: (report, quality) => this.#takeFec(report, receptionOf(quality, report.inverted)),
    });
  }

  #hear(receiver: SitorReceiver, samples: Int16Array, count: number, endMs: number): void {
    const link = this.#link;
    const engaged = link?.engaged === true;
    receiver.watching = !engaged;
    // A link reads only the other station's part of the cycle, so it need not be deaf during its own.
    if (!engaged && endMs < this.#box.transmitter.lastKeyedMs + OWN_SIGNAL_MS) receiver.hearNothing(count, endMs);
    else receiver.hear(samples, count, endMs);
    if (!link) return;
    link.poll(receiver.bursts, endMs);
    if (!link.over) return;
    if (link instanceof IncomingCall && link.ended) receiver.calls.forget();
    this.stop();
  }

  #isOwn(signals: string | undefined): boolean {
    return signals !== undefined && ownSignals(this.#box.settings).includes(signals);
  }

  #takeCall(call: HeardCall, reception: Reception): void {
    const box = this.#box;
    const own = this.#isOwn(call.signals);
    if (own && this.#receiver && !this.#link && box.settings.get(SITOR_ANSWER)) {
      const link = new IncomingCall(box, call);
      if (link.open()) this.#link = link;
    }
    if (!call.fresh) return;
    const { event, text } = callReport(call.signals, "A", call.follower.lastEndMs, reception);
    box.reporter.call(event, text, own ? "ring" : "others");
  }

  #takeFec(report: FecReport, reception: Reception): void {
    const { reporter } = this.#box;
    if (report.kind === "call") {
      const { event, text } = callReport(report.signals, "B", report.endMs, reception);
      reporter.call(event, text, this.#isOwn(report.signals) ? "ring" : "others");
      return;
    }
    const { address } = report;
    const { event, text } = lineReport(report, reception);
    // A broadcast is no call, and one NAVTEX message would fill the log.
    if (address.kind === "collective") reporter.report(event, text);
    else reporter.call(event, text, this.#isOwn(address.signals) ? "quiet" : "others");
  }
}
