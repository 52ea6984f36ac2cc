/** A call, from its grant to its clear-down. The box has one audio path, so the control channel stops meanwhile. */
import type { RadioAddress } from "../../identity/dialled-number.js";
import type { Codeword } from "../check-bits.js";
import { encodeAddress, type Message, type MessageOf } from "../codec.js";
import { ALLI, isUserIdent } from "../idents.js";
import type { Outgoing } from "./forward-channel.js";
import type { Site } from "./site.js";
import type { Procedure } from "./tasks.js";
import type { Outcome } from "./types.js";
import { listen, pause, sent, until } from "./waits.js";

export interface Call extends CallOptions {
  readonly channel: number;
  readonly grants: readonly Grant[];
  /** When the last GTC had gone. */
  startMs?: number;
  /** When `callLimitMs` began to run, if that was later. */
  renewedMs?: number;
  talking: boolean;
  /** Why the site is to clear it. */
  ending?: string;
}

/** The addresses in a GTC. An interprefix call needs one for each side. */
export interface Grant {
  readonly PFIX: number;
  readonly IDENT1: number;
  readonly IDENT2: number;
}

export interface CallOptions {
  readonly data: boolean;
  /** The called group may not transmit. */
  readonly listenOnly: boolean;
  /** A request does not say whether its called ident is a group's. */
  readonly mayBeGroup: boolean;
}

const GTC_REPEATS = 2;
/** The standard asks for two at least. A radio that misses them all is stranded, since the carrier stays up. */
const CLEAR_REPEATS = 3;
const OPER_PRESSEL_ON = 0;
const OPER_PRESSEL_OFF = 1;
const OPER_DISCONNECT = 3;
const OPER_NO_TALKING = 7;
/** Disconnects come every 80 ms, and the radio hears nothing until it has sent them all. */
const DISCONNECT_GAP_MS = 120;
const MOST_DISCONNECTS = 16;
/** How long a clear-down waits for a talking radio, which cannot hear it. */
const TALKER_WAIT_MS = 5000;

/** Whether a GTC named the radio. Only such a one may end the call: a member of a called group just leaves. */
function isParty({ grants }: Call, { prefix, ident }: RadioAddress): boolean {
  return isUserIdent(ident) && grants.some((to) => to.PFIX === prefix && (to.IDENT1 === ident || to.IDENT2 === ident));
}

/** Nothing on air lists a group's members, so any radio with its prefix may be one. */
export function mayBeIn(call: Call, radio: RadioAddress): boolean {
  const { PFIX, IDENT1 } = call.grants[0];
  return isParty(call, radio) || IDENT1 === ALLI || (call.mayBeGroup && isUserIdent(IDENT1) && radio.prefix === PFIX);
}

/** A receiver may pick up other channels, and a MAINT names its own for that reason. */
function isMaintenanceOf(call: Call, message: Message): boolean {
  if (message.name !== "MAINT" || message.fields.CHAN !== call.channel) return false;
  const signer = { prefix: message.fields.PFIX, ident: message.fields.IDENT1 };
  return message.fields.OPER === OPER_DISCONNECT ? isParty(call, signer) : mayBeIn(call, signer);
}

/** Sends the parties to the traffic channel, which must be free. The site goes too, if it `followsCalls`. */
export function grant(site: Site, radio: RadioAddress, grants: readonly Grant[], options: CallOptions): Call {
  const channel = site.config.trafficChannel ?? site.config.channel;
  const call: Call = { ...options, channel, grants, talking: false };
  site.grantCount++;
  if (site.followsCalls) site.call = call;
  site.tasks.start(site.followsCalls ? supervise(site, call, radio) : sendAway(site, call), (end) => site.report(end));
  return call;
}

/** Asks for the call to be cleared, and waits until the control channel is back. */
export function* clearDown(site: Site, reason: string): Procedure<undefined> {
  const { call } = site;
  site.clear(reason);
  if (call) yield until(() => site.call !== call);
}

