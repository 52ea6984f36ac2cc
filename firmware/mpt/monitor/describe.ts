/** Address words in words. IDENT1 is the called party and IDENT2 the caller, whoever sends the word. */
import { quoted } from "../../../lib/format.js";
import { frozen } from "../../../lib/frozen.js";
import { type Content, showSerial } from "../../../lib/mpt/appended.js";
import { type Codeword, codewordToHex } from "../../../lib/mpt/check-bits.js";
import type { Message, MessageOf } from "../../../lib/mpt/codec.js";
import { DIVERTI, DUMMYI, IPFIXI, isUserIdent, PABXI, PSTNGI, REGI, SDMI, TSCI } from "../../../lib/mpt/idents.js";
import type { Direction } from "../../../lib/mpt/layouts.js";
import { audience, describeAloha, describeBroadcast, describeSystem, isAloha } from "./describe-site.js";
import type { Directory } from "./directory.js";

/** What each acknowledgement means, by its direction and QUAL. */
const ANSWERS = frozen({
  ACK: { forward: ["accepted", "cancelled"], return: ["accepted", "ringing stopped"] },
  ACKI: { forward: ["ringing", "wait"], return: ["ringing", "wait"] },
  ACKQ: { forward: ["queued for a channel", "queued, called party busy"], return: ["queued", "queued"] },
  ACKX: { forward: ["refused as invalid", "refused, system busy"], return: ["unable", "store full"] },
  ACKV: { forward: ["not reached", "busy or declined"], return: ["not available", "declined"] },
  ACKE: { forward: ["emergency heard", "emergency heard"], return: ["emergency heard", "emergency heard"] },
  ACKT: { forward: ["diverted", "diverted"], return: ["diverted", "diverted"] },
  ACKB: { forward: ["will call back", "will call back"], return: ["will call back", "send the data again"] },
});

/** By OPER. */
const MAINTENANCE = frozen([
  "keys",
  "unkeys",
  "is still in the call",
  "hangs up",
  "sends the spare operation 4",
  "sends the reserved operation 5",
  "stays, and other radios must leave,",
  "may not transmit",
]);

/** What an AHYC asks for, by its IDENT1. */
const DEMANDS: Readonly<Record<number, string | undefined>> = frozen({
  [IPFIXI]: "the called address",
  [DIVERTI]: "the address to divert",
  [PSTNGI]: "the telephone number",
  [PABXI]: "the extension number",
  [SDMI]: "its short data",
});

/** By SD. */
const DIVERTED_CALLS = frozen(["calls", "speech calls", "data calls", "calls"]);

const LAST_STATUS = 31;

type Answer = MessageOf<keyof typeof ANSWERS>;
type Paired = Extract<Message, { fields: { PFIX: number; IDENT1: number; IDENT2: number } }>;

function isAnswer(message: Message): message is Answer {
  return message.name in ANSWERS;
}

function isPaired(message: Message): message is Paired {
  return "IDENT1" in message.fields && "IDENT2" in message.fields;
}

/** Whether the word only fills a slot, or keeps one free. */
export function isDummy(message: Message): boolean {
  return isPaired(message) && message.fields.IDENT1 === DUMMYI && message.fields.IDENT2 === DUMMYI;
}

export function describe(message: Message, word: Codeword, direction: Direction, directory: Directory): string {
  if (isAloha(message)) return describeAloha(message, directory);
  if (isDummy(message)) return "addressed to nobody";
  if (isAnswer(message)) return describeAnswer(message, direction, directory);
  if (isPaired(message)) return describePaired(message, directory);
  const { name, fields } = message;
  switch (name) {
    case "BCAST":
      return describeBroadcast(message, directory);
    case "MARK":
      return `control channel of system ${describeSystem(fields.SYS)}`;
    case "RQR":
      return `${directory.party(fields.PFIX, fields.IDENT1)} asks to register`;
    case "MAINT":
      return `${directory.party(fields.PFIX, fields.IDENT1)} ${MAINTENANCE[fields.OPER]} on ${directory.channel(fields.CHAN)}`;
    case "CLEAR":
      return `the call on ${directory.channel(fields.CHAN)} is over; back to ${controlChannel(fields.CONT, directory)}`;
    case "MOVE":
      return `${audience(fields, directory)} must move to ${controlChannel(fields.CONT, directory)}`;
    case "GTT":
      return `${directory.party(fields.PFIX, fields.IDENT1)} goes to ${directory.channel(fields.CHAN)} for packet data`;
    case "SAMIS":
      return "a radio answers";
    case "CUSTOM":
      return `the network's own word ${codewordToHex(word)}`;
    case "RESERVED":
      return codewordToHex(word);
    default:
      return listFields(message);
  }
}

