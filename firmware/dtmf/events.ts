/** The DTMF mode's event, and how it is put to a person. */
import { type BoxEvent, type Summary, summary } from "../events.js";

export interface DtmfEvent extends BoxEvent {
  readonly mode: "dtmf";
  readonly kind: "keys";
  readonly keys: string;
  readonly worstFrequencyErrorPercent: number;
  readonly twistDb: number;
  readonly keyMs: number;
}

export function summariseDtmf(event: DtmfEvent): Summary {
  return summary(undefined, undefined, event.keys);
}
