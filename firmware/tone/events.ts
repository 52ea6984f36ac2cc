/** The tone mode's events, and how each is put to a person. */
import type { SirenSignal } from "../../lib/tone/siren.js";
import { type BoxEvent, type Summary, summary } from "../events.js";

/** An unbroken run of tones. A call whose numbers a pause parts gives one for each run. */
export interface ToneCallEvent extends BoxEvent {
  readonly mode: "tone";
  readonly kind: "call";
  /** The likeliest set. */
  readonly set: string;
  /** As on the air, with E for the repeat tone. */
  readonly tones: string;
  readonly numbers: readonly string[];
  /** The whole call's first number, its second, and its status tones. */
  readonly to: string;
  readonly from?: string;
  readonly status?: string;
  /** Set for a call to a group that this box is in, and for the answer to a call of its own. */
  readonly group?: true;
  readonly ack?: true;
  /** Set for a call so weak that it may have had a tone more or fewer than the network's numbers have. */
  readonly lengthAssumed?: true;
  /** Every set that fits, and the numbers by each that reads them differently. */
  readonly sets: readonly string[];
  readonly otherReadings?: Readonly<Record<string, readonly string[]>>;
  /** In dB, against the noise in 3000 Hz. */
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
  readonly signal: SirenSignal;
  readonly hz: readonly number[];
  /** The number that was called just before. */
  readonly to?: string;
}

export type ToneEvent = ToneCallEvent | SirenEvent;

export function summariseTone(event: ToneEvent): Summary {
  if (event.kind === "siren") return summary(undefined, event.to, event.signal);
  return summary(
    event.from,
    event.to,
    `${event.set} ${event.tones}`,
    event.status && `status ${event.status}`,
    event.ack && "acknowledgement",
    event.lengthAssumed && "length assumed",
  );
}
