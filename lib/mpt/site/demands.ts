/** The procedures that the site starts. */
import { frozen } from "../../frozen.js";
import type { RadioAddress } from "../../identity/dialled-number.js";
import { readContent, showSerial } from "../appended.js";
import type { Codeword } from "../check-bits.js";
import { decodeAddress, encodeAddress, encodeData, isAddressWord, type Message, type MessageOf } from "../codec.js";
import { ALLI, DUMMYI, IPFIXI, isUserIdent, TSCI } from "../idents.js";
import { register } from "./answers.js";
import { grant } from "./call.js";
import { partyAt, showRadio } from "./parties.js";
import type { Site } from "./site.js";
import type { Procedure } from "./tasks.js";
import type { Incoming, Outcome, ProcedureName } from "./types.js";
import { listen, sent, until } from "./waits.js";

export interface CallOrder {
  readonly to: RadioAddress;
  /** A radio, or a gateway's ident. */
  readonly from: RadioAddress;
  /** A group is not ahoyed, and does not reply. */
  readonly group?: boolean;
  readonly listenOnly?: boolean;
  readonly emergency?: boolean;
  readonly data?: boolean;
  /** Has the radio ring, and waits for its user this long. */
  readonly ringMs?: number;
}

const OFF_HOOK = 0;
const ON_HOOK = 31;
const ONE_RADIO = 20;
const SHORT_DATA_TRIES = 3;
const MOVE_REPEATS = 3;

/** What a radio means by an acknowledgement other than ACK, by QUAL. */
const DECLINES: Readonly<Record<string, readonly string[] | undefined>> = frozen({
  ACKX: ["it cannot do that", "its store is full"],
  ACKV: ["it is not available", "its user declines"],
  ACKB: ["its user will call back", "the data words were damaged"],
});

function isAcknowledgement(message: Message): message is MessageOf<"ACK"> {
  return "QUAL" in message.fields;
}

/** A radio's acknowledgement repeats the idents that it was sent. */
function ackFrom({ prefix, ident }: RadioAddress): (message: Message) => boolean {
  return (message) => isAcknowledgement(message) && message.fields.PFIX === prefix && message.fields.IDENT1 === ident;
}

/** The outcome of a demand that wants ACK, or else the message named. */
function judge(
  site: Site,
  procedure: ProcedureName,
  radio: RadioAddress,
  reply: Incoming | undefined,
  done: string,
  wanted = "ACK",
): Outcome {
  if (!reply) return { procedure, radio, ok: false, detail: "no answer" };
  site.noteRadio(radio);
  const { message, timing } = reply;
  if (message.name === wanted) return { procedure, radio, ok: true, detail: done, timing };
  const qual = isAcknowledgement(message) ? message.fields.QUAL : 0;
  const meaning = DECLINES[message.name]?.[qual];
  const detail = `answered ${message.name} ${qual}${meaning ? `: ${meaning}` : `, where ${wanted} was due`}`;
  return { procedure, radio, ok: false, declined: meaning !== undefined, detail, timing };
}

/** An ahoy from nobody, which a radio answers without a sound. It works in a call too. */
export function* checkPresence(site: Site, radio: RadioAddress): Procedure<Outcome> {
  const ahoy = encodeAddress("AHY", { PFIX: radio.prefix, IDENT1: radio.ident, IDENT2: DUMMYI });
  return judge(site, "presence", radio, yield site.demand([ahoy], ackFrom(radio), site.channelUse), "present");
}

export function* demandRegistration(site: Site, radio: RadioAddress): Procedure<Outcome> {
  const { prefix: PFIX, ident } = radio;
  const { channel, wt } = site.config;
  const aloha = encodeAddress("ALHR", { PFIX, IDENT1: ident, CHAN4: channel & 15, WT: wt, M: ONE_RADIO, N: 1 });
  const reply = yield site.demand([aloha], ({ name, fields }) => {
    return (
      (name === "RQR" && fields.PFIX === PFIX && fields.IDENT1 === ident) ||
      (name === "ACKX" && fields.PFIX === PFIX && fields.IDENT2 === ident)
    );
  });
  const ending = reply?.message.name === "RQR" ? register(site, radio) : undefined;
  const outcome = judge(site, "demanded-registration", radio, reply, ending?.detail ?? "", "RQR");
  return { ...outcome, ok: ending?.ok ?? false };
}

