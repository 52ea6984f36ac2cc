/** CICS's commands for the console itself. */
import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import type { Command, Reply } from "../services.js";
import { EVENTS } from "../settings/box-settings.js";
import { describeValues, initialValue, showValue } from "../settings/setting.js";
import type { Settings } from "../settings/settings.js";
import type { Console } from "./console.js";
import { CICS_VERSION } from "./variables.js";
import { expectWords, onOrOff } from "./words.js";

type CommandHelp = Pick<Command, "name" | "forms">;

export interface ConsoleServices {
  readonly commands: readonly CommandHelp[];
  readonly settings: Settings;
  readonly console: Console;
}

const PROMPT_LENGTH = 20;
const USAGE_COLUMN = 36;

/** CICS commands for what the box has not, such as ALE. They answer `Not supported`. */
export const UNSUPPORTED_COMMANDS: readonly string[] = frozen([
  "alebeacon",
  "alecall",
  "aletelcall",
  "mode",
  "mute",
  "secure",
]);

function* commandHelp(commands: readonly CommandHelp[]): Generator<string> {
  for (const command of commands) {
    for (const [usage, help] of command.forms) yield `${usage.padEnd(USAGE_COLUMN)}  ${help}`;
  }
}

function help(box: ConsoleServices, words: readonly string[]): Reply {
  if (words.length === 0) return commandHelp(box.commands);
  const topic = words[words[0].toLowerCase() === "set" ? words.length - 1 : 0].toLowerCase();
  const lines = [...commandHelp(box.commands.filter((command) => command.name === topic))];
  const setting = box.settings.table.find((entry) => entry.name === topic);
  if (setting) {
    lines.push(`set ${topic}: ${setting.help}`);
    lines.push(`  Values: ${describeValues(setting)}. Default: ${showValue(initialValue(setting))}`);
  }
  if (lines.length > 0) return lines;
  throw new InputError(UNSUPPORTED_COMMANDS.includes(topic) ? "Not supported" : "No such command or setting");
}

export const CONSOLE_COMMANDS: readonly Command<ConsoleServices>[] = frozen<Command<ConsoleServices>[]>([
  {
    name: "help",
    forms: [["help [COMMAND|SETTING]", "List the commands, or explain one command or setting"]],
    run: help,
  },
  {
    name: "ver",
    forms: [["ver", "Show the CICS version, by which consoles know the box"]],
    run(_, words) {
      expectWords(words, 0, 0, "ver");
      return `CICS: ${CICS_VERSION}`;
    },
  },
  {
    name: "echo",
    forms: [["echo [on|off]", "Send typed characters back, or not"]],
    run({ console }, words) {
      expectWords(words, 0, 1, "echo [on|off]");
      if (words.length === 1) console.echo = onOrOff(words[0]);
      return `ECHO: ${console.echo ? "ON" : "OFF"}`;
    },
  },
  {
    name: "events",
    forms: [
      ["events [text|json|default]", "Show how calls are reported, or change that until power-off; nothing is stored"],
    ],
    run({ settings }, words) {
      expectWords(words, 0, 1, "events [text|json|default]");
      if (words.length === 1) settings.override(EVENTS, words[0].toLowerCase() === "default" ? undefined : words[0]);
      return `EVENTS: ${settings.get(EVENTS).toUpperCase()}`;
    },
  },
  {
    name: "prompt",
    forms: [["prompt [off|time|TEXT]", "Show a prompt: plain, with the time, or with a text"]],
    run({ console }, words) {
      const text = words.join(" ");
      const word = text.toLowerCase();
      if (!/^[ -~]*$/.test(text) || text.length > PROMPT_LENGTH) {
        throw new InputError("Data too long", `a prompt has at most ${PROMPT_LENGTH} plain characters`);
      }
      if (word === "off") console.prompt = undefined;
      else console.prompt = word === "on" ? "" : word === "time" ? word : text;
      return `PROMPT: ${/^(off|time|on|)$/.test(word) ? word.toUpperCase() || "ON" : text}`;
    },
  },
  {
    name: "login",
    forms: [["login", "Accepted for Hamlib's sake; the box has no accounts, and this does not unlock it"]],
    run: () => "LOGIN: admin",
  },
  { name: "logout", forms: [["logout", "Accepted for Hamlib's sake"]], run: () => undefined },
]);
