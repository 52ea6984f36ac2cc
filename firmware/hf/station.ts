import type { Button } from "../../hal/ports.js";
import { InputError } from "../../lib/input-error.js";
import type { Call, Content } from "../../lib/selcall/call.js";
import type { ScanListener } from "../radio/tuning.js";
import type { Listener, Mode, Services } from "../services.js";
import type { Setting } from "../settings/setting.js";
import { Answerer } from "./answerer.js";
import { parseAddress } from "./call-words.js";
import { Caller } from "./caller.js";
import { Ear } from "./ear.js";
import { EmergenciesHeard } from "./emergencies-heard.js";
import { Incoming } from "./incoming.js";
import type { CallOptions } from "./outgoing-call.js";
import { OwnAddresses } from "./own-addresses.js";
import { positionContent } from "./own-position.js";
import { Progress } from "./progress.js";
import { Repeater } from "./repeater.js";
import { BUTTON_CALL, BUTTON_EMERGENCY, ID } from "./settings.js";

/** The HF selcall station: it joins the parts that call, hear and answer. */
export class HfStation implements Mode {
  readonly addresses: OwnAddresses;
  readonly progress: Progress;
  readonly caller: Caller;
  readonly answerer: Answerer;
  readonly repeater: Repeater;
  readonly emergencies: EmergenciesHeard;
  readonly #box: Services;
  readonly #ear: Ear;

  /** `borrowReceiver` makes the box listen for HF calls in another mode, until what it returns is called. */
  constructor(box: Services, borrowReceiver: () => () => void) {
    this.#box = box;
    this.addresses = new OwnAddresses(box.settings);
    this.progress = new Progress(box);
    this.caller = new Caller(box, this.progress);
    this.answerer = new Answerer(box);
    this.emergencies = new EmergenciesHeard(box.settings);
    this.repeater = new Repeater(box, {
      caller: this.caller,
      progress: this.progress,
      listenAs: (address) => {
        this.addresses.add(address);
        return this.#ear.isOpen ? undefined : borrowReceiver();
      },
    });
    this.#ear = new Ear(box, this.caller, new Incoming(box, this));
  }

  get working(): boolean {
    return this.caller.working || this.answerer.waiting || this.repeater.active;
  }

  /** Whether a reply may come on this channel, so that the scan must not leave it. */
  get holdsChannel(): boolean {
    return this.caller.listening || this.answerer.waiting || this.repeater.active;
  }

  get scanListener(): ScanListener {
    return this.#ear;
  }

  start(): void {
    this.#box.panel.onEmergency = () => this.progress.ofAlarm();
    this.repeater.resume();
  }

  listen(): Listener {
    return this.#ear.open();
  }

  stop(): void {
    this.repeater.endIfStunned();
    this.caller.cancel(false);
    this.answerer.stop();
  }

  onSetting(setting: Setting): void {
    if (setting === ID) this.addresses.replace([]);
  }

  onPtt(): void {
    if (this.repeater.active) this.repeater.end("STOPPED");
  }

  /** Sends a call to an address or a contact. Bad input throws an InputError, as the commands do. */
  place(station: string, content: Content | "position", options: CallOptions = {}): void {
    const box = this.#box;
    box.lock.demandUnlocked();
    const to = parseAddress(station, box.network);
    const from = this.addresses.sourceFor(to, undefined);
    this.send({ to, from, ...(content === "position" ? positionContent(box) : content) }, options);
  }

  send(call: Call, options: CallOptions): void {
    const question = call.kind === "status" ? this.answerer.questionOf(call.to) : undefined;
    this.caller.send(call, question ? { ...options, answers: true, channel: question.channel } : options);
    if (question) this.answerer.stop();
    // This should end that station's repeats. If one comes all the same, the operator must know.
    if (call.kind === "selcall" || call.kind === "page") this.emergencies.forget(call.to);
  }

  /** Stops every emergency call of this box's, on the air too. Returns whether there was one. */
  stopEmergency(): boolean {
    const repeating = this.repeater.active;
    this.repeater.end("STOPPED");
    return this.caller.cancel(true) || repeating;
  }

  press(button: Button): void {
    const { settings, panel, network } = this.#box;
    if (button === "emergency") {
      // An emergency must go out even if an address is missing, or has the wrong number of digits.
      const own = this.addresses.all;
      const wanted = network.addressOf(settings.get(BUTTON_EMERGENCY));
      const from = own.find(({ length }) => length === wanted?.length) ?? own[0] ?? "0".repeat(wanted?.length ?? 4);
      this.repeater.start({ to: wanted?.length === from.length ? wanted : "0".repeat(from.length), from }, false);
    } else if (this.repeater.active) this.stopEmergency();
    else {
      panel.acknowledge();
      if (settings.get(BUTTON_CALL) === "") throw new InputError("The call button has no address: set button.call");
      this.place(settings.get(BUTTON_CALL), { kind: "selcall" });
    }
  }
}
