/**
 * All that the site transmits, as one unbroken run of sounds: the control channel's slots, or a call's tone and words.
 * Each slot's address word is chosen only when its sound is asked for, which is what keeps answers prompt.
 */
import type { Sound } from "../../dsp/sound.js";
import { frozen } from "../../frozen.js";
import { ccscOf, SYNC_WORDS } from "../ccsc.js";
import { type Codeword, withCheckBits } from "../check-bits.js";
import { encodeAddress, encodeData } from "../codec.js";
import { BIT_MS, burst, HANG_OVER, preambleAndSync, reversals, WORD_MS, wordSounds } from "../framing.js";
import type { ChannelUse, SiteIdentity } from "./types.js";

export interface Outgoing {
  readonly words: readonly Codeword[];
  readonly channel: ChannelUse;
  /** The return slots that its reply will fill. */
  readonly replySlots: number;
  /** When its last word ends on air. It is known about 120 ms before its first word starts. */
  endMs?: number;
}

const FRAME_SLOTS = 3;
/** After a collision, one longer frame spreads the radios' retries out. */
const LONG_FRAME_SLOTS = 8;
const BROADCAST_EVERY_SLOTS = 30;
/** A radio needs a few words to take up a control channel that has just started, so none is addressed before then. */
const SETTLING_SLOTS = 2;
const LET_BITS = 12;
/** With M = 0 an aloha's address means nothing. This one is all reversals, which suits a radio's bit clock. */
const ANYBODY = frozen({ PFIX: 42, IDENT1: 5461 });
/** The other party's voice. It is a whole number of cycles, so words after it still start at a zero crossing. */
const TEST_TONE: readonly Sound[] = frozen([{ kind: "tone", hz: 1000, ms: 40 }]);
/** Its RSA bit is 0, which keeps the next return slot for the reply. */
const FILLER = frozen(encodeData("raw", { PARAMETERS: 0x2aaaaaaaaaaa }));
const DUMMY_AHOY = frozen(wordSounds(encodeAddress("AHY", {})));
const REMEMBERED_MESSAGES = 6;
const ECHO_MS = 300;

/** The words of an idle control channel, made once. */
interface IdleSounds extends Record<"ccsc" | "inFrame" | "newFrame" | "longFrame" | "broadcast", readonly Sound[]> {
  /** Bits 1 to 32, which all the alohas share. */
  readonly alohaHigh: number;
}

function idleSounds({ sys, channel, sync, wt }: SiteIdentity): IdleSounds {
  const { high, low } = encodeAddress("ALH", { ...ANYBODY, CHAN4: channel & 15, WT: wt });
  // N is the last field before the check bits.
  const aloha = (N: number): Sound[] => wordSounds(withCheckBits(high, low | (N << 16)));
  return {
    ccsc: wordSounds(ccscOf(sys, SYNC_WORDS[sync].control)),
    alohaHigh: high,
    inFrame: aloha(0),
    newFrame: aloha(FRAME_SLOTS),
    longFrame: aloha(LONG_FRAME_SLOTS),
    // Call maintenance: pressel-on messages are wanted, periodic ones are not, and each radio signs as itself.
    broadcast: wordSounds(encodeAddress("BCAST", { SYSDEF: 2, SYS: sys, PER: 1, PON: 0, ID: 1 })),
  };
}

export class ForwardChannel {
  /** The change comes once everything queued for the present use has been sent. */
  wanted: ChannelUse = "control";
  /** The start of a slot: the latest, which may not be on air yet. */
  slotStartMs = 0;
  #identity: SiteIdentity;
  #idle: IdleSounds;
  readonly #queues: Record<ChannelUse, Outgoing[]> = { control: [], traffic: [] };
  readonly #lastSent: Outgoing[] = [];
  #due: "start-up" | "ccsc" | "address" | "traffic" = "start-up";
  #sounds: readonly Sound[] = [];
  #played = 0;
  #settlingSlots = 0;
  #reservedSlots = 0;
  #frameSlotsLeft = 0;
  #slotsToBroadcast = 0;
  #collided = false;

  constructor(identity: SiteIdentity) {
    this.#identity = identity;
    this.#idle = idleSounds(identity);
  }

