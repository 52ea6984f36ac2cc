/** An editor for any setting, made from its record. */
import { Typing } from "../../lib/display/typing.js";
import { describeValues, initialValue, type Setting, showValue } from "../settings/setting.js";
import { NumberEntry, TextEntry } from "./entry.js";
import { type Item, item, Menu } from "./menu.js";
import { question } from "./reader.js";
import type { Screen, Ui } from "./screen.js";

const LONGEST_NUMBER = 12;
/** What the editor's four rows hold. */
const LONGEST_TEXT = 80;

/** `digitsOnly` is for a text that is usually a number, such as an address. Storing nothing offers the default. */
export function settingEditor(ui: Ui, label: string, setting: Setting, digitsOnly = false): Screen {
  const title = label.toUpperCase();
  const now = showValue(ui.box.settings.get(setting));
  const store = (value: string): void => ui.run(["set", setting.name, value], () => ui.back());
  if (setting.kind === "choice" || setting.kind === "switch") {
    const choices = setting.kind === "choice" ? setting.choices : ["on", "off"];
    const at = (i: number): Item => item(choices[i], () => store(choices[i]), choices[i] === now ? "•" : undefined);
    return new Menu(title, () => ({ length: choices.length, at }), choices.indexOf(now));
  }
  const reset = (): void =>
    ui.run(["unset", setting.name], () => {
      ui.back();
      ui.back();
    });
  const done = (text: string): void => {
    if (text !== "") store(text);
    else ui.open(question(title, `Put it back to ${showValue(initialValue(setting))}?`, "Yes", reset));
  };
  if (setting.kind === "text" && !digitsOnly) {
    return new TextEntry(ui, { title, action: "Store", done }, new Typing(ui.box.settings.get(setting), LONGEST_TEXT));
  }
  const extras = setting.kind === "number" ? `${setting.min < 0 ? "-" : ""}${setting.fractions ? "." : ""}` : "";
  const help = `Now ${now}. Give ${setting.kind === "text" ? setting.form : describeValues(setting)}`;
  return new NumberEntry(ui, {
    title,
    action: "Store",
    help,
    extras: extras || undefined,
    longest: LONGEST_NUMBER,
    done,
  });
}

/** A menu's item that shows a setting's value, and edits it. */
export function settingItem(ui: Ui, label: string, setting: Setting, digitsOnly = false): Item {
  const edit = (): void => ui.open(settingEditor(ui, label, setting, digitsOnly));
  return item(label, edit, showValue(ui.box.settings.get(setting)));
}
