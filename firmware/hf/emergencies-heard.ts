/** Tells the repeats of an emergency from a new one. Nothing in the call does: it goes by the sender and the time. */
import type { Position } from "../../lib/position.js";
import type { SettingsReader } from "../settings/setting.js";
import { EMERGENCY_PAUSE } from "./settings.js";

const MOST_SENDERS = 8;
/** A call with its dots. */
const CALL_SECONDS = 15;
/** A run is over when it has been silent for this many of its periods, reckoned from this box's own pause. */
const SILENT_PERIODS = 5;

export interface HeardRun {
  readonly from: string;
  /** 0 for the first call heard. */
  repeat: number;
  heardAtMs: number;
  /** Whether the box has rung for it, which a locked one does not. */
  rung?: boolean;
  /** The newest position, and the log's entry for the repeat that brought it. */
  position?: Position;
  entry?: number;
}

export class EmergenciesHeard {
  readonly #settings: SettingsReader;
  #runs: HeardRun[] = [];

  constructor(settings: SettingsReader) {
    this.#settings = settings;
  }

  /** The run that an emergency belongs to. */
  take(from: string, atMs: number): HeardRun {
    const sinceMs = atMs - SILENT_PERIODS * (this.#settings.get(EMERGENCY_PAUSE) + CALL_SECONDS) * 1000;
    const run = this.#runs.find((run) => run.from === from && run.heardAtMs > sinceMs) ?? {
      from,
      repeat: -1,
      heardAtMs: 0,
    };
    run.repeat++;
    run.heardAtMs = atMs;
    this.forget(from);
    if (this.#runs.push(run) > MOST_SENDERS) this.#runs.shift();
    return run;
  }

  /** That station's next emergency is a new one. */
  forget(from: string): void {
    if (this.#runs.length > 0) this.#runs = this.#runs.filter((run) => run.from !== from);
  }
}
