/** When a radio may send a request, and when it must try again (MPT 1327 section 7). */
import type { RadioAddress } from "../../lib/identity/dialled-number.js";
import type { Message } from "../../lib/mpt/codec.js";
import { SLOT_MS } from "../../lib/mpt/framing.js";
import { IPFIXI } from "../../lib/mpt/idents.js";
import type { Random } from "../channel/random.js";
import { NE, NR, NW, TC_MS } from "./parameters.js";

const FRAME_SLOTS = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15, 19, 25, 32];
const GTC_FRAME_SLOTS = [0, 1, 3, 6];
const WAIT_SLOTS = [0, 1, 2, 3, 4, 5, 10, 15];
const HALF_SLOT_MS = SLOT_MS / 2;

const INVITES: Record<string, (request: string) => boolean> = {
  ALH: () => true,
  ALHS: (request) => request !== "RQD",
  ALHD: (request) => request !== "RQS",
  ALHE: (request) => request === "RQE",
  ALHR: (request) => request === "RQR" || request === "RQE",
  ALHX: (request) => request !== "RQR",
  ALHF: () => false,
};

/** Whether the low `M` bits of the word's address are the radio's. */
export function isInSubset(
  radio: RadioAddress,
  { PFIX, IDENT1, M }: { PFIX: number; IDENT1: number; M: number },
): boolean {
  return ((((PFIX ^ radio.prefix) << 13) | (IDENT1 ^ radio.ident)) & (2 ** Math.min(M, 20) - 1)) === 0;
}

/** One request's progress. */
export interface Attempt {
  readonly name: string;
  readonly sinceMs: number;
  tries: number;
  /** The start of the slot chosen for the next try. */
  slotMs?: number;
  /** Until then the site may still answer the last try. */
  answerDueMs?: number;
}

export class RandomAccess {
  readonly #address: RadioAddress;
  readonly #random: Random;
  /** A radio that has just arrived assumes ALHX. */
  #invites = INVITES.ALHX;
  #inSubset = true;
  #waitSlots = NW;
  #frameEndMs = 0;
  #newFrameSlots = 0;
  #isOpen = false;

  constructor(address: RadioAddress, random: Random) {
    this.#address = address;
    this.#random = random;
  }

  /** Takes the address word at the end of a slot. */
  noteAddress(message: Message, endMs: number): void {
    const { name, fields } = message;
    this.#newFrameSlots = "N" in fields ? (name === "GTC" ? GTC_FRAME_SLOTS : FRAME_SLOTS)[fields.N] : 0;
    this.#isOpen =
      "N" in fields ||
      ["MARK", "MOVE", "BCAST", "HEAD"].includes(name) ||
      (name === "AHY" && message.fields.AD === 1) ||
      (name === "AHYQ" && message.fields.IDENT2 === IPFIXI);
    if ("WT" in fields) {
      this.#waitSlots = WAIT_SLOTS[fields.WT];
      if (fields.M >= 20) {
        this.#isOpen = false;
        this.#newFrameSlots = 0;
      } else {
        this.#invites = INVITES[name];
        this.#inSubset = isInSubset(this.#address, fields);
      }
    }
    if (this.#newFrameSlots > 0) this.#frameEndMs = endMs + this.#newFrameSlots * SLOT_MS;
  }

  /** Takes the data word at the end of a slot. */
  noteData(rsa: boolean): void {
    this.#newFrameSlots = 0;
    this.#isOpen = rsa;
  }

  /** What to do in the slot that starts now. */
  decide(attempt: Attempt, slotMs: number): "send" | "wait" | "give-up" {
    if (attempt.answerDueMs !== undefined && slotMs < attempt.answerDueMs - HALF_SLOT_MS) return "wait";
    const emergency = attempt.name === "RQE";
    if (attempt.tries >= (emergency ? NE : NR) || slotMs - attempt.sinceMs > TC_MS) return "give-up";
    if (attempt.slotMs !== undefined && slotMs > attempt.slotMs + HALF_SLOT_MS) attempt.slotMs = undefined;
    if (attempt.slotMs === undefined) {
      // The first try may go at once. Later ones take a slot at random from a new frame.
      if (attempt.tries === 0 && slotMs < this.#frameEndMs - HALF_SLOT_MS) attempt.slotMs = slotMs;
      else if (this.#newFrameSlots > 0)
        attempt.slotMs = slotMs + this.#random.integer(0, this.#newFrameSlots - 1) * SLOT_MS;
    }
    if (attempt.slotMs === undefined || slotMs < attempt.slotMs - HALF_SLOT_MS) return "wait";
    attempt.slotMs = undefined;
    if (!this.#isOpen || !this.#invites(attempt.name) || !(this.#inSubset || emergency)) return "wait";
    attempt.tries++;
    attempt.answerDueMs = slotMs + (this.#waitSlots + 2) * SLOT_MS;
    return "send";
  }
}
