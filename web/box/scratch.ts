/** A throwaway copy of the box on the bench, so that the firmware itself judges what is typed. */
import { EVENTS, GPS_FIXED } from "../../firmware/settings/box-settings.js";
import { initialValue, parseValue, showValue } from "../../firmware/settings/setting.js";
import { SETTINGS } from "../../firmware/tables.js";
import { VirtualBox } from "../../sim/virtual-box.js";
import type { SettingTexts } from "../worker/messages.js";
import { positionIn } from "./answers.js";
import type { Bench } from "./bench.js";
import { checkLine, lineOf } from "./console-line.js";

/** The settings that differ from the defaults, with the box's position, wherever that comes from. */
export function copySettings(bench: Bench): SettingTexts {
  const texts = bench.settings.get();
  const copy: Record<string, string> = {};
  for (const setting of SETTINGS) {
    const text = texts[setting.name];
    if (text === undefined || setting === EVENTS || text === showValue(initialValue(setting))) continue;
    try {
      copy[setting.name] = showValue(parseValue(setting, text));
    } catch {
      // A box with newer firmware may hold a value that this page's firmware does not know.
    }
  }
  const position = positionIn(bench.status.get());
  return position && !copy[GPS_FIXED.name] ? { ...copy, [GPS_FIXED.name]: position } : copy;
}

/** Throws the InputError that the last of these commands would meet. */
export function tryCommands(bench: Bench, commands: readonly (readonly string[])[]): void {
  const scratch = new VirtualBox({ settings: copySettings(bench) });
  try {
    const addresses = bench.status.get().ADDRESS?.match(/\d+/g);
    if (addresses) scratch.box.execute(["selfid", ...addresses]);
    for (const words of commands) {
      scratch.box.execute(words);
      checkLine(lineOf(words));
    }
  } finally {
    scratch.close();
  }
}
