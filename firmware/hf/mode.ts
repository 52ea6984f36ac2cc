/** The HF mode's commands: CICS's call commands, and ours for emergency, stun and the hang-up call. */
import type { Button } from "../../hal/ports.js";
import { frozen } from "../../lib/frozen.js";
import { InputError } from "../../lib/input-error.js";
import type { Content } from "../../lib/selcall/call.js";
import { expectWords } from "../console/words.js";
import type { Command, ModeDefinition, Reply, Services } from "../services.js";
import { type CallForm, type CallWords, parseCallWords } from "./call-words.js";
import { ownPosition } from "./caller.js";
import { type HfEvent, summariseHf } from "./events.js";
import { DIALECT, HF_SETTINGS } from "./settings.js";
import { HfStation } from "./station.js";

type ContentOf = (words: CallWords, box: Services) => Content;

function sendCall(box: Services, typed: readonly string[], form: CallForm, contentOf: ContentOf): Reply {
  box.lock.demandUnlocked();
  const words = parseCallWords(typed, form);
  const station = box.mode(HF_MODE);
  const { to, listenFirst, silent } = words;
  const from = station.addresses.sourceFor(to, words.from);
  const content = contentOf(words, box);
  station.caller.send({ to, from, ...content }, { listenFirst, silent });
  if (content.kind === "status") station.answerer.closeQuestion(to);
  return undefined;
}

/** A command that sends one call. */
class CallCommand implements Command {
  readonly forms: Command["forms"];

  constructor(
    readonly name: string,
    usage: string,
    help: string,
    readonly form: CallForm,
    readonly contentOf: ContentOf,
  ) {
    this.forms = [[`${name} ${usage}`, help]];
  }

  run(box: Services, words: readonly string[]): Reply {
    return sendCall(box, words, this.form, this.contentOf);
  }
}

function positionCall(_: CallWords, box: Services): Content {
  const report = ownPosition(box);
  if (report.fault)
    throw new InputError(report.fault === "no-receiver" ? "No GPS unit connected" : "No valid GPS position");
  if (box.settings.get(DIALECT) === "open") return { kind: "gps", dialect: "open", report };
  return { kind: "gps", dialect: "codan", report, time: box.gps.dateAt(box.nowMs()).toISOString().slice(11, 16) };
}

function hangup(box: Services, words: readonly string[]): Reply {
  if (words.length > 0) return sendCall(box, words, {}, () => ({ kind: "hangup" }));
  if (!box.hangUp()) throw new InputError("No active link");
  box.reporter.notice("LINK: CLOSED");
  return undefined;
}

function selfid(box: Services, words: readonly string[]): Reply {
  const { addresses } = box.mode(HF_MODE);
  const list = words.flatMap((word) => word.split(",")).filter((word) => word !== "");
  if (list.length > 0) {
    box.lock.demandUnlocked();
    addresses.replace(list);
  }
  if (addresses.all.length === 0) throw new InputError("Selfid list empty");
  return `SELFID-LIST: ${addresses.all.join(", ")}`;
}

function statustime(box: Services, words: readonly string[]): Reply {
  const { caller } = box.mode(HF_MODE);
  expectWords(words, 0, 1, "statustime [SECONDS]");
  if (words.length === 1) {
    const seconds = /^\d+$/.test(words[0]) ? Number(words[0]) : 0;
    if (seconds < 1 || seconds > 255) throw new InputError("statustime must be from 1 to 255 s");
    box.lock.demandUnlocked();
    caller.statusSeconds = seconds;
  }
  return `STATUSTIME: ${caller.statusSeconds}`;
}

const COMMANDS: readonly Command[] = frozen<Command[]>([
  new CallCommand("selcall", "ADDR [s]", "Ring a station or a group; s keeps the mute closed", { flag: "s" }, () => ({
    kind: "selcall",
  })),
  new CallCommand("call", "ADDR", "The same as selcall", {}, () => ({ kind: "selcall" })),
  new CallCommand(
    "selbeacon",
    "ADDR [s]",
    "Test the channel: the far station answers with tones",
    { flag: "s" },
    (_, box) => ({
      kind: "beacon",
      dialect: box.settings.get(DIALECT),
    }),
  ),
  new CallCommand(
    "telcall",
    "ADDR NUMBER",
    "Dial a telephone through the interconnect at ADDR",
    { argument: "number" },
    (words) => ({
      kind: "telcall",
      number: words.argument.replace(/[ ()-]/g, ""),
    }),
  ),
  new CallCommand(
    "pagecall",
    'ADDR "TEXT"',
    "Send a message: 32 capitals, or 64 characters in Codan's dialect",
    { argument: "text" },
    (words, box) => ({
      kind: "page",
      dialect: box.settings.get(DIALECT),
      text: words.argument,
    }),
  ),
  new CallCommand("gpsposition", "ADDR", "Send this station's position", {}, positionCall),
  new CallCommand("gpsbeacon", "ADDR", "Ask for a station's position", {}, () => ({ kind: "gps-request" })),
  new CallCommand(
    "statuscall",
    'ADDR ["TEXT"]',
    "Ask for a station's diagnostics; any text but 0, 1 or 2 goes to its console instead",
    { argument: "text", otherwise: "0" },
    ({ argument }) => ({ kind: "status-request", text: /^[012]$/.test(argument) ? undefined : argument }),
  ),
  new CallCommand(
    "statusack",
    'ADDR "TEXT"',
    "Answer a status call that came with a text",
    { argument: "text" },
    (words) => ({
      kind: "status",
      text: words.argument,
    }),
  ),
  new CallCommand(
    "emergency",
    "ADDR [nogps]",
    "Send an emergency call at once, with the position if there is one",
    { flag: "nogps" },
    (words, box) => (words.withoutGps ? { kind: "emergency" } : box.mode(HF_MODE).emergency()),
  ),
  new CallCommand(
    "stun",
    "ADDR PIN",
    "Lock the box of your own fleet that has this address and PIN",
    { argument: "PIN" },
    (words) => ({
      kind: "stun",
      pin: words.argument,
    }),
  ),
  {
    name: "hangup",
    forms: [
      ["hangup", "Close the link: stop the alarm and any call but an emergency, and close the mute"],
      ["hangup ADDR", "Send the hang-up call, which ends a telephone call"],
    ],
    run: hangup,
  },
  {
    name: "selfid",
    forms: [["selfid [ADDR[, ADDR]...]", "Show the own addresses, or replace them until power-off"]],
    run: selfid,
  },
  { name: "statustime", forms: [["statustime [SECONDS]", "Show or set how long statusack may take"]], run: statustime },
]);

export const HF_MODE: ModeDefinition<HfStation, HfEvent> = frozen({
  name: "hf",
  settings: HF_SETTINGS,
  receiverSettings: [],
  commands: COMMANDS,
  create: (box: Services) => new HfStation(box),
  summarise: summariseHf,
  press: (box: Services, button: Button) => box.mode(HF_MODE).press(button),
  status: (box: Services) => [`ADDRESS: ${box.mode(HF_MODE).addresses.all.join(", ") || "none"}`],
});
