/** Plain names for the settings. They are kept out of the firmware, whose flash has no use for them. */
import type { Setting } from "../../firmware/settings/setting.js";

type Labels = Readonly<Record<string, string | undefined>>;

const PHRASES = 8;

/** Under each heading, in the order shown. */
const GROUPS: Readonly<Record<string, Labels>> = {
  Station: {
    mode: "Mode",
    id: "Own address",
    monitor: "Show calls to others",
    "hf.groups": "Group calls that ring",
    "gps.fixed": "Fixed position",
    "gps.stale": "Oldest fix to send",
    "alarm.hold": "Length of the ring",
    "mute.hold": "Mute stays open for",
  },
  "Emergency and buttons": {
    "button.call": "Call button calls",
    "button.emergency": "Emergency button calls",
    "emergency.tries": "Emergency calls in a run",
    "emergency.pause": "Pause between emergency calls",
  },
  Tracking: {
    "track.to": "Send the position to",
    "track.minutes": "Send the position every",
    "poll.list": "Stations to poll",
    "poll.minutes": "Poll every",
    "overdue.minutes": "Overdue after",
    waypoints: "Waypoint output",
  },
  "HF calls": {
    "hf.preamble": "Preamble (s)",
    "hf.dialect": "Dialect",
    "hf.centre": "HF centre frequency",
    "hf.wait": "Wait for an answer",
    "page.tries": "Tries for a page",
    "page.pause": "Pause between tries",
    "hf.channel": "Channel in reports",
    "hf.stunsymbol": "Stun symbol",
  },
  "Automatic answers": {
    "answer.selcall": "Answer selcalls",
    "answer.beacon": "Answer beacons",
    "answer.page": "Acknowledge pages",
    "answer.position": "Answer position requests",
    "answer.status": "Answer status requests",
    "answer.limit": "Most answers",
    "hf.revertive": "Revertive tones",
    "hf.beacontones": "Beacon tones",
    "hf.beacon99": "A call to 99 is a beacon",
  },
  "Radio and scan": {
    "radio.type": "Make of radio",
    "radio.baud": "Control port speed",
    "radio.address": "Icom CI-V address",
    "radio.ptt": "Keying",
    "radio.settle": "Settling time",
    "scan.dwell": "Time on each channel",
    "scan.hold": "Scan resumes after",
  },
  Transmitter: {
    "tx.level": "Output level",
    "ptt.lead": "PTT lead",
    "ptt.tail": "PTT tail",
    "ptt.limit": "PTT time limit",
    lbt: "Listen before transmit",
    "lbt.level": "Busy level",
    "lbt.wait": "Wait for a clear channel",
  },
  Ports: { events: "Console reports", "console.baud": "Console speed", "gps.baud": "GPS speed" },
  "Display and keypad": {
    "display.dim": "Dim after",
    ...Object.fromEntries(
      Array.from({ length: PHRASES }, (_, index) => [`phrase.${index + 1}`, `Stored page ${index + 1}`]),
    ),
  },
  "Tone calls": {
    "tone.set": "Tone set",
    "tone.id": "Own tone number",
    "tone.ack": "Acknowledge tone calls",
    "tone.status": "Status tones",
    "tone.length": "Tone length",
    "tone.first": "First tone's length",
    "tone.separator": "Between numbers",
    "tone.custom": "Custom tones",
  },
  DTMF: {
    "dtmf.id": "Own DTMF number",
    "dtmf.length": "Key length",
    "dtmf.pause": "Pause between keys",
    "dtmf.timeout": "A sequence ends after",
  },
  SITOR: {
    "sitor.id": "Own SITOR number",
    "sitor.centre": "Centre frequency",
    "sitor.sideband": "Sideband for SITOR",
    "sitor.answer": "Answer mode A calls",
    "sitor.delay": "Answer delay",
    "sitor.lead": "PTT lead in mode A",
    "sitor.cycles": "Cycles in a call",
    "sitor.phasing": "Phasing",
  },
  "MPT 1327": {
    "mpt.sys": "System code",
    "mpt.channel": "Control channel",
    "mpt.sync": "Sync word",
    "mpt.direction": "Direction monitored",
    "mpt.plan": "Channel plan",
    "mpt.fleets": "Fleets",
    "mpt.traffic": "Traffic channel",
    "mpt.wt": "Reply window, WT",
    "mpt.calls": "Answer to calls",
    "mpt.register": "Answer to registrations",
    "mpt.delay": "Audio delay",
    "mpt.wait": "Wait for a person",
    "mpt.calltime": "Longest call",
    "mpt.limit": "Site time limit",
  },
};

const OTHERS = "Other";

/** A setting that is not listed goes with the others of its prefix, and shows its line of help. */
function groupOf({ name }: Setting): string {
  const prefix = name.replace(/\..*/, ".");
  const listed = Object.entries(GROUPS).map(([group, labels]) => ({ group, names: Object.keys(labels) }));
  const found =
    listed.find(({ names }) => names.includes(name)) ?? listed.find(({ names }) => names[0].startsWith(prefix));
  return found?.group ?? OTHERS;
}

export function labelOf(setting: Setting): string {
  const label = GROUPS[groupOf(setting)]?.[setting.name] ?? setting.help;
  return setting.kind === "number" && setting.unit ? `${label} (${setting.unit})` : label;
}

/** The settings under their headings, in the order shown. */
export function grouped(settings: readonly Setting[]): { heading: string; settings: Setting[] }[] {
  return [...Object.keys(GROUPS), OTHERS].map((heading) => {
    const names = Object.keys(GROUPS[heading] ?? {});
    const place = ({ name }: Setting): number => (names.includes(name) ? names.indexOf(name) : names.length);
    return {
      heading,
      settings: settings.filter((each) => groupOf(each) === heading).sort((a, b) => place(a) - place(b)),
    };
  });
}
