/** A received call as an event, and as a CICS report line. */
import { digits, quoted, rounded } from "../../lib/format.js";
import { frozen } from "../../lib/frozen.js";
import { rangeAndBearing } from "../../lib/gps/range.js";
import { nmeaFields, type Position } from "../../lib/position.js";
import { reachOf } from "../../lib/selcall/address.js";
import type { Call, Diagnostics, PositionReport } from "../../lib/selcall/call.js";
import type { HeardCall } from "../../lib/selcall/receiver.js";
import { LOST_CHARACTER } from "../../lib/selcall/text-fields.js";
import { eventTime } from "../events.js";
import type { StunResult } from "../lock/lock.js";
import { showUtc } from "../utc.js";
import type { ContentFields, HeardCallEvent, PositionFields } from "./events.js";
import { isAcknowledgement } from "./replies.js";

export interface Reception {
  readonly call: Call;
  readonly heard: HeardCall;
  /** Undefined while the box does not know it. */
  readonly date: Date | undefined;
  /** Where this box is, for range and bearing. */
  readonly here?: Position;
  /** What a stun call to this box did. */
  readonly stunResult?: StunResult | "unusable";
  /** The page that this call acknowledges. */
  readonly pageText?: string;
  /** Which repeat of an emergency it is. */
  readonly repeat?: number;
}

export const NO_EXTERNAL_UNIT = "NO EXTERNAL UNIT CONNECTED OR NO RESPONSE";
export const LAST_KNOWN = "LAST KNOWN";
/** A console is ASCII, and no open page can hold this. */
const LOST_MARK = "~";

/** Those not in CICS are named in its manner. */
export const LINE_NAMES: Readonly<Record<HeardCallEvent["kind"], string>> = frozen({
  selcall: "SEL-CALL",
  beacon: "BEACON-CALL",
  telcall: "TEL-CALL",
  hangup: "TEL-CALL",
  page: "PAGE-CALL",
  "page-ack": "PAGE-CALL-ACK",
  gps: "GPS-POSITION",
  "gps-request": "GPS-REQUEST",
  "status-request": "STATUS-CALL",
  status: "STATUS-CALL-ACK",
  emergency: "EMERGENCY",
  stun: "STUN-CALL",
  acknowledgement: "CALL-ACK",
  unknown: "UNKNOWN-CALL",
});

function positionFields(report: PositionReport | undefined, here: Position | undefined): PositionFields {
  const position = report?.position;
  if (!position) return { fault: report?.fault };
  const place = { lat: rounded(position.lat, 6), lon: rounded(position.lon, 6), lastKnown: report.lastKnown };
  if (!here) return place;
  const { rangeKm, bearingDegrees } = rangeAndBearing(here, position);
  return { ...place, rangeKm: rounded(rangeKm, 2), bearing: Math.round(bearingDegrees) % 360 };
}

function contentFields({ call, here, stunResult, pageText, repeat }: Reception): ContentFields {
  const { kind } = call;
  if (isAcknowledgement(call))
    return { kind: "acknowledgement", of: kind, ...("report" in call && positionFields(call.report, here)) };
  switch (kind) {
    case "beacon":
      return { kind, dialect: call.dialect };
    case "page-ack":
      return { kind, dialect: call.dialect, text: pageText };
    case "telcall":
      return { kind, number: call.number, checkFailed: call.checkFailed || undefined };
    case "page":
      return {
        kind,
        text: call.text,
        dialect: call.dialect,
        checkFailed: call.checkFailed || undefined,
        lost: call.lost,
      };
    case "gps": {
      const fixTime = call.dialect === "codan" ? call.time : undefined;
      return { kind, ...positionFields(call.report, here), dialect: call.dialect, fixTime };
    }
    case "emergency":
      return { kind, ...positionFields(call.report, here), repeat: repeat || undefined };
    case "status-request":
      return { kind, text: call.text };
    case "status":
      return { kind, ...call.diagnostics, text: call.text };
    case "stun":
      return { kind, result: stunResult };
    default:
      return { kind };
  }
}

