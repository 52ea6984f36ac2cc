/**
 * The main scenarios of every mode. The comparison of XS with Node, the budget and the fuzzing of the kernels all run
 * this list, so a new mode joins all three here.
 */
import { hostDsp } from "../../hal/host/wasm-dsp.js";
import { SimulatedRadio } from "../../sim/mpt-radio/index.js";
import { anotherBox, type FarEnd, type Scenario } from "./record.js";

const STRONG_DB = 30;
const PAGE = "MEET AT THE NORTH GATE AT 1430 WITH FUEL AND 2 SPARE TYRES, OVER";
const HF_STATION = ["set id 1234", "set hf.preamble 1"];
const HF_CALLER = ["set id 5678", "set hf.preamble 1", "set lbt off"];

/** The quickest console, since every character that goes out costs instructions. */
function listening(mode: string, ...lines: string[]): string[] {
  return [`set mode ${mode}`, "set events json", "set monitor on", ...lines, "set console.baud 115200"];
}

function strongAndWeak(scenario: Omit<Scenario, "snrDb">, weakDb: number): Scenario[] {
  const { name, title } = scenario;
  return [
    { ...scenario, name: `${name}-strong`, title: `${title}, strong`, snrDb: STRONG_DB },
    { ...scenario, name: `${name}-weak`, title: `${title}, weak`, snrDb: weakDb },
  ];
}

function sending(mode: string, title: string, command: string, seconds: number): Scenario {
  const setUp = listening(mode, ...HF_STATION);
  const typed = [[1.5, command] as const];
  return { name: `${mode}-send`, title, seconds, setUp, typed, snrDb: STRONG_DB, shows: [], transmits: true };
}

function radioUnderTest(): FarEnd {
  const radio = new SimulatedRadio({ dsp: hostDsp(), sys: 0x4669, channel: 1, sync: "normal" });
  return (heard) => radio.step(heard);
}

const HF: Scenario[] = [
  ...strongAndWeak(
    {
      name: "hf-receive",
      title: "HF: hears a position call",
      seconds: 10,
      setUp: listening("hf", ...HF_STATION),
      farEnd: anotherBox({ setUp: HF_CALLER, typed: [[1, "gpsposition 1234"]] }),
      shows: [/"kind":"gps".*"lat":-34\.9/],
      transmits: false,
    },
    -7,
  ),
  {
    name: "hf-page",
    title: "HF: hears the longest page, and acknowledges it",
    seconds: 25,
    setUp: listening("hf", ...HF_STATION),
    farEnd: anotherBox({ setUp: [...HF_CALLER, "set hf.dialect codan"], typed: [[1, `pagecall 1234 "${PAGE}"`]] }),
    snrDb: 0,
    shows: [new RegExp(PAGE)],
    transmits: true,
  },
  {
    name: "hf-stun",
    title: "HF: is stunned, and unlocked",
    seconds: 11,
    setUp: listening("hf", ...HF_STATION, "pin 2468135724681357"),
    typed: [
      [8.5, "status"],
      [10, "unlock 2468135724681357"],
    ],
    farEnd: anotherBox({ setUp: HF_CALLER, typed: [[1, "stun 1234 2468135724681357"]] }),
    snrDb: 0,
    shows: [/"result":"locked"[\s\S]*LOCK: LOCKED[\s\S]*OK/],
    transmits: false,
  },
  { ...sending("hf", "HF: sends a call, and listens for the revertive", "selcall 5678", 10), name: "hf-send-call" },
  sending("hf", "HF: sends an emergency call with its position", "emergency 5678", 6),
  {
    ...sending("hf", "HF: sends the longest page", `pagecall 5678 "${PAGE}"`, 4),
    name: "hf-send-page",
    setUp: listening("hf", ...HF_STATION, "set hf.dialect codan"),
  },
];

const MPT: Scenario[] = [
  ...strongAndWeak(
    {
      name: "mpt-receive",
      title: "MPT: monitors a control channel",
      seconds: 6,
      setUp: listening("mpt"),
      farEnd: anotherBox({
        setUp: ["mpt site on"],
        typed: [
          [2, 'mpt data 43/7007 "RETURN TO BASE" group'],
          [3, "mpt ping 43/124"],
          [4, "mpt call all"],
          [5, "mpt clear"],
        ],
      }),
      shows: [/"kind":"CCSC"/, /"kind":"AHY"/, /"kind":"GTC"/],
      transmits: false,
    },
    1,
  ),
  {
    name: "mpt-site",
    title: "MPT: runs a site, and works a radio",
    seconds: 9,
    setUp: listening("mpt", "set mpt.sys 4669", "mpt site on"),
    typed: [
      [4, "mpt serial 43/124"],
      [5, 'mpt data 43/124 "RETURN TO BASE"'],
      [6, "mpt call 43/124"],
      [8, "mpt clear"],
    ],
    farEnd: radioUnderTest,
    snrDb: 20,
    shows: [/"kind":"RQR"/, /32746/, /"kind":"ACK"/],
    transmits: true,
  },
  {
    name: "mpt-test",
    title: "MPT: tests a radio",
    seconds: 7,
    setUp: listening("mpt", "set mpt.sys 4669", "mpt site on"),
    typed: [[3, "mpt test 43/124 presence demand serial"]],
    farEnd: radioUnderTest,
    snrDb: 20,
    // The radio is a recording, and on the budget's rig the later steps may come a slot away from its answers.
    shows: [/"state":"pass"/],
    transmits: true,
  },
];

