/** `id mpt`: picks the form. */
import { InputError } from "../../lib/input-error.js";
import type { Answer } from "./answer.js";
import { answerChannel, answerFrequency, answerPlans } from "./mpt-channel.js";
import { answerBuild, answerCode } from "./mpt-code.js";
import { answerFree, answerRadio, answerTable } from "./mpt-network.js";
import { answerNumber } from "./mpt-number.js";

/** An address such as 43/124, or the prefix and fleet of a dialled number. No system code looks like either. */
function startsAsAddress(text: string): boolean {
  return /^(\d+\/|\d{3}[-. ]*\d{4})/.test(text);
}

export function answerMpt(words: readonly string[]): Answer {
  const form = words[0]?.toLowerCase();
  const rest = words.slice(1);
  switch (form) {
    case undefined:
      throw new InputError(
        "Give a system code (0000 to 7FFF in hex), or one of regional, national, table, free, radio, number, channel, frequency and plans",
      );
    case "regional":
    case "national":
      return answerBuild(form, rest);
    case "table":
      return answerTable(rest);
    case "free":
      return answerFree(rest);
    case "radio":
      return answerRadio(rest);
    case "number":
      return answerNumber(rest);
    case "channel":
      return answerChannel(rest);
    case "frequency":
      return answerFrequency(rest);
    case "plans":
      return answerPlans(rest);
    default:
      return startsAsAddress(words.join(" ")) ? answerNumber(words) : answerCode(words);
  }
}
