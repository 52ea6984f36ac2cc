import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import {
  FEWEST_TONES,
  MOST_TONES,
  type Network,
  parseNumber,
  type Separator,
  USUAL_DIGITS,
} from "../../lib/tone/numbers.js";
import {
  GROUP_SYMBOL,
  parseToneTable,
  SHORT_CCIR_SETS,
  setNamed,
  showToneTable,
  TONE_SETS,
  type ToneSet,
} from "../../lib/tone/sets.js";
import type { ChoiceSetting, NumberSetting, SettingsReader, SwitchSetting, TextSetting } from "../settings/setting.js";

const CUSTOM = "custom";
const SHORTEST_TONE_MS = 20;
/** The longest call then still fits the receiver's history. */
const LONGEST_TONE_MS = 140;

export const TONE_SET = frozen({
  name: "tone.set",
  kind: "choice",
  choices: [...TONE_SETS.map((set) => set.name), CUSTOM],
  help: "The tone set that is sent and listened for",
  resolve: setNamed,
} satisfies ChoiceSetting);

export const TONE_CUSTOM = frozen({
  name: "tone.custom",
  kind: "text",
  initial: showToneTable(TONE_SETS[0].tonesHz),
  form: "Hz for 0 to 9 and A to F, parted by commas; - for no tone",
  help: "The tones of the custom set",
  normalise: (text: string): string => showToneTable(parseToneTable(text)),
} satisfies TextSetting);

export const TONE_LENGTH = frozen({
  name: "tone.length",
  kind: "text",
  initial: "",
  form: `${SHORTEST_TONE_MS} to ${LONGEST_TONE_MS} ms`,
  help: "The length of a tone, in place of the set's own",
  normalise(text: string): string {
    const ms = /^\d+$/.test(text) ? Number(text) : 0;
    if (ms >= SHORTEST_TONE_MS && ms <= LONGEST_TONE_MS) return String(ms);
    throw new InputError(
      `tone.length must be a whole number from ${SHORTEST_TONE_MS} to ${LONGEST_TONE_MS} ms, or none`,
    );
  },
} satisfies TextSetting);

export const TONE_FIRST = frozen({
  name: "tone.first",
  kind: "number",
  initial: 0,
  min: 0,
  max: 5000,
  unit: "ms",
  help: "The least length of a call's first tone, to wake radios that scan",
} satisfies NumberSetting);

export const TONE_SEPARATOR = frozen({
  name: "tone.separator",
  kind: "choice",
  choices: ["repeat", "pause"],
  help: "What is sent between the numbers of a call",
} satisfies ChoiceSetting<Separator>);

export const TONE_PAUSE = frozen({
  name: "tone.pause",
  kind: "number",
  initial: 1,
  min: 1,
  max: 3,
  unit: "tones",
  help: "The pause that is sent before status tones",
} satisfies NumberSetting);

export const TONE_ID = frozen({
  name: "tone.id",
  kind: "text",
  initial: "",
  form: `${FEWEST_TONES} to ${MOST_TONES} digits`,
  help: "The tone number that this box rings for",
  normalise(text: string): string {
    const number = parseNumber(text);
    if (number.includes(GROUP_SYMBOL)) throw new InputError("tone.id cannot hold the group tone A");
    return number;
  },
} satisfies TextSetting);

export const TONE_STATUS = frozen({
  name: "tone.status",
  kind: "number",
  initial: 0,
  min: 0,
  max: MOST_TONES - FEWEST_TONES,
  unit: "tones",
  help: "How many further tones may follow tone.id, unparted, in a call that rings",
} satisfies NumberSetting);

export const TONE_ACK = frozen({
  name: "tone.ack",
  kind: "switch",
  initial: false,
  help: "Answer an individual tone call by sending tone.id",
} satisfies SwitchSetting);

function withLength(set: ToneSet, settings: SettingsReader): ToneSet {
  return { ...set, toneMs: Number(settings.get(TONE_LENGTH)) || set.toneMs };
}

function customSet(settings: SettingsReader): ToneSet {
  return { ...TONE_SETS[0], name: CUSTOM, tonesHz: parseToneTable(settings.get(TONE_CUSTOM)) };
}

export function chosenSet(settings: SettingsReader): ToneSet {
  const name = settings.get(TONE_SET);
  return withLength(TONE_SETS.find((set) => set.name === name) ?? customSet(settings), settings);
}

export function everySet(settings: SettingsReader): ToneSet[] {
  const sets = settings.isGiven(TONE_CUSTOM) ? [customSet(settings), ...TONE_SETS] : TONE_SETS;
  return settings.get(TONE_LENGTH) ? sets.map((set) => withLength(set, settings)) : [...sets, ...SHORT_CCIR_SETS];
}

export function network(settings: SettingsReader): Network {
  return { digits: settings.get(TONE_ID).length || USUAL_DIGITS, statusTones: settings.get(TONE_STATUS) };
}
