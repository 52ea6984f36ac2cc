import { Air } from "../../../sim/air.js";
import type { VirtualBoxOptions } from "../../../sim/virtual-box.js";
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
