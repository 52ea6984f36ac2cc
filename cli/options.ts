/** The options that several commands share. */
import { Option } from "commander";
import { parseValue } from "../firmware/settings/setting.js";
import { findSetting } from "../firmware/settings/settings.js";
import { SETTINGS } from "../firmware/tables.js";
import { INPUT_RATE_HZ } from "../hal/host/virtual-audio.js";
import { InputError } from "../lib/input-error.js";
import { checkRate } from "../sim/resampler.js";

export type SettingTexts = Readonly<Record<string, string>>;

export function setOption(): Option {
  return new Option("--set <name=value>", "a setting for this run; may be repeated").argParser(
    (pair: string, earlier: SettingTexts | undefined): SettingTexts => {
      const at = pair.indexOf("=");
      if (at < 0) throw new InputError("--set takes NAME=VALUE");
      const setting = findSetting(SETTINGS, pair.slice(0, at));
      parseValue(setting, pair.slice(at + 1));
      return { ...earlier, [setting.name]: pair.slice(at + 1) };
    },
  );
}

export function rateOption(help: string): Option {
  return new Option("--rate <hz>", help).default(INPUT_RATE_HZ).argParser((text: string): number => {
    if (!/^\d+$/.test(text)) throw new InputError("--rate is a whole number of samples a second, such as 48000");
    checkRate(Number(text));
    return Number(text);
  });
}

/** A number of seconds as typed, or undefined. */
export function parseSeconds(text: string): number | undefined {
  return /^(\d{1,9}(\.\d*)?|\.\d+)$/.test(text) ? Number(text) : undefined;
}

export function secondsOption(help: string): Option {
  return new Option("--seconds <n>", help).argParser((text: string): number => {
    const seconds = parseSeconds(text);
    if (seconds === undefined) throw new InputError("--seconds is a number of seconds, such as 30 or 2.5");
    return seconds;
  });
}
