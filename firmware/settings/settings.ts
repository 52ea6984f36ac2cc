import type { StorePort } from "../../hal/ports.js";
import { quoted } from "../../lib/format.js";
import { frozen } from "../../lib/frozen.js";
import { InputError, messageOf } from "../../lib/input-error.js";
import { type RecordHealth, StoredRecord } from "../store/record.js";
import {
  initialValue,
  parseValue,
  type Setting,
  type SettingsReader,
  type SettingValue,
  showValue,
  type Value,
} from "./setting.js";

const WARNINGS: Readonly<Record<RecordHealth, string | undefined>> = frozen({
  sound: undefined,
  damaged: "Stored settings are damaged: check them with set",
  newer: "Stored settings are from newer firmware, and read-only",
  unread: "Stored settings cannot be read, and are left as they are",
});

export function findSetting(table: readonly Setting[], typed: string): Setting {
  const name = typed.trim().toLowerCase();
  const setting = table.find((entry) => entry.name === name);
  // Digits are not repeated, in case they are a PIN typed in the wrong place.
  if (!setting) throw new InputError(`Unknown setting ${quoted(name.slice(0, 30).replace(/\d/g, "*"))}`);
  return setting;
}

/** The settings' values. Only those that the user gave are stored, so a later default can still improve. */
export class Settings implements SettingsReader {
  /** What could not be read back from the store. */
  readonly warnings: string[] = [];
  readonly #record: StoredRecord;
  readonly #values: Record<string, Value | undefined> = Object.create(null);
  /** The values that `override` has covered. */
  readonly #overridden: Record<string, Value | undefined> = Object.create(null);
  readonly #forThisRun: Setting[] = [];
  readonly #onChange: (setting: Setting) => void;

  /** `overrides` hold for this run, and are not stored. */
  constructor(
    readonly table: readonly Setting[],
    store: StorePort,
    overrides: Readonly<Record<string, string>>,
    onChange: (setting: Setting) => void,
  ) {
    this.#onChange = onChange;
    this.#record = new StoredRecord(store, "settings");
    this.#load();
    for (const name of Object.keys(overrides)) {
      const setting = findSetting(table, name);
      this.#values[setting.name] = parseValue(setting, overrides[name]);
      this.#forThisRun.push(setting);
    }
  }

  /** After a failed read the box runs on what it could get, until the store answers. */
  readIfUnread(): void {
    if (!this.#record.readIfUnread()) return;
    const before = this.table.map((setting) => this.get(setting));
    this.#load();
    this.table.forEach((setting, i) => {
      if (this.get(setting) !== before[i]) this.#onChange(setting);
    });
  }

  get<S extends Setting>(setting: S): SettingValue<S> {
    return (this.#values[setting.name] ?? initialValue(setting)) as SettingValue<S>;
  }

  isGiven(setting: Setting): boolean {
    return this.#values[setting.name] !== undefined;
  }

  /** Gives a value until power-off, and stores nothing. Undefined goes back to the value at power-up, or one set since. */
  override(setting: Setting, text: string | undefined): void {
    const { name } = setting;
    const before = this.get(setting);
    const value = text === undefined ? undefined : parseValue(setting, text);
    if (!(name in this.#overridden)) this.#overridden[name] = this.#values[name];
    this.#values[name] = value ?? this.#overridden[name];
    if (this.get(setting) !== before) this.#onChange(setting);
  }

  /** Stores a value; undefined goes back to the default. If it cannot be stored, nothing changes. */
  set(setting: Setting, text: string | undefined): void {
    this.readIfUnread();
    const before = this.get(setting);
    const value = text === undefined ? undefined : parseValue(setting, text);
    const stored = value === undefined ? undefined : showValue(value);
    if (stored !== this.#record.get(setting.name) || this.#record.health === "unread")
      this.#record.update({ [setting.name]: stored });
    this.#values[setting.name] = value;
    delete this.#overridden[setting.name];
    if (this.get(setting) !== before) this.#onChange(setting);
  }

  #load(): void {
    const warning = WARNINGS[this.#record.health];
    this.warnings.length = 0;
    if (warning) this.warnings.push(warning);
    for (const setting of this.table) {
      if (this.#forThisRun.includes(setting)) continue;
      const values = setting.name in this.#overridden ? this.#overridden : this.#values;
      const text = this.#record.get(setting.name);
      try {
        if (text !== undefined) values[setting.name] = parseValue(setting, text);
        else if (values[setting.name] !== undefined) values[setting.name] = undefined;
      } catch (error) {
        this.warnings.push(`Stored ${setting.name} is not used: ${messageOf(error)}`);
      }
    }
  }
}
