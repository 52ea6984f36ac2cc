import type { AudioPort, ClockPort, PttPort } from "../ports.js";

export const INPUT_RATE_HZ = 8000;
export const BLOCK_MS = 20;
export const BLOCK_SAMPLES = (INPUT_RATE_HZ * BLOCK_MS) / 1000;

const OUTPUT_QUEUE_SECONDS = 0.5;
const INPUT_QUEUE_BLOCKS = 12;

export interface VirtualAudioOptions {
  readonly outputRateHz?: number;
  /** How long after it is written an idle output starts to play, as on a chip with its DMA buffers. */
  readonly latencyMs?: number;
  /** What the clock reads at first. */
  readonly startMs?: number;
}

/** A sound card, its PTT line and its clock, on a timeline that moves only when a block is played and captured. */
export class VirtualAudio implements AudioPort, PttPort, ClockPort {
  readonly inputRateHz = INPUT_RATE_HZ;
  readonly outputRateHz: number;
  readonly #latencyMs: number;
  readonly #onPtt: (keyed: boolean, atMs: number) => void;
  readonly #ring: Int16Array;
  readonly #captured: { readonly samples: Int16Array; readonly endMs: number }[] = [];
  #nowMs: number;
  #readEndMs: number;
  #overruns = 0;
  /** Output samples since time 0: those played, and the end of those queued. */
  #played: number;
  #queuedUntil = 0;
  #keyed = false;
  #dropAtMs = 0;

  constructor(options: VirtualAudioOptions, onPtt: (keyed: boolean, atMs: number) => void) {
    this.outputRateHz = options.outputRateHz ?? INPUT_RATE_HZ;
    this.#latencyMs = options.latencyMs ?? 0;
    this.#onPtt = onPtt;
    this.#ring = new Int16Array(Math.ceil(this.outputRateHz * OUTPUT_QUEUE_SECONDS));
    this.#nowMs = this.#readEndMs = options.startMs ?? 0;
    this.#played = this.#sampleAt(this.#nowMs);
  }

  /** The output of the coming block. */
  play(): Int16Array {
    const block = new Int16Array(this.#sampleAt(this.#nowMs + BLOCK_MS) - this.#played);
    const queued = Math.min(block.length, this.#queuedUntil - this.#played);
    for (let i = 0; i < queued; i++) {
      const at = (this.#played + i) % this.#ring.length;
      block[i] = this.#ring[at];
      this.#ring[at] = 0;
    }
    this.#played += block.length;
    return block;
  }

  /** Takes the input of the coming block, and moves the clock to its end. The samples are kept, not copied. */
  capture(samples: Int16Array): void {
    this.#nowMs += BLOCK_MS;
    if (this.#captured.push({ samples, endMs: this.#nowMs }) > INPUT_QUEUE_BLOCKS) {
      this.#captured.shift();
      this.#overruns++;
    }
    if (this.#keyed && this.#dropAtMs <= this.#nowMs) this.#drop(this.#dropAtMs);
  }

  nowMs(): number {
    return this.#nowMs;
  }

  read(block: Int16Array): number {
    const oldest = this.#captured.shift();
    if (!oldest) return 0;
    block.set(oldest.samples);
    this.#readEndMs = oldest.endMs;
    return oldest.samples.length;
  }

  readEndMs(): number {
    return this.#readEndMs;
  }

  /** For a host whose own sound card has lost input. */
  countOverrun(): void {
    this.#overruns++;
  }

  overruns(): number {
    return this.#overruns;
  }

  write(samples: Int16Array, count: number): void {
    const start = this.#writeStart();
    if (start + count - this.#played > this.#ring.length) throw new RangeError("the audio output's queue is full");
    for (let i = 0; i < count; i++) this.#ring[(start + i) % this.#ring.length] = samples[i];
    this.#queuedUntil = start + count;
  }

  writeStartMs(): number {
    return (this.#writeStart() * 1000) / this.outputRateHz;
  }

  key(leaseMs: number): void {
    this.#dropAtMs = this.#nowMs + leaseMs;
    if (!this.#keyed) this.#onPtt(true, this.#nowMs);
    this.#keyed = true;
  }

  releaseAfterAudio(): void {
    this.#dropAtMs = Math.min(this.#dropAtMs, Math.max(this.#nowMs, (this.#queuedUntil * 1000) / this.outputRateHz));
  }

  release(): void {
    this.#drop(this.#nowMs);
  }

  isKeyed(): boolean {
    return this.#keyed;
  }

  #drop(atMs: number): void {
    if (this.#queuedUntil > this.#played) this.#ring.fill(0);
    this.#queuedUntil = 0;
    if (this.#keyed) this.#onPtt(false, atMs);
    this.#keyed = false;
  }

  #writeStart(): number {
    return Math.max(this.#queuedUntil, this.#sampleAt(this.#nowMs + this.#latencyMs));
  }

  #sampleAt(ms: number): number {
    return Math.round((ms * this.outputRateHz) / 1000);
  }
}
