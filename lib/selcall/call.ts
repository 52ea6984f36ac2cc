/** The calls of HF land-mobile selcall (CCIR 493-4), in the open dialect and Codan's. */
import type { Position } from "../position.js";

export type Dialect = "open" | "codan";

/**
 * Why a call holds no position. The first four are the sender's status bits; `damaged` means that the position was lost
 * on the way, or failed its parity or range check here.
 */
export type PositionFault = "no-receiver" | "no-fix" | "receiver-checksum" | "call-checksum" | "damaged";

export type PositionReport =
  /** `lastKnown`: the sender's receiver has fallen silent since. Codan's short form cannot say so. */
  | { readonly position: Position; readonly lastKnown?: true; readonly fault?: undefined }
  | { readonly position?: undefined; readonly lastKnown?: undefined; readonly fault: PositionFault };

export interface Diagnostics {
  /** Eight digits. */
  readonly serial: string;
  /** Three numbers below 100, with dots between. */
  readonly version: string;
  readonly supplyVolts?: number;
  /** Of the request, as the answering station heard it. */
  readonly requestSnrDb: number;
  readonly vswr?: number;
}

/** What follows the addresses. `checkFailed` marks a received call whose parity or check digits are wrong. */
export type Content =
  | { readonly kind: "selcall" }
  | { readonly kind: "beacon"; readonly dialect: Dialect }
  | { readonly kind: "telcall"; readonly number: string; readonly checkFailed?: boolean }
  | { readonly kind: "hangup" }
  /** `lost` counts the characters of a received text that are LOST_CHARACTER. */
  | {
      readonly kind: "page";
      readonly dialect: Dialect;
      readonly text: string;
      readonly lost?: number;
      readonly checkFailed?: boolean;
    }
  | { readonly kind: "page-ack"; readonly dialect: Dialect }
  | { readonly kind: "gps"; readonly dialect: "open"; readonly report: PositionReport }
  /** `time` is HH:MM, UTC. */
  | { readonly kind: "gps"; readonly dialect: "codan"; readonly report: PositionReport; readonly time: string }
  | { readonly kind: "gps-request" }
  /** With `text`, it is for the equipment on the far box's console. */
  | { readonly kind: "status-request"; readonly text?: string }
  /** The box's own `diagnostics`, or its equipment's `text`; neither if the equipment did not answer. */
  | { readonly kind: "status"; readonly diagnostics?: Diagnostics; readonly text?: string }
  | { readonly kind: "emergency"; readonly report?: PositionReport }
  /** `decodeCall` never gives the `pin`. */
  | { readonly kind: "stun"; readonly pin?: string }
  | { readonly kind: "unknown" };

export interface Addresses {
  /** 4 or 6 digits. */
  readonly to: string;
  readonly from: string;
}

/** `category` is 100, routine, unless it says otherwise. An `acknowledgement` ends in 122, and asks for nothing. */
export type Call = Addresses & { readonly category?: number; readonly acknowledgement?: true } & Content;

export interface CodecOptions {
  /** The command symbol of a stun call, which the open standard does not publish. */
  readonly stunSymbol?: number;
}
