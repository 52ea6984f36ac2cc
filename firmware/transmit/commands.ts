import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import { expectWords, onOrOff } from "../console/words.js";
import type { Lock } from "../lock/lock.js";
import { connectRadio, type RadioServices } from "../radio/commands.js";
import type { Receiver } from "../receiver.js";
import type { Command } from "../services.js";
import { LBT } from "../settings/box-settings.js";
import { type NumberSetting, parseValue } from "../settings/setting.js";
import type { Settings } from "../settings/settings.js";
import type { ManualPtt } from "./manual-ptt.js";

export interface TransmitServices extends RadioServices {
  readonly manualPtt: ManualPtt;
  readonly receiver: Receiver;
  readonly settings: Settings;
  readonly lock: Lock;
  nowMs(): number;
  /** Tells the modes that an operator has keyed the radio. */
  takeOver(): void;
}

const TONE_HZ: NumberSetting = frozen({
  kind: "number",
  name: "HZ",
  initial: 1000,
  min: 100,
  max: 3400,
  fractions: true,
  help: "",
});
const TONE_SECONDS: NumberSetting = frozen({
  kind: "number",
  name: "SECONDS",
  initial: 10,
  min: 0.1,
  max: 30,
  fractions: true,
  help: "",
});

function numberOr(limits: NumberSetting, word: string | undefined): number {
  return word === undefined ? limits.initial : Number(parseValue(limits, word));
}

function ptt(box: TransmitServices, words: readonly string[]): string {
  const { manualPtt } = box;
  expectWords(words, 0, 2, "ptt [on|off] [voice|data|talk]");
  const use = words[1]?.toUpperCase();
  if (use !== undefined && !/^(VOICE|DATA|TALK)$/.test(use))
    throw new InputError("Bad command", "give voice, data or talk");
  if (words.length > 0) {
    if (onOrOff(words[0])) {
      box.lock.demandUnlocked();
      box.takeOver();
      if (!manualPtt.hold()) return "PTT: REJECTED";
    } else manualPtt.release();
  }
  return manualPtt.held ? `PTT: ON${use ? `, ${use}` : ""}` : "PTT: OFF";
}

export const TRANSMIT_COMMANDS: readonly Command<TransmitServices>[] = frozen<Command<TransmitServices>[]>([
  {
    name: "ptt",
    forms: [["ptt [on|off] [voice|data|talk]", "Key the radio; PTT drops after 30 s unless this is repeated"]],
    urgent: true,
    run: ptt,
  },
  {
    name: "connect",
    forms: [
      ["connect tcvr rf ptt on|off", "The same as ptt, in the form that Hamlib sends"],
      ["connect tcvr rf HZ [HZ]", "Tune the radio, in the form that Hamlib sends"],
    ],
    urgent: true,
    run(box, words) {
      const keys = words.slice(0, 3).join(" ").toLowerCase() === "tcvr rf ptt";
      return keys ? ptt(box, words.slice(3)) : connectRadio(box, words);
    },
  },
  {
    name: "testtone",
    forms: [["testtone [HZ [SECONDS]]", "Send a steady tone for setting levels, 1000 Hz for 10 s; ptt off stops it"]],
    run({ manualPtt }, words) {
      expectWords(words, 0, 2, "testtone [HZ [SECONDS]]");
      if (manualPtt.hold(numberOr(TONE_HZ, words[0]), numberOr(TONE_SECONDS, words[1]) * 1000)) return undefined;
      throw new InputError("PTT rejected", "the transmitter is in use, or resting after its time limit");
    },
  },
  {
    name: "lbt",
    forms: [
      ["lbt [on|off]", "Show or store whether the box listens before it transmits"],
      ["lbt measure", "Say whether the channel is occupied now"],
    ],
    stores: (words) => words.length === 1 && words[0].toLowerCase() !== "measure",
    run(box, words) {
      expectWords(words, 0, 1, "lbt [on|off|measure]");
      if (words[0]?.toLowerCase() === "measure") {
        return `LBT: ${box.receiver.isOccupied(box.nowMs()) ? "OCCUPIED" : "VACANT"}`;
      }
      if (words.length === 1) {
        box.lock.demandUnlocked();
        box.settings.set(LBT, onOrOff(words[0]) ? "on" : "off");
      }
      return `LBT: ${box.settings.get(LBT) ? "ENABLED" : "DISABLED"}`;
    },
  },
]);
