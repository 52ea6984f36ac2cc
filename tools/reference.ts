/** The tables of commands and settings in the manual, made from the firmware's own. */
import { describeValues, initialValue, showValue } from "../firmware/settings/setting.js";
import { COMMANDS, SETTINGS } from "../firmware/tables.js";
import { markdownTable, withSection } from "./markdown.js";

export const REFERENCE_PAGE = "docs/console.md";

function prose(text: string): string {
  return text.replace(/[*_<]/g, "\\$&");
}

export function withReference(page: string): string {
  const commands = COMMANDS.flatMap(({ forms }) => forms.map(([usage, help]) => [`\`${usage}\``, prose(help)]));
  const settings = SETTINGS.map((setting) => [
    `\`${setting.name}\``,
    prose(describeValues(setting)),
    showValue(initialValue(setting)).replaceAll(",", ", "),
    prose(setting.help),
  ]);
  const withCommands = withSection(page, "commands", markdownTable(["Command", "Does"], commands));
  return withSection(withCommands, "settings", markdownTable(["Setting", "Values", "Default", "Meaning"], settings));
}
