/** Choosing a channel, and storing one. */
import { Typing } from "../../lib/display/typing.js";
import { CHANNEL } from "../hf/settings.js";
import { showKhz } from "../radio/channels.js";
import { RADIO_TYPE } from "../radio/settings.js";
import { LONGEST_NAME } from "./calling.js";
import { NumberEntry, TextEntry } from "./entry.js";
import { type Item, item, Menu } from "./menu.js";
import { question } from "./reader.js";
import type { Screen, Ui } from "./screen.js";
import { settingItem } from "./setting-editor.js";

const LONGEST_KHZ = 10;

/** The stored channels, after some other items. */
function channelList(ui: Ui, title: string, first: () => readonly Item[], onChoice: (name: string) => void): Screen {
  const { channels } = ui.box.radio;
  return new Menu(title, () => {
    const others = first();
    const at = (index: number): Item | undefined => {
      const channel = index < others.length ? undefined : channels.at(index - others.length);
      return channel ? item(channel.name, () => onChoice(channel.name), showKhz(channel.hz)) : others[index];
    };
    return { length: others.length + channels.count, at };
  });
}

/** With no radio to control, or nothing to choose from, it leads to the set-up. */
export function channelMenu(ui: Ui): Screen {
  const { radio } = ui.box;
  if (!radio.controlled || radio.channels.count === 0) return channelSetUp(ui);
  const home = (): void => ui.home();
  const scan = (): Item[] => {
    const on = radio.scanState === "scanning";
    return [item(on ? "Stop the scan" : "Scan", () => ui.run(["scan", on ? "off" : "on"], home))];
  };
  return channelList(ui, "CHANNEL", scan, (name) => ui.run(["chan", name], home));
}

/** Asks for the frequency, the sideband and the name in turn. */
function addChannel(ui: Ui): Screen {
  const askName = (khz: string, sideband: string): void => {
    const done = (name: string): void =>
      ui.run(["channel", "add", name || khz, khz, sideband], () => ui.home(channelSetUp(ui)));
    ui.open(new TextEntry(ui, { title: "NAME, IF ANY", action: "Store", done }, new Typing("", LONGEST_NAME)));
  };
  const done = (khz: string): void =>
    ui.open(new Menu("SIDEBAND", () => ["USB", "LSB"].map((side) => item(side, () => askName(khz, side)))));
  const help = "The dial frequency in kHz";
  return new NumberEntry(ui, { title: "NEW CHANNEL", action: "Next", help, extras: ".", longest: LONGEST_KHZ, done });
}

export function channelSetUp(ui: Ui): Screen {
  const { radio } = ui.box;
  const remove = (name: string): void =>
    ui.open(
      question("DELETE", `Delete ${name}?`, "Delete", () => ui.run(["channel", "delete", name], () => ui.back())),
    );
  return new Menu("CHANNELS", () => [
    settingItem(ui, "Radio", RADIO_TYPE),
    ...(radio.controlled
      ? [
          item("Add a channel", () => ui.open(addChannel(ui)), `${radio.channels.count}`),
          item("Delete a channel", () => ui.open(channelList(ui, "DELETE", () => [], remove))),
        ]
      : [settingItem(ui, "Channel name", CHANNEL)]),
  ]);
}
