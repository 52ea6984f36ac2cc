/** The procedures that a radio starts. The site plays whichever other party the radio asks for. */
import { quoted } from "../../format.js";
import { frozen } from "../../frozen.js";
import type { RadioAddress } from "../../identity/dialled-number.js";
import {
  DESC_ADDRESS,
  DESC_EXCHANGE,
  DESC_TELEPHONE,
  type Destination,
  readContent,
  writeDiversion,
} from "../appended.js";
import type { Codeword } from "../check-bits.js";
import { decodeAddress, encodeAddress, type Message, type MessageOf } from "../codec.js";
import { ALLI, DIVERTI, DUMMYI, IPFIXI, isUserIdent, PABXI, PSTNGI, REGI, SDMI } from "../idents.js";
import { readShortData } from "../short-data.js";
import { clearDown, type Grant, grant, mayBeIn } from "./call.js";
import { addressKey, partyAt, showParty, showRadio } from "./parties.js";
import type { Site } from "./site.js";
import type { Procedure } from "./tasks.js";
import type { Incoming, Outcome } from "./types.js";
import { until } from "./waits.js";

export type AckName = Extract<Message["name"], "ACK" | `ACK${"I" | "Q" | "X" | "V" | "E" | "T" | "B"}`>;

/** A request, and who made it. */
interface Asking<Name extends Message["name"]> {
  readonly site: Site;
  readonly radio: RadioAddress;
  readonly fields: MessageOf<Name>["fields"];
}

type Ending = Omit<Outcome, "radio" | "timing">;

/** A request on its way when the control channel stopped is heard within this time. */
const IN_FLIGHT_MS = 300;
const RING_MS = 3000;
/** TW: how long a caller waits. */
const QUEUE_MS = 60_000;

const REFUSALS = frozen({
  busy: { name: "ACKV", qual: 1, detail: "told that the called party is busy" },
  absent: { name: "ACKV", qual: 0, detail: "told that the called party cannot be reached" },
  refuse: { name: "ACKX", qual: 0, detail: "refused" },
});

const REGISTRATIONS = frozen({
  accept: { name: "ACK", qual: 0, detail: "registered" },
  deny: { name: "ACKX", qual: 0, detail: "registration denied, as mpt.register asks" },
  fail: { name: "ACKX", qual: 1, detail: "registration failed, as mpt.register asks" },
});

/** The radio that sent the message, if it is a request. */
export function requesterOf(message: Message): RadioAddress | undefined {
  switch (message.name) {
    case "RQR":
      return radioAt(message.fields.PFIX, message.fields.IDENT1);
    case "RQS":
    case "RQE":
    case "RQX":
    case "RQT":
    case "RQQ":
    case "RQC":
    case "RQD":
      return radioAt(message.fields.PFIX, message.fields.IDENT2);
    default:
      return undefined;
  }
}

function radioAt(prefix: number, ident: number): RadioAddress | undefined {
  return isUserIdent(ident) ? { prefix, ident } : undefined;
}

function acknowledgement(name: AckName, QUAL: number, IDENT1: number, radio: RadioAddress): Codeword {
  return encodeAddress(name, { PFIX: radio.prefix, IDENT1, IDENT2: radio.ident, QUAL });
}

export function* answer(site: Site, radio: RadioAddress, request: Incoming): Procedure<Outcome | undefined> {
  const { message, timing } = request;
  // Only an emergency lets a radio outside the call disturb it.
  if (site.call?.startMs !== undefined && message.name !== "RQE" && !mayBeIn(site.call, radio)) return undefined;
  if (request.channel === "traffic" && site.call) return answerInCall(site, radio, message);
  if (site.call?.startMs !== undefined) {
    // The radio will ask again for what was cut off. A later request comes from one that has left the call.
    if (message.name !== "RQE" && request.endMs < site.call.startMs + IN_FLIGHT_MS) return undefined;
    site.call.talking = false;
    yield* clearDown(site, `${showRadio(radio)} wants the control channel`);
  }
  let ending: Ending | undefined;
  switch (message.name) {
    case "RQR":
      ending = register(site, radio);
      break;
    case "RQS":
    case "RQE":
      ending = yield* connect(site, radio, message);
      break;
    case "RQX":
      site.send(acknowledgement("ACK", 1, message.fields.IDENT1, radio));
      ending = { procedure: "cancel", ok: true, detail: "cancelled its request" };
      break;
    case "RQQ":
      ending = yield* takeStatus({ site, radio, fields: message.fields });
      break;
    case "RQC":
      ending = yield* takeShortData({ site, radio, fields: message.fields });
      break;
    case "RQT":
      ending = yield* divert({ site, radio, fields: message.fields });
      break;
    case "RQD":
      site.send(acknowledgement("ACKX", 0, message.fields.IDENT1, radio));
      ending = {
        procedure: "packet-data",
        ok: false,
        detail: "asked for a packet data channel, which the site has not",
      };
  }
  return ending && { ...ending, radio, timing };
}

