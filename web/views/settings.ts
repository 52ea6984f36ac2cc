/** Every setting, from the firmware's table, with saving to and loading from a file. */
import { CONSOLE_BAUD, EVENTS } from "../../firmware/settings/box-settings.js";
import { describeValues, initialValue, type Setting, showValue } from "../../firmware/settings/setting.js";
import { SETTINGS } from "../../firmware/tables.js";
import { InputError, messageOf } from "../../lib/input-error.js";
import type { Bench } from "../box/bench.js";
import { readSettingsFile, settingsFile } from "../box/settings-file.js";
import { button, download, element, onFiles } from "../dom.js";
import { settingControl } from "../forms/setting-control.js";
import type { Parts } from "./parts.js";

const EVENTS_NOTE = "The page itself uses json; a real box gets this value back when it is disconnected.";

function groupOf({ name }: Setting): string {
  return name === "lbt" || name.includes(".") ? name.split(".")[0] : "box";
}

function rowOf(bench: Bench, setting: Setting): HTMLElement {
  const { control, problem } = settingControl(bench, setting);
  const id = `setting-${setting.name}`;
  const range = setting.kind === "number" ? `${describeValues(setting)}; ` : "";
  const initial = showValue(initialValue(setting));
  const values = initial.length > 20 ? "" : `(${range}default ${initial})`;
  control.id = id;
  control.setAttribute("aria-describedby", `${id}-help`);
  return element(
    "div",
    { class: "setting" },
    element("label", { for: id }, setting.name),
    control,
    element("p", { id: `${id}-help` }, `${setting.help}. ${setting === EVENTS ? EVENTS_NOTE : values}`),
    problem,
  );
}

async function load({ bench, notices }: Parts, file: File): Promise<void> {
  const now = bench.lastingSettings;
  const changes = Object.entries(await readSettingsFile(file))
    .filter(([name, value]) => now[name] !== value)
    .sort(([a], [b]) => Number(a === CONSOLE_BAUD.name) - Number(b === CONSOLE_BAUD.name));
  for (const [done, [name, value]] of changes.entries()) {
    await bench.set(name, value).catch((error: unknown) => {
      throw new InputError(`${file.name}: stopped at ${name}, after ${done} of ${changes.length}`, messageOf(error));
    });
  }
  notices.news(`${file.name}: ${changes.length} setting${changes.length === 1 ? "" : "s"} changed.`);
}

export function settingsView(parts: Parts): HTMLElement {
  const { bench, notices } = parts;
  const groups = [...new Set(SETTINGS.map(groupOf))].map((group) => {
    const rows = SETTINGS.filter((setting) => groupOf(setting) === group).map((setting) => rowOf(bench, setting));
    return { rows, node: element("section", {}, element("h3", { class: "legend" }, group), ...rows) };
  });

  const filter = element("input", { type: "search", "aria-label": "Filter the settings", placeholder: "Filter" });
  filter.addEventListener("input", () => {
    const wanted = filter.value.trim().toLowerCase();
    for (const { rows, node } of groups) {
      for (const row of rows) row.hidden = !row.textContent?.toLowerCase().includes(wanted);
      node.hidden = rows.every((row) => row.hidden);
    }
  });

  const chooser = element("input", { type: "file", "aria-label": "Load settings" });
  onFiles(chooser, ([file]) => notices.attempt(load(parts, file)));
  const save = (): void => download("selbox-settings.txt", "text/plain", settingsFile(bench.lastingSettings));
  const bar = element(
    "div",
    { class: "bar" },
    filter,
    button("Save", save, { "aria-label": "Save settings" }),
    element("label", { class: "button" }, "Load", chooser),
  );
  return element("div", { class: "settings" }, bar, ...groups.map(({ node }) => node));
}
