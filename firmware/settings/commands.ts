import { frozen } from "../../lib/frozen.js";
import { expectWords } from "../console/words.js";
import type { Lock } from "../lock/lock.js";
import type { Command } from "../services.js";
import { type Setting, showValue } from "./setting.js";
import { findSetting, type Settings } from "./settings.js";

export interface SettingServices {
  readonly settings: Settings;
  readonly lock: Lock;
}

function* lines(box: SettingServices, settings: readonly Setting[]): Generator<string> {
  for (const setting of settings) yield `SET: ${setting.name} = ${showValue(box.settings.get(setting))}`;
}

export const SETTING_COMMANDS: readonly Command<SettingServices>[] = frozen<Command<SettingServices>[]>([
  {
    name: "set",
    stores: (words) => words.length > 1,
    forms: [
      ["set [NAME]", "Show every setting, or one"],
      ["set NAME VALUE", "Store a setting; it outlives power-off"],
    ],
    run(box, words) {
      if (words.length === 0) return lines(box, box.settings.table);
      const setting = findSetting(box.settings.table, words[0]);
      if (words.length === 1) return lines(box, [setting]);
      box.lock.demandUnlocked();
      box.settings.set(setting, words.slice(1).join(" "));
      return undefined;
    },
  },
  {
    name: "unset",
    stores: () => true,
    forms: [["unset NAME", "Put a setting back to its default"]],
    run(box, words) {
      expectWords(words, 1, 1, "unset NAME");
      box.lock.demandUnlocked();
      box.settings.set(findSetting(box.settings.table, words[0]), undefined);
      return undefined;
    },
  },
]);
