/** A radio unit's state machine, from MPT 1327's rules for radios. It shares the codec with the site, and no more. */
import type { RadioAddress } from "../../lib/identity/dialled-number.js";
import { splitSystemCode } from "../../lib/identity/system-code.js";
import { readContent, type SerialNumber, writeSamis } from "../../lib/mpt/appended.js";
import type { Codeword } from "../../lib/mpt/check-bits.js";
import { encodeAddress, type MessageOf } from "../../lib/mpt/codec.js";
import { ALLI, DUMMYI, IPFIXI, SDMI, showAddress, TSCI } from "../../lib/mpt/idents.js";
import type { HeardWord } from "../../lib/mpt/receiver.js";
import type { Random } from "../channel/random.js";
import { Conversation, type Maintenance, type Role } from "./conversation.js";
import { Link, type Programming, type Received } from "./link.js";
import { TA_MS, TJ_MS, TP_MS, TW_MS } from "./parameters.js";
import { type Attempt, isInSubset, RandomAccess } from "./random-access.js";
import { cancellation, hookSignal, type Request, registration } from "./requests.js";

export interface Personality extends Programming {
  readonly address: RadioAddress;
  readonly groups: readonly number[];
  /** Undefined if it cannot send one. */
  readonly serial: SerialNumber | undefined;
  /** As if it had last been switched off in this area. */
  readonly registered: boolean;
}

type Transaction =
  | { readonly state: "requesting"; readonly request: Request; readonly attempt: Attempt }
  | { readonly state: "waiting"; readonly request: Request; readonly untilMs: number };

type Idents = { readonly PFIX: number; readonly IDENT1: number; readonly IDENT2: number };
type AckName = "ACK" | "ACKI" | "ACKX" | "ACKB";

const ENDINGS: Record<string, readonly string[]> = {
  ACK: ["accepted", "cancelled"],
  ACKX: ["refused", "system busy"],
  ACKV: ["unavailable", "engaged"],
  ACKT: ["diverted", "diverted"],
  ACKB: ["will call back", "will call back"],
};
const PROGRESS: Record<string, string> = { ACKI: "ringing", ACKQ: "queued", ACKE: "emergency heard" };

export class RadioUnit {
  readonly link: Link;
  readonly address: RadioAddress;
  conversation: Conversation | undefined;
  /** Since when it has been ringing. */
  ringingMs: number | undefined;
  readonly #personality: Personality;
  readonly #random: Random;
  readonly #show: (text: string) => void;
  #access: RandomAccess;
  #transaction: Transaction | undefined;
  #registeredArea: number | undefined;
  #maintenance: Maintenance = { presselOn: true, periodMs: TP_MS };
  /** CHAN4 does not match, so the radio may be hearing an image or an intermodulation product. */
  #suspended = false;

  constructor(personality: Personality, random: Random, show: (text: string) => void) {
    this.link = new Link(personality);
    this.address = personality.address;
    this.#personality = personality;
    this.#random = random;
    this.#show = show;
    this.#access = new RandomAccess(this.address, random);
    if (personality.registered) this.#registeredArea = splitSystemCode(personality.sys).ndd;
  }

