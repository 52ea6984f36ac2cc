/** The tones to mark on the waterfall, from the firmware's own tables. */
import type { BoxEvent } from "../../firmware/events.js";
import { CENTRE } from "../../firmware/hf/settings.js";
import type { SettingsReader } from "../../firmware/settings/setting.js";
import { SITOR_CENTRE } from "../../firmware/sitor/settings.js";
import { chosenSet, everySet } from "../../firmware/tone/settings.js";
import type { FskModem } from "../../lib/dsp/sound.js";
import { COLUMNS_HZ, ROWS_HZ } from "../../lib/dtmf/keys.js";
import { FFSK } from "../../lib/mpt/framing.js";
import { SELCALL_CENTRE_HZ, SELCALL_MODEM } from "../../lib/selcall/frame.js";
import { sitorModem } from "../../lib/sitor/code.js";
import { SYMBOLS } from "../../lib/tone/sets.js";

export interface Mark {
  readonly hz: number;
  readonly label: string;
}

function atFrequencies(frequencies: readonly number[]): Mark[] {
  return frequencies.map((hz) => ({ hz, label: String(Math.round(hz)) }));
}

function modemMarks({ zeroHz, oneHz }: FskModem, movedHz = 0): Mark[] {
  return atFrequencies([zeroHz + movedHz, oneHz + movedHz]);
}

function toneMarks(settings: SettingsReader, heardSet: unknown): Mark[] {
  const { tonesHz } = everySet(settings).find(({ name }) => name === heardSet) ?? chosenSet(settings);
  return tonesHz.map((hz, index) => ({ hz, label: SYMBOLS[index] })).filter(({ hz }) => hz > 0);
}

/** An event that names its tone set or its centre overrides the settings. */
export function marksOf(mode: string, settings: SettingsReader, event?: BoxEvent): Mark[] {
  switch (mode) {
    case "hf":
      return modemMarks(SELCALL_MODEM, Number(event?.centre ?? settings.get(CENTRE)) - SELCALL_CENTRE_HZ);
    case "mpt":
      return modemMarks(FFSK);
    case "tone":
      return toneMarks(settings, event?.set);
    case "dtmf":
      return atFrequencies([...ROWS_HZ, ...COLUMNS_HZ]);
    case "sitor":
      return modemMarks(sitorModem(Number(event?.centre ?? settings.get(SITOR_CENTRE)), false));
    default:
      return [];
  }
}
