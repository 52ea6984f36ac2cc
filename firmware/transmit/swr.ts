import type { SystemPort } from "../../hal/ports.js";
import { rounded } from "../../lib/format.js";

/** Below this, a detector diode's knee makes the reading worthless; an unwired input also reads so. */
const LEAST_FORWARD_VOLTS = 0.2;
const WORST_SHOWN = 9.9;

/** The VSWR now, or undefined if no bridge is wired or no power is going out. */
export function measureVswr(system: SystemPort): number | undefined {
  const volts = system.bridgeVolts();
  if (!volts || volts.forward < LEAST_FORWARD_VOLTS) return undefined;
  const { forward, reflected } = volts;
  return reflected >= forward
    ? WORST_SHOWN
    : Math.min(WORST_SHOWN, rounded((forward + reflected) / (forward - reflected), 1));
}
