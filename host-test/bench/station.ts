/** Whole stations on the simulated air: emergencies through fading, and a channel that ten boxes share. */
import { markdownTable } from "../../tools/markdown.js";
import { type EmergencyResult, measureEmergencies } from "./emergencies.js";
import type { Section } from "./report.js";
import { type ChannelResult, measureSharedChannel } from "./shared-channel.js";

const PRESSES = 100;
const HOUR_SECONDS = 3600;
const EMERGENCY_SNRS_DB = [-8, -10, -12];
const MUST = { emergencySnrDb: -8, alarms: 0.95, arrived: 0.95 };

function share(count: number, of: number): string {
  return `${count} of ${of}`;
}

export function emergencySection(scale = 1): Section {
  const results = EMERGENCY_SNRS_DB.map((snrDb) => measureEmergencies(snrDb, Math.ceil(PRESSES * scale)));
  const row = ({ snrDb, presses, firstCall, alarms, positions, wrong }: EmergencyResult): string[] => [
    `${snrDb} dB`,
    ...[firstCall, alarms, positions].map((count) => share(count, presses)),
    String(wrong),
  ];
  const failures = results.flatMap(({ snrDb, presses, alarms, wrong }) => [
    ...(snrDb === MUST.emergencySnrDb && alarms < MUST.alarms * presses
      ? [`only ${share(alarms, presses)} emergencies raised the alarm at ${snrDb} dB`]
      : []),
    ...(wrong > 0 ? [`${wrong} emergencies were reported wrong at ${snrDb} dB`] : []),
  ]);
  return {
    table: markdownTable(["Mean SNR", "Alarm at the first call", "Alarm", "Position", "Wrong"], results.map(row)),
    failures,
  };
}

export function sharedChannelSection(scale = 1): Section {
  const results = [false, true].map((hidden) => measureSharedChannel(hidden, HOUR_SECONDS * scale));
  const row = (result: ChannelResult): string[] => [
    result.hidden ? "two groups, and a base that hears both" : "none",
    share(result.arrived, result.calls),
    share(result.answered, result.asked),
    `${result.meanWaitSeconds.toFixed(1)} s`,
    `${Math.round(100 * result.occupancy)} %`,
  ];
  const [{ arrived, calls }] = results;
  return {
    table: markdownTable(
      ["Hidden stations", "Calls arrived", "Answers heard", "Mean wait", "Channel in use"],
      results.map(row),
    ),
    // A short run has too few calls to hold to a percentage.
    failures:
      scale >= 1 && arrived < MUST.arrived * calls
        ? [`only ${share(arrived, calls)} calls arrived on a shared channel`]
        : [],
  };
}
