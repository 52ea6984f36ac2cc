/** The HF mode's commands: CICS's call commands, and ours for emergency, stun and the hang-up call. */
import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import { reachOf } from "../../lib/selcall/address.js";
import type { Content } from "../../lib/selcall/call.js";
import { expectWords, onOrOff } from "../console/words.js";
import type { Command, Reply, Services } from "../services.js";
import { type CallForm, type CallWords, parseCallWords } from "./call-words.js";
import { emergencyReport, positionContent } from "./own-position.js";
import { alarmLine, repeatLine } from "./progress.js";
import { DIALECT } from "./settings.js";
import type { HfStation } from "./station.js";

/** A command that is given the station too. */
export interface HfCommand extends Omit<Command, "run"> {
  run(box: Services, station: HfStation, words: readonly string[]): Reply;
}

type ContentOf = (words: CallWords, box: Services) => Content;

function sendCall(
  box: Services,
  station: HfStation,
  typed: readonly string[],
  form: CallForm,
  contentOf: ContentOf,
): Reply {
  box.lock.demandUnlocked();
  const words = parseCallWords(typed, form, box.network);
  const { to, listenFirst, silent, repeat } = words;
  const from = station.addresses.sourceFor(to, words.from);
  station.send({ to, from, ...contentOf(words, box) }, { listenFirst, silent, repeat });
  return undefined;
}

/** A command that sends one call. */
function callCommand(name: string, usage: string, help: string, form: CallForm, contentOf: ContentOf): HfCommand {
  // What a preloaded closure holds must be a frozen constant, which a parameter is not.
  const call = frozen({ form, contentOf });
  return {
    name,
    forms: [[`${name} ${usage}`, help]],
    takesText: form.argument === "text",
    run: (box, station, words) => sendCall(box, station, words, call.form, call.contentOf),
  };
}

function telcall({ argument }: CallWords): Content {
  const number = argument.replace(/[ ()./-]/g, "");
  if (!number.startsWith("+")) return { kind: "telcall", number };
  throw new InputError(
    "Invalid telephone number: for the + dial the interconnect's international prefix, such as 00, 011 or 0011",
  );
}

