/** The screens on which a call is made up. */
import type { Key } from "../../lib/display/keys.js";
import { framed, heading, type Row, spread } from "../../lib/display/rows.js";
import { Typing } from "../../lib/display/typing.js";
import { frozen } from "../../lib/frozen.js";
import { isAddress, reachOf } from "../../lib/selcall/address.js";
import { CODAN_TEXT, OPEN_TEXT } from "../../lib/selcall/text-fields.js";
import { DIALECT } from "../hf/settings.js";
import { MODE } from "../modes.js";
import { whoIs } from "./card.js";
import { NumberEntry, TextEntry, typedRow } from "./entry.js";
import { item, Menu } from "./menu.js";
import { send } from "./progress.js";
import { Message, question } from "./reader.js";
import type { Screen, Ui } from "./screen.js";
import { PHRASES } from "./settings.js";

/** How a number is called in a mode other than HF. */
interface Dialling {
  readonly title: string;
  readonly command: readonly string[];
  readonly extras?: string;
}

const DIALLING: Readonly<Record<string, Dialling | undefined>> = frozen({
  tone: { title: "TONE CALL", command: ["tone"], extras: "ABCD F" },
  dtmf: { title: "DTMF", command: ["dtmf"], extras: "*#ABCD" },
  sitor: { title: "SITOR CALL", command: ["sitor", "call"] },
});

const CALL_BACK = "CALL BACK";
const LONGEST_ADDRESS = 6;
const LONGEST_NUMBER = 32;
export const LONGEST_NAME = 16;
/** A number that was left half typed must not become the start of the next. */
const DIAL_HOLD_MS = 20_000;

/** The plainest call of a mode. The last caller is rung on the channel that they used. */
export function ring(ui: Ui, number: string, mode = "hf"): void {
  const way = DIALLING[mode];
  if (way) send(ui, [...way.command, ...number.trim().split(" ")], { title: way.title, to: number });
  else send(ui, number === ui.box.network.lastCaller ? ["callback"] : ["selcall", number]);
}

/** An HF address, and the calls that are one key away from it. */
export class AddressScreen implements Screen {
  readonly dials = true;
  readonly holdMs = DIAL_HOLD_MS;
  readonly #ui: Ui;
  readonly #typing: Typing;
  /** The title of an address that was picked, not typed. A digit then starts anew, and `*` goes back at once. */
  #picked: string | undefined;

  constructor(ui: Ui, address: string, picked?: string) {
    this.#ui = ui;
    // One digit too many stays in view and is refused. Dropping it would call a station that was not meant.
    this.#typing = new Typing(address, LONGEST_ADDRESS + 1);
    this.#picked = picked;
  }

