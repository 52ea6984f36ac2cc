/** The stored channels, and CICS's commands for the radio. */
import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import { expectWords, onOrOff } from "../console/words.js";
import type { Command, Reply, Services } from "../services.js";
import { type Channel, isTunable, parseKhz, type StoredChannel, showKhz } from "./channels.js";
import type { Radio } from "./radio.js";
import { chanLine } from "./scanner.js";
import { RADIO_TYPE } from "./settings.js";

export interface RadioServices extends Pick<Services, "lock" | "settings" | "nowMs" | "panel"> {
  readonly radio: Radio;
  readonly transmitter: { readonly keyed: boolean };
}

const ADD_FORM = "channel add NAME KHZ [usb|lsb] [data] [rxonly] [noscan]";
const CHANNEL_OPTIONS: readonly string[] = frozen(["usb", "lsb", "data", "rxonly", "noscan"]);
/** Hamlib tunes every Codan to this when it opens the port, which would take a station off its network. */
const HAMLIB_OPENING_HZ = 14_074_000;

function parseChannel(words: readonly string[]): StoredChannel {
  expectWords(words, 2, 6, ADD_FORM);
  const options = words.slice(2).map((word) => word.toLowerCase());
  const contrary = options.includes("usb") && options.includes("lsb");
  if (contrary || options.some((option) => !CHANNEL_OPTIONS.includes(option))) {
    throw new InputError("Bad command", `the form is ${ADD_FORM}`);
  }
  return {
    name: words[0],
    hz: parseKhz(words[1]),
    sideband: options.includes("lsb") ? "lsb" : "usb",
    data: options.includes("data"),
    receiveOnly: options.includes("rxonly"),
    scanned: !options.includes("noscan"),
  };
}

function* listChannels({ channels }: Radio): Generator<string> {
  if (channels.count === 0) yield "CHANNEL: none";
  for (let i = 0, channel = channels.at(0); channel; channel = channels.at(++i)) {
    const { name, hz, sideband, data, receiveOnly, scanned } = channel;
    const options = `${data ? ", DATA" : ""}${receiveOnly ? ", RXONLY" : ""}${scanned ? "" : ", NOSCAN"}`;
    yield `CHANNEL: ${name}, ${showKhz(hz)}, ${sideband.toUpperCase()}${options}`;
  }
}

function channel({ radio, lock }: RadioServices, [verb = "list", ...words]: readonly string[]): Reply {
  switch (verb.toLowerCase()) {
    case "list":
      expectWords(words, 0, 0, "channel list");
      return listChannels(radio);
    case "add":
      lock.demandUnlocked();
      radio.channels.put(parseChannel(words));
      break;
    case "delete":
      lock.demandUnlocked();
      expectWords(words, 1, 1, "channel delete NAME");
      radio.channels.remove(words[0]);
      break;
    default:
      throw new InputError("Bad command", "give add, delete or list");
  }
  radio.onChannelChange(words[0]);
  return undefined;
}

function choose(box: RadioServices, channel: Channel | undefined): void {
  box.lock.demandUnlocked();
  if (!channel) throw new InputError("Channel not found");
  if (box.transmitter.keyed) throw new InputError("PTT active");
  box.radio.demandControl().scanner.choose(channel, box.nowMs());
}

/** Once channels are stored, they are the only frequencies on which the box transmits. */
function freelyTuned(radio: Radio, hz: number): Channel {
  const { scanner, tuner } = radio.demandControl();
  const sideband = scanner.current?.sideband ?? tuner.sideband ?? "usb";
  return { name: undefined, hz, sideband, data: false, receiveOnly: radio.channels.count > 0, scanned: false };
}

/** Where the radio is meant to be; or where it says it is, if its owner put it there. */
function inUse(radio: Radio): Channel {
  const { scanner, tuner, health } = radio.demandControl();
  if (scanner.current && health.fault !== "TURNED BY HAND") return scanner.current;
  if (tuner.hz === undefined) throw new InputError("Channel not found", "the radio has not said where it is");
  return { ...freelyTuned(radio, tuner.hz), sideband: tuner.sideband ?? "usb" };
}

function freqLine(radio: Radio): string {
  const { hz, receiveOnly } = inUse(radio);
  return `FREQ: ${showKhz(hz)} ${receiveOnly ? "RX, INHIBIT TX" : "RX/TX"}`;
}

function chan(box: RadioServices, words: readonly string[]): Reply {
  const { scanner } = box.radio.demandControl();
  if (words.length > 0) choose(box, box.radio.channels.find(words.join(" ")));
  const name = scanner.current?.name;
  if (name === undefined) throw new InputError("Channel not found", "the radio is on no stored channel");
  return chanLine(name);
}

