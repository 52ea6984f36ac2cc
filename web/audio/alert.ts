/** The sounds that tell of a call and of an emergency. */
import { type ReadonlySignal, signal } from "@preact/signals";

/** Below every mode's tones, so that a box that hears its own speaker takes it for nothing. */
const CALL_HZ = [392, 523];
const EMERGENCY_HZ = [587, 440, 587, 440, 587, 440, 587, 440, 587, 440];
const NOTE_SECONDS = 0.18;
const LOUDNESS = 0.25;
/** One call may be several events, and a broadcast is many. The siren comes round at this pace too. */
const PAUSE_MS = 3000;

export class Speaker {
  /** A browser plays nothing until the page has been clicked or typed at. */
  readonly heldBack = signal(false);
  readonly #allowed: ReadonlySignal<boolean>;
  #context: AudioContext | undefined;
  #output: GainNode | undefined;
  #siren: ReturnType<typeof setInterval> | undefined;
  #quietUntilMs = 0;

  constructor(allowed: ReadonlySignal<boolean>) {
    this.#allowed = allowed;
    allowed.subscribe((on) => on || this.#hush());
    for (const gesture of ["click", "keydown"]) window.addEventListener(gesture, () => this.#context?.resume());
  }

  chime(): void {
    if (this.#siren !== undefined || performance.now() < this.#quietUntilMs) return;
    this.#quietUntilMs = performance.now() + PAUSE_MS;
    this.#play(CALL_HZ);
  }

  setSiren(on: boolean): void {
    if (on === (this.#siren !== undefined)) return;
    clearInterval(this.#siren);
    this.#siren = on ? setInterval(() => this.#play(EMERGENCY_HZ), PAUSE_MS) : undefined;
    if (on) this.#play(EMERGENCY_HZ);
    else this.#hush();
  }

  #hush(): void {
    this.#output?.disconnect();
    this.#output = undefined;
  }

  /** While the browser holds the sound back, each one takes the place of the last, so that they do not pile up. */
  #play(notesHz: readonly number[]): void {
    if (!this.#allowed.peek()) return;
    this.#context ??= new AudioContext();
    const context = this.#context;
    const follow = (): void => {
      this.heldBack.value = context.state !== "running";
    };
    context.onstatechange = follow;
    follow();
    this.#hush();
    this.#output = new GainNode(context, { gain: LOUDNESS });
    this.#output.connect(context.destination);
    for (const [index, frequency] of notesHz.entries()) {
      const start = context.currentTime + index * NOTE_SECONDS;
      const oscillator = new OscillatorNode(context, { frequency });
      const envelope = new GainNode(context, { gain: 0 });
      envelope.gain.setValueCurveAtTime([0, 1, 0.9, 0.8, 0.6, 0.3, 0], start, NOTE_SECONDS);
      oscillator.connect(envelope).connect(this.#output);
      oscillator.start(start);
      oscillator.stop(start + NOTE_SECONDS);
    }
  }
}