export function* readSerialNumber(site: Site, radio: RadioAddress): Procedure<Outcome> {
  const ahyc = encodeAddress("AHYC", { PFIX: radio.prefix, IDENT1: radio.ident, IDENT2: TSCI, SLOTS: 1 });
  const isAck = ackFrom(radio);
  const accepts = (message: Message): boolean =>
    message.name === "SAMIS" ? message.fields.DESC === 0 : isAck(message);
  const reply = yield site.demand([ahyc], accepts, site.channelUse);
  const content =
    reply && readContent(reply.message, "return", [], decodeAddress(ahyc, "forward") as MessageOf<"AHYC">);
  if (content?.kind !== "serial") return judge(site, "serial-number", radio, reply, "", "SAMIS");
  const serial = showSerial(content);
  site.noteRadio(radio, { serial });
  return {
    ...judge(site, "serial-number", radio, reply, `serial number ${serial}, check bits ${content.check}`, "SAMIS"),
    serial,
  };
}

function isInterprefix(to: RadioAddress, from: RadioAddress): boolean {
  return isUserIdent(from.ident) && from.prefix !== to.prefix;
}

export function* callRadio(site: Site, order: CallOrder): Procedure<Outcome> {
  const { to, from, ringMs } = order;
  const ring = ringMs !== undefined;
  const isCleared = site.watchClearing();
  const foreign = to.ident !== ALLI && isInterprefix(to, from);
  const idents = {
    PFIX: to.ident === ALLI ? from.prefix : to.prefix,
    IDENT1: to.ident,
    IDENT2: foreign ? IPFIXI : from.ident,
  };
  const kind = `${order.emergency ? "emergency " : ""}${order.data ? "data " : ""}${order.group ? "group " : ""}`;
  let reply: Incoming | undefined;
  const ended = (ok: boolean, how: string, declined?: boolean): Outcome => ({
    procedure: "call-to",
    radio: to,
    ok,
    declined,
    rang: reply?.message.name === "ACKI",
    party: partyAt(from.prefix, from.ident),
    emergency: order.emergency === true,
    timing: reply?.timing,
    detail: `${kind}call from ${showRadio(from)}: ${how}`,
  });

  // Without this, a radio that took the ahoy would ring, or hold itself ready, until TA ran out.
  const ahyx = encodeAddress("AHYX", idents);

  if (!order.group) {
    const flags = { D: order.data ? 1 : 0, CHECK: ring ? 1 : 0, E: order.emergency ? 1 : 0, AD: foreign ? 1 : 0 };
    const words = [encodeAddress("AHY", { ...idents, ...flags })];
    if (foreign) words.push(encodeData("caller", { PFIX2: from.prefix, IDENT2: from.ident }));
    reply = yield site.demand(words, ackFrom(to));
    const rings = ring && reply?.message.name === "ACKI";
    const ready = judge(site, "call-to", to, reply, "", rings ? "ACKI" : "ACK");
    // It may be only the radio's answers that were lost.
    if (!reply) yield site.demand([ahyx], ackFrom(to));
    if (!ready.ok) return ended(false, ready.detail, ready.declined);
    if (rings) {
      site.notify({ kind: "ringing", radio: to });
      const hook = yield listen((message) => hookSignal(message, to) !== undefined, until(isCleared, ringMs));
      if (!hook || hookSignal(hook.message, to) === ON_HOOK) {
        const stopped = yield site.demand([ahyx], ackFrom(to));
        const why = hook
          ? "its user declined"
          : isCleared() || ringMs === 0
            ? "cancelled while it rang"
            : "it rang, but nobody answered";
        if (stopped?.message.name === "ACK") return ended(false, why, true);
        return ended(false, `${why}, and the radio did not acknowledge AHYX`);
      }
    }
  }
  if (isCleared() || site.call) {
    const why = isCleared() ? "cancelled" : "another call has the only channel";
    // Not awaited, since it cannot go out until the other call has ended.
    if (!order.group) site.send(ahyx);
    return ended(false, why);
  }
  const options = {
    data: order.data === true,
    listenOnly: order.listenOnly === true,
    mayBeGroup: order.group === true,
  };
  const call = grant(site, to, [idents], options);
  yield until(() => call.startMs !== undefined);
  const { channel } = call;
  return { ...ended(true, `${site.call ? "connected" : "granted"} on channel ${channel}`), channel };
}

