import { hex } from "../../../lib/format.js";
import { frozen } from "../../../lib/frozen.js";
import type { Content } from "../../../lib/mpt/appended.js";
import type { HeardWord } from "../../../lib/mpt/receiver.js";
import { type BoxEvent, eventTime } from "../../services.js";

/** A table, since XS is too slow at writing numbers out for 19 words a second. */
const BYTES: readonly string[] = frozen(Array.from({ length: 256 }, (_, byte) => hex(byte, 2)));

function halfToHex(bits: number): string {
  return BYTES[(bits >> 24) & 255] + BYTES[(bits >> 16) & 255] + BYTES[(bits >> 8) & 255] + BYTES[bits & 255];
}

export function wordEvent(heard: HeardWord, kind: string, fields: object, content?: Content): BoxEvent {
  const { endMs, word, corrected, channel, sync, snrDb } = heard;
  return {
    t: eventTime(endMs),
    mode: "mpt",
    kind,
    hex: halfToHex(word.high | 0) + halfToHex(word.low | 0),
    corrected,
    fields,
    content,
    channel,
    sync,
    snr: Math.round(snrDb) | 0,
  };
}
