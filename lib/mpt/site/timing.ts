/** When a radio's preamble must begin (MPT 1327 section 3), in bit times. */
import { rounded } from "../../format.js";
import { frozen } from "../../frozen.js";
import { BIT_MS } from "../framing.js";

export interface Timing {
  /** From the start of the slot, or in a call from the end of the site's word. */
  readonly bits: number;
  readonly earliest: number;
  readonly latest: number;
  readonly ok: boolean;
}

const WINDOWS = frozen({ control: { earliest: 29, latest: 42 }, traffic: { earliest: 35, latest: 48 } });

/** Preamble, sync word and address word. */
const BURST_BITS = 96;
const SLOT_BITS = 128;
/** The measurement is not finer than this, so a radio is allowed it. */
const MARGIN_BITS = 1;

export function burstStartMs(addressEndMs: number): number {
  return addressEndMs - BURST_BITS * BIT_MS;
}

function judged(bits: number, channel: keyof typeof WINDOWS): Timing {
  const { earliest, latest } = WINDOWS[channel];
  return {
    bits: rounded(bits, 1),
    earliest,
    latest,
    ok: bits >= earliest - MARGIN_BITS && bits <= latest + MARGIN_BITS,
  };
}

export function replyTiming(addressEndMs: number, demandEndMs: number, channel: keyof typeof WINDOWS): Timing {
  return judged((burstStartMs(addressEndMs) - demandEndMs) / BIT_MS, channel);
}

/** For a request that may be in any slot: it is taken to be meant for the one whose window is nearest. */
export function slotTiming(addressEndMs: number, anySlotStartMs: number): Timing {
  const bits = (burstStartMs(addressEndMs) - anySlotStartMs) / BIT_MS;
  const middle = (WINDOWS.control.earliest + WINDOWS.control.latest) / 2;
  return judged(bits - SLOT_BITS * Math.round((bits - middle) / SLOT_BITS), "control");
}

/** `preamble at bit 35.2 (29 to 42)`, and how far out it was, if it was. */
export function showTiming({ bits, earliest, latest, ok }: Timing): string {
  const measured = `preamble at bit ${bits.toFixed(1)} (${earliest} to ${latest})`;
  if (ok) return measured;
  const outBits = bits > latest ? bits - latest : earliest - bits;
  return `${measured}, ${(outBits * BIT_MS).toFixed(1)} ms too ${bits > latest ? "late" : "early"}`;
}
