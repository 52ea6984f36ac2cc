import { messageOf } from "../lib/input-error.js";
import { Signal } from "./signal.js";

interface Notice {
  readonly level: "news" | "problem";
  readonly text: string;
}

/** What the page has to tell its user. */
export class Notices extends Signal<Notice> {
  news(text: string): void {
    this.emit({ level: "news", text });
  }

  problem(text: string): void {
    this.emit({ level: "problem", text });
  }

  /** Lets work go on by itself, and tells the user if it fails. */
  attempt(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.problem(messageOf(error)));
  }
}
