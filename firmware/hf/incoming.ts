/** Decides what each received call means for this box: whether it is reported, logged, rung for and answered. */
import { isGroupBeacon } from "../../lib/selcall/address.js";
import type { Call } from "../../lib/selcall/call.js";
import { decodeCall, pinOfStunCall } from "../../lib/selcall/codec.js";
import type { HeardCall } from "../../lib/selcall/receiver.js";
import type { Alert, Services } from "../services.js";
import { MONITOR } from "../settings/box-settings.js";
import type { Answerer } from "./answerer.js";
import type { Caller } from "./caller.js";
import type { EmergenciesHeard, HeardRun } from "./emergencies-heard.js";
import type { OwnAddresses, Relation } from "./own-addresses.js";
import type { Repeater } from "./repeater.js";
import { isAcknowledgement, replyTo } from "./replies.js";
import { eventOf, lineOf, NO_EXTERNAL_UNIT, type Reception } from "./report.js";
import { BEACON_99, CHANNEL, STUN_SYMBOL } from "./settings.js";

/** A call from our own address that ends this near to our own transmission is that transmission, heard back. */
const OWN_ECHO_MS = 500;

export interface StationParts {
  readonly addresses: OwnAddresses;
  readonly caller: Caller;
  readonly answerer: Answerer;
  readonly repeater: Repeater;
  readonly emergencies: EmergenciesHeard;
}

function rings({ kind, acknowledgement }: Call): boolean {
  if (acknowledgement) return false;
  return kind === "selcall" || kind === "telcall" || kind === "page" || kind === "emergency";
}

export class Incoming {
  readonly #box: Services;
  readonly #parts: StationParts;
  /** Whether CALL DETECTED has been said of the call that is coming in. */
  #announced = false;

  constructor(box: Services, parts: StationParts) {
    this.#box = box;
    this.#parts = parts;
  }

  take(heard: HeardCall): void {
    const { settings, transmitter, timers, radio, surveying } = this.#box;
    const { addresses, caller, answerer } = this.#parts;
    const call = decodeCall(heard.symbols, { stunSymbol: settings.get(STUN_SYMBOL) });
    if (!call) return;
    const { acknowledgement } = call;
    if (addresses.all.includes(call.from) && transmitter.lastKeyedMs > heard.endMs - OWN_ECHO_MS) {
      if (settings.get(MONITOR)) this.#report(this.#reception(call, heard), "others", true);
      return;
    }
    const relation = addresses.relationTo(call.to, call.kind === "emergency" && !surveying);
    const reply = replyTo(call, settings);
    const freeChannel = transmitter.expectReply(reply ? heard.endMs + reply.overMs : 0);
    const request = { call, heard, channel: radio.channel, freeChannel };
    const groupBeacon = relation === "others" && !acknowledgement && this.#isGroupBeacon(call);
    // Reporting a long call is work enough for one tick.
    if (groupBeacon) timers.after(1, () => answerer.answerBeacon(request));
    if (relation === "own" && !acknowledgement) timers.after(1, () => answerer.answer(request, caller.statusSeconds));
    this.#actOn(call, heard, relation, groupBeacon);
    this.#announced = false;
    // A page would ring there, and end its repeats before anyone here had answered.
    if (call.kind !== "emergency") caller.hurry(call.from);
  }

