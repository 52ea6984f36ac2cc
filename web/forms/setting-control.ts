/** A control for one row of the firmware's settings table. A change is checked, and then stored in the box at once. */
import { EVENTS } from "../../firmware/settings/box-settings.js";
import { describeValues, initialValue, parseValue, type Setting, showValue } from "../../firmware/settings/setting.js";
import { messageOf } from "../../lib/input-error.js";
import type { Bench } from "../box/bench.js";
import { element, labelled, options, textInput } from "../dom.js";

interface SettingControl {
  readonly control: HTMLInputElement | HTMLSelectElement;
  /** Says what is wrong with the value, and is otherwise empty. */
  readonly problem: HTMLElement;
}

function controlFor(setting: Setting): HTMLInputElement | HTMLSelectElement {
  switch (setting.kind) {
    case "choice":
      return element("select", {}, ...options(setting.choices));
    case "switch":
      return element("select", {}, ...options(["on", "off"]));
    case "number":
      // A phone's number pad has no minus sign.
      return textInput({ inputmode: setting.min < 0 ? "text" : "decimal", title: describeValues(setting) });
    case "text":
      return textInput({ placeholder: setting.form, title: describeValues(setting) });
  }
}

export function settingControl(bench: Bench, setting: Setting): SettingControl {
  const control = controlFor(setting);
  const problem = element("span", { class: "problem", "aria-live": "polite" });
  const initial = showValue(initialValue(setting));
  let shownText: string | undefined;

  function judge(error: unknown): void {
    problem.textContent = error === undefined ? "" : messageOf(error);
    control.setAttribute("aria-invalid", String(error !== undefined));
  }

  function checked(): string | undefined {
    try {
      const text = showValue(parseValue(setting, control.value));
      judge(undefined);
      return text;
    } catch (error) {
      judge(error);
      return undefined;
    }
  }

  /** What the user is typing is left alone, unless the box's own value has changed. */
  function show(): void {
    const text = bench.lastingSettings[setting.name] ?? initial;
    if (text === shownText) return;
    shownText = text;
    control.value = setting.kind === "text" && text === showValue("") ? "" : text;
    control.classList.toggle("changed", text !== initial);
    judge(undefined);
  }

  control.addEventListener("input", checked);
  control.addEventListener("change", () => {
    const text = checked();
    if (text !== undefined) bench.set(setting.name, text).then(show, judge);
  });
  bench.settings.watch(show);
  if (setting === EVENTS) bench.connection.watch(({ kind }) => control.toggleAttribute("disabled", kind === "page"));
  return { control, problem };
}

/** A setting as a field among those of a form. */
export function settingField(bench: Bench, setting: Setting): HTMLElement {
  const { control, problem } = settingControl(bench, setting);
  const node = labelled(setting.name === "id" ? "Own address (id)" : setting.name, control);
  node.title = setting.help;
  node.append(problem);
  // Enter here stores the setting, and must not send the form's call.
  node.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || control instanceof HTMLSelectElement) return;
    event.preventDefault();
    control.dispatchEvent(new Event("change"));
  });
  return node;
}
