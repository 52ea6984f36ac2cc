/** Which reply each call asks for, and when it comes. Callers, answerers and bystanders all go by this. */
import { reachOf } from "../../lib/selcall/address.js";
import type { Call } from "../../lib/selcall/call.js";
import type { SettingsReader, TextSetting } from "../settings/setting.js";
import { writtenLengthMs } from "./revertive.js";
import { BEACON_TONES, REVERTIVE_TONES } from "./settings.js";

/** Time for the caller's radio to go back to receive. */
export const TURN_ROUND_MS = 700;
/** A reply may start this long after its call: a slow radio and a PC's sound card both add to the turn-round. */
export const LATEST_REPLY_MS = 2200;
/** The caller is waiting on the channel, so an answer needs no dots for scanning. */
export const ANSWER_DOTS_SECONDS = 2;
/** CICS's usual `statustime`. */
export const STATUS_SECONDS = 10;

/** After the dots, with 6-digit addresses. */
const PAGE_ACK_MS = 3600;
const POSITION_MS = 5600;
const DIAGNOSTICS_MS = 6200;

/** `overMs` runs from the end of the call to the end of a prompt reply. */
export type ExpectedReply =
  | { readonly kind: "tones"; readonly tones: TextSetting; readonly overMs: number }
  | { readonly kind: "page-ack" | "gps" | "status"; readonly overMs: number };

function toneReply(tones: TextSetting, settings: SettingsReader): ExpectedReply {
  return { kind: "tones", tones, overMs: LATEST_REPLY_MS + writtenLengthMs(settings.get(tones)) };
}

/** A call that ends in 122. One that is an answer by its kind stays what it is. */
export function isAcknowledgement({ acknowledgement, kind }: Call): boolean {
  return acknowledgement === true && kind !== "gps" && kind !== "status" && kind !== "page-ack";
}

/** An address that ends in 0 may be one station's, so only a call to everyone is sure to get no reply. */
export function replyTo(call: Call, settings: SettingsReader): ExpectedReply | undefined {
  if (call.acknowledgement || reachOf(call.to) === "everyone") return undefined;
  const leadMs = TURN_ROUND_MS + ANSWER_DOTS_SECONDS * 1000;
  switch (call.kind) {
    case "selcall":
    case "telcall":
    case "emergency":
      return toneReply(REVERTIVE_TONES, settings);
    case "beacon":
      return toneReply(BEACON_TONES, settings);
    case "page":
      return { kind: "page-ack", overMs: leadMs + PAGE_ACK_MS };
    case "gps-request":
      return { kind: "gps", overMs: leadMs + POSITION_MS };
    case "status-request":
      // Equipment may take its time, so the channel is kept only until its answer must have begun.
      return { kind: "status", overMs: leadMs + (call.text === undefined ? DIAGNOSTICS_MS : STATUS_SECONDS * 1000) };
    default:
      return undefined;
  }
}
