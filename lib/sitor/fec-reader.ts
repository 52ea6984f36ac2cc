/** Mode B: from signals to selective calls and lines of text. */
import {
  ALPHA,
  BETA,
  CARRIAGE_RETURN,
  characterOf,
  FIGURE_SHIFT,
  LETTER_SHIFT,
  LINE_FEED,
  letterOf,
  type Shift,
  SPACE,
} from "./code.js";
import { calledStation, ERROR_MARK, LONGEST_IDENTITY } from "./fec-call.js";
import type { FecSink } from "./fec-framer.js";
import { PHASING, UNREADABLE } from "./fec-history.js";

export const MAX_LINE_LENGTH = 500;
const MAX_MARKS = 40;
const MAX_BLANK_LINES = 4;
/** Phasing this long is a pause between messages, not the short run that a text carries for late listeners. */
const PAUSE_PAIRS = 12;
/** So few characters with no start of a message are noise: just before the phasing, or among the closing α. */
const STRAY_CHARACTERS = 3;
/** A call has six identities of seven signals at most, each followed by β. */
const MAX_CALL_SIGNALS = 6 * 8 + 8;

type FecAddress =
  | { readonly kind: "collective" }
  /** `signals` is undefined where the call could not be read. */
  | { readonly kind: "selective"; readonly signals: string | undefined };

interface Heard {
  readonly endMs: number;
  /** Whether the tones were swapped. */
  readonly inverted: boolean;
}

export interface FecLine extends Heard {
  readonly kind: "line";
  readonly text: string;
  /** How many error marks the text holds. */
  readonly errors: number;
  readonly address: FecAddress;
}

export type FecReport = FecLine | (Heard & { readonly kind: "call"; readonly signals: string });

/**
 * `joining` has seen no phasing, so it cannot tell a selective message from a collective one on the other sideband,
 * unless the first signals turn out to be part of the call.
 */
type Stage = "joining" | "phasing" | "calling" | "text";

export class FecReader implements FecSink {
  readonly #report: (report: FecReport) => void;
  #stage: Stage = "joining";
  #address: FecAddress = { kind: "collective" };
  /** Whether signals come with three B, and whether that is because the tones are swapped. */
  #inverted = false;
  #swapped = false;
  #previous = UNREADABLE;
  /** How many times in a row the latest signal has come. */
  #run = 0;
  #shift: Shift = LETTER_SHIFT;
  #line = "";
  #lineEndMs = 0;
  /** Marks and blank lines are held back until text follows them. */
  #heldMarks = 0;
  #heldBlankLines = 0;
  #printed = false;
  /** The call so far: a letter or a mark for each signal, and a space for each β. */
  #call = "";

  constructor(report: (report: FecReport) => void) {
    this.#report = report;
  }