/** The open dialect's set ends at `_`. Of what lies beyond it, these have a plain twin inside. */
function foldToOpenSet(text: string): string {
  return text.replace(/[`{}]/g, (character) => "'()"["`{}".indexOf(character)]);
}

function page({ to, argument, repeat }: CallWords, { settings }: Services): Content {
  if (repeat && reachOf(to) === "everyone")
    throw new InputError("Invalid call options", "nobody acknowledges a page to everyone");
  const dialect = settings.get(DIALECT);
  return { kind: "page", dialect, text: dialect === "open" ? foldToOpenSet(argument) : argument };
}

function emergency(box: Services, station: HfStation, typed: readonly string[]): Reply {
  const { repeater, addresses } = station;
  if (typed.length === 0) return repeatLine(repeater.progress);
  if (typed.length === 1 && typed[0].toLowerCase() === "off") {
    if (!station.stopEmergency() && box.panel.emergencyPending) box.panel.acknowledge();
    return undefined;
  }
  box.lock.demandUnlocked();
  const {
    to,
    withoutGps,
    repeat,
    listenFirst,
    from: asked,
  } = parseCallWords(typed, { flags: ["nogps", "repeat"] }, box.network);
  const from = addresses.sourceFor(to, asked);
  if (repeat) repeater.start({ to, from }, withoutGps);
  else
    station.send(
      { to, from, kind: "emergency", report: withoutGps ? undefined : emergencyReport(box) },
      { listenFirst },
    );
  return undefined;
}

function alarm(box: Services, _: HfStation, words: readonly string[]): Reply {
  expectWords(words, 0, 1, "alarm [off]");
  if (words.length === 1) {
    if (words[0].toLowerCase() !== "off") throw new InputError("Bad command", "the form is alarm [off]");
    box.panel.acknowledge();
  }
  return alarmLine(box);
}

function progress(box: Services, { progress, repeater }: HfStation, words: readonly string[]): Reply {
  expectWords(words, 0, 1, "progress [on|off]");
  if (words.length === 1) {
    progress.wanted = onOrOff(words[0]);
    if (repeater.progress) progress.ofRepeats(repeater.progress, true);
    if (box.panel.emergencyPending) progress.ofAlarm();
  }
  return `PROGRESS: ${progress.wanted ? "ON" : "OFF"}`;
}

function hangup(box: Services, station: HfStation, words: readonly string[]): Reply {
  if (words.length > 0) return sendCall(box, station, words, {}, () => ({ kind: "hangup" }));
  if (!box.hangUp()) throw new InputError("No active link");
  box.reporter.notice("LINK: CLOSED");
  return undefined;
}

function selfid(box: Services, { addresses }: HfStation, words: readonly string[]): Reply {
  const list = words.flatMap((word) => word.split(",")).filter((word) => word !== "");
  if (list.length > 0) {
    box.lock.demandUnlocked();
    addresses.replace(list);
  }
  if (addresses.all.length === 0) throw new InputError("Selfid list empty");
  return `SELFID-LIST: ${addresses.all.join(", ")}`;
}

function statustime(box: Services, { caller }: HfStation, words: readonly string[]): Reply {
  expectWords(words, 0, 1, "statustime [SECONDS]");
  if (words.length === 1) {
    const seconds = /^\d+$/.test(words[0]) ? Number(words[0]) : 0;
    if (seconds < 1 || seconds > 255) throw new InputError("statustime must be from 1 to 255 s");
    box.lock.demandUnlocked();
    caller.statusSeconds = seconds;
  }
  return `STATUSTIME: ${caller.statusSeconds}`;
}

export const HF_COMMANDS: readonly HfCommand[] = frozen<HfCommand[]>([
  callCommand("selcall", "ADDR [s]", "Ring a station or a group; s keeps the mute closed", { flags: ["s"] }, () => ({
    kind: "selcall",
  })),
  callCommand("call", "ADDR", "The same as selcall", {}, () => ({ kind: "selcall" })),
  callCommand(
    "selbeacon",
    "ADDR [s]",
    "Test the channel: the far station answers with tones",
    { flags: ["s"] },
    (_, box) => ({ kind: "beacon", dialect: box.settings.get(DIALECT) }),
  ),
  callCommand(
    "telcall",
    "ADDR NUMBER",
    "Dial a telephone through the interconnect at ADDR",
    { argument: "number" },
    telcall,
  ),
  callCommand(
    "pagecall",
    'ADDR "TEXT" [repeat]',
    "Send a message: 32 capitals, or 64 characters in Codan's dialect; repeat tries until it is acknowledged",
    { argument: "text", flags: ["repeat"] },
    page,
  ),
  callCommand("gpsposition", "ADDR", "Send this station's position", {}, (_, box) => positionContent(box)),
  callCommand("gpsbeacon", "ADDR", "Ask for a station's position", {}, () => ({ kind: "gps-request" })),
  callCommand(
    "statuscall",
    'ADDR ["TEXT"]',
    "Ask for a station's diagnostics; any text but 0, 1 or 2 goes to its console instead",
    { argument: "text", otherwise: "0" },
    ({ argument }) => ({ kind: "status-request", text: /^[012]$/.test(argument) ? undefined : argument }),
  ),
  callCommand(
    "statusack",
    'ADDR "TEXT"',
    "Answer a status call that came with a text",
    { argument: "text" },
    (words) => ({ kind: "status", text: words.argument }),
  ),
  {
    name: "emergency",
    forms: [
      [
        "emergency ADDR [nogps] [repeat]",
        "Send an emergency call at once, with the last position; repeat keeps calling, as the button does",
      ],
      ["emergency [off]", "Show how the repeating emergency stands, or stop it"],
    ],
    urgent: true,
    run: emergency,
  },
  {
    name: "alarm",
    forms: [["alarm [off]", "Show the alarm, or silence it; hangup does not silence an emergency's"]],
    urgent: true,
    run: alarm,
  },
  callCommand(
    "stun",
    "ADDR PIN",
    "Lock the box of your own fleet that has this address and PIN",
    { argument: "PIN" },
    (words) => ({ kind: "stun", pin: words.argument }),
  ),
  {
    name: "hangup",
    forms: [
      ["hangup", "Close the link: stop the ring and any call, and close the mute; emergencies go on"],
      ["hangup ADDR", "Send the hang-up call, which ends a telephone call"],
    ],
    urgent: true,
    run: hangup,
  },
  {
    name: "selfid",
    forms: [["selfid [ADDR[, ADDR]...]", "Show the own addresses, or replace them until power-off"]],
    run: selfid,
  },
  { name: "statustime", forms: [["statustime [SECONDS]", "Show or set how long statusack may take"]], run: statustime },
  {
    name: "progress",
    forms: [["progress [on|off]", "Report each step and the outcome of this box's own HF calls, until power-off"]],
    run: progress,
  },
]);
