/** A call's sounds, and how many dots go before them. */
import type { Call } from "../../lib/selcall/call.js";
import { encodeCall } from "../../lib/selcall/codec.js";
import { FrameSounds } from "../../lib/selcall/frame.js";
import type { Services } from "../services.js";
import { PTT_LEAD, PTT_LIMIT, PTT_TAIL } from "../settings/box-settings.js";
import type { Sounds } from "../transmit/sounds-of.js";
import { ANSWER_DOTS_SECONDS } from "./replies.js";
import { CENTRE, PREAMBLE, STUN_SYMBOL } from "./settings.js";

/** With 6-digit addresses and a position it takes 5.6 s after the dots. */
const LONGEST_EMERGENCY_SECONDS = 6;

function preambleSeconds({ settings, radio }: Services): number {
  const given = settings.get(PREAMBLE);
  if (given !== "auto") return Number(given);
  const { scanSeconds } = radio;
  return scanSeconds > 0 ? Math.max(ANSWER_DOTS_SECONDS, scanSeconds) : Number(PREAMBLE.initial);
}

function framed(box: Services, call: Call, dotsSeconds: number): Sounds {
  const symbols = encodeCall(call, { stunSymbol: box.settings.get(STUN_SYMBOL) });
  const frame = new FrameSounds(symbols, dotsSeconds * 1000, box.settings.get(CENTRE));
  return { next: () => frame.next(), rewind: () => frame.rewind(), durationMs: frame.durationMs };
}

/** An emergency is never refused for its length: it gives up dots to fit the time limit. */
export function callSounds(box: Services, call: Call): Sounds {
  const dotsSeconds = preambleSeconds(box);
  if (call.kind !== "emergency") return framed(box, call, dotsSeconds);
  const { settings } = box;
  const spareSeconds = settings.get(PTT_LIMIT) - (settings.get(PTT_LEAD) + settings.get(PTT_TAIL)) / 1000;
  return framed(box, call, Math.min(dotsSeconds, spareSeconds - LONGEST_EMERGENCY_SECONDS));
}

export function answerSounds(box: Services, call: Call): Sounds {
  return framed(box, call, Math.min(ANSWER_DOTS_SECONDS, preambleSeconds(box)));
}