const TONE: Scenario[] = [
  ...strongAndWeak(
    {
      name: "tone-receive",
      title: "Tone: hears a call with the caller's number, and acknowledges it",
      seconds: 5,
      setUp: listening("tone", "set tone.id 18501", "set tone.ack on"),
      farEnd: anotherBox({ setUp: ["set lbt off"], typed: [[1, "tone 18501 76845"]] }),
      shows: [/"tones":"18501.?76845"/],
      transmits: true,
    },
    -3,
  ),
  sending("tone", "Tone: sends a call", "tone 18501 76845", 3),
];

const DTMF: Scenario[] = [
  ...strongAndWeak(
    {
      name: "dtmf-receive",
      title: "DTMF: hears sixteen keys",
      seconds: 8,
      setUp: listening("dtmf"),
      farEnd: anotherBox({ setUp: ["set lbt off"], typed: [[1, "dtmf 0123456789ABCD*#"]] }),
      shows: [/"keys":"0123456789ABCD\*#"/],
      transmits: false,
    },
    15,
  ),
  sending("dtmf", "DTMF: sends sixteen keys", "dtmf 0123456789ABCD*#", 4),
];

const SITOR: Scenario[] = [
  ...strongAndWeak(
    {
      name: "sitor-receive",
      title: "SITOR: reads mode B text",
      seconds: 9,
      setUp: listening("sitor"),
      farEnd: anotherBox({ setUp: ["set lbt off"], typed: [[1, 'sitor send "GALE 8 SOON|"']] }),
      shows: [/"text":"GALE 8 SOON"/],
      transmits: false,
    },
    -4,
  ),
  {
    name: "sitor-answer",
    title: "SITOR: answers a mode A call",
    seconds: 7,
    setUp: listening("sitor", "set sitor.id 32610"),
    farEnd: anotherBox({ setUp: ["set lbt off"], typed: [[1, "sitor call 32610"]] }),
    snrDb: 10,
    shows: [/"signals":"QCXT"/],
    transmits: true,
  },
  sending("sitor", "SITOR: sends mode B text from the longest line", `sitor send "${PAGE.repeat(4).slice(0, 242)}"`, 7),
];

function consoleScenario(name: string, title: string, seconds: number, lines: string[], shows: RegExp[]): Scenario {
  return {
    name: `console-${name}`,
    title: `Console: ${title}`,
    seconds,
    setUp: ["set id 1234", "set console.baud 115200"],
    typed: lines.map((line, place) => [place + 1, line]),
    snrDb: STRONG_DB,
    shows,
    transmits: false,
  };
}

const CONSOLE: Scenario[] = [
  consoleScenario(
    "help",
    "status, set, help",
    9,
    ["status", "set", "help"],
    [/UPTIME/, /sitor\.centre/, /selcall ADDR/],
  ),
  consoleScenario(
    "id",
    "id and its tables",
    9,
    [
      "id p25 KS2XBL --json",
      "id sitor 32610",
      "id mpt national 0 node 12 site 13",
      "id mpt table regional 5",
      "id p25 series",
    ],
    [/47D89/, /QCXT/, /4669/, /Series +Holder/],
  ),
  consoleScenario("pin", "pin", 5, ["pin 24681357", "pin 13572468 24681357", "status"], [/LOCK: off, PIN/]),
  {
    name: "console-log",
    title: "Console: log, of calls in flash and in RAM",
    seconds: 11,
    setUp: ["set mode tone", "set tone.id 18501", "set console.baud 115200"],
    typed: [[10, "log"]],
    farEnd: anotherBox({ setUp: ["set lbt off"], typed: [1, 3, 5, 7].map((at) => [at, `tone 18501 7684${at}`]) }),
    snrDb: STRONG_DB,
    shows: [/log\r\n.*76841(.|\r\n)*76847/],
    transmits: false,
  },
];

export const SCENARIOS: readonly Scenario[] = [...HF, ...MPT, ...TONE, ...DTMF, ...SITOR, ...CONSOLE];
