import { frozen } from "../../lib/frozen.js";
import { expectWords } from "../console/words.js";
import type { Command } from "../services.js";

export const LOCK_COMMANDS: readonly Command[] = frozen<Command[]>([
  {
    name: "pin",
    stores: () => true,
    forms: [
      ["pin NEW [OLD]", "Set the PIN, of 8 to 16 digits, with which this box can be stunned"],
      ["pin none OLD", "Remove the PIN, which turns stun off"],
    ],
    run({ lock }, words) {
      expectWords(words, 1, 2, "pin NEW [OLD]");
      lock.changePin(words[0].toLowerCase() === "none" ? undefined : words[0], words[1]);
      return undefined;
    },
  },
  {
    name: "unlock",
    forms: [["unlock PIN", "Free this box after a stun"]],
    run({ lock }, words) {
      expectWords(words, 1, 1, "unlock PIN");
      lock.unlock(words[0]);
      return undefined;
    },
  },
]);
