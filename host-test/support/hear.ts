import type { BoxEvent, ModeName } from "../../firmware/services.js";
import { BlockCutter } from "../../sim/block-cutter.js";
import { Decoder } from "../../sim/decoder.js";
import { Resampler } from "../../sim/resampler.js";
import { rethrow, VirtualBox } from "../../sim/virtual-box.js";
import { RATE_HZ, silence } from "../signals/audio.js";

type Settings = Readonly<Record<string, string>>;

/**
 * The events of a box in one mode, as on the chip, with `monitor` on. Two seconds of silence follow the audio.
 * Long audio can be given in pieces.
 */
export function hear(
  audio: Float32Array | Iterable<Float32Array>,
  mode: ModeName,
  settings: Settings = {},
  rateHz = RATE_HZ,
): BoxEvent[] {
  const events: BoxEvent[] = [];
  const box = new VirtualBox({
    settings: { mode, monitor: "on", events: "json", "answer.limit": "0", ...settings },
    onReport: (event) => event && events.push(event),
    onFault: rethrow,
  });
  const resampler = new Resampler(rateHz);
  const cutter = new BlockCutter();
  const feed = (piece: Float32Array): void => {
    for (const block of cutter.push(resampler.push(piece))) box.hear(block);
  };
  for (const piece of audio instanceof Float32Array ? [audio] : audio) feed(piece);
  feed(silence((2 * rateHz) / RATE_HZ));
  box.close();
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
