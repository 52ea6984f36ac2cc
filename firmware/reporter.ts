import { jsonOf } from "../lib/json.js";
import type { CallLog } from "./call-log.js";
import type { ConsoleOutput } from "./console/output.js";
import type { BoxEvent } from "./events.js";
import type { Panel } from "./panel.js";
import type { Alert, Reporter } from "./services.js";
import { EVENTS, MONITOR } from "./settings/box-settings.js";
import type { SettingsReader } from "./settings/setting.js";
import type { Utc } from "./utc.js";

/** Takes every report in place of the console, in whichever forms its mode made. */
export type ReportSink = (event: BoxEvent | undefined, text: string | undefined) => void;

/** The display, which follows all that is reported. */
export interface Watcher {
  onCall(event: BoxEvent, text: string, alert: Alert, logged: boolean): void;
  onReport(event: BoxEvent | undefined, text: string | undefined): void;
  onNotice(text: string): void;
}

export interface ReporterParts {
  readonly settings: SettingsReader;
  readonly output: ConsoleOutput;
  readonly log: CallLog;
  readonly panel: Panel;
  readonly utc: Utc;
  readonly sink: ReportSink | undefined;
  readonly onEvent: ((event: BoxEvent) => void) | undefined;
}

/** Sends what the modes hear to the console, the log and the panel. */
export class BoxReporter implements Reporter {
  watcher: Watcher | undefined;
  readonly #parts: ReporterParts;

  constructor(parts: ReporterParts) {
    this.#parts = parts;
  }

  get wantsEvents(): boolean {
    return this.#parts.onEvent !== undefined || !this.wantsText;
  }

  get wantsText(): boolean {
    return this.#parts.settings.get(EVENTS) === "text";
  }

  call(event: BoxEvent, text: string, alert: Alert, logged = true): void {
    const { settings, log, panel, utc, sink } = this.#parts;
    if (alert === "others" && !settings.get(MONITOR)) return;
    const entry = logged ? log.add(text, utc.dateAt(event.t * 1000)) : event.entry;
    // With its number, a console can tell the call again in `log json`. Whoever has a sink keeps no log.
    const numbered = logged && !sink ? { ...event, entry } : event;
    this.report(numbered, text, alert !== "others");
    if (alert === "ring" || alert === "emergency") panel.ring(alert === "emergency");
    this.watcher?.onCall(numbered, text, alert, entry !== undefined);
  }

  notice(text: string): void {
    this.#parts.output.report(text, true);
    this.watcher?.onNotice(text);
  }

  report(event: BoxEvent | undefined, text?: string, urgent = false): void {
    const { sink, output, onEvent } = this.#parts;
    this.watcher?.onReport(event, text);
    if (event) onEvent?.(event);
    if (sink) {
      sink(event, text);
      return;
    }
    const line = this.wantsText ? text : event && jsonOf(event);
    if (line !== undefined) output.report(line, urgent);
  }
}
