import type { Position } from "../position.js";

const EARTH_MEAN_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

/** The great-circle distance, and the true bearing on which to set out. The sphere errs by at most 0.6 %. */
export function rangeAndBearing(from: Position, to: Position): { rangeKm: number; bearingDegrees: number } {
  const fromSin = Math.sin(from.lat * RADIANS);
  const fromCos = Math.cos(from.lat * RADIANS);
  const toSin = Math.sin(to.lat * RADIANS);
  const toCos = Math.cos(to.lat * RADIANS);
  const turn = (to.lon - from.lon) * RADIANS;
  const east = toCos * Math.sin(turn);
  const north = fromCos * toSin - fromSin * toCos * Math.cos(turn);
  const up = fromSin * toSin + fromCos * toCos * Math.cos(turn);
  return {
    rangeKm: EARTH_MEAN_RADIUS_KM * Math.atan2(Math.hypot(east, north), up),
    bearingDegrees: (Math.atan2(east, north) / RADIANS + 360) % 360,
  };
}
