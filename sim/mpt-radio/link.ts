/** The simulated radio's hold on a site: hunting, tuning, half-duplex sending, and words put together into messages. */
import { splitSystemCode } from "../../lib/identity/system-code.js";
import { SYNC_WORDS, type SyncFamily } from "../../lib/mpt/ccsc.js";
import type { Codeword } from "../../lib/mpt/check-bits.js";
import type { Message } from "../../lib/mpt/codec.js";
import type { HeardWord } from "../../lib/mpt/receiver.js";
import type { RadioFault } from "./faults.js";
import { TN_MS, TS_MS } from "./parameters.js";
import { BIT_MS, RadioTransmitter } from "./transmitter.js";

export interface Programming {
  readonly sys: number;
  /** The one control channel in its hunt list. */
  readonly channel: number;
  readonly sync: SyncFamily;
  readonly fault?: RadioFault;
  /** How long it is deaf after a GTC. */
  readonly tuningMs?: number;
  /** How long it listens to a control channel before it uses it, once it has been away from one. */
  readonly verifyingMs?: number;
}

export interface Received {
  readonly message: Message;
  readonly data: readonly Codeword[];
  /** The end of its last word, or of the filler after that. */
  readonly endMs: number;
  /** A data word was lost. */
  readonly damaged: boolean;
}

/** Matching system codewords before a hunting radio takes a channel. One will do where it was sent there. */
const HUNTED_CCSCS = 2;
/** A synthesiser's time to lock. */
const TUNING_MS = 20;
/** An MPT 1343 radio counts good and bad codewords before it trusts a channel: here, those of about 20 slots. */
const VERIFYING_MS = 2000;
/** The middles of section 3's windows for the start of the preamble. */
const PREAMBLE_BITS = { control: 35, traffic: 41 };
const FAULT_MS: Partial<Record<RadioFault, { control?: number; traffic?: number }>> = {
  late: { control: 15 },
  early: { control: -9 },
  "late-traffic": { traffic: 15 },
};

export class Link {
  readonly transmitter = new RadioTransmitter();
  state: "hunting" | "control" | "traffic" = "hunting";
  /** The site's code, once it has been accepted. */
  sys = 0;
  /** The channel that the radio is tuned to, as it counts them. */
  channel: number;
  /** The channel that the audio is on. */
  benchChannel: number;
  nowMs = 0;
  /** Its user holds the PTT. */
  talking = false;
  readonly #programming: Programming;
  readonly #sync: SyncFamily;
  readonly #miscount: number;
  #ccscsWanted = HUNTED_CCSCS;
  #deafUntilMs = 0;
  /** None at power-up, which the radio is taken to have spent on that already. */
  #verifyingMs = 0;
  #firstCcscMs: number | undefined;
  #signalMs = 0;
  #controlWordMs = Number.NEGATIVE_INFINITY;
  #assembling: { message: Message; data: Codeword[]; endMs: number; dueWords: number } | undefined;

  constructor(programming: Programming) {
    const { channel, sync, fault } = programming;
    this.#programming = programming;
    this.#sync = fault === "wrong-sync" ? (sync === "normal" ? "french" : "normal") : sync;
    this.#miscount = fault === "wrong-channel" ? 1 : 0;
    this.benchChannel = channel;
    this.channel = channel + this.#miscount;
  }

  get isTuned(): boolean {
    return this.channel - this.#miscount === this.benchChannel;
  }

  tune(state: "hunting" | "traffic", channel: number): void {
    if (this.state !== "hunting") this.#verifyingMs = this.#programming.verifyingMs ?? VERIFYING_MS;
    if (state === "traffic") this.#deafUntilMs = this.nowMs + (this.#programming.tuningMs ?? TUNING_MS);
    this.#firstCcscMs = undefined;
    this.state = state;
    this.channel = channel;
    this.#ccscsWanted = 1;
    this.#signalMs = this.nowMs;
    this.#assembling = undefined;
    this.talking = false;
  }

