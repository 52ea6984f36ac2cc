/** A received call as an event, and as a CICS report line. */
import { digits, quoted, rounded } from "../../lib/format.js";
import { frozen } from "../../lib/frozen.js";
import { rangeAndBearing } from "../../lib/gps/range.js";
import { nmeaFields, type Position } from "../../lib/position.js";
import { reachOf } from "../../lib/selcall/address.js";
import type { Call, Diagnostics, PositionReport } from "../../lib/selcall/call.js";
import type { HeardCall } from "../../lib/selcall/receiver.js";
import { type BoxEvent, eventTime } from "../events.js";
import type { StunResult } from "../lock/lock.js";

export interface Reception {
  readonly call: Call;
  readonly heard: HeardCall;
  readonly channel: string;
  readonly date: Date;
  /** Whether `date` comes from GPS. */
  readonly dated: boolean;
  /** Where this box is, for range and bearing. */
  readonly here?: Position;
  /** What a stun call to this box did. */
  readonly stunResult?: StunResult | "unusable";
}

/** Those not in CICS are named in its manner. */
const LINE_NAMES: Readonly<Record<Call["kind"], string>> = frozen({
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
  unknown: "UNKNOWN-CALL",
});

function positionFields(report: PositionReport | undefined, here: Position | undefined): object {
  const position = report?.position;
  if (!position) return { fault: report?.fault };
  const place = { lat: rounded(position.lat, 6), lon: rounded(position.lon, 6) };
  if (!here) return place;
  const { rangeKm, bearingDegrees } = rangeAndBearing(here, position);
  return { ...place, rangeKm: rounded(rangeKm, 2), bearing: Math.round(bearingDegrees) % 360 };
}

function contentFields({ call, here, stunResult }: Reception): object | undefined {
  switch (call.kind) {
    case "beacon":
    case "page-ack":
      return { dialect: call.dialect };
    case "telcall":
      return { number: call.number, checkFailed: call.checkFailed || undefined };
    case "page":
      return { text: call.text, dialect: call.dialect, checkFailed: call.checkFailed || undefined };
    case "gps": {
      const fixTime = call.dialect === "codan" ? call.time : undefined;
      return { ...positionFields(call.report, here), dialect: call.dialect, fixTime };
    }
    case "emergency":
      return positionFields(call.report, here);
    case "status-request":
      return { text: call.text };
    case "status":
      return { ...call.diagnostics, text: call.text };
    case "stun":
      return { result: stunResult };
    default:
      return undefined;
  }
}

export function eventOf(reception: Reception): BoxEvent {
  const { call, heard } = reception;
  return {
    t: eventTime(heard.endMs),
    mode: "hf",
    kind: call.kind,
    to: call.to,
    from: call.from,
    ...contentFields(reception),
    reach: reachOf(call.to),
    category: call.category,
    // A stun call's symbols would give its PIN away.
    symbols: call.kind === "stun" ? undefined : heard.symbols,
    snr: rounded(heard.snrDb, 1),
    offset: rounded(heard.offsetHz, 1),
    clockPercent: rounded(heard.clockErrorPercent, 2),
    inverted: heard.inverted,
    utc: reception.dated ? `${reception.date.toISOString().slice(0, 19)}Z` : undefined,
  };
}

function positionText(report: PositionReport | undefined, noReceiver: string): string {
  if (report?.position) return nmeaFields(report.position, 4).join(", ");
  return report?.fault === "no-receiver" ? noReceiver : "NO VALID GPS POSITION";
}

/** RX and SWR are written as in Codan's diagnostics. */
function diagnosticsText({ serial, version, supplyVolts, requestSnrDb, vswr }: Diagnostics): string {
  const supply = supplyVolts === undefined ? "" : ` RX${supplyVolts.toFixed(1)}`;
  return `SERIAL ${serial} V${version}${supply} SNR${requestSnrDb}${vswr === undefined ? "" : ` SWR${vswr.toFixed(1)}`}`;
}

function contentText({ call, heard, stunResult }: Reception): string | undefined {
  switch (call.kind) {
    case "telcall":
      return call.checkFailed ? `${call.number}, CHECK FAILED` : call.number;
    case "hangup":
      return "DISCONNECTED";
    case "page":
      return call.checkFailed ? `${quoted(call.text)}, CHECK FAILED` : quoted(call.text);
    case "gps":
      return positionText(call.report, "NO GPS CONNECTED");
    case "emergency":
      return positionText(call.report, "NO GPS UNIT CONNECTED");
    case "status-request":
      return quoted(call.text ?? "0");
    case "status":
      if (call.diagnostics) return quoted(diagnosticsText(call.diagnostics));
      return call.text === undefined ? "NO EXTERNAL UNIT CONNECTED OR NO RESPONSE" : quoted(call.text);
    case "stun":
      return stunResult?.replace("-", " ").toUpperCase();
    case "unknown":
      return heard.symbols.join(" ");
    default:
      return undefined;
  }
}

export function lineOf(reception: Reception): string {
  const { call, channel, date } = reception;
  const day = `${digits(date.getUTCDate(), 2)}/${digits(date.getUTCMonth() + 1, 2)}`;
  const time = `${digits(date.getUTCHours(), 2)}:${digits(date.getUTCMinutes(), 2)}`;
  const head = `${LINE_NAMES[call.kind]}: ${channel}, ${call.from.padStart(6)}, ${call.to.padStart(6)}, ${day} ${time}`;
  const content = contentText(reception);
  return content === undefined ? head : `${head}, ${content}`;
}
