/** The forms of the `mpt` command. Each reads all its words before it does anything. */
import { foldText } from "../../lib/fold-text.js";
import { frozen } from "../../lib/frozen.js";
import { CHANNEL } from "../../lib/identity/channel-plan.js";
import { echoed, type Field } from "../../lib/identity/field.js";
import { InputError } from "../../lib/input-error.js";
import type { Destination } from "../../lib/mpt/appended.js";
import { SYNC_WORDS } from "../../lib/mpt/ccsc.js";
import { checkDigits } from "../../lib/mpt/digits.js";
import { burst } from "../../lib/mpt/framing.js";
import { ALLI, PABXI, TSCI } from "../../lib/mpt/idents.js";
import { writeShortRaw, writeShortText } from "../../lib/mpt/short-data.js";
import {
  callRadio,
  checkPresence,
  demandRegistration,
  moveSite,
  readSerialNumber,
  sendShortData,
  sendStatus,
  sendWords,
} from "../../lib/mpt/site/demands.js";
import { neighbourOf, showRadio } from "../../lib/mpt/site/parties.js";
import type { Site } from "../../lib/mpt/site/site.js";
import type { Reply, Services } from "../services.js";
import { soundsOf } from "../transmit/sounds-of.js";
import { Arguments } from "./arguments.js";
import { parseCodewords, usualChannel } from "./send.js";
import { MPT_SYNC } from "./settings.js";
import { showChannel, showIdentity } from "./site/report.js";
import type { SiteRunner } from "./site/runner.js";
import { MPT_WAIT } from "./site/settings.js";
import { listSteps, parseTestPlan } from "./test/run.js";

interface Form {
  readonly name: string;
  readonly usages: readonly (readonly [usage: string, help: string])[];
  /** The place of its message among the words that follow its name. */
  readonly textAt?: number;
  run(words: Arguments, runner: SiteRunner, box: Services): Reply;
}

const STATUS: Field = frozen({ name: "Status", min: 0, max: 31 });
const CONTROLLER = frozen({ prefix: 0, ident: TSCI });
const LONE_BURST_LET_BITS = 24;

const FORMS: readonly Form[] = frozen([
  {
    name: "site",
    usages: [["[on|off]", "Start or stop the test site's control channel; bare, show its state"]],
    run: switchSite,
  },
  {
    name: "test",
    usages: [
      ["[ADDR] [auto|STEP...]", "Run every procedure against a radio; auto leaves out those that need a person"],
      ["skip|stop|list", "Skip the present step, end the test, or list the steps"],
    ],
    run: test,
  },
  {
    name: "call",
    usages: [
      ["ADDR [from ADDR] [ring] [emergency] [data]", "Call a radio; from also takes a gateway, such as PSTNGI"],
      ["ADDR group [from ADDR] [listen] [data]", "Call a group; with listen, its members may not transmit"],
      ["all", "Call every radio"],
    ],
    run: call,
  },
  { name: "clear", usages: [["", "Clear down a call, or drop one that is ringing or queued"]], run: clear },
  { name: "ping", usages: [["ADDR", "Check silently that a radio is there, and time its reply"]], run: ping },
  { name: "register", usages: [["ADDR", "Demand that a radio registers"]], run: register },
  { name: "serial", usages: [["ADDR", "Read a radio's serial number"]], run: serial },
  { name: "status", usages: [["ADDR N [from ADDR]", "Send status 0 to 31 to a radio"]], run: status },
  {
    name: "data",
    usages: [['ADDR "TEXT" [ascii|bcd|telex|raw] [group] [from ADDR]', "Send short data; raw text is hex digits"]],
    textAt: 1,
    run: data,
  },
  {
    name: "divert",
    usages: [["ADDR ADDR|pstn DIGITS|pabx DIGITS|off", "Tell radios that call the first address that it is diverted"]],
    run: divert,
  },
  {
    name: "move",
    usages: [["CHANNEL [ADDR]", "Move all radios, or one, and the site to another control channel"]],
    run: move,
  },
  { name: "radios", usages: [["", "List the radios that the site has heard"]], run: radios },
  {
    name: "send",
    usages: [["[control|traffic] WORD...", "Send codewords, each in hex or as NAME FIELD=VALUE..."]],
    run: send,
  },
]);

export const MPT_FORMS: readonly (readonly [string, string])[] = frozen(
  FORMS.flatMap(({ name, usages }) => usages.map(([usage, help]) => [`mpt ${name} ${usage}`.trim(), help] as const)),
);

export function runMpt(box: Services, runner: SiteRunner, words: readonly string[]): Reply {
  const form = FORMS.find(({ name }) => name === words[0]?.toLowerCase());
  if (form) return form.run(new Arguments(words.slice(1), form.textAt), runner, box);
  const names = FORMS.map(({ name }) => name).join(", ");
  throw new InputError(`mpt must be followed by one of ${names}${words.length > 0 ? `, not ${echoed(words[0])}` : ""}`);
}

/** The site, once the command has been read to its end. A test has the site to itself. */
function siteFor(words: Arguments, { site, test }: SiteRunner): Site {
  words.end();
  if (!site) throw new InputError("The test site is off; start it with mpt site on");
  if (test) throw new InputError("A test is running; mpt test stop ends it");
  return site;
}

function controlChannelFor(words: Arguments, runner: SiteRunner): Site {
  const site = siteFor(words, runner);
  if (site.call) throw new InputError("A call has the channel; end it with mpt clear");
  return site;
}

