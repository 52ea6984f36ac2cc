import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import { isAddress, reachOf } from "../../lib/selcall/address.js";
import type { ChoiceSetting, NumberSetting, Setting, TextSetting } from "../settings/setting.js";
import { normaliseStation } from "./names.js";

export const ALL_CONTACTS = "all";
const LONGEST_LIST = 120;
const MINUTES_IN_DAY = 1440;

function minutes(name: string, initial: number, min: number, help: string): NumberSetting {
  return frozen({ kind: "number", name, initial, min, max: MINUTES_IN_DAY, unit: "minutes", help });
}

function normaliseList(text: string): string {
  if (text.toLowerCase() === ALL_CONTACTS) return ALL_CONTACTS;
  // A name may hold spaces, so only commas part names. Spaces part addresses too.
  const words = text.split(/^[\d ,]*$/.test(text) ? /[ ,]/ : ",").map((word) => word.trim());
  const list = [...new Set(words.filter((word) => word !== "").map(normaliseStation))];
  if (list.length === 0) throw new InputError("poll.list needs an address, a name, all or none");
  if (list.some((word) => isAddress(word) && reachOf(word) === "everyone"))
    throw new InputError("Invalid address: poll.list asks one station at a time");
  const joined = list.join(",");
  if (joined.length <= LONGEST_LIST) return joined;
  throw new InputError(`poll.list holds at most ${LONGEST_LIST} characters: store contacts, and give all`);
}

export const TRACK_TO: TextSetting = frozen({
  kind: "text",
  name: "track.to",
  initial: "",
  form: "an address or a contact's name",
  help: "Who is sent this station's position, every track.minutes",
  normalise: normaliseStation,
});

export const TRACK_MINUTES = minutes("track.minutes", 30, 1, "How often the position is sent to track.to");

export const POLL_LIST: TextSetting = frozen({
  kind: "text",
  name: "poll.list",
  initial: "",
  form: "addresses and names with commas between, or all for every contact",
  help: "Who is asked for a position, every poll.minutes",
  normalise: normaliseList,
});

export const POLL_MINUTES = minutes("poll.minutes", 30, 1, "How often the stations of poll.list are asked");

export const OVERDUE_MINUTES = minutes(
  "overdue.minutes",
  0,
  0,
  "The silence after which a station that sends its position here is overdue; 0 is two of its own intervals",
);

export const WAYPOINTS = frozen({
  kind: "choice",
  name: "waypoints",
  choices: ["off", "console", "gps"],
  help: "The port on which each position heard also goes out as an NMEA waypoint, for a map program",
} as const satisfies ChoiceSetting);

export const NETWORK_SETTINGS: readonly Setting[] = frozen<Setting[]>([
  ...[TRACK_TO, TRACK_MINUTES, POLL_LIST, POLL_MINUTES, OVERDUE_MINUTES, WAYPOINTS],
]);
