/** Settings as a file: a console script, which `selbox console PORT < FILE` loads as well. */
import { splitWords } from "../../firmware/console/words.js";
import { CONSOLE_BAUD } from "../../firmware/settings/box-settings.js";
import { initialValue, parseValue, showValue } from "../../firmware/settings/setting.js";
import { findSetting } from "../../firmware/settings/settings.js";
import { SETTINGS } from "../../firmware/tables.js";
import { InputError, messageOf } from "../../lib/input-error.js";
import { consoleLines, uartText } from "../../sim/text.js";
import type { SettingTexts } from "../worker/messages.js";
import { lineOf } from "./console-line.js";

const LARGEST_FILE_BYTES = 65_536;

export function settingsFile(settings: SettingTexts): string {
  // A console that is sending the file loses the box when the speed changes.
  const names = [...SETTINGS.filter((setting) => setting !== CONSOLE_BAUD), CONSOLE_BAUD].map(({ name }) => name);
  const lines = names.filter((name) => name in settings).map((name) => lineOf(["set", name, settings[name]]));
  return ["# selbox settings", ...lines, ""].join("\n");
}

function settingOf(line: string): [name: string, value: string] {
  const [command, name, ...value] = splitWords(line, () => undefined);
  const verb = command?.toLowerCase();
  const whole = verb === "set" ? value.length > 0 : verb === "unset" && name !== undefined && value.length === 0;
  if (!whole) throw new InputError("a settings file holds only lines of the form set NAME VALUE");
  const setting = findSetting(SETTINGS, name);
  return [setting.name, showValue(verb === "set" ? parseValue(setting, value.join(" ")) : initialValue(setting))];
}

/** Reads the whole file before anything is changed. The first bad line throws an InputError. */
export async function readSettingsFile(file: File): Promise<SettingTexts> {
  if (file.size > LARGEST_FILE_BYTES) throw new InputError(`${file.name} is too large to be a settings file`);
  const settings: [string, string][] = [];
  let number = 0;
  for await (const line of consoleLines(uartText([new Uint8Array(await file.arrayBuffer())]))) {
    number++;
    try {
      if (!/^\s*(#|$)/.test(line)) settings.push(settingOf(line.trim().replaceAll("\t", " ")));
    } catch (error) {
      throw new InputError(`${file.name}, line ${number}: ${messageOf(error)}. Nothing was changed.`);
    }
  }
  if (settings.length === 0) throw new InputError(`${file.name} holds no settings`);
  return Object.fromEntries(settings);
}
