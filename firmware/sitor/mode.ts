/** SITOR (ITU-R M.476 and M.625): mode A calls and mode B text. */

import { frozen } from "../../lib/frozen.js";
import { parseStationIdentity } from "../../lib/identity/m491.js";
import { InputError } from "../../lib/input-error.js";
import { expectWords } from "../console/words.js";
import type { ModeDefinition, Reply, Services } from "../services.js";
import { type SitorEvent, summariseSitor } from "./events.js";
import { SITOR_SETTINGS } from "./settings.js";
import { SitorStation } from "./station.js";

const CALL_FORM = "sitor call NUMBER";
const SEND_FORM = 'sitor send [NUMBER] "TEXT"';

function runSitor(box: Services, words: readonly string[]): Reply {
  const station = box.mode(SITOR_MODE);
  switch (words[0]?.toLowerCase()) {
    case "call":
      expectWords(words, 2, 2, CALL_FORM);
      station.call(parseStationIdentity(words[1]).signals);
      return undefined;
    case "send": {
      expectWords(words, 2, 3, `${SEND_FORM}, with the text in quotes`);
      const to = words.length === 3 ? parseStationIdentity(words[1]).signals : undefined;
      // A console line cannot hold a line feed, and the code has no bar.
      const text = words[words.length - 1].split("|").join("\n");
      if (text.trim() === "") throw new InputError("There is no text to send");
      station.send(text, to);
      return undefined;
    }
    default:
      throw new InputError("Bad command", `the forms are ${CALL_FORM} and ${SEND_FORM}`);
  }
}

export const SITOR_MODE: ModeDefinition<SitorStation, SitorEvent> = frozen<ModeDefinition<SitorStation, SitorEvent>>({
  name: "sitor",
  settings: SITOR_SETTINGS,
  receiverSettings: SITOR_SETTINGS,
  commands: [
    {
      name: "sitor",
      forms: [
        [CALL_FORM, "Call a station in SITOR mode A, and report whether it answers"],
        [SEND_FORM, "Send text in SITOR mode B, to all or to one station; | starts a new line"],
      ],
      takesText: true,
      run: runSitor,
    },
  ],
  create: (box) => new SitorStation(box, () => box.borrowReceiver(SITOR_MODE)),
  summarise: summariseSitor,
});
