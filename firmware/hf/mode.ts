import type { Button } from "../../hal/ports.js";
import { frozen } from "../../lib/frozen.js";
import type { ModeDefinition, Services } from "../services.js";
import { HF_COMMANDS } from "./commands.js";
import { type HfEvent, summariseHf } from "./events.js";
import { repeatLine } from "./progress.js";
import { HF_SETTINGS } from "./settings.js";
import { HfStation } from "./station.js";

function stationOf(box: Services): HfStation {
  return box.mode(HF_MODE);
}

function status(box: Services): string[] {
  const { addresses, repeater } = stationOf(box);
  const address = `ADDRESS: ${addresses.all.join(", ") || "none"}`;
  return repeater.active ? [address, repeatLine(repeater.progress)] : [address];
}

export const HF_MODE: ModeDefinition<HfStation, HfEvent> = frozen({
  name: "hf",
  settings: HF_SETTINGS,
  receiverSettings: [],
  commands: HF_COMMANDS.map((command) => ({
    ...command,
    run: (box: Services, words: readonly string[]) => command.run(box, stationOf(box), words),
  })),
  create: (box: Services) => new HfStation(box, () => box.borrowReceiver(HF_MODE)),
  summarise: summariseHf,
  start: (box: Services) => stationOf(box).start(),
  press: (box: Services, button: Button) => stationOf(box).press(button),
  status,
});
