/** The tone mode's events, and how each is put to a person. */
import { type BoxEvent, type Summary, summary } from "../events.js";

export interface ToneCallEvent extends BoxEvent {
  readonly mode: "tone";
  readonly kind: "call";
  readonly set: string;
  readonly tones: string;
  readonly numbers: readonly string[];
  readonly to: string;
  readonly from?: string;
  readonly group?: true;
  readonly ack?: true;
  readonly sets: readonly string[];
  readonly otherReadings?: Readonly<Record<string, readonly string[]>>;
  readonly snr: number;
  readonly frequencyErrorPercent: number;
  readonly worstFrequencyErrorPercent: number;
  readonly toneMs: number;
  readonly lengthErrorPercent: number;
  readonly firstToneMs: number;
}

export interface SirenEvent extends BoxEvent {
  readonly mode: "tone";
  readonly kind: "siren";
  readonly signal: string;
  readonly hz: readonly number[];
  readonly to?: string;
}

export type ToneEvent = ToneCallEvent | SirenEvent;

export function summariseTone(event: ToneEvent): Summary {
  if (event.kind === "siren") return summary(undefined, event.to, event.signal);
  return summary(event.from, event.to, `${event.set} ${event.tones}`, event.ack && "acknowledgement");
}
