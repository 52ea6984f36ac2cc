/**
 * All that the console sends, in bounded memory. Echo and short answers go first. Long answers are drawn line by line as
 * the port takes them, turn about with reports. When reports come faster than the port can carry them, new ones are
 * dropped and counted, those about other people's traffic first.
 */
import type { SerialPort } from "../../hal/ports.js";
import { printable } from "../../lib/format.js";

const REPORT_CHARACTERS = 2000;
const URGENT_REPORT_CHARACTERS = 3000;
/** Under a lasting flood, the losses are told after this many reports. */
const REPORTS_BETWEEN_LOSS_LINES = 20;

export class ConsoleOutput {
  /** All the reports dropped since power-up. */
  dropped = 0;
  readonly #port: SerialPort;
  /** The prompt and the half-typed line, to be shown again after a report has broken into them. */
  readonly #typing: () => string;
  readonly #linesPerTick: number;
  readonly #reports: string[] = [];
  #reportCharacters = 0;
  /** Kept up as things come and go, since every tick asks. */
  #empty = true;
  #sending = "";
  #direct = "";
  #answer: Iterator<string> | undefined;
  #answerIsMade = false;
  #linesLeft = 0;
  #midLine = false;
  #answersTurn = false;
  #untold = 0;
  #reportsSinceTold = 0;

  /** Making a line of a long answer can be slow, so one `flush` makes only `linesPerTick` of them. */
  constructor(port: SerialPort, linesPerTick: number, typing: () => string) {
    this.#linesPerTick = linesPerTick;
    this.#port = port;
    this.#typing = typing;
  }

  /** Whether the last answer has gone out, so that the next command may run. */
  get answered(): boolean {
    return this.#direct === "" && this.#answer === undefined;
  }

  get empty(): boolean {
    return this.#empty;
  }

  /** Sends text as it is: echo or a prompt. */
  raw(text: string): void {
    this.#direct += text;
    this.#empty = false;
  }

  answer(lines: Iterable<string>): void {
    this.#empty = false;
    this.#answer = lines[Symbol.iterator]();
    this.#answerIsMade = Array.isArray(lines);
    this.#linesLeft = 0;
    this.#answersTurn = true;
  }

  report(text: string, urgent: boolean): void {
    this.#empty = false;
    if (this.#reportCharacters > (urgent ? URGENT_REPORT_CHARACTERS : REPORT_CHARACTERS)) {
      this.dropped++;
      this.#untold++;
      return;
    }
    this.#reports.push(text);
    this.#reportCharacters += text.length;
  }

  /** Gives the port as much as it will take. */
  flush(): void {
    this.#linesLeft = this.#answerIsMade
      ? Infinity
      : Math.min(this.#linesLeft + this.#linesPerTick, Math.max(1, this.#linesPerTick));
    for (;;) {
      if (this.#sending === "") {
        if (this.#direct !== "") {
          this.#send(this.#direct);
          this.#direct = "";
        } else if (this.#answer && this.#linesLeft >= 1 && (this.#answersTurn || this.#reports.length === 0)) {
          this.#linesLeft--;
          this.#sendAnswerLine(this.#answer);
        } else if (!this.#sendReport()) {
          this.#empty = this.#answer === undefined;
          return;
        }
      }
      const taken = this.#port.write(this.#sending);
      this.#sending = this.#sending.slice(taken);
      if (this.#sending !== "") return;
    }
  }

  #sendAnswerLine(answer: Iterator<string>): void {
    const next = answer.next();
    this.#answersTurn = false;
    if (next.done) {
      this.#answer = undefined;
      this.#send(this.#typing());
    } else this.#sendLine(next.value, "");
  }

  #sendReport(): boolean {
    let text: string | undefined;
    if (this.#untold > 0 && (this.#reports.length === 0 || this.#reportsSinceTold >= REPORTS_BETWEEN_LOSS_LINES)) {
      text = `DROPPED: ${this.#untold} reports, because the console is too slow`;
      this.#untold = this.#reportsSinceTold = 0;
    } else {
      text = this.#reports.shift();
      if (text === undefined) return false;
      this.#reportCharacters -= text.length;
      this.#reportsSinceTold++;
    }
    this.#answersTurn = true;
    this.#sendLine(text, this.#answer ? "" : this.#typing());
    return true;
  }

  #sendLine(text: string, after: string): void {
    this.#send(`${this.#midLine ? "\r\n" : ""}${printable(text)}\r\n${after}`);
  }

  #send(text: string): void {
    this.#sending = text;
    if (text !== "") this.#midLine = !text.endsWith("\n");
  }
}
