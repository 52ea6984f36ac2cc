/** How tone calls appear in events and as text. */
import { rounded } from "../../lib/format.js";
import type { Decoding } from "../../lib/tone/decoding.js";
import { asHeard } from "../../lib/tone/numbers.js";
import type { ToneRun } from "../../lib/tone/receiver.js";
import type { ToneSet } from "../../lib/tone/sets.js";
import type { Siren } from "../../lib/tone/siren.js";
import { eventTime } from "../events.js";
import type { SirenEvent, ToneCallEvent } from "./events.js";

/** What every run of a call carries. */
export type Heading = Pick<ToneCallEvent, "to" | "from" | "status" | "group" | "ack">;

function percent(share: number): number {
  return rounded(100 * share, 2);
}

function signed(value: number, places: number): string {
  const shown = rounded(value, places);
  return `${shown < 0 ? "" : "+"}${shown.toFixed(places)}`;
}

function setText({ name, toneMs, otherLength }: ToneSet): string {
  return otherLength ? `${name} at ${toneMs} ms` : name;
}

export function runEvent(run: ToneRun, heading: Heading): ToneCallEvent {
  const [best] = run.decodings;
  const others = run.decodings.filter(({ numbers }) => numbers.join() !== best.numbers.join());
  return {
    t: eventTime(run.endMs),
    mode: "tone",
    kind: "call",
    set: best.set.name,
    tones: asHeard(best.tones),
    numbers: best.numbers,
    ...heading,
    lengthAssumed: run.countAssumed || undefined,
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
export function runText(run: ToneRun, heading: Heading, afterPause: boolean): string {
  const [best] = run.decodings;
  const { to, from, status, ack } = heading;
  const call = `${ack ? "ACK" : "CALL"}: ${to}${from ? ` FROM ${from}` : ""}${status ? ` STATUS ${status}` : ""}`;
  const what = afterPause ? `AFTER PAUSE: ${best.numbers.join(" ")}` : call;
  const agrees = ({ numbers }: Decoding): boolean => numbers.join() === best.numbers.join();
  const named = run.decodings.filter((other) => other === best || (agrees(other) && !other.set.otherLength));
  // No choice of set would settle it between a standard and a shortened one, so both are shown.
  const rival = run.decodings.find((other) => !agrees(other) && other.set.otherLength !== best.set.otherLength);
  const notes = [
    `${named.map(({ set }) => setText(set)).join("/")} ${asHeard(best.tones)}`,
    rival && `or ${setText(rival.set)} ${rival.numbers.join(" ")}`,
    `frequency ${signed(100 * best.frequencyError, 1)} %`,
    `length ${signed(100 * best.lengthError, 0)} %`,
    run.countAssumed && `${best.tones.length} tones assumed`,
  ];
  return `TONE ${what} (${notes.filter(Boolean).join(", ")})`;
}

export function sirenEvent({ signal, hz }: Siren, atMs: number, to: string | undefined): SirenEvent {
  return { t: eventTime(atMs), mode: "tone", kind: "siren", signal, hz: [...hz], to };
}

export function sirenText({ signal, hz, to }: SirenEvent): string {
  return `TONE SIREN: ${signal}${to ? ` FOR ${to}` : ""} (${hz.join(" + ")} Hz)`;
}
