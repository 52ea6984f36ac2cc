/** The readouts along the top, and the choice between the firmware in the page and a real box. */
import type { ComponentChildren, JSX } from "preact";
import { MODE } from "../../firmware/modes.js";
import type { Connection } from "../box/bench.js";
import { choosePort } from "../box/serial-link.js";
import { useParts } from "../parts.js";
import { Button, Options } from "./controls/basic.js";

function Readout({ legend, children }: { readonly legend: string; readonly children: ComponentChildren }): JSX.Element {
  return (
    <div class="readout">
      <span class="legend">{legend}</span>
      {children}
    </div>
  );
}

function connectionText(connection: Connection): string {
  if (connection.kind === "serial") return `Serial, ${connection.baud} Bd`;
  return connection.kind === "page" ? "In this page" : "Searching…";
}

function ChannelReadout(): JSX.Element | null {
  const radio = useParts().bench.box.radio.value;
  if (!radio) return null;
  const { health, channel, khz, scan } = radio;
  const tuned = [channel, khz && `${khz} kHz`].filter(Boolean).join(" ");
  return (
    <Readout legend={{ SCANNING: "Scanning", PAUSED: "Scan paused" }[scan] ?? "Channel"}>
      <span id="channel" class={health === "OK" ? undefined : "bad"}>
        {health === "OK" ? tuned : health}
      </span>
    </Readout>
  );
}

export function Header(): JSX.Element {
  const { bench, notices, port: usual } = useParts();
  const connection = bench.connection.value;
  const { ADDRESS = "–", FIX = "–", LOCK = "–" } = bench.box.status.value;
  const mode = bench.box.settings.value[MODE.name] ?? MODE.choices[0];

  async function toggleConnection(): Promise<void> {
    if (connection.kind !== "page") {
      usual.forget();
      await bench.disconnect();
      notices.news("Disconnected. The firmware in the page has taken over.");
      return;
    }
    const port = await choosePort();
    if (port) await usual.connect(port);
    else notices.news("No port was chosen.");
  }

  return (
    <header>
      <h1>
        selbox <span>bench</span>
      </h1>
      <div id="readouts">
        <Readout legend="Box">
          <span id="source">{connectionText(connection)}</span>
        </Readout>
        <Readout legend="Mode">
          <select
            aria-label="Mode that the box listens for"
            value={mode}
            onChange={({ currentTarget }) => notices.attempt(bench.set(MODE.name, currentTarget.value))}
          >
            <Options values={MODE.choices} />
          </select>
        </Readout>
        <Readout legend="Address">
          <span>{ADDRESS}</span>
        </Readout>
        <Readout legend="Position">
          <span>{FIX}</span>
        </Readout>
        <Readout legend="Lock">
          <span class={LOCK === "LOCKED" ? "bad" : undefined}>{LOCK}</span>
        </Readout>
        <ChannelReadout />
      </div>
      <Button id="connect" onClick={() => notices.attempt(toggleConnection())}>
        {connection.kind === "page" ? "Connect a box" : "Disconnect"}
      </Button>
    </header>
  );
}
