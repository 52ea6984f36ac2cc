/** The readouts along the top, and the choice between the firmware in the page and a real box. */
import { MODE } from "../../firmware/modes.js";
import type { Connection } from "../box/bench.js";
import { choosePort, NO_WEB_SERIAL } from "../box/serial-link.js";
import { byId, element, options, setText } from "../dom.js";
import type { Parts } from "./parts.js";

const STATUS_READOUTS = { ADDRESS: "Address", FIX: "Position", LOCK: "Lock" };

function readout(legend: string, value: HTMLElement): HTMLElement {
  return element("div", { class: "readout" }, element("span", { class: "legend" }, legend), value);
}

function connectionText(connection: Connection): string {
  if (connection.kind === "serial") return `Serial, ${connection.baud} Bd`;
  return connection.kind === "page" ? "In this page" : "Searching…";
}

export function mountHeader({ bench, notices }: Parts): void {
  const source = element("span", { id: "source" });
  const mode = element("select", { "aria-label": "Mode that the box listens for" }, ...options(MODE.choices));
  const connect = byId("connect");
  const showMode = (): void => {
    mode.value = bench.settings.get()[MODE.name] ?? MODE.choices[0];
  };
  byId("readouts").append(readout("Box", source), readout("Mode", mode));
  bench.settings.watch(showMode);
  mode.addEventListener("change", () => notices.attempt(bench.set(MODE.name, mode.value).finally(showMode)));

  for (const [name, legend] of Object.entries(STATUS_READOUTS)) {
    const value = element("span");
    byId("readouts").append(readout(legend, value));
    bench.status.watch((status) => {
      setText(value, status[name] ?? "–");
      value.classList.toggle("bad", status[name] === "LOCKED");
    });
  }

  async function toggleConnection(): Promise<void> {
    if (bench.connection.get().kind !== "page") {
      await bench.disconnect();
      notices.news("Disconnected. The firmware in the page has taken over.");
      return;
    }
    const port = await choosePort();
    if (port) await bench.connect(port);
    else notices.news("No port was chosen.");
  }

  connect.addEventListener("click", () => notices.attempt(toggleConnection()));
  window.addEventListener("pagehide", () => notices.attempt(bench.disconnect()));
  bench.connection.watch((connection) => {
    source.textContent = connectionText(connection);
    connect.textContent = connection.kind === "page" ? "Connect a box" : "Disconnect";
  });
  notices.news(`The firmware is running in this page.${navigator.serial ? "" : ` ${NO_WEB_SERIAL}`}`);
}
