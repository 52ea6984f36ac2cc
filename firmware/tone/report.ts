/** How tone calls appear in events and as text. */
import { rounded } from "../../lib/format.js";
import { asHeard } from "../../lib/tone/numbers.js";
import type { ToneRun } from "../../lib/tone/receiver.js";
import { type BoxEvent, eventTime } from "../events.js";

/** Who a call is between. Every run of the call carries this. */
export interface Parties {
  readonly to: string;
  readonly from: string | undefined;
  /** Set for a call to a group that we are in, and for the answer to a call of ours. */
  readonly group: true | undefined;
  readonly ack: true | undefined;
}

function percent(share: number): number {
  return rounded(100 * share, 2);
}

function signed(value: number, places: number): string {
  const shown = rounded(value, places);
  return `${shown < 0 ? "" : "+"}${shown.toFixed(places)}`;
}

export function runEvent(run: ToneRun, parties: Parties): BoxEvent {
  const [best] = run.decodings;
  const others = run.decodings.filter(({ numbers }) => numbers.join() !== best.numbers.join());
  return {
    t: eventTime(run.endMs),
    mode: "tone",
    kind: "call",
    set: best.set.name,
    tones: asHeard(best.tones),
    numbers: best.numbers,
    ...parties,
    sets: run.decodings.map(({ set }) => set.name),
    otherReadings: others.length
      ? Object.fromEntries(others.map(({ set, numbers }) => [set.name, numbers]))
      : undefined,
    snr: rounded(run.snrDb, 1),
    frequencyErrorPercent: percent(best.frequencyError),
    worstFrequencyErrorPercent: percent(best.worstFrequencyError),
    toneMs: rounded(best.set.toneMs * (1 + best.lengthError), 1),
    lengthErrorPercent: rounded(100 * best.lengthError, 1),
    firstToneMs: Math.round(run.firstToneMs),
  };
}

/** A run after a pause is shown by itself, since the first run's line has told who the call is between. */
export function runText(run: ToneRun, parties: Parties, afterPause: boolean): string {
  const [best] = run.decodings;
  const call = `${parties.ack ? "ACK" : "CALL"}: ${parties.to}${parties.from ? ` FROM ${parties.from}` : ""}`;
  const sets = run.decodings.filter(({ numbers }) => numbers.join() === best.numbers.join()).map(({ set }) => set.name);
  const errors = `frequency ${signed(100 * best.frequencyError, 1)} %, length ${signed(100 * best.lengthError, 0)} %`;
  const what = afterPause ? `AFTER PAUSE: ${best.numbers.join(" ")}` : call;
  return `TONE ${what} (${sets.join("/")} ${asHeard(best.tones)}, ${errors})`;
}
