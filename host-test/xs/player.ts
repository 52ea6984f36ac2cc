/** Plays a recording to the firmware on the host HAL. This same code runs under Node and on XS. */
import { BLOCK_SAMPLES } from "../../hal/host/virtual-audio.js";
import { rethrow, VirtualBox } from "../../sim/virtual-box.js";

/** A line that starts to arrive at a UART. */
export interface Cue {
  readonly ms: number;
  readonly kind: "type" | "gps";
  readonly text: string;
}

/** All that reaches a box. */
export interface Recording {
  /** In order of time. */
  readonly cues: readonly Cue[];
  /** Whole blocks at 8000 Hz. */
  readonly input: Int16Array;
}

/** About what the chip's driver has, so that a recording of a conversation also fits the budget's rig. */
const OUTPUT_LATENCY_MS = 30;

export class Player extends VirtualBox {
  /** What the console has written, and each change of an output line. */
  readonly log: string[];
  readonly #cues: readonly Cue[];
  #nextCue = 0;

  constructor(cues: readonly Cue[]) {
    const log: string[] = [];
    super({
      latencyMs: OUTPUT_LATENCY_MS,
      pacedConsole: true,
      onFault: rethrow,
      onLine: (line, active, atMs) => log.push(`<${line} ${active ? "on" : "off"} at ${atMs}>`),
    });
    this.log = log;
    this.#cues = cues;
  }

  override hear(input: Int16Array): void {
    while (this.#cues[this.#nextCue]?.ms <= this.nowMs) {
      const { kind, text } = this.#cues[this.#nextCue++];
      if (kind === "gps") this.hal.gps.send(`${text}\r\n`);
      else this.hal.console.send(`${text}\r`);
    }
    super.hear(input);
    this.log.push(this.hal.console.take());
  }
}

export function replay({ cues, input }: Recording): { log: string; output: Int16Array } {
  const player = new Player(cues);
  const output = new Int16Array(input.length);
  for (let at = 0; at < input.length; at += BLOCK_SAMPLES) {
    output.set(player.step(input.subarray(at, at + BLOCK_SAMPLES)), at);
  }
  player.close();
  return { log: player.log.join(""), output };
}