/** On a traffic channel, RQS asks for another party to be added. */
function answerInCall(site: Site, radio: RadioAddress, message: Message): Outcome | undefined {
  if (message.name !== "RQS" || site.channelUse !== "traffic") return undefined;
  site.forward.send([acknowledgement("ACK", 0, message.fields.IDENT1, radio)], "traffic");
  const party = partyAt(radio.prefix, message.fields.IDENT1);
  return { procedure: "include", radio, ok: true, party, detail: `added ${showParty(party)} to the call` };
}

export function register(site: Site, radio: RadioAddress): Ending {
  const { name, qual, detail } = REGISTRATIONS[site.policy.registrations];
  site.send(acknowledgement(name, qual, REGI, radio));
  site.noteRadio(radio, { registered: name === "ACK" });
  return { procedure: "registration", ok: name === "ACK", detail };
}

/** The party behind a request's IDENT1. Where that is only a gateway, the radio is asked for the rest. */
function* partyOf(
  site: Site,
  radio: RadioAddress,
  IDENT1: number,
  longNumber: boolean,
): Procedure<Destination | undefined> {
  if (![IPFIXI, DIVERTI, PSTNGI, PABXI].includes(IDENT1)) return partyAt(radio.prefix, IDENT1);
  const DESC = IDENT1 === PSTNGI ? DESC_TELEPHONE : IDENT1 === PABXI ? DESC_EXCHANGE : DESC_ADDRESS;
  const SLOTS = IDENT1 === PSTNGI && longNumber ? 2 : 1;
  const ahyc = encodeAddress("AHYC", { PFIX: radio.prefix, IDENT1, IDENT2: radio.ident, SLOTS, DESC });
  const samis = yield site.demand([ahyc], (reply) => reply.name === "SAMIS", "control", SLOTS);
  const content =
    samis && readContent(samis.message, "return", samis.data, decodeAddress(ahyc, "forward") as MessageOf<"AHYC">);
  if (content && content.kind !== "serial" && content.kind !== "short-data") return content;
  site.send(acknowledgement("ACKV", 0, IDENT1, radio));
  return undefined;
}

function noParty(procedure: Outcome["procedure"]): Ending {
  return { procedure, ok: false, detail: "made a request, but did not give the full address when asked" };
}

function extensionOf(fields: { IDENT1: number; FLAG1: number; FLAG2: number }): Destination {
  return { kind: "extension", exchange: fields.FLAG1 * 2 + fields.FLAG2, number: fields.IDENT1 };
}

function* connect(site: Site, radio: RadioAddress, request: MessageOf<"RQS" | "RQE">): Procedure<Ending> {
  const { fields } = request;
  const emergency = request.name === "RQE";
  const data = (request.name === "RQE" ? request.fields.D : request.fields.DT) === 1;
  const called = fields.EXT ? PABXI : fields.IDENT1;
  const tell = (name: AckName, qual: number): unknown => site.send(acknowledgement(name, qual, called, radio));
  if (emergency) tell("ACKE", 0);
  if (emergency && !fields.EXT && fields.FLAG2) {
    tell("ACK", 0);
    return {
      procedure: "call-from",
      ok: true,
      emergency,
      detail: `asked for special emergency service ${fields.IDENT1}`,
    };
  }
  const party = fields.EXT ? extensionOf(fields) : yield* partyOf(site, radio, called, fields.FLAG1 === 1);
  if (!party) return { ...noParty("call-from"), emergency };

  const urgency = request.name === "RQE" ? "emergency " : request.fields.LEVEL === 0 ? "priority " : "";
  const what = `${urgency}${data ? "data " : ""}call to ${showParty(party)}`;
  const ended = (ok: boolean, how: string): Ending => ({
    procedure: "call-from",
    ok,
    party,
    emergency,
    detail: `${what}: ${how}`,
  });
  const diversion = party.kind === "address" ? site.diversions.get(addressKey(party)) : undefined;
  if (diversion) {
    site.send(...writeDiversion(radio, diversion));
    return ended(true, `diverted to ${showParty(diversion)}`);
  }
  const policy = called === DUMMYI ? "refuse" : emergency ? "grant" : site.policy.calls;
  if (policy === "ring" || policy === "queue") {
    const isCleared = site.watchClearing();
    const isQueued = (): boolean => site.policy.calls === "queue";
    tell(policy === "ring" ? "ACKI" : "ACKQ", 0);
    site.report({ ...ended(true, policy === "ring" ? "ringing" : "queued"), radio });
    yield policy === "ring" ? until(isCleared, RING_MS) : until(() => isCleared() || !isQueued(), QUEUE_MS);
    if (isCleared() || isQueued()) {
      tell("ACKV", 0);
      return ended(false, "dropped by the site");
    }
  } else if (policy !== "grant") {
    tell(REFUSALS[policy].name, REFUSALS[policy].qual);
    return ended(false, REFUSALS[policy].detail);
  }
  if (site.call && emergency) yield* clearDown(site, `${showRadio(radio)} has an emergency`);
  if (site.call) {
    tell("ACKX", 1);
    return ended(false, "refused, since another call has the only channel");
  }
  const grants: Grant[] = [{ PFIX: radio.prefix, IDENT1: called, IDENT2: radio.ident }];
  if (called === IPFIXI && party.kind === "address")
    grants.unshift({ PFIX: party.prefix, IDENT1: party.ident, IDENT2: IPFIXI });
  const listenOnly = party.kind === "address" && party.ident !== ALLI && fields.FLAG1 === 1;
  const { channel } = grant(site, radio, grants, { data, listenOnly, mayBeGroup: true });
  return { ...ended(true, `granted on channel ${channel}`), channel };
}

