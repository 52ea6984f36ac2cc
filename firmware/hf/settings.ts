import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import { isAddress, reachOf } from "../../lib/selcall/address.js";
import { DEFAULT_STUN_SYMBOL } from "../../lib/selcall/codec.js";
import { SELCALL_CENTRE_HZ } from "../../lib/selcall/frame.js";
import { normaliseStation } from "../network/names.js";
import {
  type ChoiceSetting,
  type NumberSetting,
  parseValue,
  type Setting,
  type SwitchSetting,
  type TextSetting,
} from "../settings/setting.js";
import { normaliseTones } from "./revertive.js";

const MOST_GROUPS = 10;

function station(name: string, help: string): TextSetting {
  const form = "4 or 6 digits, or a contact's name";
  return frozen({ kind: "text", name, help, initial: "", form, normalise: normaliseStation });
}

function tries(name: string, initial: number, help: string): NumberSetting {
  return frozen({ kind: "number", name, initial, min: 1, max: 100, help });
}

function pause(name: string, initial: number, help: string): NumberSetting {
  return frozen({ kind: "number", name, initial, min: 1, max: 3600, unit: "s", help });
}

function tones(name: string, initial: string, help: string): TextSetting {
  return frozen({
    kind: "text",
    name,
    help,
    initial,
    form: "HZ:MS pairs, where 0 Hz is a gap",
    normalise: normaliseTones,
  });
}

function onOff(name: string, initial: boolean, help: string): SwitchSetting {
  return frozen({ kind: "switch", name, initial, help });
}

export const ID: TextSetting = frozen({
  kind: "text",
  name: "id",
  initial: "",
  form: "4 or 6 digits",
  help: "The box's own HF address",
  normalise(text: string): string {
    if (!isAddress(text)) throw new InputError("Invalid address: id has 4 or 6 digits");
    return text;
  },
});

export const GROUPS: TextSetting = frozen({
  kind: "text",
  name: "hf.groups",
  initial: "all",
  form: "all, none, or group addresses with commas between",
  help: "Which group calls ring; an emergency to any of the box's groups always does",
  normalise(text: string): string {
    const word = text.toLowerCase();
    if (word === "all" || word === "none") return word;
    const list = word.split(/[ ,]+/).filter(Boolean);
    const valid = list.every((address) => isAddress(address) && reachOf(address) !== "individual");
    if (valid && list.length > 0 && list.length <= MOST_GROUPS) return list.join(",");
    throw new InputError(`hf.groups is all, none, or up to ${MOST_GROUPS} addresses of 4 or 6 digits that end in 0`);
  },
});

export const DIALECT = frozen({
  kind: "choice",
  name: "hf.dialect",
  choices: ["open", "codan"],
  help: "How beacons, pages and positions are sent; both are always received",
} as const satisfies ChoiceSetting);

const PREAMBLE_SECONDS: NumberSetting = frozen({
  kind: "number",
  name: "hf.preamble",
  initial: 6,
  min: 1,
  max: 20,
  unit: "s",
  fractions: true,
  help: "",
});

export const PREAMBLE: TextSetting = frozen({
  kind: "text",
  name: "hf.preamble",
  initial: String(PREAMBLE_SECONDS.initial),
  form: "1 to 20 s, or auto",
  help: "Dots before a call: 2 for a station on the channel, more for one that scans; auto covers this box's own scan",
  normalise: (text: string) => (text.toLowerCase() === "auto" ? "auto" : String(parseValue(PREAMBLE_SECONDS, text))),
});

export const CENTRE: NumberSetting = frozen({
  kind: "number",
  name: "hf.centre",
  initial: SELCALL_CENTRE_HZ,
  min: 500,
  max: 2700,
  unit: "Hz",
  help: "Midway between the two tones, in sending and receiving",
});

export const CHANNEL: TextSetting = frozen({
  kind: "text",
  name: "hf.channel",
  initial: "1",
  form: "1 to 10 letters and digits",
  help: "The channel named in call reports",
  normalise(text: string): string {
    if (!/^[A-Za-z0-9]{1,10}$/.test(text)) throw new InputError("hf.channel has 1 to 10 letters and digits");
    return text;
  },
});

export const STUN_SYMBOL: NumberSetting = frozen({
  kind: "number",
  name: "hf.stunsymbol",
  initial: DEFAULT_STUN_SYMBOL,
  min: 100,
  max: 127,
  except: [102, 103, 116, 117, 119, 121, 122],
  help: "The command symbol of a stun call; it must be the same throughout a fleet",
});

export const RESPONSE_WAIT: NumberSetting = frozen({
  kind: "number",
  name: "hf.wait",
  initial: 20,
  min: 5,
  max: 120,
  unit: "s",
  help: "How long to wait for the answer to a page or a request",
});

// No maker publishes the revertive tones. These are the HECATE project's.
export const REVERTIVE_TONES = tones(
  "hf.revertive",
  "900:750,0:50,650:125,0:125,650:125,0:125,650:125,0:125,650:125",
  "The tones that answer a selcall",
);
export const BEACON_TONES = tones(
  "hf.beacontones",
  "800:1000,0:250,800:1000,0:250,800:1000,0:250,800:1000",
  "The tones that answer a beacon or channel test",
);

export const BEACON_99 = onOff("hf.beacon99", false, "Answer a selcall to the 99 of the box's own hundred as a beacon");
export const ANSWER_SELCALL = onOff(
  "answer.selcall",
  true,
  "Answer a selcall, telcall or emergency with the revertive",
);
export const ANSWER_BEACON = onOff("answer.beacon", true, "Answer a beacon or channel test with tones");
export const ANSWER_PAGE = onOff("answer.page", true, "Acknowledge a page");
export const ANSWER_POSITION = onOff("answer.position", true, "Answer a GPS request with the position");
export const ANSWER_STATUS = onOff("answer.status", true, "Answer a status request");

export const BUTTON_CALL = station("button.call", "Who the call button calls");
export const BUTTON_EMERGENCY = station("button.emergency", "Who the emergency button calls; with none, everyone");

export const EMERGENCY_TRIES = tries("emergency.tries", 10, "How many calls a repeating emergency makes");
export const EMERGENCY_PAUSE = pause(
  "emergency.pause",
  30,
  "How long a repeating emergency listens between its calls, give or take a quarter at random",
);
export const PAGE_TRIES = tries(
  "page.tries",
  5,
  "How many times a page with repeat is sent, unless it is acknowledged",
);
export const PAGE_PAUSE = pause(
  "page.pause",
  60,
  "How long an unanswered page waits for its next try, give or take a quarter; it goes sooner if the station is heard",
);

export const HF_SETTINGS: readonly Setting[] = frozen<Setting[]>([
  ...[
    ID,
    GROUPS,
    DIALECT,
    PREAMBLE,
    CENTRE,
    CHANNEL,
    STUN_SYMBOL,
    RESPONSE_WAIT,
    REVERTIVE_TONES,
    BEACON_TONES,
    BEACON_99,
  ],
  ...[ANSWER_SELCALL, ANSWER_BEACON, ANSWER_PAGE, ANSWER_POSITION, ANSWER_STATUS, BUTTON_CALL, BUTTON_EMERGENCY],
  ...[EMERGENCY_TRIES, EMERGENCY_PAUSE, PAGE_TRIES, PAGE_PAUSE],
]);
