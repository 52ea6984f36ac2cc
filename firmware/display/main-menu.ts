/** The menu behind `D`, and the list of stations. */
import { rangeAndBearing } from "../../lib/gps/range.js";
import { HF_MODE } from "../hf/mode.js";
import { BUTTON_EMERGENCY } from "../hf/settings.js";
import type { Member } from "../network/fleet.js";
import { CardScreen } from "./called.js";
import { emergencyQuestion, otherModesMenu } from "./calling.js";
import { showRange } from "./card.js";
import { channelMenu } from "./channels.js";
import { item, Menu } from "./menu.js";
import { Message } from "./reader.js";
import type { Screen, Ui } from "./screen.js";
import { setUpMenu } from "./set-up.js";

function ago(seconds: number): string {
  return seconds < 7200 ? `${Math.floor(seconds / 60)} min ago` : `${Math.floor(seconds / 3600)} h ago`;
}

function stationScreen(ui: Ui, { address, position, positionAgeSeconds, heard, overdue }: Member): Screen {
  const paragraphs = [
    positionAgeSeconds === undefined ? "No position" : `Position ${ago(positionAgeSeconds)}`,
    heard ? `Heard ${ago(heard.ageSeconds)}` : "Never heard",
  ];
  const title = overdue ? "OVERDUE" : "STATION";
  return new CardScreen(ui, { title, time: "", mode: "hf", from: address, position, paragraphs });
}

function stationsMenu(ui: Ui): Screen {
  const { box } = ui;
  const here = box.gps.here();
  const at = (row: number) => {
    const member = box.network.fleet?.at(row, box.nowMs());
    if (!member) return undefined;
    const { address, position, overdue } = member;
    const range = here && position && showRange(rangeAndBearing(here, position).rangeKm);
    const name = box.network.nameOf(address) ?? address;
    return item(name, () => ui.open(stationScreen(ui, member)), overdue ? "OVERDUE" : range);
  };
  return new Menu("STATIONS HEARD", () => ({ length: box.network.fleet?.count ?? 0, at }));
}

/** Whom the emergency button calls. */
function emergencyAddress({ box }: Ui): string {
  const everyone = "0".repeat(box.mode(HF_MODE).addresses.all[0]?.length ?? 4);
  const wanted = box.network.addressOf(box.settings.get(BUTTON_EMERGENCY));
  return wanted?.length === everyone.length ? wanted : everyone;
}

export function mainMenu(ui: Ui): Screen {
  return new Menu("MENU", () => [
    item("Channel and scan", () => ui.open(channelMenu(ui))),
    item("Stations heard", () => ui.open(stationsMenu(ui))),
    item("Call by tone, DTMF", () => ui.open(otherModesMenu(ui))),
    item("Status", () => ui.run(["status"], (reply) => ui.open(new Message(ui, "STATUS", reply)))),
    item("Set-up", () => ui.open(setUpMenu(ui))),
    item("Emergency", () => ui.open(emergencyQuestion(ui, emergencyAddress(ui)))),
  ]);
}
