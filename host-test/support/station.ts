/** The real firmware on the host HAL, with all that it says and sends kept for a test to look at. */

import type { BoxEvent } from "../../firmware/events.js";
import type { LineName } from "../../hal/host/host-hal.js";
import { BLOCK_MS } from "../../hal/host/virtual-audio.js";
import { Air } from "../../sim/air.js";
import { BlockCutter } from "../../sim/block-cutter.js";
import { fromPcm, joined, toPcm } from "../../sim/channel/audio.js";
import { rethrow, VirtualBox, type VirtualBoxOptions } from "../../sim/virtual-box.js";

export class Station extends VirtualBox {
  readonly lineChanges: { line: LineName; active: boolean; atMs: number }[];
  /** All that the console has written. */
  text = "";
  #sent: Int16Array[] = [];

  constructor(settings: Readonly<Record<string, string>> = {}, options: VirtualBoxOptions = {}) {
    const changes: Station["lineChanges"] = [];
    super({
      settings,
      onFault: rethrow,
      onLine: (line, active, atMs) => changes.push({ line, active, atMs }),
      ...options,
    });
    this.lineChanges = changes;
    this.box.console.echo = false;
  }

  get lines(): string[] {
    return this.text.split("\r\n").slice(0, -1);
  }

  /** The JSON lines, under `events json`. */
  get events(): BoxEvent[] {
    return this.lines.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line));
  }

  /** All that it has sent, silence included. */
  get sent(): Float32Array {
    return joined(...this.#sent.map(fromPcm));
  }

  /** The times at which a line was active. The last is open-ended if it still is. */
  spans(line: LineName): { fromMs: number; toMs: number }[] {
    const changes = this.lineChanges.filter((change) => change.line === line);
    return changes.flatMap(({ active, atMs }, i) =>
      active ? [{ fromMs: atMs, toMs: changes[i + 1]?.atMs ?? Infinity }] : [],
    );
  }

  /** Forgets what it has said and sent so far. */
  clear(): void {
    this.text = "";
    this.#sent = [];
    this.lineChanges.length = 0;
  }

  /** Types lines, which run as time passes. */
  type(...lines: string[]): this {
    for (const line of lines) this.hal.console.send(`${line}\r`);
    return this;
  }

  /** Types a line, lets time pass in silence until it is answered, and gives the lines that came meanwhile. */
  ask(line: string): string[] {
    const before = this.text.length;
    this.type(line);
    do this.step();
    while (this.hal.console.backlog > 0 || !this.box.console.idle);
    return this.text.slice(before).split("\r\n").slice(0, -1);
  }

  /** Lets time pass in silence. */
  wait(seconds: number): this {
    for (let ms = 0; ms < seconds * 1000; ms += BLOCK_MS) this.step();
    return this;
  }

  /** Plays 8000 Hz audio to it. */
  listen(audio: Float32Array): this {
    const cutter = new BlockCutter();
    for (const block of [...cutter.push(toPcm(audio)), ...cutter.end()]) this.step(block);
    return this;
  }

  /** Lets time pass in silence until it is idle. */
  settle(): this {
    new Air([this]).settle();
    return this;
  }

  override play(): Int16Array {
    const block = super.play();
    this.#sent.push(block);
    return block;
  }

  override hear(input?: Int16Array): void {
    super.hear(input);
    this.text += this.hal.console.take();
  }
}
