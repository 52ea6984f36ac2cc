/** A box's set-up as a file: a console script, which `selbox console PORT < FILE` loads as well. */
import { splitWords } from "../../firmware/console/words.js";
import type { Contact } from "../../firmware/network/contacts.js";
import { CONSOLE_BAUD } from "../../firmware/settings/box-settings.js";
import { initialValue, parseValue, showValue } from "../../firmware/settings/setting.js";
import { findSetting } from "../../firmware/settings/settings.js";
import { SETTINGS } from "../../firmware/tables.js";
import { foldText } from "../../lib/fold-text.js";
import { InputError, messageOf } from "../../lib/input-error.js";
import { consoleLines, uartText } from "../../sim/text.js";
import { VirtualBox } from "../../sim/virtual-box.js";
import type { SettingTexts } from "../worker/messages.js";
import { lineOf } from "./console-line.js";
import { type ChannelRow, channelCommand, channelsIn, contactCommand, contactsIn } from "./network-answers.js";

const LARGEST_FILE_BYTES = 65_536;
const LINE_FORMS = "a settings file holds only lines that start with set, unset, channel add or contact add";
/** No two boxes of a fleet may share these. */
const OWN_SETTINGS = /^(id|\w+\.id|gps\.fixed)$/;

export interface SetUp {
  readonly settings: SettingTexts;
  readonly channels: readonly ChannelRow[];
  readonly contacts: readonly Contact[];
}

/** Without the box's own addresses and position. */
export function forTheFleet(setUp: SetUp): SetUp {
  const shared = Object.entries(setUp.settings).filter(([name]) => !OWN_SETTINGS.test(name));
  return { ...setUp, settings: Object.fromEntries(shared) };
}

/** Names come before the settings that may use them. The speed comes last, since a console then loses the box. */
export function commandsOf({ settings, channels, contacts }: SetUp): string[][] {
  const names = [...SETTINGS.filter((setting) => setting !== CONSOLE_BAUD), CONSOLE_BAUD].map(({ name }) => name);
  const sets = names.filter((name) => name in settings).map((name) => ["set", name, settings[name]]);
  return [...channels.map(channelCommand), ...contacts.map(contactCommand), ...sets];
}

export function settingsFile(setUp: SetUp): string {
  return ["# selbox settings", ...commandsOf(setUp).map(lineOf), ""].join("\n");
}

/** The commands that give a box what is `wanted`, and those that would then remove the names that it has besides. */
export function changesFrom(present: SetUp, wanted: SetUp): { changes: string[][]; removals: string[][] } {
  const had = new Set(commandsOf(present).map(lineOf));
  const contactNames = wanted.contacts.map(({ name }) => name.toLowerCase());
  const channels = present.channels.filter(({ name }) => !wanted.channels.some((channel) => channel.name === name));
  const contacts = present.contacts.filter(({ name }) => !contactNames.includes(name.toLowerCase()));
  return {
    changes: commandsOf(wanted).filter((words) => !had.has(lineOf(words))),
    removals: [
      ...(wanted.channels.length > 0 ? channels : []).map(({ name }) => ["channel", "delete", name]),
      ...(wanted.contacts.length > 0 ? contacts : []).map(({ name }) => ["contact", "delete", name]),
    ],
  };
}

function settingOf([command, name, ...value]: readonly string[]): [name: string, value: string] {
  const verb = command?.toLowerCase();
  const whole = verb === "set" ? value.length > 0 : verb === "unset" && name !== undefined && value.length === 0;
  if (!whole) throw new InputError(LINE_FORMS);
  const setting = findSetting(SETTINGS, name);
  return [setting.name, showValue(verb === "set" ? parseValue(setting, value.join(" ")) : initialValue(setting))];
}

/** `line` has a character for each byte. */
function wordsIn(line: string): string[] {
  if (/^\s*(#|$)/.test(line)) return [];
  const text = new TextDecoder().decode(Uint8Array.from(line, (byte) => byte.charCodeAt(0)));
  if (text.includes("\uFFFD")) throw new InputError("it is not in UTF-8; save the file as UTF-8");
  return splitWords(text.trim().replaceAll("\t", " "), () => undefined).map(foldText);
}

/** Reads the whole file before anything is changed. The first bad line throws an InputError. */
export async function readSettingsFile(file: File): Promise<SetUp> {
  if (file.size > LARGEST_FILE_BYTES) throw new InputError(`${file.name} is too large to be a settings file`);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const settings: [string, string][] = [];
  const scratch = new VirtualBox();
  const list = (what: string): string[] => [...(scratch.box.execute([what, "list"]) ?? [])];
  try {
    let number = 0;
    for await (const line of consoleLines(uartText([bytes]))) {
      number++;
      try {
        const words = wordsIn(line);
        if (/^(channel|contact) add$/i.test(words.slice(0, 2).join(" "))) scratch.box.execute(words);
        else if (words.length > 0) settings.push(settingOf(words));
      } catch (error) {
        throw new InputError(`${file.name}, line ${number}: ${messageOf(error)}. Nothing was changed.`);
      }
    }
    const setUp = {
      settings: Object.fromEntries(settings),
      channels: channelsIn(list("channel")),
      contacts: contactsIn(list("contact")),
    };
    if (commandsOf(setUp).length === 0) throw new InputError(`${file.name} holds no settings`);
    return setUp;
  } finally {
    scratch.close();
  }
}
