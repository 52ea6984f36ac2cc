/** The HF mode's events, and how each is put to a person. */
import { digits } from "../../lib/format.js";
import { showPosition } from "../../lib/position.js";
import type { Reach } from "../../lib/selcall/address.js";
import type { Call, Dialect, PositionFault } from "../../lib/selcall/call.js";
import { type BoxEvent, type Summary, summary } from "../events.js";
import type { StunResult } from "../lock/lock.js";
import type { OverdueEvent } from "../network/report.js";
import type { TransmitFailure } from "../transmit/transmission.js";

interface Heard extends BoxEvent {
  readonly mode: "hf";
  readonly to: string;
  readonly from: string;
  /** The names of the caller and of the called station, where they are contacts. */
  readonly name?: string;
  readonly toName?: string;
  /** Once channels are stored. */
  readonly channel?: string;
  readonly reach: Reach;
  readonly category?: number;
  /** Left out of a stun call, whose PIN they would give away. */
  readonly symbols?: readonly number[];
  /** In dB, in 3000 Hz. */
  readonly snr: number;
  /** In Hz. */
  readonly offset: number;
  /** Midway between the tones, in Hz. */
  readonly centre: number;
  readonly clockPercent: number;
  readonly inverted: boolean;
  readonly utc?: string;
  /** Its number in the box's log, if it was logged. */
  readonly entry?: number;
}

/** A position in signed degrees, or why there is none. Range and bearing need the box's own position too. */
export interface PositionFields {
  readonly lat?: number;
  readonly lon?: number;
  readonly rangeKm?: number;
  readonly bearing?: number;
  readonly fault?: PositionFault;
  /** The sender has no fix now, and this is where it last had one. */
  readonly lastKnown?: true;
}

export type ContentFields =
  | { readonly kind: "selcall" | "hangup" | "gps-request" | "unknown" }
  | { readonly kind: "beacon"; readonly dialect: Dialect }
  /** `text` is that of the page which it acknowledges, if the box was waiting for it. */
  | { readonly kind: "page-ack"; readonly dialect: Dialect; readonly text?: string }
  /** A call that ended in 122. `of` is the kind that it would otherwise have been. */
  | ({ readonly kind: "acknowledgement"; readonly of: Call["kind"] } & PositionFields)
  | { readonly kind: "telcall"; readonly number: string; readonly checkFailed?: true }
  /** `lost` counts the characters that were lost on the way. */
  | {
      readonly kind: "page";
      readonly text: string;
      readonly dialect: Dialect;
      readonly checkFailed?: true;
      readonly lost?: number;
    }
  | ({ readonly kind: "gps"; readonly dialect: Dialect; readonly fixTime?: string } & PositionFields)
  /** `repeat` counts the later calls of a run, from 1. */
  | ({ readonly kind: "emergency"; readonly repeat?: number } & PositionFields)
  | { readonly kind: "status-request"; readonly text?: string }
  | {
      readonly kind: "status";
      readonly text?: string;
      readonly serial?: string;
      readonly version?: string;
      readonly supplyVolts?: number;
      readonly requestSnrDb?: number;
      readonly vswr?: number;
    }
  | { readonly kind: "stun"; readonly result?: StunResult | "unusable" };

export type HeardCallEvent = Heard & ContentFields;

/** How one of this box's own calls stands. */
export type CallProgress = {
  /** Counts from power-up. */
  readonly id: number;
  readonly call: Call["kind"];
  readonly to: string;
  readonly from: string;
  readonly toName?: string;
  readonly text?: string;
  readonly number?: string;
  readonly channel?: string;
  readonly attempt: number;
  readonly tries: number;
  /** The last four are final. `sent` is the end of a call to which no answer is expected. */
  readonly state: "waiting" | "sending" | "listening" | "pausing" | "sent" | "acknowledged" | "no-response" | "failed";
  readonly reason?: TransmitFailure | "refused";
  /** Of the answer or the revertive: in dB, in 3000 Hz. */
  readonly snr?: number;
};

/** How this box's own repeating emergency stands. */
export type RepeatProgress = { readonly to: string; readonly sent: number; readonly tries: number };

/** These come only after `progress on`. */
export type ProgressEvent = BoxEvent & { readonly mode: "hf" } & (
    | ({ readonly kind: "outgoing"; readonly utc?: string } & CallProgress)
    | ({ readonly kind: "repeating"; readonly active: boolean } & RepeatProgress)
    /** `pending`: an emergency has rung, and nobody has acknowledged it. */
    | { readonly kind: "alarm"; readonly pending: boolean }
  );

export type HfEvent = HeardCallEvent | ProgressEvent | OverdueEvent;

function positionParts({ lat, lon, rangeKm, bearing, fault, lastKnown }: PositionFields): unknown[] {
  return [
    lat !== undefined && lon !== undefined && `${lastKnown ? "last known " : ""}${showPosition({ lat, lon })}`,
    rangeKm !== undefined && `${rangeKm} km, bearing ${digits(bearing ?? 0, 3)}°`,
    fault && `no position (${fault})`,
  ];
}

function contentParts(event: HeardCallEvent): unknown[] {
  switch (event.kind) {
    case "telcall":
      return [event.number, event.checkFailed && "check failed"];
    case "page":
      return [event.text, event.checkFailed && "check failed", event.lost && `${event.lost} lost`];
    case "acknowledgement":
      return [`of ${event.of}`, ...positionParts(event)];
    case "gps":
    case "emergency":
      return positionParts(event);
    case "page-ack":
    case "status-request":
      return [event.text];
    case "status":
      return [event.text, event.serial && `serial ${event.serial}, version ${event.version}`];
    case "stun":
      return [event.result];
    case "unknown":
      return [event.symbols?.join(" ")];
    default:
      return [];
  }
}

export function summariseHf(event: HfEvent): Summary {
  switch (event.kind) {
    case "outgoing":
      return summary(event.from, event.to, event.call, event.text ?? event.number, event.state, event.reason);
    case "repeating":
      return summary("", event.to, `emergency, ${event.sent} of ${event.tries} sent`, !event.active && "ended");
    case "alarm":
      return summary("", "", event.pending ? "emergency alarm" : "alarm acknowledged");
    case "overdue":
      return summary(
        event.from,
        "",
        event.minutes === undefined ? "never heard" : `no position for ${event.minutes} min`,
      );
    default:
      return summary(event.from, event.to, ...contentParts(event));
  }
}
