/** The screen that the box rests on. This box's own emergency takes it over, and so does the bench in `mpt`. */
import type { Key } from "../../lib/display/keys.js";
import { banner, clipped, framed, heading, large, type Row, spread } from "../../lib/display/rows.js";
import { reachOf } from "../../lib/selcall/address.js";
import type { RepeatProgress } from "../hf/events.js";
import { HF_MODE } from "../hf/mode.js";
import { CHANNEL, ID } from "../hf/settings.js";
import { MODE } from "../modes.js";
import { GPS_FIXED } from "../settings/box-settings.js";
import type { Setting } from "../settings/setting.js";
import { LogScreen } from "./called.js";
import { AddressScreen, callBackScreen, contactsMenu } from "./calling.js";
import { clockOf, whoIs } from "./card.js";
import { levelGauge } from "./levels.js";
import { mainMenu } from "./main-menu.js";
import { question } from "./reader.js";
import type { Host, Screen, Ui } from "./screen.js";
import { addressSetting } from "./set-up.js";
import { settingEditor } from "./setting-editor.js";

const GAUGE_COLUMNS = 8;

function titleRow(box: Host): Row {
  const volts = box.system.supplyVolts();
  const name = box.transmitter.keyed ? "TX" : box.settings.get(MODE).toUpperCase();
  return heading(`${name} ${clockOf(box) || "--:--"} UTC`, volts === undefined ? "" : `${volts.toFixed(1)}V`);
}

function channelRow({ radio, settings }: Host): string {
  if (radio.fault) return `Radio: ${radio.fault}`;
  if (radio.scanState === "scanning") return `Scanning ${radio.channels.scanCount} channels`;
  const name = radio.controlled ? (radio.channel ?? "-") : settings.get(CHANNEL);
  return clipped(`${radio.scanState === "paused" ? "Paused on" : "Channel"} ${name}`);
}

function fixAndLevelRow({ gps, meter, settings }: Host): string {
  const { peakDb, clipping } = meter.level();
  const fix = settings.get(GPS_FIXED) !== "" ? "Fixed pos" : gps.hasFix ? "GPS fix" : "No fix";
  return spread(fix, `In ${clipping ? "CLIPPING" : levelGauge(peakDb, GAUGE_COLUMNS)}`);
}

export class HomeScreen implements Screen {
  readonly passive = true;
  readonly #ui: Ui;
  /** Kept with the mode that it was looked up for. */
  #address: { readonly mode: string; readonly setting: Setting } | undefined;

  constructor(ui: Ui) {
    this.#ui = ui;
  }

  rows(): Row[] {
    const { box, bench, hasKeypad } = this.#ui;
    const repeats = box.mode(HF_MODE).repeater.progress;
    if (repeats) return this.#emergencyRows(repeats);
    if (box.settings.get(MODE) === "mpt") return bench.rows(titleRow(box));
    const address = this.#ownAddress();
    const top = [titleRow(box), large(address || "NO ADDRESS"), channelRow(box), fixAndLevelRow(box)];
    const { missed } = this.#ui.inbox;
    if (missed > 0) {
      const news = banner(`${missed} MISSED CALL${missed > 1 ? "S" : ""}`);
      return framed([...top, news], hasKeypad ? "C:See who B:Call back" : "");
    }
    return hasKeypad
      ? framed([...top, this.#advice(address)], "A:Names   B:Call back", "C:Log     D:Menu")
      : framed(top);
  }

  press(key: Key): boolean {
    const ui = this.#ui;
    const { box } = ui;
    if (key === "*" && box.mode(HF_MODE).repeater.progress) {
      const stop = (): void => ui.run(["emergency", "off"], () => ui.home());
      ui.open(question("EMERGENCY", "Stop calling for help?", "Stop", stop));
    } else if (box.settings.get(MODE) === "mpt" && ui.bench.press(key)) return true;
    else if (key === "A") ui.open(contactsMenu(ui, (_, address) => ui.open(new AddressScreen(ui, address, "CALL"))));
    else if (key === "B") ui.open(callBackScreen(ui));
    else if (key === "C") ui.open(new LogScreen(ui));
    else if (key === "D") ui.open(mainMenu(ui));
    else if (key === "#" && this.#ownAddress() === "") ui.open(settingEditor(ui, "Address", addressSetting(box), true));
    else if (key === "*" && box.panel.linked) ui.run(["hangup"]);
    else return false;
    return true;
  }

  #ownAddress(): string {
    const { box } = this.#ui;
    const mode = box.settings.get(MODE);
    if (this.#address?.mode !== mode) this.#address = { mode, setting: addressSetting(box) };
    const { setting } = this.#address;
    return setting === ID ? (box.mode(HF_MODE).addresses.all[0] ?? "") : `${box.settings.get(setting)}`;
  }

  #advice(address: string): string {
    const { box } = this.#ui;
    if (box.radio.consoleLock) return "Console has control";
    if (address === "") return "#:Set the address";
    return box.panel.linked ? "Speaker on  *:Hang up" : "Type a number, then #";
  }

  #emergencyRows({ to, sent, tries }: RepeatProgress): Row[] {
    const { box, hasKeypad } = this.#ui;
    const top = [
      banner("YOUR EMERGENCY CALL"),
      large(`${sent} of ${tries} sent`),
      clipped(`To ${reachOf(to) === "everyone" ? "everyone" : whoIs(box, to)}`),
      box.transmitter.keyed ? "Sending now" : "Listening for answer",
      box.gps.hasFix ? "" : "No GPS fix now",
    ];
    return framed(top, hasKeypad ? "To stop: * then #" : "To stop: call button");
  }
}