  rows(): Row[] {
    const { text } = this.#typing;
    const top = [heading(this.#picked ?? "CALL"), typedRow(text)];
    const back = this.#picked || text === "" ? "*:Back" : "*:Erase";
    if (!isAddress(text)) return framed([...top, "4 or 6 digits"], spread("", back));
    const reach = reachOf(text);
    const name = this.#ui.box.network.nameOf(text) ?? (reach === "everyone" ? "EVERYONE" : "");
    return framed([...top, { text: name, style: "tall" }], "", "A:Page  C:Other calls", spread("#:Call", back));
  }

  press(key: Key): boolean {
    const ui = this.#ui;
    const typing = this.#typing;
    const { text } = typing;
    if (key === "D" || key === "B") return false;
    if (key === "*") return !this.#picked && typing.erase() && typing.text !== "";
    if (key === "#") {
      if (this.#picked === CALL_BACK) ring(ui, text);
      else send(ui, ["selcall", text]);
    } else if (key === "A" || key === "C") {
      if (isAddress(text)) ui.open(key === "A" ? pageMenu(ui, text) : callMenu(ui, text));
    } else {
      if (this.#picked) typing.clear();
      this.#picked = undefined;
      typing.tap(key, {}, 0);
    }
    return true;
  }
}

class NumberScreen extends NumberEntry {
  readonly dials = true;
  readonly holdMs = DIAL_HOLD_MS;
}

/** The screen on which a number is typed for a mode's call. */
export function dialScreen(ui: Ui, text: string, mode: string = ui.box.settings.get(MODE)): Screen {
  const way = DIALLING[mode];
  if (!way) return new AddressScreen(ui, text);
  const done = (number: string): void => ring(ui, number, mode);
  const { title, extras } = way;
  return new NumberScreen(ui, { title, extras, action: "Send", help: "", longest: LONGEST_NUMBER, done }, text);
}

export function otherModesMenu(ui: Ui): Screen {
  const modes = ["hf", ...Object.keys(DIALLING)];
  const titles = ["HF selcall", "Tone call", "DTMF", "SITOR call"];
  return new Menu("CALL BY", () => modes.map((mode, i) => item(titles[i], () => ui.open(dialScreen(ui, "", mode)))));
}

export function callBackScreen(ui: Ui): Screen {
  const address = ui.box.network.lastCaller;
  if (address === undefined) return new Message(ui, CALL_BACK, "Nobody has called since the box was switched on", true);
  return new AddressScreen(ui, address, CALL_BACK);
}

export function contactsMenu(ui: Ui, onChoice: (name: string, address: string) => void): Screen {
  const { contacts } = ui.box.network;
  if (contacts.count === 0) {
    return new Message(ui, "NAMES", "None yet. To store one, type its number, then C, then 6", true);
  }
  const at = (index: number) => {
    const contact = contacts.at(index);
    return contact && item(contact.name, () => onChoice(contact.name, contact.address), contact.address);
  };
  return new Menu("NAMES", () => ({ length: contacts.count, at }));
}

/** A phrase opens in the editor, where it can be added to, and `#` sends it. */
function pageMenu(ui: Ui, to: string): Screen {
  const { settings } = ui.box;
  const title = `PAGE ${to}`;
  const longest = (settings.get(DIALECT) === "open" ? OPEN_TEXT : CODAN_TEXT).maxLength;
  const edit = (typing: Typing): void => {
    const done = (text: string): void => send(ui, ["pagecall", to, text], undefined, () => typing.clear());
    typing.longest = longest;
    ui.open(new TextEntry(ui, { title, action: "Send", done }, typing));
  };
  return new Menu(title, () => [
    item(ui.draft.text === "" ? "Type a message…" : `Go on: ${ui.draft.text}`, () => edit(ui.draft)),
    ...PHRASES.map((phrase) => item(settings.get(phrase), () => edit(new Typing(settings.get(phrase), longest)))),
  ]);
}

function telephone(ui: Ui, to: string): Screen {
  const done = (number: string): void => send(ui, ["telcall", to, number]);
  const help = `The telephone number, dialled by ${to}`;
  return new NumberEntry(ui, { title: "TELCALL", action: "Call", help, longest: LONGEST_NUMBER, done });
}

function nameIt(ui: Ui, address: string): Screen {
  const done = (name: string): void =>
    ui.run(["contact", "add", name, address], () => ui.home(new AddressScreen(ui, address, "STORED")));
  return new TextEntry(ui, { title: `NAME ${address}`, action: "Store", done }, new Typing("", LONGEST_NAME));
}

export function emergencyQuestion(ui: Ui, to: string): Screen {
  const who = reachOf(to) === "everyone" ? "everyone" : whoIs(ui.box, to);
  return question("EMERGENCY", `Send an emergency call to ${who}, and keep calling?`, "Send", () =>
    ui.run(["emergency", to, "repeat"], () => ui.home()),
  );
}

export function callMenu(ui: Ui, to: string): Screen {
  const call = (label: string, command: string) => item(label, () => send(ui, [command, to]));
  const testing = (): void => ui.home(new Message(ui, "CHANNEL TEST", "Trying each channel in turn…", true));
  return new Menu(whoIs(ui.box, to), () => [
    item("Page", () => ui.open(pageMenu(ui, to))),
    call("Send my position", "gpsposition"),
    call("Ask for position", "gpsbeacon"),
    call("Beacon: test path", "selbeacon"),
    item("Telephone", () => ui.open(telephone(ui, to))),
    item("Store a name", () => ui.open(nameIt(ui, to))),
    call("End telephone call", "hangup"),
    call("Ask for status", "statuscall"),
    item("Find best channel", () => ui.run(["chantest", to], testing)),
    item("Emergency", () => ui.open(emergencyQuestion(ui, to))),
  ]);
}