  hunt(): void {
    this.tune("hunting", this.#programming.channel + this.#miscount);
    this.#ccscsWanted = HUNTED_CCSCS;
  }

  /** Audio stands in for the carrier. A control channel does not count as the signal of a call. */
  tick(nowMs: number, hasAudio: boolean): void {
    this.nowMs = nowMs;
    const inCall = this.state === "traffic";
    if (inCall && (this.talking || (hasAudio && this.isTuned && nowMs - this.#controlWordMs > 500)))
      this.#signalMs = nowMs;
    if (nowMs - this.#signalMs > (inCall ? TN_MS : TS_MS)) this.hunt();
  }

  /** Whether the radio takes the word in. A system codeword is dealt with here. */
  accepts(heard: HeardWord): boolean {
    if (!this.isTuned || this.talking || heard.sync !== this.#sync) return false;
    if (heard.endMs - 64 * BIT_MS < this.#deafUntilMs) return false;
    if (this.transmitter.wasKeyedDuring(heard.endMs - 64 * BIT_MS, heard.endMs)) return false;
    if (heard.channel === "control") this.#controlWordMs = heard.endMs;
    if (heard.role !== "ccsc") return heard.channel === this.state;
    if (this.state === "traffic") return false;
    const sys = heard.word.high >>> 16;
    if (this.state === "control" && sys !== this.sys) this.hunt();
    if (!this.#isOwnNetwork(sys)) return false;
    this.#signalMs = heard.endMs;
    this.sys = sys;
    this.#firstCcscMs ??= heard.endMs;
    const verified = heard.endMs - this.#firstCcscMs >= this.#verifyingMs;
    if (this.state === "hunting" && --this.#ccscsWanted <= 0 && verified) this.state = "control";
    return false;
  }

  /** Gives the message once its last word has come. On a control channel that may be a filler. */
  assemble(heard: Exclude<HeardWord, { role: "ccsc" }>): Received | undefined {
    const { message, dataWords, endMs } = heard;
    const dueWords = dataWords + (heard.channel === "control" ? dataWords & 1 : 0);
    if (heard.role === "address") this.#assembling = { message, data: [], endMs, dueWords };
    const assembling = this.#assembling;
    if (assembling?.message !== message) return undefined;
    if (heard.role === "data" && heard.index < dataWords) assembling.data.push(heard.word);
    if (heard.role === "data" ? heard.index + 1 < dueWords : dueWords > 0) return undefined;
    this.#assembling = undefined;
    return { message, data: assembling.data, endMs, damaged: assembling.data.length < dataWords };
  }

  /** Gives up the message whose last data word was lost. */
  noteBadWord(endMs: number): Received | undefined {
    const assembling = this.#assembling;
    if (!assembling || endMs < assembling.endMs + (assembling.dueWords - 0.5) * 64 * BIT_MS) return undefined;
    this.#assembling = undefined;
    return { message: assembling.message, data: assembling.data, endMs, damaged: true };
  }

  /** Sends one message in the slot, or the gap in a call, that starts then. */
  reply(words: readonly Codeword[], afterMs: number): void {
    const use = this.state === "traffic" ? "traffic" : "control";
    const { fault } = this.#programming;
    this.#send([words], afterMs + PREAMBLE_BITS[use] * BIT_MS + ((fault && FAULT_MS[fault]?.[use]) ?? 0));
  }

  /** Sends a word several times over, unprompted, in a call. */
  announce(word: Codeword, times: number): void {
    this.#send(new Array(times).fill([word]), Math.max(this.nowMs, this.transmitter.freeMs) + 20);
  }

  #send(messages: readonly (readonly Codeword[])[], preambleMs: number): void {
    const { fault } = this.#programming;
    if (fault === "silent" || !this.isTuned) return;
    const garble = ({ high, low }: Codeword): Codeword => ({ high: high ^ 0x04102081, low: low ^ 0x20840000 });
    const sent = fault === "garbled" ? messages.map((words) => words.map(garble)) : messages;
    this.transmitter.send(sent, SYNC_WORDS[this.#sync][this.state === "traffic" ? "traffic" : "control"], preambleMs);
  }

  #isOwnNetwork(sys: number): boolean {
    const own = splitSystemCode(this.#programming.sys);
    const { type, network } = splitSystemCode(sys);
    return (
      type === own.type && network === (this.#programming.fault === "wrong-system" ? own.network ^ 1 : own.network)
    );
  }
}
