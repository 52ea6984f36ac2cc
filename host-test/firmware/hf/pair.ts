import { Air } from "../../../sim/air.js";
import { joined, silence } from "../../../sim/channel/audio.js";
import type { VirtualBoxOptions } from "../../../sim/virtual-box.js";
import { selcallAudio } from "../../signals/selcall.js";
import { Station } from "../../support/station.js";

type Settings = Record<string, string>;

export const PIN = "73519046";
export const PLACE = "3205.7140,S,11548.0360,E";

/** Two HF stations on a clean channel, with short dots: `base` is 1234 and `truck` 5678, unless the settings differ. */
export function pair(baseSettings: Settings = {}, truckSettings: Settings = {}, truckOptions: VirtualBoxOptions = {}) {
  const base = new Station({ id: "1234", "hf.preamble": "1", ...baseSettings });
  const truck = new Station({ id: "5678", "hf.preamble": "1", ...truckSettings }, truckOptions);
  const air = new Air([base, truck]);
  /** Clears both, types a command at the base, and lets all that follows from it happen. */
  const call = (command: string): void => {
    base.clear();
    truck.clear();
    base.type(command);
    air.settle();
  };
  return { base, truck, air, call };
}

/** The audio of an open-dialect call with 1 s of dots, and just enough silence after it for a box to report it. */
export function callFrom(from: string, to: string, content: readonly number[] = [], end = 117): Float32Array {
  const pairs = (address: string): number[] => [Number(address.slice(0, 2)), Number(address.slice(2))];
  return joined(
    selcallAudio([120, ...pairs(to), 100, ...pairs(from), ...content, end], { dotsSeconds: 1 }),
    silence(0.3),
  );
}

/** Lets time pass in silence until the box next prints that. */
export function until(box: Station, text: string): Station {
  const from = box.text.length;
  new Air([box]).runUntil(() => box.text.includes(text, from), 120);
  return box;
}

/** When PTT rose. */
export function startsOf(box: Station): number[] {
  return box.spans("ptt").map(({ fromMs }) => fromMs);
}
