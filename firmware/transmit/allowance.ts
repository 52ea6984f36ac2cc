const MINUTE_MS = 60_000;

/** Lets through at most so many things in any minute. */
export class Allowance {
  #takenAtMs: number[] = [];

  take(perMinute: number, nowMs: number): boolean {
    this.#takenAtMs = this.#takenAtMs.filter((atMs) => nowMs - atMs < MINUTE_MS);
    if (this.#takenAtMs.length >= perMinute) return false;
    this.#takenAtMs.push(nowMs);
    return true;
  }
}
