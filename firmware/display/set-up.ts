/** All that a new box needs, with no computer. */
import { BUTTON_CALL, BUTTON_EMERGENCY, ID } from "../hf/settings.js";
import { MODE } from "../modes.js";
import type { Setting } from "../settings/setting.js";
import { contactsMenu } from "./calling.js";
import { channelSetUp } from "./channels.js";
import { NumberEntry } from "./entry.js";
import { InputLevelScreen, OutputLevelScreen } from "./levels.js";
import { item, Menu } from "./menu.js";
import { question } from "./reader.js";
import type { Host, Screen, Ui } from "./screen.js";
import { settingItem } from "./setting-editor.js";
import { PHRASES } from "./settings.js";

const TIME_DIGITS = 12;

/** The setting that holds the number for which the box rings in its present mode. */
export function addressSetting({ settings }: Host): Setting {
  const name = `${settings.get(MODE)}.id`;
  return settings.table.find((setting) => setting.name === name) ?? ID;
}

function clockEntry(ui: Ui): Screen {
  const done = (text: string): void => {
    const date = `${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6, 8)}`;
    ui.run(["time", date, `${text.slice(8, 10)}:${text.slice(10)}`], () => ui.home());
  };
  const help = "YYYYMMDDHHMM in UTC. A GPS sets it by itself";
  return new NumberEntry(ui, { title: "CLOCK", action: "Set", help, longest: TIME_DIGITS, done });
}

function settingList(ui: Ui, title: string, settings: readonly Setting[], named: boolean): Screen {
  const at = (i: number) => {
    const entry = settingItem(ui, settings[i].name, settings[i]);
    return named ? entry : item(entry.value ?? "", entry.choose);
  };
  return new Menu(title, () => ({ length: settings.length, at }));
}

function forgetName(ui: Ui, name: string): void {
  ui.open(question("DELETE", `Delete ${name}?`, "Delete", () => ui.run(["contact", "delete", name], () => ui.back())));
}

export function setUpMenu(ui: Ui): Screen {
  return new Menu("SET-UP", () => [
    settingItem(ui, "Address", addressSetting(ui.box), true),
    settingItem(ui, "Mode", MODE),
    item("Radio and channels", () => ui.open(channelSetUp(ui))),
    item("Input level", () => ui.open(new InputLevelScreen(ui))),
    item("Output level", () => ui.open(new OutputLevelScreen(ui))),
    item("Clock", () => ui.open(clockEntry(ui))),
    settingItem(ui, "Call button", BUTTON_CALL, true),
    settingItem(ui, "Emergency to", BUTTON_EMERGENCY, true),
    item("Phrases", () => ui.open(settingList(ui, "PHRASES", PHRASES, false))),
    item("Delete a name", () => ui.open(contactsMenu(ui, (name) => forgetName(ui, name)))),
    item("All settings", () => ui.open(settingList(ui, "SETTINGS", ui.box.settings.table, true))),
  ]);
}