function hookSignal(message: Message, radio: RadioAddress): number | undefined {
  if (message.name !== "RQQ") return undefined;
  const { PFIX, IDENT1, IDENT2, STATUS } = message.fields;
  const fromRadio = PFIX === radio.prefix && IDENT1 === TSCI && IDENT2 === radio.ident;
  return fromRadio && (STATUS === OFF_HOOK || STATUS === ON_HOOK) ? STATUS : undefined;
}

export function* sendStatus(site: Site, to: RadioAddress, from: RadioAddress, status: number): Procedure<Outcome> {
  const foreign = isInterprefix(to, from);
  const IDENT2 = foreign ? IPFIXI : from.ident;
  const words = [encodeAddress("AHYQ", { PFIX: to.prefix, IDENT1: to.ident, IDENT2, STATUS: status })];
  if (foreign) words.push(encodeData("status-sender", { PFIX2: from.prefix, IDENT2: from.ident }));
  const reply = yield site.demand(words, ackFrom(to));
  return { ...judge(site, "status-to", to, reply, `took status ${status} from ${showRadio(from)}`), status };
}

export function* sendShortData(
  site: Site,
  to: RadioAddress,
  from: RadioAddress,
  data: readonly Codeword[],
  group: boolean,
): Procedure<Outcome> {
  const PFIX2 = isUserIdent(from.ident) ? from.prefix : to.prefix;
  const head = encodeAddress("HEAD", {
    PFIX: to.prefix,
    IDENT1: to.ident,
    LEN: data.length - 1,
    PFIX2,
    IDENT2: from.ident,
  });
  if (group) {
    yield sent(site.send(head, ...data));
    return { procedure: "data-to", radio: to, ok: true, detail: "short data sent; a group does not acknowledge" };
  }
  let reply: Incoming | undefined;
  for (let tries = 0; tries < SHORT_DATA_TRIES; tries++) {
    reply = yield site.demand([head, ...data], ackFrom(to));
    if (reply?.message.name !== "ACKB" || reply.message.fields.QUAL !== 1) break;
  }
  const outcome = judge(site, "data-to", to, reply, `took short data from ${showRadio(from)}`);
  return reply?.message.name === "ACKB" ? { ...outcome, declined: false } : outcome;
}

/** Sends any words on the channel as it is now. Each address word starts a message. */
export function* sendWords(site: Site, words: readonly Codeword[]): Procedure<undefined> {
  const channel = site.channelUse;
  const messages: Codeword[][] = [];
  for (const word of words) {
    if (isAddressWord(word) || messages.length === 0) messages.push([word]);
    else messages[messages.length - 1].push(word);
  }
  const queued = messages.map((message) => site.forward.send(message, channel));
  yield sent(queued[queued.length - 1]);
}

/** Sends one radio, or all, to another control channel. Nothing answers a MOVE. */
export function* sendMove(site: Site, channel: number, radio?: RadioAddress): Procedure<Outcome> {
  const who = radio ? { PFIX: radio.prefix, IDENT1: radio.ident, M: ONE_RADIO } : {};
  const move = encodeAddress("MOVE", { ...who, CONT: channel });
  for (let i = 1; i < MOVE_REPEATS; i++) site.send(move);
  yield sent(site.send(move));
  return {
    procedure: "move",
    radio,
    ok: true,
    detail: `${radio ? "" : "all radios "}sent to control channel ${channel}`,
  };
}

/** Sends the radios to another control channel, and carries on there. */
export function* moveSite(site: Site, channel: number, radio?: RadioAddress): Procedure<Outcome> {
  const outcome = yield* sendMove(site, channel, radio);
  const retune = channel !== site.config.channel;
  site.configure({ ...site.config, channel });
  site.notify({ kind: "channel", use: "control", channel, retune });
  return outcome;
}
