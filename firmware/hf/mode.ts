import type { Button } from "../../hal/ports.js";
import { frozen } from "../../lib/frozen.js";
import type { Command, ModeDefinition, Services } from "../services.js";
import { HF_COMMANDS, type HfCommand } from "./commands.js";
import { type HfEvent, summariseHf } from "./events.js";
import { repeatLine } from "./progress.js";
import { CENTRE, HF_SETTINGS } from "./settings.js";
import { HfStation } from "./station.js";

function stationOf(box: Services): HfStation {
  return box.mode(HF_MODE);
}

function withStation(command: HfCommand): Command {
  // What a preloaded closure holds must be a constant, which a parameter is not.
  const { run } = command;
  return { ...command, run: (box, words) => run(box, stationOf(box), words) };
}

function status(box: Services): string[] {
  const { addresses, repeater } = stationOf(box);
  const address = `ADDRESS: ${addresses.all.join(", ") || "none"}`;
  return repeater.active ? [address, repeatLine(repeater.progress)] : [address];
}

export const HF_MODE: ModeDefinition<HfStation, HfEvent> = frozen({
  name: "hf",
  settings: HF_SETTINGS,
  receiverSettings: [CENTRE],
  commands: HF_COMMANDS.map(withStation),
  create: (box: Services) => new HfStation(box, () => box.borrowReceiver(HF_MODE)),
  summarise: summariseHf,
  start: (box: Services) => stationOf(box).start(),
  press: (box: Services, button: Button) => stationOf(box).press(button),
  status,
});
