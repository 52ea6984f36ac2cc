/** Tells a console that has asked with `progress on` how this box's own calls and its alarm stand. */
import { quoted } from "../../lib/format.js";
import { eventTime } from "../events.js";
import type { Services } from "../services.js";
import { showUtc } from "../utc.js";
import type { CallProgress, ProgressEvent, RepeatProgress } from "./events.js";

export function repeatLine(progress: RepeatProgress | undefined): string {
  return `EMERGENCY CALL: ${progress ? `${progress.to}, ${progress.sent} OF ${progress.tries} SENT` : "OFF"}`;
}

export function alarmLine({ panel }: Services): string {
  return `ALARM: ${panel.emergencyPending ? "EMERGENCY" : panel.alarming ? "ON" : "OFF"}`;
}

function callLine({ id, call, to, text, state, reason, snr }: CallProgress): string {
  const words = [id, call, to, state, reason].filter(Boolean).join(", ").toUpperCase();
  return `PROGRESS: ${words}${snr === undefined ? "" : `, ${Math.round(snr)} dB`}${text ? `, ${quoted(text)}` : ""}`;
}

export class Progress {
  wanted = false;
  readonly #box: Services;

  constructor(box: Services) {
    this.#box = box;
  }

  ofCall(progress: CallProgress): void {
    if (!this.wanted) return;
    const date = this.#box.utc.dateAt(this.#box.nowMs());
    this.#report({ ...this.#head(), kind: "outgoing", ...progress, utc: date && showUtc(date) }, callLine(progress));
  }

  /** The repeats have a line of their own, whether it was asked for or not. */
  ofRepeats(progress: RepeatProgress, active: boolean): void {
    if (this.wanted) this.#report({ ...this.#head(), kind: "repeating", ...progress, active });
  }

  ofAlarm(): void {
    const box = this.#box;
    if (!this.wanted) return;
    this.#report({ ...this.#head(), kind: "alarm", pending: box.panel.emergencyPending }, alarmLine(box));
  }

  #head(): Pick<ProgressEvent, "t" | "mode"> {
    return { t: eventTime(this.#box.nowMs()), mode: "hf" };
  }

  #report(event: ProgressEvent, line?: string): void {
    this.#box.reporter.report(event, line, true);
  }
}
