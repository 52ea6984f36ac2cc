import type { Content } from "../../../lib/mpt/appended.js";
import { codewordToHex } from "../../../lib/mpt/check-bits.js";
import type { Fields } from "../../../lib/mpt/layout.js";
import type { HeardWord } from "../../../lib/mpt/receiver.js";
import { eventTime } from "../../events.js";
import type { MptWordEvent } from "../events.js";

export function wordEvent(
  heard: HeardWord,
  kind: MptWordEvent["kind"],
  fields: Fields,
  content?: Content,
): MptWordEvent {
  const { endMs, word, corrected, channel, sync, snrDb } = heard;
  return {
    t: eventTime(endMs),
    mode: "mpt",
    kind,
    hex: codewordToHex(word),
    corrected,
    fields,
    content,
    channel,
    sync,
    snr: Math.round(snrDb) | 0,
  };
}
