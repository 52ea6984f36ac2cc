/** The order in which transmissions go, lowest first. */
import { frozen } from "../../lib/frozen.js";
import type { Transmission } from "./transmission.js";

/** A `repeat` is a later call of a repeating emergency, which lets the answer to another's go first. */
export const RANK = frozen({ emergency: 0, vital: 1, repeat: 2, answer: 3, call: 4, background: 5 });

export function rankOf({ priority, vital, background, yieldsUntilMs }: Transmission): number {
  if (priority === "emergency") return yieldsUntilMs === undefined ? RANK.emergency : RANK.repeat;
  return vital ? RANK.vital : background ? RANK.background : RANK[priority];
}
