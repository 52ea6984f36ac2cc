/** Every setting and command of the box. */

import { frozen } from "../lib/frozen.js";
import { CONSOLE_COMMANDS, type ConsoleServices } from "./console/commands.js";
import { DISPLAY_SETTINGS } from "./display/settings.js";
import { IDENTITY_COMMANDS } from "./identity/commands.js";
import { LOCK_COMMANDS } from "./lock/commands.js";
import { MODE, MODES } from "./modes.js";
import { NETWORK_COMMANDS, type NetworkServices } from "./network/commands.js";
import { NETWORK_SETTINGS } from "./network/settings.js";
import { RADIO_COMMANDS, type RadioServices } from "./radio/commands.js";
import { RADIO_SETTINGS } from "./radio/settings.js";
import type { Command, Services } from "./services.js";
import { BOX_SETTINGS } from "./settings/box-settings.js";
import { SETTING_COMMANDS, type SettingServices } from "./settings/commands.js";
import type { Setting } from "./settings/setting.js";
import { STATUS_COMMANDS, type StatusServices } from "./status-commands.js";
import { TRANSMIT_COMMANDS, type TransmitServices } from "./transmit/commands.js";
import { TIME_COMMAND } from "./utc.js";

export const SETTINGS: readonly Setting[] = frozen([
  MODE,
  ...BOX_SETTINGS,
  ...MODES.flatMap((mode) => mode.settings),
  ...RADIO_SETTINGS,
  ...NETWORK_SETTINGS,
  ...DISPLAY_SETTINGS,
]);

/** All that the commands use between them. */
export type CommandServices = Services &
  RadioServices &
  NetworkServices &
  TransmitServices &
  StatusServices &
  SettingServices &
  ConsoleServices;

export const COMMANDS: readonly Command<CommandServices>[] = frozen([
  ...MODES.flatMap((mode) => mode.commands),
  ...RADIO_COMMANDS,
  ...NETWORK_COMMANDS,
  ...IDENTITY_COMMANDS,
  ...LOCK_COMMANDS,
  ...TRANSMIT_COMMANDS,
  ...STATUS_COMMANDS,
  TIME_COMMAND,
  ...SETTING_COMMANDS,
  ...CONSOLE_COMMANDS,
]);
