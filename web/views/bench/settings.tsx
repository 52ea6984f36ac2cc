/** Every setting, from the firmware's table, and the file that holds them with the channels and contacts. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { EVENTS } from "../../../firmware/settings/box-settings.js";
import { describeValues, initialValue, type Setting, showValue } from "../../../firmware/settings/setting.js";
import { SETTINGS } from "../../../firmware/tables.js";
import { InputError, messageOf } from "../../../lib/input-error.js";
import type { Bench } from "../../box/bench.js";
import { changesFrom, forTheFleet, readSettingsFile, type SetUp, settingsFile } from "../../box/settings-file.js";
import { download } from "../../download.js";
import { grouped, labelOf } from "../../forms/labels.js";
import { counted } from "../../notices.js";
import { type Parts, useParts } from "../../parts.js";
import { Button, FileButton } from "../controls/basic.js";
import { SettingControl } from "../controls/setting.js";

const GROUPED = grouped(SETTINGS);
const EVENTS_NOTE = "The page gets JSON whatever is stored here.";
/** A longer default is a list of tones, which the control already shows. */
const LONGEST_DEFAULT = 20;

function setUpOf({ box }: Bench): SetUp {
  return { settings: box.settings.peek(), channels: box.channels.peek(), contacts: box.contacts.peek() };
}

async function storeAll(bench: Bench, commands: readonly (readonly string[])[], fileName: string): Promise<void> {
  try {
    for (const [done, words] of commands.entries()) {
      await bench.store(words).catch((error: unknown) => {
        const what = words[0] === "set" ? words[1] : `${words[0]} ${words[2]}`;
        throw new InputError(`${fileName}: stopped at ${what}, after ${done} of ${commands.length}`, messageOf(error));
      });
    }
  } finally {
    await bench.refresh();
  }
}

async function load({ bench, notices }: Parts, file: File): Promise<void> {
  const { changes, removals } = changesFrom(setUpOf(bench), await readSettingsFile(file));
  await storeAll(bench, changes, file.name);
  const counts = [
    ["set", "setting"],
    ["channel", "channel"],
    ["contact", "contact"],
  ]
    .map(([command, thing]) => ({ thing, count: changes.filter(([first]) => first === command).length }))
    .filter(({ count }, index) => count > 0 || index === 0);
  const news = `${file.name}: ${counts.map(({ count, thing }) => counted(count, thing)).join(", ")} changed.`;
  if (removals.length === 0) return notices.news(news);
  const names = removals.map(([, , name]) => name).join(", ");
  notices.news(`${news} The box also has ${names}, which the file does not.`, {
    label: "Delete those",
    take: () => storeAll(bench, removals, file.name).then(() => notices.news(`Deleted ${names}.`)),
  });
}

function Row({ setting }: { readonly setting: Setting }): JSX.Element {
  const id = `help-${setting.name}`;
  const range = setting.kind === "number" ? `${describeValues(setting)}; ` : "";
  const initial = showValue(initialValue(setting));
  const values = initial.length > LONGEST_DEFAULT ? "" : `(${range}default ${initial})`;
  return (
    <div class="setting">
      <SettingControl setting={setting} describedBy={id} />
      <p id={id}>
        {setting.help}. {setting === EVENTS ? EVENTS_NOTE : values} <code>{setting.name}</code>
      </p>
    </div>
  );
}

export function SettingsView(): JSX.Element {
  const parts = useParts();
  const { bench, notices } = parts;
  const filter = useSignal("");
  const wanted = filter.value.trim().toLowerCase();
  const groups = GROUPED.map(({ heading, settings }) => ({
    name: heading,
    settings: settings.filter((each) =>
      [heading, labelOf(each), each.name, each.help].join(" ").toLowerCase().includes(wanted),
    ),
  }));
  return (
    <div class="settings">
      <div class="bar">
        <input
          type="search"
          aria-label="Filter the settings"
          placeholder="Filter"
          onInput={({ currentTarget }) => {
            filter.value = currentTarget.value;
          }}
        />
        <Button
          aria-label="Save settings"
          onClick={() => download("selbox-settings.txt", "text/plain", settingsFile(setUpOf(bench)))}
        >
          Save
        </Button>
        <Button
          title="The same file, without this box's own addresses and position"
          onClick={() => download("selbox-fleet.txt", "text/plain", settingsFile(forTheFleet(setUpOf(bench))))}
        >
          Save for the fleet
        </Button>
        <FileButton text="Load" aria-label="Load settings" onFiles={([file]) => notices.attempt(load(parts, file))} />
      </div>
      {groups
        .filter(({ settings }) => settings.length > 0)
        .map(({ name, settings }) => (
          <section key={name}>
            <h3 class="legend">{name}</h3>
            {settings.map((setting) => (
              <Row key={setting.name} setting={setting} />
            ))}
          </section>
        ))}
    </div>
  );
}
