/** Every mode, setting and command of the box. A new mode is one more entry in MODES. */
import { frozen } from "../lib/frozen.js";
import type { Box } from "./box.js";
import { CONSOLE_COMMANDS } from "./console/commands.js";
import { DTMF_MODE } from "./dtmf/mode.js";
import { HF_MODE } from "./hf/mode.js";
import { IDENTITY_COMMANDS } from "./identity/commands.js";
import { LOCK_COMMANDS } from "./lock/commands.js";
import { MPT_MODE } from "./mpt/mode.js";
import type { Command, ModeDefinition } from "./services.js";
import { BOX_SETTINGS } from "./settings/box-settings.js";
import { SETTING_COMMANDS } from "./settings/commands.js";
import type { Setting } from "./settings/setting.js";
import { SITOR_MODE } from "./sitor/mode.js";
import { STATUS_COMMANDS } from "./status-commands.js";
import { TONE_MODE } from "./tone/mode.js";
import { TRANSMIT_COMMANDS } from "./transmit/commands.js";

export const MODES: readonly ModeDefinition[] = frozen([HF_MODE, MPT_MODE, TONE_MODE, DTMF_MODE, SITOR_MODE]);

export const SETTINGS: readonly Setting[] = frozen([...BOX_SETTINGS, ...MODES.flatMap((mode) => mode.settings)]);

export const COMMANDS: readonly Command<Box>[] = frozen([
  ...MODES.flatMap((mode) => mode.commands),
  ...IDENTITY_COMMANDS,
  ...LOCK_COMMANDS,
  ...TRANSMIT_COMMANDS,
  ...STATUS_COMMANDS,
  ...SETTING_COMMANDS,
  ...CONSOLE_COMMANDS,
]);