  request(request: Request): void {
    this.#transaction = {
      state: "requesting",
      request,
      attempt: { name: request.name, sinceMs: this.link.nowMs, tries: 0 },
    };
  }

  cancel(): void {
    if (this.#transaction) this.request(cancellation(this.address, this.#transaction.request));
  }

  /** Answers a ringing call, or declines it. */
  pickUp(accept: boolean): void {
    if (this.ringingMs !== undefined) this.request(hookSignal(this.address, accept));
    this.ringingMs = undefined;
  }

  hangUp(): void {
    if (!this.conversation) return;
    if (this.#personality.fault !== "no-disconnect") this.conversation.disconnect();
    this.link.hunt();
  }

  tick(nowMs: number, hasAudio: boolean): void {
    const { link } = this;
    link.tick(nowMs, hasAudio);
    if (this.conversation && link.state !== "traffic") {
      this.conversation = undefined;
      this.#show("call ended");
    }
    this.conversation?.tick();
    if (this.ringingMs !== undefined && nowMs > this.ringingMs + TA_MS) this.ringingMs = undefined;
    if (this.#transaction?.state === "waiting" && nowMs > this.#transaction.untilMs) this.#end("timed out");
    const area = splitSystemCode(link.sys).ndd;
    // MPT 1343 lets a radio use area 0 without registering.
    if (link.state === "control" && !this.#transaction && area !== 0 && area !== this.#registeredArea)
      this.request(registration(this.address));
  }

  hear(heard: HeardWord): void {
    const { link } = this;
    if (link.state === "hunting") this.#access = new RandomAccess(this.address, this.#random);
    if (!link.accepts(heard) || heard.role === "ccsc") return;
    const { fields } = heard.message;
    if ("WT" in fields) this.#suspended = fields.CHAN4 !== (link.channel & 15);
    if (link.state === "control" && this.#suspended) return;
    const received = link.assemble(heard);
    const freeMs = link.transmitter.freeMs;
    if (received) this.#obey(received);
    if (link.state !== "control" || (heard.role === "data" && heard.index % 2 === 0)) return;
    if (heard.role === "address") this.#access.noteAddress(heard.message, heard.endMs);
    else this.#access.noteData((heard.word.high >>> 30) % 2 === 1);
    const transaction = this.#transaction;
    if (transaction?.state !== "requesting" || link.transmitter.freeMs !== freeMs) return;
    const decision = this.#access.decide(transaction.attempt, heard.endMs);
    if (decision === "send") link.reply([transaction.request.word], heard.endMs);
    else if (decision === "give-up") this.#end("no answer");
  }

  hearBadWord(endMs: number): void {
    const received = this.link.noteBadWord(endMs);
    if (received) this.#obey(received);
  }

  #obey(received: Received): void {
    const { message, endMs } = received;
    const { link } = this;
    const { fault } = this.#personality;
    this.conversation?.hear(message);
    if (message.name === "GTC") {
      if (fault !== "no-traffic") this.#goToChannel(message);
    } else if (message.name === "CLEAR") {
      if (this.conversation && message.fields.CHAN === link.channel && fault !== "no-clear")
        link.tune("hunting", message.fields.CONT);
    } else if (message.name === "MOVE") {
      if (isInSubset(this.address, message.fields) && fault !== "no-move") link.tune("hunting", message.fields.CONT);
    } else if (message.name === "BCAST" && "PER" in message.fields) {
      const { PON, PER, IVAL } = message.fields;
      this.#maintenance = { presselOn: PON === 0, periodMs: PER === 0 ? IVAL * 1000 : undefined };
    } else if ("QUAL" in message.fields) {
      this.#takeAcknowledgement(message as MessageOf<"ACK">, received);
    } else if (fault !== "no-answer") {
      const reply = this.#replyTo(received);
      if (reply) link.reply(reply, endMs);
    }
  }

  #is(prefix: number, ident: number): boolean {
    return prefix === this.address.prefix && ident === this.address.ident;
  }

  #isMember({ PFIX, IDENT1 }: Idents): boolean {
    return IDENT1 === ALLI || (PFIX === this.address.prefix && this.#personality.groups.includes(IDENT1));
  }

  #goToChannel({ fields }: MessageOf<"GTC">): void {
    let role: Role | undefined;
    if (this.#is(fields.PFIX, fields.IDENT2)) role = "caller";
    else if (this.#is(fields.PFIX, fields.IDENT1)) role = "called";
    else if (this.#isMember(fields)) role = "member";
    if (!role || (role === "caller" && !this.#transaction)) return;
    this.#transaction = this.ringingMs = undefined;
    this.link.tune("traffic", fields.CHAN);
    this.conversation = new Conversation(this.link, this.address, role, fields.IDENT1, this.#maintenance);
    this.#show(`in a ${fields.D ? "data " : ""}call as ${role} on channel ${fields.CHAN}`);
  }

  #takeAcknowledgement({ name, fields }: MessageOf<"ACK">, { message, data }: Received): void {
    const request = this.#transaction?.request;
    const diverted = message.name === "ACKT";
    if (!request || !this.#is(fields.PFIX, fields.IDENT2) || (fields.IDENT1 !== request.called && !diverted)) return;
    if (name in PROGRESS) {
      this.#wait(request);
      this.#show(PROGRESS[name]);
    } else if (diverted) {
      this.#end(`diverted to ${JSON.stringify(readContent(message, "forward", data) ?? fields.IDENT1)}`);
    } else {
      this.#end(ENDINGS[name][fields.QUAL]);
    }
  }

  #wait(request: Request): void {
    const isCall = request.name === "RQS" || request.name === "RQE";
    this.#transaction = { state: "waiting", request, untilMs: this.link.nowMs + (isCall ? TW_MS : TJ_MS) };
  }

  /** A radio whose registration fails waits for another area, as it has no other site to try. */
  #end(how: string): void {
    const name = this.#transaction?.request.name;
    if (name === "RQR") this.#registeredArea = splitSystemCode(this.link.sys).ndd;
    this.#transaction = undefined;
    this.#show(`${name} ${how}`);
  }

  #replyTo({ message, data, damaged }: Received): readonly Codeword[] | undefined {
    const { fields } = message;
    if (!("IDENT1" in fields)) return undefined;
    const isCalled = this.#is(fields.PFIX, fields.IDENT1);
    if ("WT" in fields) return isCalled && fields.M === 20 ? this.#replyToAloha(message.name) : undefined;
    if (!("IDENT2" in fields)) return undefined;
    const { PFIX, IDENT1, IDENT2 } = fields;
    const ack = (name: AckName, QUAL = 0): Codeword[] => [encodeAddress(name, { PFIX, IDENT1, IDENT2, QUAL })];
    const content = readContent(message, "forward", data);
    const from = content?.kind === "address" ? showAddress(content.prefix, content.ident) : showAddress(PFIX, IDENT2);
    if (message.name === "AHYC" && !isCalled)
      return this.#is(PFIX, IDENT2) ? (this.#requested(IDENT1) ?? ack("ACKX")) : undefined;
    if (message.name === "HEAD" && content?.kind === "short-data" && !damaged && (isCalled || this.#isMember(fields))) {
      this.#show(`short data ${content.text ?? content.hex} from ${showAddress(message.fields.PFIX2, IDENT2)}`);
    }
    if (message.name === "AHY" && message.fields.POINT === 1) return this.#is(PFIX, IDENT2) ? ack("ACK") : undefined;
    if (!isCalled) return undefined;
    if (damaged) return message.name === "HEAD" ? ack("ACKB", 1) : undefined;
    switch (message.name) {
      case "AHY":
        if (this.conversation || IDENT2 === DUMMYI) return ack("ACK");
        this.#show(`${message.fields.E ? "emergency " : ""}call from ${from}`);
        if (message.fields.CHECK === 0) return ack("ACK");
        this.ringingMs ??= this.link.nowMs;
        return ack("ACKI");
      case "AHYX":
        this.#transaction = this.ringingMs = undefined;
        this.#show("ringing stopped");
        return ack("ACK", 1);
      case "AHYQ":
        this.#show(`status ${message.fields.STATUS} from ${from}`);
        return ack("ACK");
      case "AHYC": {
        const { serial } = this.#personality;
        return serial && IDENT2 === TSCI ? writeSamis({ kind: "serial", ...serial }) : ack("ACKX");
      }
      case "AHYP":
      case "HEAD":
        return ack("ACK");
      default:
        return undefined;
    }
  }

  #replyToAloha(name: string): Codeword[] {
    if (name !== "ALHR")
      return [encodeAddress("ACKX", { PFIX: this.address.prefix, IDENT1: TSCI, IDENT2: this.address.ident })];
    const request = registration(this.address);
    this.#wait(request);
    return [request.word];
  }

  /** What an AHYC asks for, if the radio has it. */
  #requested(gateway: number): readonly Codeword[] | undefined {
    const request = this.#transaction?.request;
    if (!request) return undefined;
    this.#wait(request);
    if (gateway === SDMI) return request.shortData;
    return request.to && (gateway === request.called || gateway === IPFIXI) ? writeSamis(request.to) : undefined;
  }
}