  signal(signal: number, inverted: boolean, endMs: number): void {
    if (signal === UNREADABLE) {
      if (this.#stage === "calling") this.#takeCall(signal, endMs);
      else this.#heldMarks = Math.min(this.#heldMarks + 1, MAX_MARKS);
      return;
    }
    this.#run = signal === this.#previous ? this.#run + 1 : 1;
    this.#previous = signal;
    if (inverted !== this.#inverted) this.#turnOver(inverted, signal);
    if (signal === PHASING) this.#takePhasing();
    else if (signal === ALPHA) this.#takeAlpha();
    else if (this.#stage === "calling") this.#takeCall(signal, endMs);
    else this.#takeText(signal, endMs);
  }

  lost(): void {
    this.#begin("joining");
    this.#previous = UNREADABLE;
  }

  get #stray(): boolean {
    return this.#stage === "joining" && this.#line.length <= STRAY_CHARACTERS;
  }

  #begin(stage: Stage): void {
    if (this.#stray) this.#line = "";
    if (this.#line !== "") this.#endLine();
    this.#stage = stage;
    this.#address = { kind: "collective" };
    this.#swapped = this.#inverted;
    this.#shift = LETTER_SHIFT;
    this.#heldMarks = this.#heldBlankLines = 0;
    this.#printed = false;
    this.#call = "";
  }

  /** Phasing followed by inverted signals opens a selective call. Any other inversion is another transmission. */
  #turnOver(inverted: boolean, signal: number): void {
    const selective = this.#stage === "phasing" && signal !== PHASING;
    this.#begin(selective ? "calling" : "joining");
    this.#inverted = this.#swapped = inverted;
    if (selective) this.#select(undefined);
  }

  #select(signals: string | undefined): void {
    this.#address = { kind: "selective", signals };
    this.#swapped = !this.#inverted;
  }

  #takePhasing(): void {
    if (this.#run < 2) return;
    this.#heldMarks = 0;
    if (this.#stray) this.#begin("phasing");
    else if (this.#run === PAUSE_PAIRS) {
      // A collective sender that only paused goes on in the shift that it was in.
      const shift = this.#shift;
      this.#begin("phasing");
      this.#shift = shift;
    }
  }

  #takeAlpha(): void {
    if (this.#run >= 2) this.#begin("joining");
  }

  #takeCall(signal: number, endMs: number): void {
    const opensText = signal === CARRIAGE_RETURN || signal === LINE_FEED || signal === LETTER_SHIFT;
    if (!opensText && signal !== FIGURE_SHIFT && signal !== SPACE && this.#call.length < MAX_CALL_SIGNALS) {
      this.#call += signal === BETA ? " " : letterOf(signal) || ERROR_MARK;
      if (signal === BETA) this.#identify(endMs);
      return;
    }
    if (this.#address.kind === "collective") {
      // The tail of an identity and one β end a call. Anything else was text from a sender that idles on β.
      if (signal === CARRIAGE_RETURN && /[A-Z]{2} $/.test(this.#call)) this.#select(undefined);
      else this.#line = this.#call.split(" ").join("");
    }
    this.#stage = "text";
    if (signal !== UNREADABLE) this.#takeText(signal, endMs);
  }

  /** Selects the station that the call names, if its repeats agree by now. */
  #identify(endMs: number): void {
    if (this.#address.kind === "selective" && this.#address.signals !== undefined) return;
    const signals = calledStation(this.#call);
    if (signals === undefined) return;
    this.#select(signals);
    this.#report({ kind: "call", signals, endMs, inverted: this.#swapped });
  }

  #takeText(signal: number, endMs: number): void {
    if (this.#stage === "joining" && signal === BETA && /^[A-Z*]*$/.test(this.#line)) {
      this.#stage = "calling";
      this.#call = `${this.#line} `;
      this.#line = "";
      return;
    }
    if (this.#stage === "phasing" || this.#line.length > 2 * LONGEST_IDENTITY) this.#stage = "text";

    if (signal === LETTER_SHIFT || signal === FIGURE_SHIFT) this.#shift = signal;
    else if (signal === LINE_FEED) this.#takeLineFeed(endMs);
    else if (signal !== CARRIAGE_RETURN) this.#print(characterOf(signal, this.#shift), endMs);
  }

  #takeLineFeed(endMs: number): void {
    this.#stage = "text";
    if (this.#line !== "") {
      this.#print("", endMs);
      this.#endLine();
    } else if (this.#printed) this.#heldBlankLines = Math.min(this.#heldBlankLines + 1, MAX_BLANK_LINES);
    this.#heldMarks = 0;
  }

  #print(character: string, endMs: number): void {
    const started = this.#printed || this.#line !== "";
    const marks = started ? ERROR_MARK.repeat(this.#heldMarks) : "";
    this.#heldMarks = 0;
    if (marks === "" && character === "") return;
    if (this.#line.length + marks.length >= MAX_LINE_LENGTH) this.#endLine();
    for (; this.#heldBlankLines > 0; this.#heldBlankLines--) this.#endLine();
    this.#line += marks + character;
    this.#lineEndMs = endMs;
  }

  #endLine(): void {
    const text = this.#line;
    this.#line = "";
    this.#printed = true;
    const errors = text.split(ERROR_MARK).length - 1;
    this.#report({
      kind: "line",
      text,
      errors,
      address: this.#address,
      endMs: this.#lineEndMs,
      inverted: this.#swapped,
    });
  }
}
