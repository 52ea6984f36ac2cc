/** The settings that belong to no one mode. */
import { rounded } from "../../lib/format.js";
import { frozen } from "../../lib/frozen.js";
import { parsePosition } from "../../lib/typed-position.js";
import type { ChoiceSetting, NumberSetting, Setting, SwitchSetting, TextSetting } from "./setting.js";

export const EVENTS = frozen({
  kind: "choice",
  name: "events",
  choices: ["text", "json"],
  help: "How calls are reported: CICS lines, or one JSON object a line",
} as const satisfies ChoiceSetting);

export const MONITOR: SwitchSetting = frozen({
  kind: "switch",
  name: "monitor",
  initial: false,
  help: "Also report calls meant for others",
});

const BAUDS = frozen(["9600", "1200", "2400", "4800", "19200", "38400", "57600", "115200"]);

export const CONSOLE_BAUD: ChoiceSetting = frozen({
  kind: "choice",
  name: "console.baud",
  choices: BAUDS,
  help: "Speed of the console port; a change takes effect after its OK",
});

export const GPS_BAUD: ChoiceSetting = frozen({
  kind: "choice",
  name: "gps.baud",
  choices: BAUDS,
  help: "Speed of the GPS port",
});

export const GPS_STALE: NumberSetting = frozen({
  kind: "number",
  name: "gps.stale",
  initial: 30,
  min: 2,
  max: 3600,
  unit: "s",
  help: "How old a fix may be and still be sent",
});

export const GPS_FIXED: TextSetting = frozen({
  kind: "text",
  name: "gps.fixed",
  initial: "",
  form: "LAT,LON, in degrees or with minutes",
  help: "A base station's position, used in place of a GPS fix",
  normalise(text: string): string {
    const { lat, lon } = parsePosition(text);
    return `${rounded(lat, 6)},${rounded(lon, 6)}`;
  },
});

export const TX_LEVEL: NumberSetting = frozen({
  kind: "number",
  name: "tx.level",
  initial: -6,
  min: -40,
  max: 0,
  unit: "dBFS",
  fractions: true,
  help: "Peak level of the audio output",
});

export const PTT_LEAD: NumberSetting = frozen({
  kind: "number",
  name: "ptt.lead",
  initial: 150,
  min: 0,
  max: 2000,
  unit: "ms",
  help: "Silence after PTT rises, while the radio comes up",
});

export const PTT_TAIL: NumberSetting = frozen({
  kind: "number",
  name: "ptt.tail",
  initial: 50,
  min: 0,
  max: 2000,
  unit: "ms",
  help: "Silence before PTT drops",
});

export const PTT_LIMIT: NumberSetting = frozen({
  kind: "number",
  name: "ptt.limit",
  initial: 60,
  min: 12,
  max: 600,
  unit: "s",
  help: "The longest that PTT may stay up",
});

export const LBT: SwitchSetting = frozen({
  kind: "switch",
  name: "lbt",
  initial: true,
  help: "Listen before transmit: wait for a clear channel before a call",
});

export const LBT_LEVEL: NumberSetting = frozen({
  kind: "number",
  name: "lbt.level",
  initial: -45,
  min: -80,
  max: 0,
  unit: "dBFS",
  help: "Speech or a carrier above this level makes the channel busy",
});

export const LBT_WAIT: NumberSetting = frozen({
  kind: "number",
  name: "lbt.wait",
  initial: 45,
  min: 1,
  max: 600,
  unit: "s",
  help: "How long a call waits for a clear channel before it fails",
});

export const ANSWER_LIMIT: NumberSetting = frozen({
  kind: "number",
  name: "answer.limit",
  initial: 5,
  min: 0,
  max: 60,
  unit: "a minute",
  help: "How many automatic answers may be sent, in all modes together; 0 is none",
});

export const ALARM_HOLD: NumberSetting = frozen({
  kind: "number",
  name: "alarm.hold",
  initial: 10,
  min: 0,
  max: 600,
  unit: "s",
  help: "How long the alarm output sounds for a call; an emergency sounds for ten minutes",
});

export const MUTE_HOLD: NumberSetting = frozen({
  kind: "number",
  name: "mute.hold",
  initial: 120,
  min: 1,
  max: 3600,
  unit: "s",
  help: "How long the mute stays open after a call",
});

export const BOX_SETTINGS: readonly Setting[] = frozen<Setting[]>([
  ...[EVENTS, MONITOR, CONSOLE_BAUD, GPS_BAUD, GPS_STALE, GPS_FIXED, TX_LEVEL, PTT_LEAD, PTT_TAIL, PTT_LIMIT],
  ...[LBT, LBT_LEVEL, LBT_WAIT, ANSWER_LIMIT, ALARM_HOLD, MUTE_HOLD],
]);