  /** The address of a call that is coming in has become certain; or, with none, that call is over. */
  onCalledAddress(to: string | undefined): void {
    const box = this.#box;
    this.#announced = false;
    if (to === undefined || box.transmitter.lastKeyedMs > box.nowMs() - OWN_ECHO_MS) return;
    if (this.#parts.addresses.relationTo(to, false) !== "others") this.#announce();
  }

  /** Whether a call to that address is worth hearing out, whatever its kind proves to be. */
  mayConcern(to: string): boolean {
    if (this.#box.settings.get(MONITOR) || this.#parts.addresses.relationTo(to, true) !== "others") return true;
    return this.#isGroupBeacon({ kind: "selcall", to });
  }

  #actOn(call: Call, heard: HeardCall, relation: Relation, groupBeacon: boolean): void {
    const { settings, network, radio, panel, lock } = this.#box;
    const { caller, repeater, emergencies } = this.#parts;
    const { endMs, snrDb } = heard;
    const own = relation === "own";
    const rang = relation !== "others" && rings(call);
    const routine =
      !isAcknowledgement(call) && network.heard({ call, endMs, snrDb, channel: radio.channel, relation, rang });
    if (relation === "others" && !groupBeacon && !settings.get(MONITOR)) return;

    const answered = own ? caller.answeredBy(call) : undefined;
    const run = rang && call.kind === "emergency" ? emergencies.take(call.from, endMs) : undefined;
    const reception = {
      ...this.#reception(call, heard),
      stunResult: own && call.kind === "stun" && !call.acknowledgement ? this.#stun(heard) : undefined,
      pageText: answered?.progress.text,
      repeat: run?.repeat,
    };
    let alert: Alert = relation === "others" && !groupBeacon ? "others" : rang ? "ring" : "quiet";
    // A repeat keeps the alarm going, but does not start it again once it has been acknowledged.
    if (run) {
      alert = !run.rung || panel.emergencyPending ? "emergency" : "quiet";
      run.rung ||= !lock.locked;
    }
    this.#report(reception, alert, !routine, run);
    if (run && alert === "quiet" && !lock.locked) panel.openMute();
    answered?.answered(snrDb);
    // Another's emergency is no answer to this box's own.
    if (own && rang && !run) repeater.onCalled();
  }

  #announce(): void {
    if (!this.#announced && !this.#box.surveying) this.#box.reporter.notice("CALL DETECTED");
    this.#announced = true;
  }

  #reception(call: Call, heard: HeardCall): Reception {
    const { utc, gps } = this.#box;
    const here = "report" in call ? gps.here() : undefined;
    return { call, heard, date: utc.dateAt(heard.endMs), here };
  }

  #report(reception: Reception, alert: Alert, logged: boolean, run?: HeardRun): void {
    const { settings, reporter, radio, network, surveying } = this.#box;
    const { call } = reception;
    const { channel } = radio;
    const line = lineOf(reception, channel ?? settings.get(CHANNEL));
    const entry = logged && !surveying ? this.#log(line, reception, run) : undefined;
    const event = eventOf(reception, {
      name: network.nameOf(call.from),
      toName: network.nameOf(call.to),
      channel,
      entry,
    });
    const unattended = call.kind === "status" && !call.diagnostics && call.text === undefined && alert !== "others";
    if (alert !== "others") this.#announce();
    reporter.call(event, unattended ? NO_EXTERNAL_UNIT : line, alert, false);
  }

  /**
   * A run of repeats would push the other calls out of the log, so it takes two entries at most: its first call, which
   * is never written over, and its newest position.
   */
  #log(line: string, { call, date }: Reception, run: HeardRun | undefined): number | undefined {
    const { log } = this.#box;
    if (!run) return log.add(line, date);
    const position = "report" in call ? call.report?.position : undefined;
    const moved = position && (position.lat !== run.position?.lat || position.lon !== run.position.lon);
    if (moved) run.position = position;
    if (run.repeat === 0) return log.add(line, date);
    if (!moved) return undefined;
    run.entry = log.add(line, date, run.entry);
    return run.entry;
  }

  #isGroupBeacon({ kind, to }: Pick<Call, "kind" | "to">): boolean {
    if (kind !== "selcall" || !this.#box.settings.get(BEACON_99)) return false;
    return this.#parts.addresses.all.some((address) => isGroupBeacon(to, address));
  }

  #stun(heard: HeardCall): Reception["stunResult"] {
    const pin = pinOfStunCall(heard.symbols, this.#box.settings.get(STUN_SYMBOL));
    return pin === undefined ? "unusable" : this.#box.lock.stun(pin);
  }
}
