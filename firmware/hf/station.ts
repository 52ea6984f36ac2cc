import type { Button } from "../../hal/ports.js";
import { InputError } from "../../lib/input-error.js";
import { isGroupBeacon } from "../../lib/selcall/address.js";
import type { Call, Content } from "../../lib/selcall/call.js";
import { decodeCall, pinOfStunCall } from "../../lib/selcall/codec.js";
import { type HeardCall, SelcallReceiver } from "../../lib/selcall/receiver.js";
import type { Alert, Listener, Mode, Services } from "../services.js";
import type { Setting } from "../settings/setting.js";
import { Answerer } from "./answerer.js";
import { Caller, ownPosition } from "./caller.js";
import { OwnAddresses } from "./own-addresses.js";
import { eventOf, lineOf, type Reception } from "./report.js";
import { BEACON_99, BUTTON_CALL, BUTTON_EMERGENCY, CHANNEL, ID, STUN_SYMBOL } from "./settings.js";

/** A call from our own address that ends this near to our own transmission is that transmission, heard back. */
const OWN_ECHO_MS = 500;

function alertFor(kind: Call["kind"]): Alert {
  if (kind === "emergency") return "emergency";
  return kind === "selcall" || kind === "telcall" || kind === "page" ? "ring" : "quiet";
}

/** The HF selcall station: it decides what each received call means for this box. */
export class HfStation implements Mode {
  readonly addresses: OwnAddresses;
  readonly caller: Caller;
  readonly answerer: Answerer;
  readonly #box: Services;

  constructor(box: Services) {
    this.#box = box;
    this.addresses = new OwnAddresses(box.settings);
    this.caller = new Caller(box);
    this.answerer = new Answerer(box);
  }

  get working(): boolean {
    return this.caller.waiting || this.answerer.waiting;
  }

  listen(): Listener {
    return new SelcallReceiver(this.#box.dsp, this.#box.inputRateHz, (heard) => this.#receive(heard));
  }

  stop(): void {
    this.caller.stop();
    this.answerer.stop();
  }

  onSetting(setting: Setting): void {
    if (setting === ID) this.addresses.replace([]);
  }

  /** An emergency call's content: with the position if there is one. */
  emergency(): Content {
    const report = ownPosition(this.#box);
    return { kind: "emergency", report: report.position && report };
  }

  press(button: Button): void {
    const { settings, panel } = this.#box;
    panel.acknowledge();
    let to = settings.get(button === "call" ? BUTTON_CALL : BUTTON_EMERGENCY);
    if (to === "" && button === "call") throw new InputError("The call button has no address: set button.call");
    // An emergency must go out even if its address is missing, or has the wrong number of digits.
    const own = this.addresses.all;
    if (button === "emergency" && !own.some(({ length }) => length === to.length)) to = "0".repeat(own[0]?.length ?? 0);
    const from = this.addresses.sourceFor(to, undefined);
    this.caller.send({ to, from, ...(button === "call" ? { kind: "selcall" } : this.emergency()) });
  }

  #receive(heard: HeardCall): void {
    const { settings, transmitter, reporter, gps, timers } = this.#box;
    const call = decodeCall(heard.symbols, { stunSymbol: settings.get(STUN_SYMBOL) });
    if (!call) return;
    const own = this.addresses.all;
    const echo = own.includes(call.from) && transmitter.lastKeyedMs > heard.endMs - OWN_ECHO_MS;
    const relation = echo ? "others" : this.addresses.relationTo(call.to);
    const groupBeacon =
      relation === "others" &&
      !echo &&
      call.kind === "selcall" &&
      settings.get(BEACON_99) &&
      own.some((address) => isGroupBeacon(call.to, address));

    const reception: Reception = {
      call,
      heard,
      channel: settings.get(CHANNEL),
      date: gps.dateAt(heard.endMs),
      dated: gps.dated,
      here: "report" in call ? gps.fix().position : undefined,
      stunResult: call.kind === "stun" && relation === "own" ? this.#stun(heard) : undefined,
    };
    const alert = relation !== "others" ? alertFor(call.kind) : groupBeacon ? "quiet" : "others";
    reporter.call(eventOf(reception), lineOf(reception), alert);

    if (relation === "own") this.caller.heard(call);
    // Reporting a long call is work enough for one tick.
    if (groupBeacon) timers.after(1, () => this.answerer.answerBeacon(call, heard.endMs));
    if (relation === "own") timers.after(1, () => this.answerer.answer(call, heard, this.caller.statusSeconds));
  }

  #stun(heard: HeardCall): Reception["stunResult"] {
    const pin = pinOfStunCall(heard.symbols, this.#box.settings.get(STUN_SYMBOL));
    return pin === undefined ? "unusable" : this.#box.lock.stun(pin);
  }
}