function switchSite(words: Arguments, runner: SiteRunner, box: Services): Reply {
  const wanted = words.oneOf(["on", "off"]);
  words.end();
  const { site } = runner;
  if (wanted === "on" && !site) runner.turnOn();
  else if (!site) return "MPT SITE: off";
  else if (wanted === "off") runner.turnOff();
  else
    return `MPT SITE: on, ${showIdentity(box, site.config)}${site.call ? `; a call is on ${showChannel(box, site.call.channel)}` : ""}`;
  return undefined;
}

function test(words: Arguments, runner: SiteRunner): Reply {
  const order = words.oneOf(["skip", "stop", "list"]);
  const plan = order ? undefined : parseTestPlan(words.rest());
  words.end();
  if (order === "list") return listSteps();
  if (plan) runner.startTest(plan);
  else if (!runner.test) throw new InputError("No test is running");
  else if (order === "skip") runner.test.skip();
  else runner.test.stop();
  return undefined;
}

function call(words: Arguments, runner: SiteRunner, box: Services): undefined {
  const everybody = words.oneOf(["all"]) !== undefined;
  const to = everybody ? { prefix: 0, ident: ALLI } : words.radio();
  const from = words.sender() ?? (everybody ? { prefix: 0, ident: PABXI } : neighbourOf(to));
  const group = everybody || words.flag("group");
  const order = {
    to,
    from,
    group,
    data: words.flag("data"),
    listenOnly: group && words.flag("listen"),
    emergency: !group && words.flag("emergency"),
    ringMs: !group && words.flag("ring") ? box.settings.get(MPT_WAIT) * 1000 : undefined,
  };
  const site = controlChannelFor(words, runner);
  site.run(callRadio(site, order));
}

function clear(words: Arguments, runner: SiteRunner): undefined {
  const site = siteFor(words, runner);
  if (site.tasks.all.length === 0) throw new InputError("There is no call to clear");
  site.clear("mpt clear");
}

function ping(words: Arguments, runner: SiteRunner): undefined {
  const radio = words.radio();
  const site = siteFor(words, runner);
  site.run(checkPresence(site, radio));
}

function register(words: Arguments, runner: SiteRunner): undefined {
  const radio = words.radio();
  const site = controlChannelFor(words, runner);
  site.run(demandRegistration(site, radio));
}

function serial(words: Arguments, runner: SiteRunner): undefined {
  const radio = words.radio();
  const site = siteFor(words, runner);
  site.run(readSerialNumber(site, radio));
}

function status(words: Arguments, runner: SiteRunner): undefined {
  const to = words.radio();
  const value = words.number(STATUS);
  const from = words.sender() ?? CONTROLLER;
  const site = controlChannelFor(words, runner);
  site.run(sendStatus(site, to, from, value));
}

function data(words: Arguments, runner: SiteRunner): undefined {
  const to = words.radio();
  const text = words.next("the text to send");
  const format = (["ascii", "bcd", "telex", "raw"] as const).find((name) => words.flag(name)) ?? "ascii";
  const dataWords = format === "raw" ? writeShortRaw(text) : writeShortText(format, foldText(text));
  const group = words.flag("group");
  const from = words.sender() ?? CONTROLLER;
  const site = controlChannelFor(words, runner);
  site.run(sendShortData(site, to, from, dataWords, group));
}

function divert(words: Arguments, runner: SiteRunner): undefined {
  const from = words.radio();
  const kind = words.oneOf(["off", "pstn", "pabx"]);
  let to: Destination | undefined;
  if (kind === undefined) {
    to = { kind: "address", ...words.radio() };
  } else if (kind !== "off") {
    to = { kind: kind === "pstn" ? "telephone" : "exchange", digits: words.next("the number to divert to") };
    checkDigits(to.digits, kind === "pstn" ? 31 : 9);
  }
  siteFor(words, runner).divert(from, to);
}

function move(words: Arguments, runner: SiteRunner): undefined {
  const channel = words.number(CHANNEL);
  const radio = words.isEmpty ? undefined : words.radio();
  const site = controlChannelFor(words, runner);
  site.run(moveSite(site, channel, radio));
}

function radios(words: Arguments, { site }: SiteRunner): Reply {
  words.end();
  if (!site || site.radios.size === 0) return site ? "No radio has been heard" : "MPT SITE: off";
  return Array.from(site.radios.values(), ({ address, registered, serial, lastHeardMs }) => {
    const heard = `heard ${Math.round((site.nowMs - lastHeardMs) / 1000)} s ago`;
    return `${showRadio(address)} ${registered ? "" : "not "}registered, ${heard}${serial ? `, serial number ${serial}` : ""}`;
  });
}

/** With the site on, the words take their turn in what it is sending. */
function send(words: Arguments, runner: SiteRunner, box: Services): undefined {
  const syncWords = SYNC_WORDS[box.settings.get(MPT_SYNC)];
  const asked = words.oneOf(["control", "traffic"]);
  const codewords = parseCodewords(words.rest(), syncWords[asked ?? "control"]);
  if (!runner.site) {
    const sounds = burst(codewords, syncWords[asked ?? usualChannel(codewords[0])], LONE_BURST_LET_BITS);
    box.transmitter.send({ ...soundsOf(sounds), priority: "call", listenFirst: false });
    return;
  }
  const site = siteFor(words, runner);
  if (asked && asked !== site.channelUse) throw new InputError(`The site is sending a ${site.channelUse} channel now`);
  site.run(sendWords(site, codewords));
}
