/**
 * Mode A: reads a call from its blocks, starting with a first block. A call of four signals repeats every two blocks
 * and one of seven every three, so the soft bits are added up both ways until one of them is sure or both are hopeless.
 */
import { NAT } from "../dsp/sitor/sitor.js";
import { frozen } from "../frozen.js";
import { callBlocks, IDENTIFICATION_SIGNALS, RQ } from "../identity/m491.js";
import { letterOf, REPEAT, SIGNAL_BITS } from "./code.js";
import { baselineOf, correlationOf, readSignal } from "./soft-signal.js";

/** What it takes from the evidence that a place may hold any letter. */
const LETTER_PRIOR = Math.log(26) * NAT;
/** More than one round of a call can give, and more than noise gives in years. */
const SURE_EVIDENCE = 30 * NAT;
const HOPELESS_EVIDENCE = -NAT;
const HOPELESS_START = 0;
const MAX_IDLE_BLOCKS = 4;
const SURE_MARGIN = 8 * NAT;

const LAYOUTS = frozen([callBlocks("????"), callBlocks("???????")]);

/** What the sums say about one block of a call. */
interface Verdict {
  readonly letters: string;
  readonly evidence: number;
  readonly sure: boolean;
}

interface Reading {
  readonly layout: readonly (readonly string[])[];
  readonly sums: number[][];
  readonly verdicts: Verdict[];
}

export class CallReader {
  #readings: Reading[] = [];
  #count = 0;
  #gainedAt = 0;
  #baseline = 0;
  #evidence = 0;

  /** How many blocks have been added. */
  get count(): number {
    return this.#count;
  }

  /** For the better of the two readings. */
  get evidence(): number {
    return this.#evidence;
  }

  /** Whether the latest block added to the evidence. */
  get gained(): boolean {
    return this.#gainedAt === this.#count;
  }

  get hopeless(): boolean {
    return this.#readings.length === 0 || this.#count - this.#gainedAt >= MAX_IDLE_BLOCKS;
  }

  /** Adds the next block. Returns the called station's letters once each block has come twice and they are sure. */
  add(soft: readonly number[]): string | undefined {
    const before = this.#evidence;
    this.#baseline += baselineOf(soft);
    const call = this.#count++ === 0 ? this.#open(soft) : this.#continue(soft);
    if (this.#evidence > before) this.#gainedAt = this.#count;
    return call;
  }

  /** Both kinds of call open alike. Most first blocks are false, and get no further than this. */
  #open(soft: readonly number[]): undefined {
    const verdict = judge(LAYOUTS[0][0], soft);
    this.#evidence = verdict.evidence - this.#baseline;
    if (this.#evidence <= HOPELESS_START) return;
    this.#readings = LAYOUTS.map((layout) => ({ layout, sums: [soft.slice()], verdicts: [verdict] }));
  }

  #continue(soft: readonly number[]): string | undefined {
    const readings = this.#readings;
    let call: string | undefined;
    this.#evidence = Number.NEGATIVE_INFINITY;
    for (let i = readings.length - 1; i >= 0; i--) {
      const { layout, sums, verdicts } = readings[i];
      const at = (this.#count - 1) % layout.length;
      const sum = sums[at];
      if (sum) for (let bit = 0; bit < sum.length; bit++) sum[bit] += soft[bit];
      else sums[at] = soft.slice();
      verdicts[at] = judge(layout[at], sums[at]);
      const evidence = verdicts.reduce((total, verdict) => total + verdict.evidence, -this.#baseline);
      this.#evidence = Math.max(this.#evidence, evidence);
      if (evidence <= HOPELESS_EVIDENCE) readings.splice(i, 1);
      else if (this.#count >= 2 * layout.length && evidence >= SURE_EVIDENCE) call ??= lettersOf(verdicts);
    }
    return call;
  }
}

function lettersOf(verdicts: readonly Verdict[]): string | undefined {
  if (!verdicts.every((verdict) => verdict.sure)) return undefined;
  const letters = verdicts.map((verdict) => verdict.letters).join("");
  return letters.length === 4 || letters.split("").every(isIdentificationSignal) ? letters : undefined;
}

export function isIdentificationSignal(letter: string): boolean {
  return letter !== "" && IDENTIFICATION_SIGNALS.includes(letter);
}

function judge(layout: readonly string[], sums: readonly number[]): Verdict {
  let letters = "";
  let evidence = 0;
  let sure = true;
  for (let place = 0; place < layout.length; place++) {
    const at = place * SIGNAL_BITS;
    const { signal, correlation, margin } = readSignal(sums, at);
    if (layout[place] === RQ) {
      evidence += correlationOf(REPEAT, sums, at) / 2;
      sure &&= signal === REPEAT;
    } else {
      const letter = letterOf(signal);
      letters += letter;
      evidence += correlation / 2 - LETTER_PRIOR;
      sure &&= letter !== "" && margin >= SURE_MARGIN;
    }
  }
  return { letters, evidence, sure };
}