function* takeStatus({ site, radio, fields }: Asking<"RQQ">): Procedure<Ending> {
  const party = yield* partyOf(site, radio, fields.IDENT1, false);
  if (!party) return noParty("status-from");
  site.send(acknowledgement("ACK", 0, fields.IDENT1, radio));
  const status = fields.STATUS;
  return { procedure: "status-from", ok: true, party, status, detail: `status ${status} to ${showParty(party)}` };
}

function* takeShortData({ site, radio, fields }: Asking<"RQC">): Procedure<Ending> {
  const { prefix: PFIX, ident: IDENT2 } = radio;
  const called = fields.EXT ? PABXI : fields.IDENT1;
  // The HEAD will give any address, but it has no room for a number.
  let party = fields.EXT ? extensionOf(fields) : undefined;
  if (!party && (called === PSTNGI || called === PABXI)) {
    party = yield* partyOf(site, radio, called, fields.FLAG1 === 1);
    if (!party) return noParty("data-from");
  }
  const SLOTS = Math.max(2, fields.SLOTS);
  const ahyc = encodeAddress("AHYC", { PFIX, IDENT1: SDMI, IDENT2, SLOTS });
  const isHead = (reply: Message): boolean =>
    reply.name === "HEAD" && reply.fields.PFIX2 === PFIX && reply.fields.IDENT2 === IDENT2;
  const head = yield site.demand([ahyc], isHead, "control", SLOTS);
  site.send(acknowledgement(head ? "ACK" : "ACKV", 0, called, radio));
  if (head?.message.name !== "HEAD") {
    return { procedure: "data-from", ok: false, detail: "asked to send short data, but none came whole" };
  }
  party ??= partyAt(head.message.fields.PFIX, head.message.fields.IDENT1);
  const data = readShortData(head.data);
  const shown = data.text === undefined ? `${data.format} ${data.hex}` : quoted(data.text);
  return { procedure: "data-from", ok: true, party, data, detail: `short data to ${showParty(party)}: ${shown}` };
}

function* divert({ site, radio, fields }: Asking<"RQT">): Procedure<Ending> {
  const cancelling = fields.DIV === 1;
  // To cancel, IDENT1 names whose calls are no longer to be diverted; DIVERTI there means those diverted to this radio.
  if (cancelling && fields.IDENT1 === DIVERTI) {
    for (const [key, to] of site.diversions) {
      if (to.kind === "address" && addressKey(to) === addressKey(radio)) site.diversions.delete(key);
    }
    site.send(acknowledgement("ACK", 0, DIVERTI, radio));
    return { procedure: "diversion", ok: true, detail: "cancelled the diversions to itself" };
  }
  const party = yield* partyOf(site, radio, fields.IDENT1, fields.FLAG1 === 1);
  if (!party) return noParty("diversion");
  let blocked: Destination | undefined = partyAt(radio.prefix, radio.ident);
  if (fields.FLAG2) blocked = cancelling ? party : yield* partyOf(site, radio, DIVERTI, false);
  if (blocked?.kind !== "address") return noParty("diversion");
  site.divert(blocked, cancelling ? undefined : party);
  site.send(acknowledgement("ACK", 0, fields.IDENT1, radio));
  const whose = `calls for ${showParty(blocked)}`;
  if (cancelling) return { procedure: "diversion", ok: true, detail: `${whose} are no longer diverted` };
  return { procedure: "diversion", ok: true, party, detail: `${whose} are diverted to ${showParty(party)}` };
}
