/**
 * A setting is a frozen record, which drives parsing, `set`, `help`, the docs and the bench page's form alike.
 * Declare one as `frozen({ ... } satisfies NumberSetting)`, and read it with `Settings.get`.
 */
import { foldText } from "../../lib/fold-text.js";
import { rounded } from "../../lib/format.js";
import { InputError } from "../../lib/input-error.js";

interface Described {
  readonly name: string;
  /** One line, with no full stop. */
  readonly help: string;
}

export interface ChoiceSetting<Choice extends string = string> extends Described {
  readonly kind: "choice";
  /** In lower case. The first is the default. */
  readonly choices: readonly Choice[];
  /** The choice that another way of writing it stands for, if there is one. It is given the word in lower case. */
  resolve?(word: string): string | undefined;
}

/** `on` or `off`. */
export interface SwitchSetting extends Described {
  readonly kind: "switch";
  readonly initial: boolean;
}

export interface NumberSetting extends Described {
  readonly kind: "number";
  readonly initial: number;
  readonly min: number;
  readonly max: number;
  readonly unit?: string;
  /** Whole numbers only, unless this is set. */
  readonly fractions?: boolean;
  /** Values within the range that are refused. */
  readonly except?: readonly number[];
}

export interface TextSetting extends Described {
  readonly kind: "text";
  /** "" is no value. It is shown and typed as `none`, and allowed only where it is the default. */
  readonly initial: string;
  /** What a value looks like, such as `4 or 6 digits`. */
  readonly form: string;
  /** The value as it is stored and shown (at most 120 characters), or an InputError that says what is wrong. */
  normalise(text: string): string;
}

export type Setting = ChoiceSetting | SwitchSetting | NumberSetting | TextSetting;

export type SettingValue<S extends Setting> = S extends { readonly choices: readonly (infer Choice)[] }
  ? Choice
  : S extends SwitchSetting
    ? boolean
    : S extends NumberSetting
      ? number
      : string;

export interface SettingsReader {
  get<S extends Setting>(setting: S): SettingValue<S>;
  /** Whether the user gave a value, as against leaving the default. */
  isGiven(setting: Setting): boolean;
}

export type Value = string | number | boolean;

const NONE = "none";

export function initialValue(setting: Setting): Value {
  return setting.kind === "choice" ? setting.choices[0] : setting.initial;
}

export function showValue(value: Value): string {
  if (typeof value === "boolean") return value ? "on" : "off";
  return value === "" ? NONE : String(value);
}

/** The values that a setting takes, in words. */
export function describeValues(setting: Setting): string {
  switch (setting.kind) {
    case "choice":
      return setting.choices.join(", ");
    case "switch":
      return "on, off";
    case "number": {
      const except = setting.except ? `, but not ${setting.except.join(", ")}` : "";
      return `${setting.min} to ${setting.max}${setting.unit ? ` ${setting.unit}` : ""}${except}`;
    }
    case "text":
      return setting.initial === "" ? `${setting.form}, or ${NONE}` : setting.form;
  }
}

export function parseValue(setting: Setting, typed: string): Value {
  const text = foldText(typed).trim();
  const word = text.toLowerCase();
  switch (setting.kind) {
    case "choice": {
      const choice = setting.choices.includes(word) ? word : setting.resolve?.(word);
      if (choice !== undefined) return choice;
      throw new InputError(`${setting.name} must be one of ${describeValues(setting)}`);
    }
    case "switch":
      if (word === "on" || word === "off") return word === "on";
      throw new InputError(`${setting.name} must be on or off`);
    case "number": {
      const value = /^[+-]?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : Number.NaN;
      const inRange = value >= setting.min && value <= setting.max && !setting.except?.includes(value);
      if (inRange && (setting.fractions || Number.isInteger(value))) return rounded(value, 6);
      const kind = setting.fractions ? "a number" : "a whole number";
      throw new InputError(`${setting.name} must be ${kind} from ${describeValues(setting)}`);
    }
    case "text":
      return setting.initial === "" && (word === NONE || word === "") ? "" : setting.normalise(text);
  }
}
