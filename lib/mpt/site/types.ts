/** What the test site is told, and what it tells. */
import type { RadioAddress } from "../../identity/dialled-number.js";
import type { Destination } from "../appended.js";
import type { SyncFamily } from "../ccsc.js";
import type { Codeword } from "../check-bits.js";
import type { Message } from "../codec.js";
import type { ShortData } from "../short-data.js";
import type { Timing } from "./timing.js";

export type ChannelUse = "control" | "traffic";

export interface SiteIdentity {
  readonly sys: number;
  readonly channel: number;
  readonly sync: SyncFamily;
  /** The WT field of the alohas. */
  readonly wt: number;
}

/** How the site treats what radios ask for. */
export interface Policy {
  readonly calls: "grant" | "ring" | "queue" | "busy" | "absent" | "refuse";
  readonly registrations: "accept" | "deny" | "fail";
}

export interface SiteConfig extends SiteIdentity, Policy {
  /** Undefined runs calls on the control channel's own number. */
  readonly trafficChannel: number | undefined;
  readonly callLimitMs: number;
  /** The delay of the transmitter and receiver between the box and the radio, both ways together. */
  readonly pathDelayMs: number;
}

/** An address word from a radio, with all its data words. */
export interface Incoming<M extends Message = Message> {
  readonly message: M;
  readonly word: Codeword;
  readonly data: Codeword[];
  readonly channel: ChannelUse;
  /** When the address word ended, as if there were no path delay. */
  readonly endMs: number;
  /** Against the demand that it answers, or else against the slots. An unprompted word in a call has none. */
  timing?: Timing;
}

export type ProcedureName =
  | "registration"
  | "demanded-registration"
  | "presence"
  | "serial-number"
  | "call-from"
  | "call-to"
  | "include"
  | "cancel"
  | "status-from"
  | "status-to"
  | "data-from"
  | "data-to"
  | "diversion"
  | "move"
  | "pressel"
  | "radio-clear"
  | "site-clear"
  | "packet-data";

/** How a procedure ended. */
export interface Outcome {
  readonly procedure: ProcedureName;
  readonly radio?: RadioAddress;
  readonly ok: boolean;
  readonly detail: string;
  readonly timing?: Timing;
  /** The radio answered, but that it could not or would not. */
  readonly declined?: boolean;
  /** The other party. */
  readonly party?: Destination;
  /** The channel of a call that was granted. */
  readonly channel?: number;
  readonly emergency?: boolean;
  readonly rang?: boolean;
  readonly talking?: boolean;
  readonly status?: number;
  readonly data?: ShortData;
  readonly serial?: string;
}

export interface RadioRecord {
  readonly address: RadioAddress;
  registered: boolean;
  serial?: string;
  lastHeardMs: number;
}

export type Notice =
  | { readonly kind: "outcome"; readonly outcome: Outcome }
  | { readonly kind: "radio"; readonly record: RadioRecord }
  | { readonly kind: "ringing"; readonly radio: RadioAddress }
  /** With `retune`, the channel number has changed, and so must the frequency of the equipment around the box. */
  | { readonly kind: "channel"; readonly use: ChannelUse; readonly channel: number; readonly retune: boolean }
  /** The site hears its own words. It says so once. */
  | { readonly kind: "echo" };
