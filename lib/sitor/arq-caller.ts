/**
 * Mode A, the calling station (ITU-R M.625, section 3): which block to send, given the answers so far. It calls, gives
 * its identity and checks the checksums if the call has seven signals, and ends the link.
 */
import { checksumSignals } from "../identity/m491.js";
import { callSignals, identificationSignals } from "./call-blocks.js";
import { isIdentificationSignal } from "./call-reader.js";
import { ALPHA, CS1, CS2, CS4, letterOf, REPEAT } from "./code.js";

/** How many cycles of repeats end an attempt, and how many end blocks go unanswered before the link counts as ended. */
export const MAX_REPEATS = 32;
const MAX_END_BLOCKS = 4;

export type CallerStep =
  | { readonly kind: "call" }
  | { readonly kind: "identify"; readonly index: number }
  /** RQ RQ RQ, which closes the identification. */
  | { readonly kind: "confirm" }
  | { readonly kind: "end" };

export type CallResult =
  | { readonly kind: "no-answer" }
  | {
      readonly kind: "answered";
      /** Undefined where none was asked for, or the station was lost before it had given all three. */
      readonly checksum: "right" | "wrong" | undefined;
      /** Whether the station acknowledged the end of the link. */
      readonly ended: boolean;
    };

export class ArqCaller {
  /** The control signals with which the called station may answer the call. */
  readonly answers: readonly number[];
  readonly #call: number[][];
  readonly #identification: number[][] | undefined;
  readonly #expected: string;
  readonly #cycles: number;
  #step: CallerStep = { kind: "call" };
  #sent = 0;
  #lastControl = CS4;
  #wrongLetter = "";
  #checksum: "right" | "wrong" | undefined;
  #result: CallResult | undefined;

  /** Without `own` seven letters, a link to a seven-signal station is ended as soon as it answers. */
  constructor(called: string, own: string | undefined, cycles: number) {
    const seven = called.length === 7;
    this.answers = seven ? [CS4] : [CS1, CS2];
    this.#call = callSignals(called);
    this.#identification = seven && own !== undefined ? identificationSignals(own) : undefined;
    this.#expected = seven ? checksumSignals(called) : "";
    this.#cycles = cycles;
  }

  get step(): CallerStep {
    return this.#step;
  }

  /** Set once the called station has acknowledged the end. */
  get result(): CallResult | undefined {
    return this.#result;
  }

  /** The result if nothing more is heard. */
  get resultSoFar(): CallResult {
    if (this.#step.kind === "call") return { kind: "no-answer" };
    return this.#result ?? { kind: "answered", checksum: this.#checksum, ended: false };
  }

  /** The block for the next cycle, or undefined if this step has been tried often enough and there is no other. */
  nextBlock(): readonly number[] | undefined {
    const step = this.#step;
    const count = this.#sent++;
    if (step.kind === "call") return count < this.#cycles ? this.#call[count % this.#call.length] : undefined;
    if (step.kind === "end") return count < MAX_END_BLOCKS ? [ALPHA, ALPHA, ALPHA] : undefined;
    if (count < MAX_REPEATS)
      return step.kind === "confirm" ? [REPEAT, REPEAT, REPEAT] : this.#identification?.[step.index];
    this.#enter({ kind: "end" });
    return this.nextBlock();
  }

  /**
   * Takes the answer to a block that was sent in `step`. It may come too late for the next block, which then repeats
   * the last; the answer to that repeat is passed over here.
   */
  hear(step: CallerStep, signal: number): void {
    if (step !== this.#step) return;
    const control = signal === CS1 || signal === CS2;
    if (step.kind === "identify") {
      this.#check(step.index, letterOf(signal));
    } else if (step.kind === "end") {
      // The same control signal again asks for a repeat. The other one acknowledges.
      if (control && signal !== this.#lastControl) {
        this.#result = { kind: "answered", checksum: this.#checksum, ended: true };
      }
    } else if (step.kind === "confirm" ? control : this.answers.includes(signal)) {
      this.#lastControl = signal;
      this.#enter(step.kind === "call" && this.#identification ? { kind: "identify", index: 0 } : { kind: "end" });
    }
  }

  /** One wrong checksum may be noise. The same one twice in a row is another station. */
  #check(index: number, letter: string): void {
    if (letter === this.#expected[index]) {
      const last = index === this.#expected.length - 1;
      if (last) this.#checksum = "right";
      this.#enter(last ? { kind: "confirm" } : { kind: "identify", index: index + 1 });
    } else if (isIdentificationSignal(letter) && letter !== this.#expected[index - 1]) {
      if (letter === this.#wrongLetter) {
        this.#checksum = "wrong";
        this.#enter({ kind: "end" });
      } else this.#wrongLetter = letter;
    } else this.#wrongLetter = "";
  }

  #enter(step: CallerStep): void {
    this.#step = step;
    this.#sent = 0;
    this.#wrongLetter = "";
  }
}