  setIdentity(identity: SiteIdentity): void {
    const { sys, channel, sync, wt } = this.#identity;
    if (identity.sys === sys && identity.channel === channel && identity.sync === sync && identity.wt === wt) return;
    if (identity.sync !== sync && this.#due !== "traffic") this.#due = "start-up";
    this.#identity = identity;
    this.#idle = idleSounds(identity);
  }

  send(words: readonly Codeword[], channel: ChannelUse, replySlots = 0): Outgoing {
    const outgoing = { words, channel, replySlots };
    this.#queues[channel].push(outgoing);
    return outgoing;
  }

  /** Takes back a message, unless it is already on its way. */
  withdraw(outgoing: Outgoing): void {
    const queue = this.#queues[outgoing.channel];
    if (queue.includes(outgoing)) queue.splice(queue.indexOf(outgoing), 1);
  }

  backlog(channel: ChannelUse): number {
    return this.#queues[channel].length;
  }

  noteCollision(): void {
    this.#collided = true;
  }

  /** Whether a word that was heard to end then is the site's own, come back to it. */
  isEcho(word: Codeword, heardMs: number): boolean {
    if (word.high === this.#idle.alohaHigh) return true;
    return this.#lastSent.some(
      ({ words, endMs = 0 }) =>
        words[0].high === word.high && words[0].low === word.low && Math.abs(heardMs - endMs) < ECHO_MS,
    );
  }

  next(startMs: number): Sound {
    if (this.#played === this.#sounds.length) {
      this.#sounds = this.#plan(startMs);
      this.#played = 0;
    }
    return this.#sounds[this.#played++];
  }

  #plan(startMs: number): readonly Sound[] {
    switch (this.#due) {
      case "ccsc":
        if (this.#isTrafficDue()) {
          this.#due = "traffic";
          return [HANG_OVER];
        }
        this.#due = "address";
        this.slotStartMs = startMs;
        return this.#idle.ccsc;
      case "address":
        this.#due = "ccsc";
        return this.#planAddress(startMs);
      case "traffic":
        if (this.#queues.traffic.length > 0) return this.#planTraffic(startMs);
        return this.wanted === "traffic" ? TEST_TONE : this.#planStartUp(startMs);
      case "start-up":
        return this.#planStartUp(startMs);
    }
  }

  /** A call that is cleared before it has begun still needs its CLEARs. */
  #isTrafficDue(): boolean {
    const { control, traffic } = this.#queues;
    return (this.wanted === "traffic" || traffic.length > 0) && control.length === 0 && this.#reservedSlots === 0;
  }

  /** The LET, preamble and sync word are as long as the CCSC whose place they take. */
  #planStartUp(startMs: number): readonly Sound[] {
    this.#due = "address";
    this.slotStartMs = startMs;
    this.#settlingSlots = SETTLING_SLOTS;
    this.#reservedSlots = this.#frameSlotsLeft = this.#slotsToBroadcast = 0;
    return [reversals(32), preambleAndSync(SYNC_WORDS[this.#identity.sync].control)];
  }

  #planAddress(startMs: number): readonly Sound[] {
    this.#frameSlotsLeft--;
    this.#slotsToBroadcast--;
    if (this.#reservedSlots > 0) {
      this.#reservedSlots--;
      return DUMMY_AHOY;
    }
    if (this.#settlingSlots > 0) this.#settlingSlots--;
    else if (this.#queues.control.length > 0) return this.#planControl(startMs);
    if (this.#frameSlotsLeft <= 0) {
      const long = this.#collided;
      this.#collided = false;
      this.#frameSlotsLeft = long ? LONG_FRAME_SLOTS : FRAME_SLOTS;
      return long ? this.#idle.longFrame : this.#idle.newFrame;
    }
    if (this.#slotsToBroadcast > 0) return this.#idle.inFrame;
    this.#slotsToBroadcast = BROADCAST_EVERY_SLOTS;
    return this.#idle.broadcast;
  }

  /** Data words take the place of whole slots, so an odd number of them needs a filler. */
  #planControl(startMs: number): readonly Sound[] {
    const outgoing = this.#take("control");
    const words = outgoing.words.length % 2 === 0 ? [...outgoing.words, FILLER] : outgoing.words;
    outgoing.endMs = startMs + words.length * WORD_MS;
    this.#frameSlotsLeft -= words.length >> 1;
    this.#reservedSlots = Math.max(0, outgoing.replySlots - 1);
    return words.flatMap(wordSounds);
  }

  #planTraffic(startMs: number): readonly Sound[] {
    const outgoing = this.#take("traffic");
    const sounds = burst(outgoing.words, SYNC_WORDS[this.#identity.sync].traffic, LET_BITS);
    outgoing.endMs = startMs + (LET_BITS + 32 * (sounds.length - 2)) * BIT_MS;
    return sounds;
  }

  #take(channel: ChannelUse): Outgoing {
    const outgoing = this.#queues[channel].shift() as Outgoing;
    if (this.#lastSent.push(outgoing) > REMEMBERED_MESSAGES) this.#lastSent.shift();
    return outgoing;
  }
}
