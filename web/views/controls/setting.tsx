/** A control for one row of the firmware's settings table. A change is checked, and then stored in the box at once. */
import { useComputed, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useId } from "preact/hooks";
import { EVENTS } from "../../../firmware/settings/box-settings.js";
import {
  describeValues,
  initialValue,
  parseValue,
  type Setting,
  showValue,
} from "../../../firmware/settings/setting.js";
import { findSetting } from "../../../firmware/settings/settings.js";
import { SETTINGS } from "../../../firmware/tables.js";
import { messageOf } from "../../../lib/input-error.js";
import { labelOf } from "../../forms/labels.js";
import { useParts } from "../../parts.js";
import { Options, TextInput } from "./basic.js";

/** Its label, its control, and then what is wrong with the value, if anything is. */
export function SettingControl({
  setting,
  describedBy,
}: {
  readonly setting: Setting;
  readonly describedBy?: string;
}): JSX.Element {
  const { bench } = useParts();
  const id = useId();
  const stored = useComputed(() => bench.box.settings.value[setting.name]).value;
  /** What the user is typing is left alone, unless the box's own value changes. */
  const draft = useSignal<string | undefined>(undefined);
  const problem = useSignal("");
  const initial = showValue(initialValue(setting));

  function check(text: string): string | undefined {
    draft.value = text;
    problem.value = "";
    try {
      return showValue(parseValue(setting, text));
    } catch (error) {
      problem.value = messageOf(error);
      return undefined;
    }
  }

  async function store(text: string): Promise<void> {
    const value = check(text);
    try {
      if (value !== undefined && value !== stored) await bench.set(setting.name, value);
      if (value !== undefined && draft.value === text) draft.value = undefined;
    } catch (error) {
      problem.value = messageOf(error);
    }
  }

  useEffect(() => {
    draft.value = undefined;
    problem.value = "";
  }, [stored]);

  const choices = setting.kind === "choice" ? setting.choices : setting.kind === "switch" ? ["on", "off"] : undefined;
  const common = {
    id,
    value: draft.value ?? (setting.kind === "text" && stored === showValue("") ? "" : stored) ?? "",
    class: stored !== undefined && stored !== initial ? "changed" : undefined,
    // Older firmware lacks some settings, and the box in the page has no console but the page.
    disabled: stored === undefined || (setting === EVENTS && bench.connection.value.kind === "page"),
    "aria-invalid": problem.value !== "",
    "aria-describedby": describedBy,
    onChange: ({ currentTarget }: JSX.TargetedEvent<HTMLInputElement | HTMLSelectElement>) =>
      store(currentTarget.value),
  };
  return (
    <>
      <label for={id}>{labelOf(setting)}</label>
      {choices ? (
        <select {...common}>
          <Options values={choices} />
        </select>
      ) : (
        <TextInput
          {...common}
          onText={check}
          // A phone's number pad has no minus sign.
          inputMode={setting.kind === "number" && setting.min >= 0 ? "decimal" : "text"}
          placeholder={setting.kind === "text" ? setting.form : undefined}
          title={describeValues(setting)}
          onKeyDown={(event) => {
            // Enter here stores the setting, and must not send the form's call.
            if (event.key !== "Enter") return;
            event.preventDefault();
            void store(event.currentTarget.value);
          }}
        />
      )}
      <span class="problem" aria-live="polite">
        {problem.value || undefined}
      </span>
    </>
  );
}

/** Settings as fields among those of a form. */
export function SettingFields({ names }: { readonly names: readonly string[] }): JSX.Element {
  const settings = names.map((name) => findSetting(SETTINGS, name));
  return (
    <div class="fields">
      {settings.map((setting) => (
        <div key={setting.name} class="field" title={setting.help}>
          <SettingControl setting={setting} />
        </div>
      ))}
    </div>
  );
}
