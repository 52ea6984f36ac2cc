import type { AudioPort } from "../../hal/ports.js";
import type { Dsp } from "../../lib/dsp/dsp.js";
import { durationMs, type Sound } from "../../lib/dsp/sound.js";
import { Synth } from "../../lib/dsp/synth/synth.js";
import type { Transmission } from "./transmission.js";

/** The synthesiser ramps down inside the silence that follows a sound, so there must be some. */
const SHORTEST_TAIL_MS = 3;
/** A step in the output's time beyond this is a gap, and not the drift of its clock. */
const GAP_MS = 1;

export interface PlayOptions {
  /** The first sound starts then, or as soon after as it can. */
  readonly startAtMs: number;
  readonly tailMs: number;
  readonly levelDb: number;
}

/** Feeds one transmission to the audio output: silence until its start, its sounds, and the tail. */
export class Player {
  /** Whether the firmware fell so far behind that the output had nothing to play. */
  ranDry = false;
  readonly #audio: AudioPort;
  readonly #synth: Synth;
  readonly #block: Int16Array;
  readonly #transmission: Transmission;
  readonly #tailMs: number;
  /** A sound that the synthesiser had no room for yet. */
  #waiting: Sound | undefined;
  #ended = false;
  /** How much sound the synthesiser holds. Counting from the output's own time keeps the times true after an underrun. */
  #heldMs = 0;
  #writtenUntilMs = Number.POSITIVE_INFINITY;

  constructor(audio: AudioPort, dsp: Dsp, block: Int16Array, transmission: Transmission, options: PlayOptions) {
    this.#audio = audio;
    this.#block = block;
    this.#transmission = transmission;
    this.#tailMs = Math.max(options.tailMs, SHORTEST_TAIL_MS);
    this.#synth = new Synth(dsp, audio.outputRateHz, 10 ** (options.levelDb / 20));
    this.#waiting = { kind: "silence", ms: Math.max(0, options.startAtMs - audio.writeStartMs()) };
  }

  /** Writes audio up to that time. Returns false once all of it is written. */
  fill(untilMs: number): boolean {
    const audio = this.#audio;
    const sampleMs = 1000 / audio.outputRateHz;
    let atMs = audio.writeStartMs();
    this.ranDry ||= atMs > this.#writtenUntilMs + GAP_MS;
    while (atMs + sampleMs <= untilMs) {
      const wanted = Math.min(this.#block.length, Math.floor((untilMs - atMs) / sampleMs + 1e-6));
      this.#queueSounds(atMs, (wanted + 1) * sampleMs);
      const count = this.#synth.render(this.#block, wanted);
      if (count > 0) audio.write(this.#block, count);
      if (count < wanted && this.#ended && !this.#waiting) return false;
      if (count === 0) break;
      this.#heldMs -= count * sampleMs;
      atMs += count * sampleMs;
      this.#writtenUntilMs = atMs;
    }
    return true;
  }

  close(): void {
    this.#synth.close();
  }

  #queueSounds(atMs: number, wantedMs: number): void {
    while (this.#heldMs < wantedMs) {
      const sound = this.#waiting ?? this.#nextSound(atMs + this.#heldMs);
      if (!sound) return;
      this.#waiting = this.#synth.add(sound) ? undefined : sound;
      if (this.#waiting) return;
      this.#heldMs += durationMs(sound);
    }
  }

  #nextSound(startMs: number): Sound | undefined {
    if (this.#ended) return undefined;
    const sound = this.#transmission.next(startMs);
    this.#ended = sound === undefined;
    return sound ?? { kind: "silence", ms: this.#tailMs };
  }
}
