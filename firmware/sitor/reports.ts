/** SITOR's events, and their lines under `events text`. */
import type { Quality } from "../../lib/dsp/sitor/sitor.js";
import { quoted, rounded } from "../../lib/format.js";
import { numberOfSignals } from "../../lib/identity/m491.js";
import type { LinkResult } from "../../lib/sitor/arq-called.js";
import type { CallResult } from "../../lib/sitor/arq-caller.js";
import type { FecLine } from "../../lib/sitor/fec-reader.js";
import { eventTime } from "../events.js";
import type { ReceptionFields, SitorEvent, StationFields } from "./events.js";

export interface Report {
  readonly event: SitorEvent;
  readonly text: string;
}

/** How a signal was heard: against which centre, and whether with its tones swapped. */
export interface Reception extends Quality {
  readonly centreHz: number;
  readonly inverted: boolean;
}

export function callReport(signals: string, sitorMode: "A" | "B", endMs: number, reception: Reception): Report {
  return {
    event: { ...headOf("call", endMs), ...identityOf(signals), sitorMode, ...fieldsOf(reception) },
    text: `SITOR CALL: ${nameOf(signals)}, MODE ${sitorMode}`,
  };
}

export function lineReport({ text, errors, address, endMs }: FecLine, reception: Reception): Report {
  const selective = address.kind === "selective";
  const signals = selective ? address.signals : undefined;
  const to = selective ? ` TO ${signals === undefined ? "UNKNOWN" : nameOf(signals)}` : "";
  return {
    event: {
      ...headOf("text", endMs),
      text,
      errors,
      selective,
      ...(signals !== undefined && identityOf(signals)),
      ...fieldsOf(reception),
    },
    text: `SITOR TEXT${to}: ${quoted(text)}`,
  };
}

/** How the box's own mode A call went. */
export function resultReport(
  signals: string,
  result: CallResult,
  endMs: number,
  station: (Reception & { readonly delayMs: number }) | undefined,
): Report {
  if (result.kind === "no-answer") {
    return {
      event: { ...headOf("no-answer", endMs), ...identityOf(signals) },
      text: `SITOR NO ANSWER: ${nameOf(signals)}`,
    };
  }
  const { checksum, ended } = result;
  const heard = station && { delayMs: rounded(station.delayMs, 0), ...fieldsOf(station) };
  const checked = signals.length === 7 ? `, CHECKSUM ${(checksum ?? "not checked").toUpperCase()}` : "";
  return {
    event: { ...headOf("answer", endMs), ...identityOf(signals), checksum, ended, ...heard },
    text: `SITOR ANSWER: ${nameOf(signals)}${checked}, LINK ${ended ? "ENDED" : "LOST"}`,
  };
}

/** How a link that the box answered went. */
export function linkReport(signals: string, { outcome, caller }: LinkResult, endMs: number): Report {
  const from = caller && numberOfSignals(caller);
  const how = outcome === "traffic" ? "TEXT NOT ACCEPTED" : outcome.toUpperCase();
  return {
    event: { ...headOf("link", endMs), ...identityOf(signals), from, fromSignals: caller, outcome },
    text: `SITOR LINK: ${nameOf(signals)}${caller ? `, FROM ${nameOf(caller)}` : ""}, ${how}`,
  };
}

function headOf<Kind extends SitorEvent["kind"]>(kind: Kind, endMs: number): { t: number; mode: "sitor"; kind: Kind } {
  return { t: eventTime(endMs), mode: "sitor", kind };
}

function identityOf(signals: string): StationFields {
  return { signals, number: numberOfSignals(signals) };
}

function fieldsOf({ snrDb, offsetHz, centreHz, inverted }: Reception): ReceptionFields {
  return { snr: rounded(snrDb, 1), offset: rounded(offsetHz, 1), centre: rounded(centreHz + offsetHz, 0), inverted };
}

function nameOf(signals: string): string {
  const number = numberOfSignals(signals);
  return number === undefined ? signals : `${number} (${signals})`;
}