function freq(box: RadioServices, words: readonly string[]): Reply {
  box.radio.demandControl();
  expectWords(words, 0, 1, "freq [KHZ]");
  if (words.length === 1) choose(box, box.radio.channels.atOrAbove(parseKhz(words[0])));
  return freqLine(box.radio);
}

function sideband(box: RadioServices, words: readonly string[]): Reply {
  const channel = inUse(box.radio);
  expectWords(words, 0, 1, "sideband [usb|lsb]");
  const word = words[0]?.toLowerCase();
  if (word === "usb" || word === "lsb") choose(box, { ...channel, sideband: word });
  else if (word === "am") throw new InputError("Not supported", "selcall needs usb or lsb");
  else if (word !== undefined) throw new InputError("Bad command", "give usb or lsb");
  return `SIDEBAND: ${(word ?? channel.sideband).toUpperCase()}`;
}

function scan(box: RadioServices, words: readonly string[]): Reply {
  const { scanner } = box.radio.demandControl();
  expectWords(words, 0, 1, "scan [on|off]");
  if (words.length === 1) {
    const on = onOrOff(words[0]);
    box.lock.demandUnlocked();
    if (on && box.radio.channels.scanCount === 0) throw new InputError("Channel not found", "add channels to scan");
    if (on) box.panel.hangUp();
    scanner.setScan(on, box.nowMs());
  }
  return `SCAN: ${scanner.state === "scanning" ? "ON" : "OFF"}`;
}

function lock({ radio }: RadioServices, words: readonly string[]): Reply {
  radio.demandControl();
  expectWords(words, 0, 1, "lock [on|off|abort]");
  const abort = words[0]?.toLowerCase() === "abort";
  if (words.length === 1) radio.consoleLock = !abort && onOrOff(words[0]);
  return `LOCK: ${abort ? "ABORT" : radio.consoleLock ? "ON" : "OFF"}`;
}

function radioLine({ radio, settings }: RadioServices, words: readonly string[]): Reply {
  expectWords(words, 0, 0, "radio");
  if (!radio.controlled) return "RADIO: none";
  const { tuner } = radio.demandControl();
  const dial = `${tuner.hz === undefined ? "-" : showKhz(tuner.hz)}, ${tuner.sideband?.toUpperCase() ?? "-"}`;
  const state = radio.fault ?? (tuner.hz === undefined ? "NO ANSWER" : "OK");
  return `RADIO: ${settings.get(RADIO_TYPE)}, ${state}, ${dial}, ${radio.channel ?? "-"}, ${radio.scanState.toUpperCase()}`;
}

/** `connect tcvr rf RX_HZ TX_HZ`, by which Hamlib sets the frequency. `words` follow `connect`. */
export function connectRadio(box: RadioServices, words: readonly string[]): Reply {
  const { radio } = box;
  radio.demandControl();
  const hz = Number(words[2]);
  const known = words.slice(0, 2).join(" ").toLowerCase() === "tcvr rf" && words.length <= 4;
  if (!known || !Number.isInteger(hz) || Number(words[3] ?? hz) !== hz) throw new InputError("Not supported");
  if (!isTunable(hz)) throw new InputError("Channel not found");
  const stored = radio.channels.atOrAbove(hz);
  if (stored?.hz === hz) choose(box, stored);
  else if (hz !== HAMLIB_OPENING_HZ) choose(box, freelyTuned(radio, hz));
  return freqLine(radio);
}

export const RADIO_COMMANDS: readonly Command<RadioServices>[] = frozen<Command<RadioServices>[]>([
  {
    name: "channel",
    forms: [
      [ADD_FORM, "Store a channel, or replace the one of that name"],
      ["channel delete NAME", "Forget a channel"],
      ["channel list", "Show the stored channels"],
    ],
    stores: (words) => words.length > 1,
    run: channel,
  },
  { name: "chan", forms: [["chan [NAME]", "Show the channel, or go to one; a scan waits there"]], run: chan },
  { name: "freq", forms: [["freq [KHZ]", "Show the frequency, or go to the channel at or next above it"]], run: freq },
  {
    name: "sideband",
    forms: [["sideband [usb|lsb]", "Show the sideband, or change it until the channel changes"]],
    run: sideband,
  },
  { name: "sb", forms: [["sb [usb|lsb]", "The same as sideband"]], run: sideband },
  { name: "scan", forms: [["scan [on|off]", "Show whether the box is scanning, or start or stop it"]], run: scan },
  {
    name: "lock",
    forms: [["lock [on|off|abort]", "Give the console sole control of the radio; this has nothing to do with stun"]],
    run: lock,
  },
  { name: "radio", forms: [["radio", "Show whether the radio answers, where it is, and the scan"]], run: radioLine },
]);
