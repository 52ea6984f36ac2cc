/** The stored channels, and the scan as it moves through them. */
import type { JSX } from "preact";
import { type ChannelRow, channelCommand } from "../../box/network-answers.js";
import { type Field, type Form, flag, type Typed } from "../../forms/form.js";
import { useParts } from "../../parts.js";
import { Button } from "../controls/basic.js";
import { SettingFields } from "../controls/setting.js";
import { EntryButtons, EntryForm, NAME, useListEditor } from "./list-editor.js";

const KHZ: Field = { label: "Frequency (kHz)", example: "7045.0" };
const SIDEBAND: Field = { label: "Sideband", choices: ["usb", "lsb"] };
const FLAGS = [flag("Data mode", "data"), flag("Receive only", "rxonly"), flag("Not scanned", "noscan")];
const FORM: Form = { title: "Channel", parts: ["channel", "add", NAME, KHZ, SIDEBAND, ...FLAGS] };
const SCAN_TEXTS: Readonly<Record<string, string>> = {
  SCANNING: "Scanning",
  PAUSED: "The scan is paused",
  OFF: "Not scanning",
};

function flagsOf({ options }: ChannelRow): Field[] {
  return FLAGS.filter(({ keyword = "" }) => options.includes(keyword));
}

function typedOf(channel: ChannelRow): Typed {
  const flags = flagsOf(channel).map((field): [Field, string] => [field, "on"]);
  return new Map([[NAME, channel.name], [KHZ, channel.khz], [SIDEBAND, channel.options[0]], ...flags]);
}

export function ChannelsView(): JSX.Element {
  const { bench, order } = useParts();
  const editor = useListEditor("channel");
  const channels = bench.box.channels.value;
  const radio = bench.box.radio.value;
  const scanning = radio !== undefined && radio.scan !== "OFF";
  return (
    <div class="stack">
      <div class="bar">
        <h3 id="scan">{radio ? SCAN_TEXTS[radio.scan] : "Choose a make of radio to scan"}</h3>
        {radio?.scan === "PAUSED" && <Button onClick={() => order("scan", "on")}>Resume</Button>}
        <Button
          class={scanning ? "active" : undefined}
          disabled={!radio || channels.length === 0}
          onClick={() => order("scan", scanning ? "off" : "on")}
        >
          {scanning ? "Stop the scan" : "Start the scan"}
        </Button>
      </div>
      <SettingFields names={["radio.type", "scan.dwell"]} />
      {radio && bench.connection.value.kind === "page" && (
        <p class="caption">The box in the page tunes a simulated radio, and no real one.</p>
      )}
      <ul class="stored" aria-label="Channels">
        {channels.map((channel) => (
          <li key={channel.name} aria-current={channel.name === radio?.channel}>
            <span>
              <strong>{channel.name}</strong>
              <span class="caption">
                {[
                  `${channel.khz} kHz ${channel.options[0].toUpperCase()}`,
                  ...flagsOf(channel).map(({ label }) => label.toLowerCase()),
                ].join(", ")}
              </span>
            </span>
            <Button aria-label={`Go to ${channel.name}`} disabled={!radio} onClick={() => order("chan", channel.name)}>
              Go to
            </Button>
            <EntryButtons editor={editor} typed={typedOf(channel)} restore={channelCommand(channel)} />
          </li>
        ))}
      </ul>
      <EntryForm editor={editor} form={FORM} names={channels.map(({ name }) => name)} isSame={(a, b) => a === b} />
    </div>
  );
}
