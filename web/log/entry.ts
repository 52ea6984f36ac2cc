/** One row of the log. */
import type { BoxEvent, Summary } from "../../firmware/events.js";
import type { Trace } from "../scope/trace.js";

export type Source =
  | { readonly kind: "live"; readonly atMs: number }
  | { readonly kind: "recording"; readonly fileName: string }
  /** From a box's own log, which has the time only if the box knew it. */
  | { readonly kind: "box-log"; readonly atMs?: number };

export interface Heard {
  readonly event: BoxEvent;
  readonly source: Source;
  /** Where it is on the waterfall. The audio is not stored, so neither is this. */
  readonly place?: { readonly trace: Trace; readonly seconds: number };
}

export interface Entry extends Heard {
  /** When it was logged, and then a random part, so that ids sort in order and two windows never share one. */
  readonly id: string;
  /** That of a call sent is replaced at each step. */
  event: BoxEvent;
  summary: Summary;
  /** How often a codeword came. */
  count: number;
  /** When someone acknowledged an emergency or read a page. */
  seenAtMs?: number;
  /** Taken out by Clear, which can still be undone. */
  cleared?: boolean;
}

export function timeOf({ source }: Heard): number | undefined {
  return source.kind === "recording" ? undefined : source.atMs;
}

/** A call that this box sent. */
export function isOutgoing({ event }: Heard): boolean {
  return event.kind === "outgoing";
}

/** The kind of call, whichever way it went. */
export function kindOf({ event }: Heard): string {
  return event.kind === "outgoing" && typeof event.call === "string" ? event.call : event.kind;
}

export function isEmergency({ event }: Heard): boolean {
  return event.kind === "emergency";
}

export function awaitsAcknowledgement(entry: Entry): boolean {
  return isEmergency(entry) && entry.seenAtMs === undefined;
}
