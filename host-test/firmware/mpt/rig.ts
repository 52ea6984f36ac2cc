/** A box and simulated radios on a bench: two one-way audio paths, each with its own delay, noise and dropouts. */
import type { BoxEvent } from "../../../firmware/events.js";
import { BLOCK_MS, BLOCK_SAMPLES } from "../../../hal/host/virtual-audio.js";
import { addNoise, RATE_HZ, toPcm } from "../../../sim/channel/audio.js";
import { Random } from "../../../sim/channel/random.js";
import { type RadioOptions, SimulatedRadio } from "../../../sim/mpt-radio/index.js";
import type { VirtualBoxOptions } from "../../../sim/virtual-box.js";
import { hear } from "../../support/hear.js";
import { Station } from "../../support/station.js";

interface RigOptions {
  readonly settings?: Readonly<Record<string, string>>;
  readonly box?: VirtualBoxOptions;
  /** One ordinary radio, unless this says otherwise. */
  readonly radios?: readonly Partial<RadioOptions>[];
  /** Each way. */
  readonly delayMs?: number;
  readonly noiseRms?: number;
  readonly seed?: number;
}

class Path {
  /** While this holds, the signal is lost. */
  isCut = (): boolean => false;
  #held: Float32Array;

  constructor(
    delayMs: number,
    readonly noiseRms: number,
    readonly random: Random,
  ) {
    this.#held = new Float32Array(BLOCK_SAMPLES + Math.round((delayMs * RATE_HZ) / 1000));
  }

  carry(senders: readonly Int16Array[]): Int16Array {
    const held = this.#held;
    const delay = held.length - BLOCK_SAMPLES;
    held.copyWithin(0, BLOCK_SAMPLES).fill(0, delay);
    if (!this.isCut())
      for (const block of senders) for (let i = 0; i < BLOCK_SAMPLES; i++) held[delay + i] += block[i] / 32768;
    const block = held.slice(0, BLOCK_SAMPLES);
    return toPcm(this.noiseRms > 0 ? addNoise(block, this.noiseRms, this.random) : block);
  }
}

export class Rig {
  readonly station: Station;
  readonly radios: readonly SimulatedRadio[];
  /** What each radio has shown its user. */
  readonly displays: string[][] = [];
  readonly forward: Path;
  readonly back: Path;
  /** The console's JSON lines. */
  readonly events: BoxEvent[] = [];
  #read = 0;

  constructor(options: RigOptions = {}) {
    const { radios = [{}], delayMs = 0, noiseRms = 0, seed = 1 } = options;
    const random = new Random(seed);
    this.station = new Station({ "mpt.sys": "2F09", events: "json", ...options.settings }, options.box);
    this.forward = new Path(delayMs, noiseRms, random);
    this.back = new Path(delayMs, noiseRms, random);
    this.radios = radios.map((radio, index) => {
      const display: string[] = [];
      this.displays.push(display);
      const usual = {
        dsp: this.station.hal.dsp,
        sys: 0x2f09,
        channel: 1,
        sync: "normal",
        seed: seed + 1000 * index,
      } as const;
      return new SimulatedRadio({ ...usual, onDisplay: (text) => display.push(text), ...radio });
    });
  }

  type(...lines: string[]): this {
    this.station.type(...lines);
    return this;
  }

  run(seconds: number): this {
    for (let ms = 0; ms < seconds * 1000; ms += BLOCK_MS) this.#step();
    return this;
  }

  /** Throws if the condition does not come to hold in time. */
  runUntil(condition: () => boolean, limitSeconds = 400): this {
    for (let ms = 0; !condition(); ms += BLOCK_MS) {
      if (ms > limitSeconds * 1000) throw new Error(`still waiting after ${limitSeconds} s:\n${this.station.text}`);
      this.#step();
    }
    return this;
  }

  ofKind(kind: string): BoxEvent[] {
    return this.events.filter((event) => event.kind === kind);
  }

  /** Every word that the box has sent, as another box's monitor reads them. */
  sentWords(settings: Readonly<Record<string, string>> = {}): BoxEvent[] {
    return hear(this.station.sent, "mpt", settings).filter((event) => event.hex !== undefined);
  }

  #step(): void {
    const { station } = this;
    const heard = this.forward.carry([station.play()]);
    station.hear(this.back.carry(this.radios.map((radio) => radio.step(heard))));
    for (let end = station.text.indexOf("\r\n", this.#read); end >= 0; end = station.text.indexOf("\r\n", this.#read)) {
      const line = station.text.slice(this.#read, end);
      this.#read = end + 2;
      if (line.startsWith("{")) this.events.push(JSON.parse(line));
      for (const radio of this.radios) radio.read(line);
    }
  }
}