function listFields({ fields }: Message): string {
  return Object.entries(fields)
    .map(([name, value]) => `${name}=${value}`)
    .join(" ");
}

function controlChannel(channel: number, directory: Directory): string {
  return channel === 0 ? "any control channel" : `control ${directory.channel(channel)}`;
}

function describeAnswer({ name, fields }: Answer, direction: Direction, directory: Directory): string {
  const called = directory.party(fields.PFIX, fields.IDENT1);
  const caller = directory.party(fields.PFIX, fields.IDENT2);
  const meaning = ANSWERS[name][direction][fields.QUAL];
  if (fields.IDENT1 === REGI) {
    return name === "ACK" && !fields.QUAL ? `${caller} is registered` : `registration of ${caller}: ${meaning}`;
  }
  if (name === "ACKT") return `the call from ${caller} is diverted to ${called}`;
  return fields.IDENT2 === DUMMYI ? `${called}: ${meaning}` : `${caller} to ${called}: ${meaning}`;
}

function describeStatus(status: number, calledIdent: number): string {
  const text = `status ${status}`;
  if (status !== 0 && status !== LAST_STATUS) return text;
  if (calledIdent === TSCI) return `${text} (${status === 0 ? "off" : "on"} hook)`;
  return isUserIdent(calledIdent) ? `${text} (${status === 0 ? "call me back" : "no need to call back"})` : text;
}

function describePaired(message: Paired, directory: Directory): string {
  const { name, fields } = message;
  const caller = directory.party(name === "HEAD" ? fields.PFIX2 : fields.PFIX, fields.IDENT2);
  // With EXT, IDENT1 is a number on one of four private exchanges.
  const called =
    "EXT" in fields && fields.EXT
      ? `extension ${fields.IDENT1} of exchange ${2 * fields.FLAG1 + fields.FLAG2}`
      : directory.party(fields.PFIX, fields.IDENT1);
  switch (name) {
    case "GTC":
      return `${fields.D ? "data " : ""}call from ${caller} to ${called} on ${directory.channel(fields.CHAN)}`;
    case "RQS":
      return `${caller} asks for a ${fields.LEVEL ? "" : "priority "}${fields.DT ? "data " : ""}call to ${called}`;
    case "RQE":
      return `${caller} asks for an EMERGENCY call to ${called}`;
    case "RQD":
      return `${caller} asks for packet data with ${called}`;
    case "RQC":
      return `${caller} asks to send short data to ${called}`;
    case "RQX":
      return `${caller} cancels its request for ${called}`;
    case "RQT":
      return `${caller} ${fields.DIV ? "stops diverting" : "diverts"} ${DIVERTED_CALLS[fields.SD]}${fields.DIV ? "" : ` to ${called}`}`;
    case "RQQ":
    case "AHYQ":
      return `${caller} to ${called}: ${describeStatus(fields.STATUS, fields.IDENT1)}`;
    case "AHY": {
      if (fields.IDENT2 === DUMMYI) return `is ${called} there?`;
      const call = `${fields.E ? "EMERGENCY " : ""}${fields.D ? "data " : ""}call`;
      if (fields.POINT) return `is ${caller} still there, for its ${call} to ${called}?`;
      return `${fields.CHECK ? `ringing ${called} for the` : `is ${called} there for the`} ${call} from ${caller}${fields.CHECK ? "" : "?"}`;
    }
    case "AHYP":
      return `is ${called} there?`;
    case "AHYD":
      return `is ${called} there for packet data from ${caller}?`;
    case "AHYX":
      return `${called} must stop ringing for ${caller}`;
    case "AHYC":
      if (fields.IDENT2 === TSCI) return `${called} must send its serial number`;
      return `${caller} must send ${DEMANDS[fields.IDENT1] ?? `data for ${called}`}`;
    case "HEAD":
      return `short data from ${caller} to ${called}`;
    default:
      return listFields(message);
  }
}

export function describeContent(content: Content, directory: Directory): string {
  switch (content.kind) {
    case "address":
      return `${content.group ? "group" : "address"} ${directory.party(content.prefix, content.ident)}`;
    case "telephone":
      return `telephone number ${content.digits}`;
    case "exchange":
      return `extension ${content.digits}`;
    case "extension":
      return `extension ${content.number} of exchange ${content.exchange}`;
    case "serial":
      return `serial number ${showSerial(content)}`;
    case "short-data":
      return `${content.format} ${content.text === undefined ? content.hex : quoted(content.text)}`;
  }
}
