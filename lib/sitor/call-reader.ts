/**
 * Mode A: reads a call from its blocks, starting with a first block. A call of four signals repeats every two blocks
 * and one of seven every three, so the soft bits are added up both ways until one passes the threshold.
 */
import { LLR_Q3_PER_NAT } from "../dsp/sitor/sitor.js";
import { frozen } from "../frozen.js";
import { callBlocks, IDENTIFICATION_SIGNALS, RQ } from "../identity/m491.js";
import { letterOf, REPEAT, SIGNAL_BITS } from "./code.js";
import { baselineOf, correlationOf, readSignal } from "./soft-signal.js";
import {
  CALL_THRESHOLD_LLR_Q3,
  FIRST_BLOCK_THRESHOLD_LLR_Q3,
  LETTER_MARGIN_LLR_Q3,
  MAX_IDLE_BLOCKS,
  PRUNE_THRESHOLD_LLR_Q3,
} from "./tuning.js";

/** What it takes from the LLR that a place may hold any letter. */
const LETTER_PENALTY_LLR_Q3 = Math.log(26) * LLR_Q3_PER_NAT;

const LAYOUTS = frozen([callBlocks("????"), callBlocks("???????")]);

/** What the sums say about one block of a call. */
interface BlockEstimate {
  readonly letters: string;
  readonly llr: number;
  readonly decided: boolean;
}

interface Hypothesis {
  readonly layout: readonly (readonly string[])[];
  readonly sums: number[][];
  readonly estimates: BlockEstimate[];
}

export class CallReader {
  #hypotheses: Hypothesis[] = [];
  #count = 0;
  #gainedAt = 0;
  #baseline = 0;
  #llr = 0;

  /** How many blocks have been added. */
  get count(): number {
    return this.#count;
  }

  /** For the better of the two hypotheses. */
  get llr(): number {
    return this.#llr;
  }

  /** Whether the latest block added to the LLR. */
  get gained(): boolean {
    return this.#gainedAt === this.#count;
  }

  get rejected(): boolean {
    return this.#hypotheses.length === 0 || this.#count - this.#gainedAt >= MAX_IDLE_BLOCKS;
  }

  /** Adds the next block. Returns the called station's letters once each block has come twice and they are decided. */
  add(soft: readonly number[]): string | undefined {
    const before = this.#llr;
    this.#baseline += baselineOf(soft);
    const call = this.#count++ === 0 ? this.#open(soft) : this.#continue(soft);
    if (this.#llr > before) this.#gainedAt = this.#count;
    return call;
  }

  /** Both kinds of call open alike. Most first blocks are false, and get no further than this. */
  #open(soft: readonly number[]): undefined {
    const estimate = judge(LAYOUTS[0][0], soft);
    this.#llr = estimate.llr - this.#baseline;
    if (this.#llr <= FIRST_BLOCK_THRESHOLD_LLR_Q3) return;
    this.#hypotheses = LAYOUTS.map((layout) => ({ layout, sums: [soft.slice()], estimates: [estimate] }));
  }

  #continue(soft: readonly number[]): string | undefined {
    const hypotheses = this.#hypotheses;
    let call: string | undefined;
    this.#llr = Number.NEGATIVE_INFINITY;
    for (let i = hypotheses.length - 1; i >= 0; i--) {
      const { layout, sums, estimates } = hypotheses[i];
      const at = (this.#count - 1) % layout.length;
      const sum = sums[at];
      if (sum) for (let bit = 0; bit < sum.length; bit++) sum[bit] += soft[bit];
      else sums[at] = soft.slice();
      estimates[at] = judge(layout[at], sums[at]);
      const llr = estimates.reduce((total, estimate) => total + estimate.llr, -this.#baseline);
      this.#llr = Math.max(this.#llr, llr);
      if (llr <= PRUNE_THRESHOLD_LLR_Q3) hypotheses.splice(i, 1);
      else if (this.#count >= 2 * layout.length && llr >= CALL_THRESHOLD_LLR_Q3) call ??= lettersOf(estimates);
    }
    return call;
  }
}

function lettersOf(estimates: readonly BlockEstimate[]): string | undefined {
  if (!estimates.every((estimate) => estimate.decided)) return undefined;
  const letters = estimates.map((estimate) => estimate.letters).join("");
  return letters.length === 4 || letters.split("").every(isIdentificationSignal) ? letters : undefined;
}

export function isIdentificationSignal(letter: string): boolean {
  return letter !== "" && IDENTIFICATION_SIGNALS.includes(letter);
}

function judge(layout: readonly string[], sums: readonly number[]): BlockEstimate {
  let letters = "";
  let llr = 0;
  let decided = true;
  for (let place = 0; place < layout.length; place++) {
    const at = place * SIGNAL_BITS;
    const { signal, correlation, margin } = readSignal(sums, at);
    if (layout[place] === RQ) {
      llr += correlationOf(REPEAT, sums, at) / 2;
      decided &&= signal === REPEAT;
    } else {
      const letter = letterOf(signal);
      letters += letter;
      llr += correlation / 2 - LETTER_PENALTY_LLR_Q3;
      decided &&= letter !== "" && margin >= LETTER_MARGIN_LLR_Q3;
    }
  }
  return { letters, llr, decided };
}
