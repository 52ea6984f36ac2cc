/** The HF mode's events, and how each is put to a person. */
import { digits } from "../../lib/format.js";
import { showPosition } from "../../lib/position.js";
import { type BoxEvent, type Summary, summary } from "../events.js";

interface HeardCallEvent extends BoxEvent {
  readonly mode: "hf";
  readonly to: string;
  readonly from: string;
  readonly reach: string;
  readonly category?: number;
  /** Left out of a stun call, whose PIN they would give away. */
  readonly symbols?: readonly number[];
  /** In dB, in 3000 Hz. */
  readonly snr: number;
  /** In Hz. */
  readonly offset: number;
  readonly clockPercent: number;
  readonly inverted: boolean;
  readonly utc?: string;
}

/** A position in signed degrees, or why there is none. Range and bearing need the box's own position too. */
interface PositionFields {
  readonly lat?: number;
  readonly lon?: number;
  readonly rangeKm?: number;
  readonly bearing?: number;
  readonly fault?: string;
}

type Dialect = "open" | "codan";

type Content =
  | { readonly kind: "selcall" | "hangup" | "gps-request" | "unknown" }
  | { readonly kind: "beacon" | "page-ack"; readonly dialect: Dialect }
  | { readonly kind: "telcall"; readonly number: string; readonly checkFailed?: true }
  | { readonly kind: "page"; readonly text: string; readonly dialect: Dialect; readonly checkFailed?: true }
  | ({ readonly kind: "gps"; readonly dialect: Dialect; readonly fixTime?: string } & PositionFields)
  | ({ readonly kind: "emergency" } & PositionFields)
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
  | { readonly kind: "stun"; readonly result?: string };

export type HfEvent = HeardCallEvent & Content;

function positionParts({ lat, lon, rangeKm, bearing, fault }: PositionFields): unknown[] {
  return [
    lat !== undefined && lon !== undefined && showPosition({ lat, lon }),
    rangeKm !== undefined && `${rangeKm} km, bearing ${digits(bearing ?? 0, 3)}°`,
    fault && `no position (${fault})`,
  ];
}

function contentParts(event: HfEvent): unknown[] {
  switch (event.kind) {
    case "telcall":
      return [event.number, event.checkFailed && "check failed"];
    case "page":
      return [event.text, event.checkFailed && "check failed"];
    case "gps":
    case "emergency":
      return positionParts(event);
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
  return summary(event.from, event.to, ...contentParts(event));
}
