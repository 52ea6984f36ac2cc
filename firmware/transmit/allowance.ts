const MINUTE_MS = 60_000;

/** Lets through so many things a minute, and at most that many in a burst. */
export class Allowance {
  #used = 0;
  #countedAtMs = 0;

  take(perMinute: number, nowMs: number): boolean {
    this.#used = Math.max(0, this.#used - ((nowMs - this.#countedAtMs) * perMinute) / MINUTE_MS);
    this.#countedAtMs = nowMs;
    if (this.#used + 1 > perMinute) return false;
    this.#used++;
    return true;
  }
}
