/** What the events of every mode have in common. Each mode's own are in its `events.ts`. */

/** One line of `events json`. Undefined fields are left out. */
export interface BoxEvent {
  /** Seconds since power-up, at the end of the call or word: see `eventTime`. */
  readonly t: number;
  readonly mode: string;
  readonly kind: string;
  readonly [field: string]: unknown;
}

export function eventTime(ms: number): number {
  return Math.round(ms) / 1000;
}

/** An event in a few words, for a person. A part that it lacks is empty. */
export interface Summary {
  readonly from: string;
  readonly to: string;
  readonly content: string;
}

/** A summary whose content is those of `parts` that hold something. */
export function summary(from: string | undefined, to: string | undefined, ...parts: readonly unknown[]): Summary {
  return { from: String(from ?? ""), to: String(to ?? ""), content: parts.filter(Boolean).join("; ") };
}
