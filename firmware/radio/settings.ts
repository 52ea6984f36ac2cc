import { hex } from "../../lib/format.js";
import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import { PROTOCOLS, type RadioType } from "../../lib/radio/protocols.js";
import type { ChoiceSetting, NumberSetting, Setting, TextSetting } from "../settings/setting.js";

/** CI-V keeps 00 for broadcasts, and E0 upward for controllers and framing. */
const HIGHEST_BUS_ADDRESS = 0xdf;

export const RADIO_TYPE: ChoiceSetting<"none" | RadioType> = frozen({
  kind: "choice",
  name: "radio.type",
  choices: ["none", ...(Object.keys(PROTOCOLS) as RadioType[])],
  help: "The protocol of the radio on the control port",
});

export const RADIO_BAUD: ChoiceSetting = frozen({
  kind: "choice",
  name: "radio.baud",
  choices: ["usual", "1200", "2400", "4800", "9600", "19200", "38400", "57600", "115200"],
  help: "Speed of the control port; the usual is 19200 for icom, 9600 for kenwood, and 4800 for yaesu and ft817",
});

export const RADIO_ADDRESS: TextSetting = frozen({
  kind: "text",
  name: "radio.address",
  initial: "94",
  form: "01 to DF in hex",
  help: "An Icom radio's CI-V address",
  normalise(text: string): string {
    const address = /^(0x)?[0-9a-f]{1,2}h?$/i.test(text) ? Number.parseInt(text, 16) : 0;
    if (address < 1 || address > HIGHEST_BUS_ADDRESS) throw new InputError("radio.address must be 01 to DF in hex");
    return hex(address, 2);
  },
});

export const RADIO_PTT = frozen({
  kind: "choice",
  name: "radio.ptt",
  choices: ["line", "cat"],
  help: "How the radio is keyed: by the PTT line alone, or by command as well",
} as const satisfies ChoiceSetting);

export const RADIO_SETTLE: NumberSetting = frozen({
  kind: "number",
  name: "radio.settle",
  initial: 80,
  min: 0,
  max: 1000,
  unit: "ms",
  help: "How long the radio is deaf after a change of frequency",
});

export const SCAN_DWELL: NumberSetting = frozen({
  kind: "number",
  name: "scan.dwell",
  initial: 200,
  min: 100,
  max: 2000,
  unit: "ms",
  help: "How long the scan listens for dots on each channel, once the radio has settled",
});

export const SCAN_HOLD: NumberSetting = frozen({
  kind: "number",
  name: "scan.hold",
  initial: 60,
  min: 1,
  max: 3600,
  unit: "s",
  help: "The quiet time after which the scan goes on, or the radio goes back to its channel",
});

/** A change to one of these opens the port anew. */
export const PORT_SETTINGS: readonly Setting[] = frozen<Setting[]>([RADIO_TYPE, RADIO_BAUD, RADIO_ADDRESS, RADIO_PTT]);

export const RADIO_SETTINGS: readonly Setting[] = frozen<Setting[]>([
  ...PORT_SETTINGS,
  RADIO_SETTLE,
  SCAN_DWELL,
  SCAN_HOLD,
]);
