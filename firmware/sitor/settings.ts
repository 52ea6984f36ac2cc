import type { FskModem } from "../../lib/dsp/sound.js";
import { frozen } from "../../lib/frozen.js";
import { parseStationIdentity } from "../../lib/identity/m491.js";
import { InputError } from "../../lib/input-error.js";
import { sitorModem } from "../../lib/sitor/code.js";
import { MIN_PHASING_PAIRS, PAIR_MS } from "../../lib/sitor/fec-encoder.js";
import type {
  ChoiceSetting,
  NumberSetting,
  Setting,
  SettingsReader,
  SwitchSetting,
  TextSetting,
} from "../settings/setting.js";

function normaliseIdentities(text: string): string {
  const identities = text.split(",").map(parseStationIdentity);
  if (new Set(identities.map(({ signals }) => signals.length)).size < identities.length) {
    throw new InputError("sitor.id takes one number of 4 or 5 digits and one of 9, at most");
  }
  return identities.map(({ number, signals }) => number ?? signals).join(",");
}

const SITOR_ID = frozen({
  kind: "text",
  name: "sitor.id",
  help: "Own SITOR number; a station with both a short number and an MMSI gives both",
  initial: "",
  form: "4, 5 or 9 digits or 4 or 7 letters; two joined by a comma",
  normalise: normaliseIdentities,
} satisfies TextSetting);

export const SITOR_CENTRE = frozen({
  kind: "number",
  name: "sitor.centre",
  help: "Audio frequency midway between the two SITOR tones",
  initial: 1700,
  min: 400,
  max: 3000,
  unit: "Hz",
  fractions: true,
} satisfies NumberSetting);

const SITOR_SIDEBAND = frozen({
  kind: "choice",
  name: "sitor.sideband",
  help: "The radio's sideband, for sending SITOR; both are always received",
  choices: ["usb", "lsb"],
} satisfies ChoiceSetting);

export const SITOR_ANSWER = frozen({
  kind: "switch",
  name: "sitor.answer",
  help: "Answer a mode A call to sitor.id",
  initial: true,
} satisfies SwitchSetting);

export const SITOR_DELAY = frozen({
  kind: "number",
  name: "sitor.delay",
  help: "From the end of a mode A block to the start of the box's answer",
  initial: 100,
  min: 30,
  max: 160,
  unit: "ms",
} satisfies NumberSetting);

export const SITOR_LEAD = frozen({
  kind: "number",
  name: "sitor.lead",
  help: "PTT before each mode A burst, in place of ptt.lead",
  initial: 10,
  min: 0,
  max: 60,
  unit: "ms",
} satisfies NumberSetting);

export const SITOR_CYCLES = frozen({
  kind: "number",
  name: "sitor.cycles",
  help: "How many cycles of 450 ms an unanswered mode A call lasts",
  initial: 128,
  min: 6,
  max: 128,
} satisfies NumberSetting);

export const SITOR_PHASING = frozen({
  kind: "number",
  name: "sitor.phasing",
  help: "Phasing before a mode B text; NAVTEX uses 10",
  initial: (MIN_PHASING_PAIRS * PAIR_MS) / 1000,
  min: 1,
  max: 20,
  unit: "s",
  fractions: true,
} satisfies NumberSetting);

export const SITOR_SETTINGS: readonly Setting[] = frozen([
  SITOR_ID,
  SITOR_CENTRE,
  SITOR_SIDEBAND,
  SITOR_ANSWER,
  SITOR_DELAY,
  SITOR_LEAD,
  SITOR_CYCLES,
  SITOR_PHASING,
]);

/** The letters of each of the box's own identities. */
export function ownSignals(settings: SettingsReader): string[] {
  const text = settings.get(SITOR_ID);
  return text === "" ? [] : text.split(",").map((each) => parseStationIdentity(each).signals);
}

export function isLowerSideband(settings: SettingsReader): boolean {
  return settings.get(SITOR_SIDEBAND) === "lsb";
}

export function modemFor(settings: SettingsReader, inverted: boolean): FskModem {
  return sitorModem(settings.get(SITOR_CENTRE), inverted);
}
