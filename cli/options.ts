/** The options that several commands share. */
import { Option } from "commander";
import { parseValue } from "../firmware/settings/setting.js";
import { findSetting } from "../firmware/settings/settings.js";
import { SETTINGS } from "../firmware/tables.js";
import { INPUT_RATE_HZ } from "../hal/host/virtual-audio.js";
import { InputError } from "../lib/input-error.js";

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

/** A sample rate as people write it: 24000, 24k, 22.05 kHz, 22k05, 44,1k, 48,000 or 48000 Hz. */
export function parseRate(text: string): number {
  const typed = text.trim().replace(/\s*(hz|s\/s|sps)$/i, "");
  const kilo = /^(\d+)(?:[.,](\d+))?\s*k$/i.exec(typed) ?? /^(\d+)k(\d+)$/i.exec(typed);
  const plain = /^(\d+|\d{1,3}[,_' .\xA0\u202F]\d{3})(?:\.0+)?$/.exec(typed);
  const power = /^\d+(\.\d+)?e\d$/i.test(typed);
  const rateHz = Number(kilo ? `${kilo[1]}.${kilo[2] ?? 0}e3` : power ? typed : plain?.[1].replace(/\D/, ""));
  if (!Number.isInteger(rateHz))
    throw new InputError("--rate is a whole number of samples a second, such as 48000, 24k or 44.1k");
  return rateHz;
}

/** `check` refuses a rate that is out of range. */
export function rateOption(help: string, check: (rateHz: number) => void): Option {
  return new Option("--rate <hz>", help).default(INPUT_RATE_HZ).argParser((text: string): number => {
    const rateHz = parseRate(text);
    check(rateHz);
    return rateHz;
  });
}

/** A number of seconds as typed, such as 30, 2.5, 2,5 or 30s; or undefined. */
export function parseSeconds(text: string): number | undefined {
  const number = /^(\d{1,9}(?:\.\d*|,\d\d?)?|\.\d+)(?: ?s)?$/.exec(text)?.[1];
  return number === undefined ? undefined : Number(number.replace(",", "."));
}

export function secondsOption(help: string): Option {
  return new Option("--seconds <n>", help).argParser((text: string): number => {
    const seconds = parseSeconds(text);
    if (seconds === undefined) throw new InputError("--seconds is a number of seconds, such as 30 or 2.5");
    return seconds;
  });
}
