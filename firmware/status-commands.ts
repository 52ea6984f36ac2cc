/** The commands that show how the box is doing. */

import type { Hal } from "../hal/ports.js";
import { frozen } from "../lib/frozen.js";
import { VERSION } from "../lib/version.js";
import { LOG_COMMAND } from "./call-log-command.js";
import type { Console } from "./console/console.js";
import { expectWords } from "./console/words.js";
import type { Fix } from "./gps.js";
import type { InputLevel, InputMeter } from "./input-meter.js";
import { MODES } from "./modes.js";
import type { Receiver } from "./receiver.js";
import type { Command, Services } from "./services.js";
import { timeLine } from "./utc.js";

export interface StatusServices extends Services {
  readonly hal: Pick<Hal, "audio">;
  readonly receiver: Receiver;
  readonly meter: InputMeter;
  readonly console: Console;
  readonly faults: number;
  readonly warnings: readonly string[];
}

/** Peaks between these leave room for a stronger station, and stay well above the ADC's own noise. */
const LOWEST_GOOD_PEAK_DB = -30;
const HIGHEST_GOOD_PEAK_DB = -3;

const NO_FIX = frozen({
  "no-receiver": "no GPS receiver",
  "no-fix": "no fix",
  "receiver-checksum": "no fix: the sentences fail their checksums",
});

function fixText(fix: Fix, simulated: boolean): string {
  if (!fix.position) return simulated ? "no fix: the receiver is in demonstration mode" : NO_FIX[fix.state];
  return `${fix.position.lat.toFixed(5)}, ${fix.position.lon.toFixed(5)} (${fix.state === "fix" ? "GPS" : "gps.fixed"})`;
}

function levelText({ rmsDb, peakDb, clipping }: InputLevel): string {
  let verdict = "good";
  if (clipping) verdict = "CLIPPING: turn the input down";
  else if (peakDb > HIGHEST_GOOD_PEAK_DB) verdict = "high";
  else if (peakDb < LOWEST_GOOD_PEAK_DB) verdict = "low";
  return `${rmsDb} dBFS, peak ${peakDb} dBFS, ${verdict}`;
}

function* status(box: StatusServices): Generator<string> {
  const { hal, system, lock, gps, transmitter } = box;
  const volts = system.supplyVolts();
  yield `FIRMWARE: selbox ${VERSION}, serial ${system.serialNumber}`;
  yield `MODE: ${box.receiver.modes.map((mode) => mode.name).join(", ")}`;
  for (const mode of MODES) yield* mode.status?.(box) ?? [];
  yield `FIX: ${fixText(gps.fix(), gps.simulated)}`;
  yield timeLine(box.utc, box.nowMs());
  yield `LOCK: ${lock.locked ? "LOCKED" : `off, ${lock.hasPin ? "PIN set" : "no PIN"}`}`;
  yield `INPUT LEVEL: ${levelText(box.meter.level())}`;
  yield `SUPPLY: ${volts === undefined ? "not measured" : `${volts.toFixed(1)} V`}`;
  if (transmitter.vswr !== undefined) yield `VSWR: ${transmitter.vswr.toFixed(1)}`;
  yield `OVERRUNS: ${hal.audio.overruns()}`;
  if (hal.audio.restarts)
    yield `AUDIO RESTARTS: ${hal.audio.restarts("input")} input, ${hal.audio.restarts("output")} output`;
  yield `DROPPED REPORTS: ${box.console.output.dropped}`;
  yield `FAULTS: ${box.faults}`;
  yield `UPTIME: ${Math.floor(box.nowMs() / 1000)} s`;
  yield `RESET: ${system.resetReason}`;
  for (const warning of box.warnings) yield `WARNING: ${warning}`;
}

export const STATUS_COMMANDS: readonly Command<StatusServices>[] = frozen<Command<StatusServices>[]>([
  {
    name: "status",
    forms: [["status", "Show the mode, address, fix, lock, input level, losses and the reason for the last reset"]],
    run(box, words) {
      expectWords(words, 0, 0, "status");
      return status(box);
    },
  },
  LOG_COMMAND,
  {
    name: "meter",
    forms: [["meter", "Show the input level over the last second, and warn of clipping"]],
    run(box, words) {
      expectWords(words, 0, 0, "meter");
      return `METER: ${levelText(box.meter.level())}`;
    },
  },
]);
