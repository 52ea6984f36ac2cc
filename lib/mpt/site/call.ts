/** A call, from its grant to its clear-down. The box has one audio path, so the control channel stops meanwhile. */
import type { RadioAddress } from "../../identity/dialled-number.js";
import { encodeAddress, type MessageOf } from "../codec.js";
import type { Site } from "./site.js";
import type { Procedure } from "./tasks.js";
import type { Outcome } from "./types.js";
import { listen, pause, sent, until } from "./waits.js";

export interface Call {
  readonly channel: number;
  /** When the control channel stopped. */
  startMs?: number;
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

/** Sends the parties to the traffic channel. The channel must be free. */
export function grant(site: Site, radio: RadioAddress, grants: readonly Grant[], options: CallOptions): Call {
  const call: Call = { channel: site.config.trafficChannel ?? site.config.channel, talking: false };
  site.call = call;
  site.tasks.start(supervise(site, call, radio, grants, options), (outcome) => site.report(outcome));
  return call;
}

/** Asks for the call to be cleared, and waits until the control channel is back. */
export function* clearDown(site: Site, reason: string): Procedure<undefined> {
  const { call } = site;
  site.clear(reason);
  if (call) yield until(() => site.call !== call);
}

function* supervise(
  site: Site,
  call: Call,
  radio: RadioAddress,
  grants: readonly Grant[],
  options: CallOptions,
): Procedure<Outcome> {
  const { forward } = site;
  const CHAN = call.channel;
  const words = grants.map((addresses) => encodeAddress("GTC", { ...addresses, CHAN, D: options.data ? 1 : 0 }));
  const queued = Array.from({ length: GTC_REPEATS }, () => words.map((word) => site.send(word))).flat();
  forward.wanted = "traffic";
  if (options.listenOnly) {
    const { PFIX, IDENT1 } = grants[0];
    const inhibit = encodeAddress("MAINT", { PFIX, IDENT1, CHAN, OPER: OPER_NO_TALKING });
    forward.send([inhibit, inhibit], "traffic");
  }
  yield sent(queued[queued.length - 1]);
  const startMs = site.nowMs;
  call.startMs = startMs;
  site.notify({ kind: "channel", use: "traffic", channel: CHAN, retune: CHAN !== site.config.channel });

  let disconnects = 0;
  let lastPressel: number | undefined;
  let signer = radio;
  let endingSinceMs: number | undefined;
  const isDue = (): boolean => {
    if (site.nowMs - startMs >= site.config.callLimitMs) call.ending ??= "the call ran out of time";
    if (call.ending === undefined) return false;
    endingSinceMs ??= site.nowMs;
    return !call.talking || site.nowMs - endingSinceMs >= TALKER_WAIT_MS;
  };
  while (disconnects < MOST_DISCONNECTS) {
    const limit = disconnects === 0 ? until(isDue) : pause(DISCONNECT_GAP_MS);
    const heard = yield listen((message) => message.name === "MAINT", limit);
    if (!heard) break;
    const { PFIX, IDENT1, OPER } = (heard.message as MessageOf<"MAINT">).fields;
    signer = { prefix: PFIX, ident: IDENT1 };
    if (OPER === OPER_DISCONNECT) {
      disconnects++;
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

  const clear = encodeAddress("CLEAR", { CHAN, CONT: site.config.channel, REVS: 0xaaa });
  const clearing = forward.send(new Array(CLEAR_REPEATS).fill(clear), "traffic");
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
    radio: signer,
    ok: true,
    detail: `cleared by the radio after ${length}, with ${count}`,
  };
}
