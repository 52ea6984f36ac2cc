/** Beacons one station on each channel in turn, and ranks the channels by the strength of its answer. */
import { InputError } from "../../lib/input-error.js";
import type { CallResult } from "../hf/outgoing-call.js";
import { DIALECT } from "../hf/settings.js";
import type { Timer } from "../services.js";
import type { Calls } from "./calls.js";

/** The far station needs this long after its answer to be scanning again. */
const PAUSE_MS = 2000;
const LINE_EVERY_MS = 40;

/** Scores for the channels that gave no S/N, below any that did. */
const NO_ANSWER = -1000;
const NOT_SENT = -2000;

interface Trial {
  readonly channel: string;
  score: number;
}

function verdict({ channel, score }: Trial, rank: number): string {
  if (score > NO_ANSWER) return `CHANTEST: ${rank}, ${channel}, ${Math.round(score) + 0} dB`;
  return `CHANTEST: -, ${channel}, ${score === NO_ANSWER ? "NO ANSWER" : "NOT SENT"}`;
}

export class ChannelTest {
  running = true;
  readonly #calls: Calls;
  readonly #to: string;
  readonly #trials: Trial[];
  readonly #onBest: (channel: string, snrDb: number) => void;
  #timer: Timer | undefined;

  /** Throws an InputError if the first beacon cannot be sent. */
  constructor(calls: Calls, to: string, channels: readonly string[], onBest: (channel: string, snrDb: number) => void) {
    this.#calls = calls;
    this.#to = to;
    this.#trials = channels.map((channel) => ({ channel, score: NOT_SENT }));
    this.#onBest = onBest;
    this.#beacon(0);
  }

  stop(): void {
    if (this.running) this.#calls.notice("CHANTEST: CANCELLED");
    this.running = false;
    this.#timer?.cancel();
  }

  #beacon(index: number): void {
    const content = { kind: "beacon", dialect: this.#calls.settings.get(DIALECT) } as const;
    const { channel } = this.#trials[index];
    this.#calls.place(this.#to, content, { channel, silent: true, onDone: (result) => this.#take(index, result) });
  }

  #take(index: number, { sent, answered, snrDb }: CallResult): void {
    if (!this.running) return;
    const trials = this.#trials;
    if (sent) trials[index].score = answered ? (snrDb ?? 0) : NO_ANSWER;
    if (index + 1 < trials.length) {
      this.#timer = this.#calls.timers.after(PAUSE_MS, () => this.#tryBeacon(index + 1));
      return;
    }
    trials.sort((a, b) => b.score - a.score);
    if (trials[0].score > NO_ANSWER) this.#onBest(trials[0].channel, trials[0].score);
    this.#tell(0);
  }

  #tryBeacon(index: number): void {
    try {
      this.#beacon(index);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.#take(index, { sent: false, answered: false });
    }
  }

  /** One line a turn, which the console can keep up with. */
  #tell(index: number): void {
    this.running = index < this.#trials.length;
    this.#calls.notice(this.running ? verdict(this.#trials[index], index + 1) : "CHANTEST: DONE");
    if (this.running) this.#timer = this.#calls.timers.after(LINE_EVERY_MS, () => this.#tell(index + 1));
  }
}