/** Gives the last of them. */
function sendGrants(site: Site, { grants, channel: CHAN, data }: Call): Outgoing {
  const words = grants.map((addresses) => encodeAddress("GTC", { ...addresses, CHAN, D: data ? 1 : 0 }));
  const queued = Array.from({ length: GTC_REPEATS }, () => words.map((word) => site.send(word))).flat();
  return queued[queued.length - 1];
}

export function sendClears(site: Site, call: Call): Outgoing {
  const clear = encodeAddress("CLEAR", { CHAN: call.channel, CONT: site.config.channel, REVS: 0xaaa });
  return site.forward.send(new Array<Codeword>(CLEAR_REPEATS).fill(clear), "traffic");
}

/** The radios find their channel silent, and come back after TN. */
function* sendAway(site: Site, call: Call): Procedure<undefined> {
  yield sent(sendGrants(site, call));
  call.startMs = site.nowMs;
}

function* supervise(site: Site, call: Call, radio: RadioAddress): Procedure<Outcome> {
  const { forward } = site;
  const CHAN = call.channel;
  const lastGrant = sendGrants(site, call);
  forward.wanted = "traffic";
  if (call.listenOnly) {
    const { PFIX, IDENT1 } = call.grants[0];
    const inhibit = encodeAddress("MAINT", { PFIX, IDENT1, CHAN, OPER: OPER_NO_TALKING });
    forward.send([inhibit, inhibit], "traffic");
  }
  yield sent(lastGrant);
  const startMs = site.nowMs;
  call.startMs = startMs;
  site.notify({ kind: "channel", use: "traffic", channel: CHAN, retune: CHAN !== site.config.channel });

  let disconnects = 0;
  let lastPressel: number | undefined;
  let clearer = radio;
  let endingSinceMs: number | undefined;
  const isDue = (): boolean => {
    if (site.nowMs - (call.renewedMs ?? startMs) >= site.config.callLimitMs) call.ending ??= "the call ran out of time";
    if (call.ending === undefined) return false;
    endingSinceMs ??= site.nowMs;
    return !call.talking || site.nowMs - endingSinceMs >= TALKER_WAIT_MS;
  };
  while (disconnects < MOST_DISCONNECTS) {
    const limit = disconnects === 0 ? until(isDue) : pause(DISCONNECT_GAP_MS);
    const heard = yield listen((message) => isMaintenanceOf(call, message), limit);
    if (!heard) break;
    const { PFIX, IDENT1, OPER } = (heard.message as MessageOf<"MAINT">).fields;
    const signer = { prefix: PFIX, ident: IDENT1 };
    if (OPER === OPER_DISCONNECT) {
      if (disconnects++ === 0) clearer = signer;
    } else if (OPER <= OPER_PRESSEL_OFF && OPER !== lastPressel) {
      lastPressel = OPER;
      const talking = OPER === OPER_PRESSEL_ON;
      call.talking = talking;
      site.report({
        procedure: "pressel",
        radio: signer,
        ok: true,
        talking,
        detail: talking ? "PTT pressed" : "PTT released",
      });
    }
  }

  const clearing = sendClears(site, call);
  forward.wanted = "control";
  yield sent(clearing);
  site.call = undefined;
  site.notify({ kind: "channel", use: "control", channel: site.config.channel, retune: CHAN !== site.config.channel });
  const length = `${((site.nowMs - startMs) / 1000).toFixed(1)} s`;
  if (disconnects === 0)
    return { procedure: "site-clear", radio, ok: true, detail: `cleared after ${length}: ${call.ending}` };
  const count = `${disconnects} disconnect message${disconnects === 1 ? "" : "s"}`;
  return {
    procedure: "radio-clear",
    radio: clearer,
    ok: true,
    detail: `cleared by the radio after ${length}, with ${count}`,
  };
}