export function eventOf(
  reception: Reception,
  known: Pick<HeardCallEvent, "name" | "toName" | "channel" | "entry">,
): HeardCallEvent {
  const { call, heard, date } = reception;
  const content = contentFields(reception);
  // The order of the fields is that of the JSON line, which people read too.
  const head = { t: eventTime(heard.endMs), mode: "hf", kind: content.kind, to: call.to, from: call.from } as const;
  return {
    ...head,
    ...content,
    reach: reachOf(call.to),
    category: call.category,
    // A stun call's symbols would give its PIN away.
    symbols: call.kind === "stun" ? undefined : heard.symbols,
    snr: rounded(heard.snrDb, 1),
    offset: rounded(heard.offsetHz, 1),
    centre: rounded(heard.centreHz, 0),
    clockPercent: rounded(heard.clockErrorPercent, 2),
    inverted: heard.inverted,
    utc: date && showUtc(date),
    ...known,
  };
}

function positionText(report: PositionReport | undefined, noReceiver: string): string {
  if (report?.position)
    return `${nmeaFields(report.position, 4).join(", ")}${report.lastKnown ? `, ${LAST_KNOWN}` : ""}`;
  return report?.fault === "no-receiver" ? noReceiver : "NO VALID GPS POSITION";
}

/** RX and SWR are written as in Codan's diagnostics. */
function diagnosticsText({ serial, version, supplyVolts, requestSnrDb, vswr }: Diagnostics): string {
  const supply = supplyVolts === undefined ? "" : ` RX${supplyVolts.toFixed(1)}`;
  return `SERIAL ${serial} V${version}${supply} SNR${requestSnrDb}${vswr === undefined ? "" : ` SWR${vswr.toFixed(1)}`}`;
}

function contentText({ call, heard, stunResult }: Reception): string | undefined {
  if (isAcknowledgement(call)) return undefined;
  switch (call.kind) {
    case "telcall":
      return call.checkFailed ? `${call.number}, CHECK FAILED` : call.number;
    case "hangup":
      return "DISCONNECTED";
    case "page":
      return `${quoted(call.text.replaceAll(LOST_CHARACTER, LOST_MARK))}${call.checkFailed ? ", CHECK FAILED" : ""}${call.lost ? `, ${call.lost} LOST` : ""}`;
    case "gps":
      return positionText(call.report, "NO GPS CONNECTED");
    case "emergency":
      return positionText(call.report, "NO GPS UNIT CONNECTED");
    case "status-request":
      return quoted(call.text ?? "0");
    case "status":
      if (call.diagnostics) return quoted(diagnosticsText(call.diagnostics));
      return call.text === undefined ? NO_EXTERNAL_UNIT : quoted(call.text);
    case "stun":
      return stunResult?.replace("-", " ").toUpperCase();
    case "unknown":
      return heard.symbols.join(" ");
    default:
      return undefined;
  }
}

/** Consoles expect digits here, so a time that is not known is a day that no calendar has. */
function timeText(date: Date | undefined): string {
  if (!date) return "00/00 00:00";
  const day = `${digits(date.getUTCDate(), 2)}/${digits(date.getUTCMonth() + 1, 2)}`;
  return `${day} ${digits(date.getUTCHours(), 2)}:${digits(date.getUTCMinutes(), 2)}`;
}

export function lineOf(reception: Reception, channel: string): string {
  const { call, date } = reception;
  const name = LINE_NAMES[isAcknowledgement(call) ? "acknowledgement" : call.kind];
  const where = channel.includes(" ") ? `'${channel}'` : channel;
  const head = `${name}: ${where}, ${call.from.padStart(6)}, ${call.to.padStart(6)}, ${timeText(date)}`;
  const content = contentText(reception);
  return content === undefined ? head : `${head}, ${content}`;
}
