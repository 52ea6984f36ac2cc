/** The `id` command: what a number means, or what number to program. It needs nothing of the box. */
import { frozen } from "../../lib/frozen.js";
import { echoed } from "../../lib/identity/field.js";
import { InputError } from "../../lib/input-error.js";
import type { Command, Reply, Services } from "../services.js";
import { type Answer, linesOf } from "./answer.js";
import { answerMpt } from "./mpt.js";
import { answerP25 } from "./p25.js";
import { answerSitor } from "./sitor.js";

const JSON_FLAG = "--json";

/** The kind of identity that a first label belongs to, where it can be of only one. */
function familyOfLabel(text: string): string | undefined {
  if (/^(wacn|suid|call ?sign)\b|\bwacn\b/i.test(text)) return "p25";
  if (/^mmsi/i.test(text)) return "sitor";
  return /^(sys(tem)? ?code|opid|pfix)\b/i.test(text) ? "mpt" : undefined;
}

function answer([family, ...words]: readonly string[]): Answer {
  switch (family?.toLowerCase()) {
    case "p25":
      return answerP25(words);
    case "sitor":
      return answerSitor(words);
    case "mpt":
      return answerMpt(words);
    case undefined:
      throw new InputError("Kind of identity is missing: give p25, sitor or mpt");
  }
  const implied = familyOfLabel([family, ...words].join(" "));
  if (implied) return answer([implied, family, ...words]);
  throw new InputError(`Kind of identity must be p25, sitor or mpt, not ${echoed(family)}`);
}

/**
 * The lines that answer the words after `id`: JSON if `json` is set or `--json` is among them.
 * Bad input throws an InputError at once, and never between lines.
 */
export function identify(words: readonly string[], json: boolean): Iterable<string> {
  const question = words.filter((word) => word.toLowerCase() !== JSON_FLAG);
  return linesOf(answer(question), json || question.length < words.length);
}

export const IDENTITY_COMMANDS: readonly Command[] = frozen([
  {
    name: "id",
    forms: [
      ["id p25 [call] CALLSIGN", "WACN, System ID and default NAC for a call sign"],
      ["id p25 WACN SYSID", "The call sign or numbering entity that they may stand for"],
      ["id p25 sne MFID DIGIT TRIPLET", "WACN and System ID given out by a numbering entity"],
      ["id p25 [suid] WACN SYSID UNIT", "Build a 56-bit subscriber identity"],
      ["id p25 [suid] SUID", "Split a subscriber identity"],
      ["id p25 nac SYSID [avoid NAC...] [sites N]", "NACs that avoid interferers, and one for each site"],
      ["id p25 series [PREFIX]", "The holder of an ITU call sign series, or the whole table"],
      ["id p25 rad50 TRIPLET|value N", "Three characters to RAD50, or back"],
      ["id sitor NUMBER|LETTERS", "ITU-R M.491 number, signals, call blocks and checksum"],
      ["id mpt SYS|decimal N [lz N] [la N]", "Explain an MPT 1327 system code"],
      ["id mpt regional OPID site N [lab N]", "A regional site's code under Tait's policy"],
      ["id mpt national NET node N site N [lab N]", "A national site's code under Tait's policy"],
      ["id mpt TYPE NETWORK ndd N [lab N] [lz N] [la N]", "Any code; TYPE is regional or national"],
      ["id mpt TYPE NETWORK [zone N lz N] [area N] [la N] [rest N]", "A code from its zone and area"],
      ["id mpt table TYPE NETWORK [csv]", "Every site's code under Tait's policy"],
      ["id mpt free TYPE [NETWORK|SYS...]", "The lowest network number that no neighbour has"],
      ["id mpt radio TYPE NETWORK [french]", "What to program into radios under Tait's policy"],
      ["id mpt [number] DIALLED", "Prefix and ident of an MPT 1343 number such as 243-2001-322"],
      ["id mpt [number] PREFIX/IDENT fleet N [unit|group] [digits N]", "The number dialled for an address"],
      ["id mpt channel N plan NAME", "A channel's frequencies; id mpt plans lists the names"],
      ["id mpt channel N base|at MHZ [step KHZ] [offset MHZ]", "The same, from channel 0's frequency or its own"],
      ["id mpt frequency MHZ [plan NAME]", "The channel on a frequency; base, step and offset serve too"],
      ["id mpt plans", "The channel plans known by name"],
      ["id ... --json", "Any of these as JSON"],
    ],
    run(box: Services, words: readonly string[]): Reply {
      return identify(words, box.reporter.wantsEvents);
    },
  },
]);
