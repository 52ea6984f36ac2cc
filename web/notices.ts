import { signal } from "@preact/signals";
import { messageOf } from "../lib/input-error.js";

interface Offer {
  readonly label: string;
  take(): Promise<void>;
}

interface Notice {
  readonly level: "news" | "problem";
  readonly text: string;
  readonly offer?: Offer;
}

/** What the page has to tell its user. */
export class Notices {
  readonly latest = signal<Notice>({ level: "news", text: "" });
  /** Troubles that last, by their subject. News does not push them aside. */
  readonly standing = signal<Readonly<Record<string, string | undefined>>>({});
  readonly #troubles = new Map<string, string | undefined>();

  news(text: string, offer?: Offer): void {
    this.latest.value = { level: "news", text, offer };
  }

  problem(text: string): void {
    this.latest.value = { level: "problem", text };
  }

  /** With no text, the trouble is over. */
  stand(subject: string, text: string | undefined): void {
    if (this.#troubles.get(subject) === text) return;
    this.#troubles.set(subject, text);
    this.standing.value = { ...this.standing.peek(), [subject]: text };
  }

  /** Hides a trouble until it changes. */
  dismiss(subject: string): void {
    this.standing.value = { ...this.standing.peek(), [subject]: undefined };
  }

  /** Lets work go on by itself, and tells the user if it fails. */
  attempt(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.problem(messageOf(error)));
  }
}

/** `1 call`, `50,000 calls` */
export function counted(count: number, thing: string): string {
  return `${count.toLocaleString("en")} ${thing}${count === 1 ? "" : "s"}`;
}
