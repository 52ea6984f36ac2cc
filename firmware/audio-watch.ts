import type { AudioPort } from "../hal/ports.js";
import { frozen } from "../lib/frozen.js";

const STREAMS = frozen(["input", "output"]);
/** A stream that keeps stopping is told this often. */
const RESTART_NOTICE_EVERY_MS = 10_000;

/** Tells of the audio that the platform has lost, and of the streams that it has had to start again. */
export class AudioWatch {
  readonly #audio: AudioPort;
  readonly #notice: (text: string) => void;
  readonly #told = { overruns: 0, input: 0, output: 0 };
  #restartNoticeAtMs = 0;

  constructor(audio: AudioPort, notice: (text: string) => void) {
    this.#audio = audio;
    this.#notice = notice;
  }

  check(nowMs: number): void {
    const told = this.#told;
    const overruns = this.#audio.overruns();
    if (overruns !== told.overruns) this.#notice(`WARNING: Audio input was lost (${overruns} overruns in all)`);
    told.overruns = overruns;
    if (nowMs < this.#restartNoticeAtMs) return;
    for (const stream of STREAMS) {
      const restarts = this.#audio.restarts?.(stream) ?? 0;
      if (restarts === told[stream]) continue;
      told[stream] = restarts;
      this.#restartNoticeAtMs = nowMs + RESTART_NOTICE_EVERY_MS;
      this.#notice(`WARNING: Audio ${stream} stopped, and was restarted (${restarts} times in all)`);
    }
  }
}
