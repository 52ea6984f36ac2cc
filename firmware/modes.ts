/** The one list of the modes. Their names, the `mode` setting and the types of their events all follow from it. */
import { frozen } from "../lib/frozen.js";
import { DTMF_MODE } from "./dtmf/mode.js";
import type { BoxEvent, Summary } from "./events.js";
import { HF_MODE } from "./hf/mode.js";
import { MPT_MODE } from "./mpt/mode.js";
import type { Mode, ModeDefinition } from "./services.js";
import type { ChoiceSetting, SettingsReader } from "./settings/setting.js";
import { SITOR_MODE } from "./sitor/mode.js";
import { TONE_MODE } from "./tone/mode.js";

type ModeList<Events extends readonly BoxEvent[]> = { readonly [I in keyof Events]: ModeDefinition<Mode, Events[I]> };

/** Keeps the type of each mode's events, and forgets that of its instance. */
function listOf<Events extends readonly BoxEvent[]>(...modes: ModeList<Events>): ModeList<Events> {
  return frozen(modes);
}

/** The first is the default. */
const LIST = listOf(HF_MODE, MPT_MODE, TONE_MODE, DTMF_MODE, SITOR_MODE);

export const MODES: readonly ModeDefinition[] = LIST;

/** Every event, told apart by `mode` and `kind`. */
export type ModeEvent = Parameters<(typeof LIST)[number]["summarise"]>[0];

export type ModeName = ModeEvent["mode"];

export const MODE: ChoiceSetting<ModeName> = frozen({
  kind: "choice",
  name: "mode",
  choices: LIST.map((mode) => mode.name),
  help: "What the box listens for",
});

/** An event in a few words, by its own mode. Undefined if no mode has that name. */
export function summarise(event: BoxEvent, settings: SettingsReader): Summary | undefined {
  return MODES.find((mode) => mode.name === event.mode)?.summarise(event, settings);
}
