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
import { replyTo } from "./replies.js";
import { eventOf, lineOf, NO_EXTERNAL_UNIT, type Reception } from "./report.js";
import { BEACON_99, CHANNEL, STUN_SYMBOL } from "./settings.js";

/** A call from our own address that ends this near to our own transmission is that transmission, heard back. */
const OWN_ECHO_MS = 500;
const END_OF_ACKNOWLEDGEMENT = 122;

export interface StationParts {
  readonly addresses: OwnAddresses;
  readonly caller: Caller;
  readonly answerer: Answerer;
  readonly repeater: Repeater;
  readonly emergencies: EmergenciesHeard;
}

/** These are answers whatever they end in. */
function isAnswer({ kind }: Call): boolean {
  return kind === "gps" || kind === "status" || kind === "page-ack";
}

function rings({ kind }: Call): boolean {
  return kind === "selcall" || kind === "telcall" || kind === "page" || kind === "emergency";
}

export class Incoming {
  readonly #box: Services;
  readonly #parts: StationParts;

  constructor(box: Services, parts: StationParts) {
    this.#box = box;
    this.#parts = parts;
  }

  take(heard: HeardCall): void {
    const { settings, transmitter, timers, radio } = this.#box;
    const { addresses, caller, answerer } = this.#parts;
    const call = decodeCall(heard.symbols, { stunSymbol: settings.get(STUN_SYMBOL) });
    if (!call) return;
    const acknowledgement = heard.symbols.at(-1) === END_OF_ACKNOWLEDGEMENT && !isAnswer(call);
    if (addresses.all.includes(call.from) && transmitter.lastKeyedMs > heard.endMs - OWN_ECHO_MS) {
      if (settings.get(MONITOR)) this.#report(this.#reception(call, heard, acknowledgement), "others", true);
      return;
    }
    const relation = addresses.relationTo(call.to, call.kind === "emergency");
    const reply = acknowledgement ? undefined : replyTo(call, settings);
    const freeChannel = transmitter.expectReply(reply ? heard.endMs + reply.overMs : 0);
    const request = { call, heard, channel: radio.channel, freeChannel };
    const groupBeacon = relation === "others" && !acknowledgement && this.#isGroupBeacon(call);
    // Reporting a long call is work enough for one tick.
    if (groupBeacon) timers.after(1, () => answerer.answerBeacon(request));
    if (relation === "own" && !acknowledgement) timers.after(1, () => answerer.answer(request, caller.statusSeconds));
    this.#actOn(call, heard, acknowledgement, relation, groupBeacon);
    caller.hurry(call.from);
  }

  #actOn(call: Call, heard: HeardCall, acknowledgement: boolean, relation: Relation, groupBeacon: boolean): void {
    const { settings, network, radio, panel } = this.#box;
    const { caller, repeater, emergencies } = this.#parts;
    const { endMs, snrDb } = heard;
    const own = relation === "own";
    const rang = relation !== "others" && !acknowledgement && rings(call);
    const routine = !acknowledgement && network.heard({ call, endMs, snrDb, channel: radio.channel, relation, rang });
    if (relation === "others" && !groupBeacon && !settings.get(MONITOR)) return;

    const answered = own ? caller.answeredBy(call, acknowledgement) : undefined;
    const run = rang && call.kind === "emergency" ? emergencies.take(call.from, endMs) : undefined;
    const reception = {
      ...this.#reception(call, heard, acknowledgement),
      stunResult: own && call.kind === "stun" && !acknowledgement ? this.#stun(heard) : undefined,
      pageText: answered?.progress.text,
      repeat: run?.repeat,
    };
    let alert: Alert = relation === "others" && !groupBeacon ? "others" : rang ? "ring" : "quiet";
    // A repeat keeps the alarm going, but does not start it again once it has been acknowledged.
    if (run) alert = run.repeat === 0 || panel.emergencyPending ? "emergency" : "quiet";
    this.#report(reception, alert, !routine, run);
    if (run && alert === "quiet" && !this.#box.lock.locked) panel.openMute();
    answered?.answered(snrDb);
    // Another's emergency is no answer to this box's own.
    if (own && rang && !run) repeater.onCalled();
  }

  #reception(call: Call, heard: HeardCall, acknowledgement: boolean): Reception {
    const { utc, gps } = this.#box;
    const here = "report" in call ? gps.fix().position : undefined;
    return { call, heard, acknowledgement, date: utc.dateAt(heard.endMs), here };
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
    if (alert !== "others" && !surveying) reporter.notice("CALL DETECTED");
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

  #isGroupBeacon({ kind, to }: Call): boolean {
    if (kind !== "selcall" || !this.#box.settings.get(BEACON_99)) return false;
    return this.#parts.addresses.all.some((address) => isGroupBeacon(to, address));
  }

  #stun(heard: HeardCall): Reception["stunResult"] {
    const pin = pinOfStunCall(heard.symbols, this.#box.settings.get(STUN_SYMBOL));
    return pin === undefined ? "unusable" : this.#box.lock.stun(pin);
  }
}
