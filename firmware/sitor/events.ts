/** The SITOR mode's events, and how each is put to a person. */
import { type BoxEvent, type Summary, summary } from "../events.js";

interface StationEvent extends BoxEvent {
  readonly mode: "sitor";
  /** The called station's identification signals, and its number if they stand for one. */
  readonly signals?: string;
  readonly number?: string;
}

interface ReceptionFields {
  readonly snr: number;
  readonly offset: number;
  readonly centre: number;
  readonly inverted: boolean;
}

type Content =
  | ({ readonly kind: "call"; readonly sitorMode: "A" | "B" } & ReceptionFields)
  | ({
      readonly kind: "text";
      readonly text: string;
      readonly errors: number;
      readonly selective: boolean;
    } & ReceptionFields)
  | { readonly kind: "no-answer" }
  | ({
      readonly kind: "answer";
      readonly checksum?: string;
      readonly ended: boolean;
      readonly delayMs?: number;
    } & Partial<ReceptionFields>)
  | { readonly kind: "link"; readonly from?: string; readonly fromSignals?: string; readonly outcome: string };

export type SitorEvent = StationEvent & Content;

export function summariseSitor(event: SitorEvent): Summary {
  if (event.kind === "link") return summary(event.from, event.number, event.signals, event.outcome);
  return summary(undefined, event.number, event.kind === "text" ? event.text : event.signals);
}
