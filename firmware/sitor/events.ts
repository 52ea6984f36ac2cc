/** The SITOR mode's events, and how each is put to a person. */
import { type BoxEvent, type Summary, summary } from "../events.js";

/** The called station's identification signals, and its number if they stand for one. */
export interface StationFields {
  readonly signals: string;
  readonly number?: string;
}

export interface ReceptionFields {
  /** In 3000 Hz, in dB. */
  readonly snr: number;
  /** Hz above `sitor.centre`. */
  readonly offset: number;
  readonly centre: number;
  readonly inverted: boolean;
}

interface Head<Kind extends string> extends BoxEvent {
  readonly mode: "sitor";
  readonly kind: Kind;
}

interface CallEvent extends Head<"call">, StationFields, ReceptionFields {
  readonly sitorMode: "A" | "B";
}

interface TextEvent extends Head<"text">, Partial<StationFields>, ReceptionFields {
  readonly text: string;
  /** How many characters of the text are marked as lost. */
  readonly errors: number;
  readonly selective: boolean;
}

interface NoAnswerEvent extends Head<"no-answer">, StationFields {}

interface AnswerEvent extends Head<"answer">, StationFields, Partial<ReceptionFields> {
  readonly checksum?: "right" | "wrong";
  /** Whether the end of the link was acknowledged. */
  readonly ended: boolean;
  readonly delayMs?: number;
}

interface LinkEvent extends Head<"link">, StationFields {
  readonly from?: string;
  readonly fromSignals?: string;
  readonly outcome: "ended" | "lost" | "traffic";
}

export type SitorEvent = CallEvent | TextEvent | NoAnswerEvent | AnswerEvent | LinkEvent;

export function summariseSitor(event: SitorEvent): Summary {
  if (event.kind === "link") return summary(event.from, event.number, event.signals, event.outcome);
  return summary(undefined, event.number, event.kind === "text" ? event.text : event.signals);
}
