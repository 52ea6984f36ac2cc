/** A throwaway copy of the box on the bench, so that the firmware itself judges what is typed. */

import { GPS_FIXED } from "../../firmware/settings/box-settings.js";
import { initialValue, parseValue, type SettingsReader, showValue } from "../../firmware/settings/setting.js";
import { Settings } from "../../firmware/settings/settings.js";
import { SETTINGS } from "../../firmware/tables.js";
import { MemoryStore } from "../../hal/host/memory-store.js";
import { VirtualBox } from "../../sim/virtual-box.js";
import type { SettingTexts } from "../worker/messages.js";
import { checkLine, lineOf } from "./console-line.js";
import type { Readings } from "./readings.js";

/** A copy has no radio to tune, and must send nothing of its own accord. */
const NOT_COPIED = /^(events$|radio\.|track\.|poll\.)/;

/** The settings that differ from the defaults, with the box's position, wherever that comes from. */
export function copySettings(box: Readings): SettingTexts {
  const texts = box.settings.value;
  const copy: Record<string, string> = {};
  for (const setting of SETTINGS) {
    const text = texts[setting.name];
    if (text === undefined || NOT_COPIED.test(setting.name) || text === showValue(initialValue(setting))) continue;
    try {
      copy[setting.name] = showValue(parseValue(setting, text));
    } catch {
      // A box with newer firmware may hold a value that this page's firmware does not know.
    }
  }
  const position = box.position.value;
  if (position) copy[GPS_FIXED.name] ??= `${position.lat.toFixed(5)},${position.lon.toFixed(5)}`;
  return copy;
}

/** For the firmware's own functions. */
export function readerOf(texts: SettingTexts): SettingsReader {
  return new Settings(SETTINGS, new MemoryStore(), texts, () => {});
}

/** Throws the InputError that the first bad one of these commands would meet. */
export function tryCommands(box: Readings, commands: readonly (readonly string[])[]): void {
  const scratch = new VirtualBox({ settings: copySettings(box) });
  try {
    const addresses = box.address.value?.match(/\d+/g);
    if (addresses) scratch.box.execute(["selfid", ...addresses]);
    for (const words of commands) {
      scratch.box.execute(words);
      checkLine(lineOf(words));
    }
  } finally {
    scratch.close();
  }
}
