/** What a procedure can wait for. */
import type { Codeword } from "../check-bits.js";
import type { Message } from "../codec.js";
import { SLOT_MS } from "../framing.js";
import type { ForwardChannel, Outgoing } from "./forward-channel.js";
import type { Wait } from "./tasks.js";
import { burstStartMs, replyTiming } from "./timing.js";
import type { ChannelUse, Incoming } from "./types.js";

const DEMAND_TRIES = 4;
/** A reply this much too late is still taken, so that its timing can be shown. */
const GRACE_MS = SLOT_MS;

/** Until the condition holds, or the time is up. */
export function until(condition: () => boolean, limitMs = Number.POSITIVE_INFINITY): Wait {
  let deadlineMs: number | undefined;
  return {
    isOver(nowMs: number): boolean {
      deadlineMs ??= nowMs + limitMs;
      return nowMs >= deadlineMs || condition();
    },
  };
}

export function pause(ms: number): Wait {
  return until(() => false, ms);
}

/** Until the message has left the air. */
export function sent(outgoing: Outgoing): Wait {
  return { isOver: (nowMs) => outgoing.endMs !== undefined && nowMs >= outgoing.endMs };
}

/** For a message that the radio sends in its own time, for as long as `limit` lasts. */
export function listen(accepts: (message: Message) => boolean, limit: Wait): Wait {
  return { isOver: limit.isOver, claim: (incoming) => (accepts(incoming.message) ? 0 : undefined) };
}

export interface Demand {
  readonly words: readonly Codeword[];
  readonly channel: ChannelUse;
  readonly replySlots: number;
  readonly pathDelayMs: number;
  accepts(message: Message): boolean;
}

/** Sends words that demand a reply, and repeats them a few times if none comes. The reply is timed against them. */
export function reply(forward: ForwardChannel, demand: Demand): Wait {
  const { words, channel, replySlots } = demand;
  const tries = [forward.send(words, channel, replySlots)];
  /** The end of the last try before the message began. */
  const askedMs = (incoming: Incoming): number | undefined => {
    let latestMs: number | undefined;
    for (const { endMs } of tries) {
      if (endMs !== undefined && endMs < burstStartMs(incoming.endMs) + SLOT_MS / 4) latestMs = endMs;
    }
    return latestMs;
  };
  return {
    isOver(nowMs: number): boolean {
      const { endMs } = tries[tries.length - 1];
      if (endMs === undefined) return channel === "traffic" && forward.wanted !== "traffic";
      if (nowMs < endMs + replySlots * SLOT_MS + demand.pathDelayMs + GRACE_MS) return false;
      if (tries.length === DEMAND_TRIES) return true;
      tries.push(forward.send(words, channel, replySlots));
      return false;
    },
    // A SAMIS has no sender's address, so it goes to whichever demand came last before it.
    claim: (incoming) =>
      incoming.channel === channel && demand.accepts(incoming.message) ? askedMs(incoming) : undefined,
    end(incoming?: Incoming): void {
      forward.withdraw(tries[tries.length - 1]);
      if (incoming) incoming.timing = replyTiming(incoming.endMs, askedMs(incoming) ?? 0, channel);
    },
  };
}
