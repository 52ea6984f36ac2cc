import type { BoxEvent } from "../../firmware/events.js";
import type { ModeName } from "../../firmware/modes.js";
import { BlockCutter } from "../../sim/block-cutter.js";
import { RATE_HZ } from "../../sim/channel/audio.js";
import { Decoder } from "../../sim/decoder.js";
import { Resampler } from "../../sim/resampler.js";
import { rethrow, VirtualBox } from "../../sim/virtual-box.js";

type Settings = Readonly<Record<string, string>>;

/** A box in one mode, as on the chip, with `monitor` on. It takes audio in pieces. */
export class Ear {
  readonly #box: VirtualBox;
  readonly #resampler: Resampler;
  readonly #cutter = new BlockCutter();

  constructor(
    mode: ModeName,
    onEvent: (event: BoxEvent) => void,
    settings: Settings = {},
    readonly rateHz = RATE_HZ,
  ) {
    this.#resampler = new Resampler(rateHz);
    this.#box = new VirtualBox({
      settings: { mode, monitor: "on", events: "json", "answer.limit": "0", ...settings },
      onReport: (event) => event && onEvent(event),
      onFault: rethrow,
    });
  }

  push(piece: Float32Array): void {
    for (const block of this.#cutter.push(this.#resampler.push(piece))) this.#box.hear(block);
  }

  /** Two seconds of silence let the last call end. */
  end(): void {
    this.push(new Float32Array(2 * this.rateHz));
    this.#box.close();
  }
}

/** The events of an `Ear`. Long audio can be given in pieces. */
export function hear(
  audio: Float32Array | Iterable<Float32Array>,
  mode: ModeName,
  settings: Settings = {},
  rateHz = RATE_HZ,
): BoxEvent[] {
  const events: BoxEvent[] = [];
  const ear = new Ear(mode, (event) => events.push(event), settings, rateHz);
  for (const piece of audio instanceof Float32Array ? [audio] : audio) ear.push(piece);
  ear.end();
  return events;
}

/** The events of `selbox decode --json`: all modes unless some are given, and every choice that no setting narrows. */
export function survey(
  audio: Float32Array,
  modes?: readonly ModeName[],
  settings: Settings = {},
  rateHz = RATE_HZ,
): BoxEvent[] {
  const events: BoxEvent[] = [];
  const onReport = ({ event }: { event?: BoxEvent }): unknown => event && events.push(event);
  const decoder = new Decoder({ rateHz, modes, settings: { events: "json", ...settings }, onReport });
  decoder.push(audio);
  decoder.end();
  return events;
}
