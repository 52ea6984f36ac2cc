/** A form for each kind of call, and for each order to the MPT test site. */
import { type Field, type Form, flag } from "./form.js";

export interface CallForm extends Form {
  /** Settings that shape the call, which are shown beside it. */
  readonly settings?: readonly string[];
  /** The question to ask first, given the command's words. */
  readonly confirmation?: (words: readonly string[]) => string;
}

export type CallForms = Readonly<Record<string, readonly CallForm[]>>;

export const TO: Field = { label: "To address", kind: "station", example: "1234" };
const MESSAGE: Field = { label: "Message", kind: "text" };
const PIN: Field = { label: "PIN", kind: "pin" };
const SITOR_TO: Field = { label: "To number", example: "32610" };
const RADIO: Field = { label: "Radio", example: "43/124" };
const CALLER: Field = { label: "From", keyword: "from", optional: true, example: "optional" };
const SILENT = flag("Keep the mute closed", "s");
const HF = ["id", "hf.preamble"];
const HF_DIALECTS = [...HF, "hf.dialect"];

export const CALL_FORMS: CallForms = {
  "HF selcall": [
    { title: "Selcall", parts: ["selcall", TO, SILENT], settings: HF },
    { title: "Beacon (channel test)", parts: ["selbeacon", TO, SILENT], settings: HF_DIALECTS },
    {
      title: "Page",
      parts: ["pagecall", TO, MESSAGE, flag("Try until acknowledged", "repeat")],
      settings: HF_DIALECTS,
    },
    { title: "Telephone call", parts: ["telcall", TO, { label: "Telephone number", digits: true }], settings: HF },
    { title: "Hang-up call", parts: ["hangup", TO], settings: HF },
    { title: "Send position", parts: ["gpsposition", TO], settings: [...HF_DIALECTS, "gps.fixed"] },
    { title: "Request position", parts: ["gpsbeacon", TO], settings: HF },
    {
      title: "Request status",
      parts: ["statuscall", TO, { ...MESSAGE, optional: true, example: "optional" }],
      settings: HF,
    },
    { title: "Answer a status request", parts: ["statusack", TO, MESSAGE], settings: HF },
    {
      title: "Emergency",
      parts: ["emergency", TO, flag("Leave the position out", "nogps"), flag("Keep calling", "repeat")],
      settings: [...HF, "gps.fixed"],
    },
    {
      title: "Stun",
      parts: ["stun", TO, PIN],
      settings: HF,
      confirmation: ([, to]) =>
        `Stun station ${to}? It will be locked until its PIN is typed at its own console. Stun only your own fleet's radios.`,
    },
  ],
  Tones: [
    {
      title: "Tone call",
      parts: ["tone", { label: "Numbers, the called one first", kind: "words", example: "18501 76845" }],
      settings: ["tone.set", "tone.separator"],
    },
    { title: "DTMF", parts: ["dtmf", { label: "Keys", example: "4711#" }], settings: ["dtmf.length", "dtmf.pause"] },
    {
      title: "Test tone",
      parts: [
        "testtone",
        { label: "Hz", digits: true, example: "1000" },
        { label: "Seconds", digits: true, optional: true, example: "10" },
      ],
      settings: ["tx.level"],
    },
  ],
  SITOR: [
    { title: "SITOR call (mode A)", parts: ["sitor", "call", SITOR_TO], settings: ["sitor.centre", "sitor.cycles"] },
    {
      title: "SITOR text (mode B)",
      parts: ["sitor", "send", { ...SITOR_TO, optional: true, example: "everyone" }, MESSAGE],
      settings: ["sitor.centre", "sitor.phasing"],
    },
  ],
  "MPT 1327": [
    {
      title: "MPT codewords",
      parts: ["mpt", "send", { label: "Codewords", kind: "words", example: "GTC PFIX=43 IDENT1=124 CHAN=5" }],
      settings: ["mpt.sync"],
    },
  ],
};

export const SITE_FORMS: CallForms = {
  "Test site": [
    {
      title: "Call a radio",
      parts: ["mpt", "call", RADIO, CALLER, flag("Ring first", "ring"), flag("Emergency", "emergency")],
    },
    {
      title: "Call a group",
      parts: ["mpt", "call", { label: "Group", example: "43/7007" }, "group", CALLER, flag("Listen only", "listen")],
    },
    { title: "Call every radio", parts: ["mpt", "call", "all"] },
    { title: "Check presence", parts: ["mpt", "ping", RADIO] },
    { title: "Demand registration", parts: ["mpt", "register", RADIO] },
    { title: "Read the serial number", parts: ["mpt", "serial", RADIO] },
    {
      title: "Send a status",
      parts: ["mpt", "status", RADIO, { label: "Status", digits: true, example: "7" }, CALLER],
    },
    {
      title: "Send short data",
      parts: ["mpt", "data", RADIO, MESSAGE, { label: "Format", choices: ["ascii", "bcd", "telex", "raw"] }, CALLER],
    },
    {
      title: "Divert",
      parts: ["mpt", "divert", RADIO, { label: "To", kind: "words", example: "43/125, pstn 0123, or off" }],
    },
    { title: "Move to another channel", parts: ["mpt", "move", { label: "Channel", digits: true, example: "2" }] },
  ],
};
