/** Reads the box's answers to the page's questions. */
import type { InputLevel } from "../../firmware/input-meter.js";
import { InputError } from "../../lib/input-error.js";
import type { Position } from "../../lib/position.js";
import type { SettingTexts } from "../worker/messages.js";

/** The lines of `status`, by their names. */
export type Status = Readonly<Record<string, string | undefined>>;

export const SETTING_LINE = /^SET: (\S+) = (.*)$/;
export const METER_LINE = /^METER: (-?\d+) dBFS, peak (-?\d+) dBFS, (CLIPPING)?/;
export const STATUS_LINE =
  /^(FIRMWARE|MODE|ADDRESS|FIX|TIME|LOCK|INPUT LEVEL|SUPPLY|VSWR|OVERRUNS|AUDIO RESTARTS|DROPPED REPORTS|FAULTS|UPTIME|RESET|WARNING): (.*)$/;

export function pairsIn(lines: readonly string[], form: RegExp): SettingTexts {
  const matches = lines.map((line) => form.exec(line)).filter((match) => match !== null);
  return Object.fromEntries(matches.map(([, name, value]) => [name, value]));
}

export function levelIn(lines: readonly string[]): InputLevel | undefined {
  const match = lines.map((line) => METER_LINE.exec(line)).find((found) => found !== null);
  return match ? { rmsDb: Number(match[1]), peakDb: Number(match[2]), clipping: match[3] !== undefined } : undefined;
}

/** Where the box is. */
export function positionIn(status: Status): Position | undefined {
  const match = /^(-?[\d.]+), (-?[\d.]+) /.exec(status.FIX ?? "");
  return match ? { lat: Number(match[1]), lon: Number(match[2]) } : undefined;
}

export function serialIn(status: Status): string {
  return /serial (\S+)/.exec(status.FIRMWARE ?? "")?.[1] ?? "";
}

export function throwAnyError(lines: readonly string[]): void {
  const error = lines.find((line) => line.startsWith("ERROR: "));
  if (error) throw new InputError(error.slice("ERROR: ".length));
}
