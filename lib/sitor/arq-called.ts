/**
 * Mode A, the called station (ITU-R M.625, section 3): which signal answers each block. It takes the caller's identity
 * if the call had seven signals, and acknowledges idle blocks and the end of the link. It never acknowledges text,
 * which it would not deliver, so a caller cannot take a message for received.
 */
import { checksumSignals } from "../identity/m491.js";
import { MAX_REPEATS } from "./arq-caller.js";
import { callSignals } from "./call-blocks.js";
import { isIdentificationSignal } from "./call-reader.js";
import { ALPHA, BETA, CS1, CS2, CS4, letterOf, REPEAT, signalOf } from "./code.js";
import { llrOf, readBurst } from "./soft-signal.js";
import { IDENTITY_MARGIN_LLR_Q3, LINK_BLOCK_MARGIN_LLR_Q3, LINK_BLOCK_THRESHOLD_LLR_Q3 } from "./tuning.js";

/** The station answers through a fade of this many blocks, then waits in silence, and then gives up. */
const ANSWERED_ABSENCES = 2;
const MAX_ABSENCES = 12;
/** After the end, it stays this many cycles in case its acknowledgement was lost. */
const LINGERING_CYCLES = 2;
/** No caller can keep the station transmitting for longer than this. */
const MAX_CYCLES = 128;

export interface LinkResult {
  /** `ended` by the caller; or given up, because the caller was `lost` or kept offering `traffic`. */
  readonly outcome: "ended" | "lost" | "traffic";
  /** The caller's seven letters, if it gave them all. */
  readonly caller: string | undefined;
}

type Stage = "called" | "identifying" | "linked" | "ended";

export class ArqCalled {
  readonly #call: number[][];
  readonly #checksums: string;
  /** The letters of each identification block so far. */
  readonly #caller: string[] = [];
  #stage: Stage;
  #control: number;
  #cycles = 0;
  #repeats = 0;
  #absences = 0;
  #trafficBlocks = 0;

  constructor(own: string) {
    const seven = own.length === 7;
    this.#call = callSignals(own);
    this.#checksums = seven ? checksumSignals(own) : "";
    this.#stage = seven ? "called" : "linked";
    this.#control = seven ? CS4 : CS1;
  }

  /** The answer to the block that completed the call. */
  get firstAnswer(): number {
    return this.#control;
  }

  /** Whether there is nothing more to send. */
  get over(): boolean {
    const patience = this.#stage === "ended" ? LINGERING_CYCLES : MAX_ABSENCES;
    return this.#absences >= patience || this.#repeats >= MAX_REPEATS || this.#cycles >= MAX_CYCLES;
  }

  get result(): LinkResult {
    const outcome = this.#stage === "ended" ? "ended" : this.#trafficBlocks >= 2 ? "traffic" : "lost";
    return { outcome, caller: this.#caller.length === 3 ? this.#caller.join("") : undefined };
  }

  /** The answer to the next block, or undefined for silence. */
  answer(soft: readonly number[]): number | undefined {
    const { signals: block, margin } = readBurst(soft);
    const present = llrOf(block, soft) >= LINK_BLOCK_THRESHOLD_LLR_Q3;
    const ending = present && isAll(block, ALPHA);
    this.#cycles++;
    this.#repeats++;
    this.#absences = (present && this.#stage !== "ended") || ending ? 0 : this.#absences + 1;

    if (ending) return this.#stage === "ended" ? this.#control : this.#advance("ended");
    if (this.#stage === "ended" || this.#absences > ANSWERED_ABSENCES) return undefined;
    if (this.#stage !== "linked") return this.#identify(block, present ? margin : 0);
    if (!present || margin < LINK_BLOCK_MARGIN_LLR_Q3) return this.#control;
    if (isAll(block, BETA)) return this.#advance("linked");
    if (!block.includes(REPEAT) && !block.includes(ALPHA)) this.#trafficBlocks++;
    return this.#control;
  }

  /** Acknowledges a block by changing the control signal. */
  #advance(stage: Stage): number {
    this.#stage = stage;
    this.#control = this.#control === CS1 ? CS2 : CS1;
    this.#repeats = 0;
    return this.#control;
  }

  #identify(block: readonly number[], margin: number): number {
    const known = this.#caller.length;
    if (known === 3 && isAll(block, REPEAT)) return this.#advance("linked");
    const index = block[1] === ALPHA ? 0 : block[0] === ALPHA ? 1 : 2;
    const letters = block.map(letterOf).filter(isIdentificationSignal).join("");
    if (letters.length === (index === 2 ? 3 : 2) && index <= known) {
      if (index === known && margin >= IDENTITY_MARGIN_LLR_Q3) {
        this.#caller.push(letters);
        this.#stage = "identifying";
        this.#repeats = 0;
      }
      if (this.#caller[index] === letters) return signalOf(this.#checksums[index]);
    }
    const calling = this.#call.some((each) => each.every((signal, place) => signal === block[place]));
    // A caller that has gone back to calling starts its identity again.
    if (calling && block.includes(REPEAT)) {
      this.#caller.length = 0;
      this.#stage = "called";
    }
    return this.#stage === "called" ? CS4 : REPEAT;
  }
}

function isAll(block: readonly number[], signal: number): boolean {
  return block.every((each) => each === signal);
}
