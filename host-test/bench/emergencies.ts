/** How many presses of the emergency button raise the alarm at the base, through slow fading. */
import { Air } from "../../sim/air.js";
import { GOOD_PATH } from "../../sim/channel/hf-channel.js";
import { Random } from "../../sim/channel/random.js";
import { rethrow, VirtualBox } from "../../sim/virtual-box.js";

const PLACE = { lat: -32.095233, lon: 115.8006 };

export interface EmergencyResult {
  readonly snrDb: number;
  readonly presses: number;
  /** The presses whose first call raised the alarm, and those of which any call did. */
  readonly firstCall: number;
  readonly alarms: number;
  /** Those whose position arrived, and the reports with another position or caller. */
  readonly positions: number;
  readonly wrong: number;
}

/** Both boxes have default settings. A press is followed until its position has arrived, or its calls are spent. */
export function measureEmergencies(snrDb: number, presses: number): EmergencyResult {
  const result = { snrDb, presses, firstCall: 0, alarms: 0, positions: 0, wrong: 0 };
  for (let seed = 1; seed <= presses; seed++) {
    const random = new Random(seed);
    const id = `${random.integer(100, 999)}${random.integer(1, 9)}`;
    const truck = new VirtualBox({ settings: { id, "gps.fixed": `${PLACE.lat},${PLACE.lon}` }, onFault: rethrow });
    let calls = 0;
    let located = false;
    let firstHeard: number | undefined;
    const base = new VirtualBox({
      settings: { id: "0001" },
      onFault: rethrow,
      onEvent({ kind, from, lat, lon }) {
        const placed = lat === PLACE.lat && lon === PLACE.lon;
        if (kind !== "emergency" || from !== id || (lat !== undefined && !placed)) result.wrong++;
        else firstHeard ??= calls;
        located ||= placed;
      },
    });
    const air = new Air([truck, base], { snrDb, offsetHz: random.between(-50, 50), fading: GOOD_PATH, seed });
    truck.hal.press("emergency", 2200);
    let keyed = false;
    air.runUntil(() => {
      if (truck.keyed && !keyed) calls++;
      keyed = truck.keyed;
      return located || (calls > 0 && truck.idle && base.idle);
    }, 900);
    if (base.box.panel.alarming) result.alarms++;
    if (firstHeard === 1) result.firstCall++;
    if (located) result.positions++;
    truck.close();
    base.close();
  }
  return result;
}
