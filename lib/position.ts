import { digits } from "./format.js";

/** Signed degrees: north and east are positive. */
export interface Position {
  readonly lat: number;
  readonly lon: number;
}

/**
 * An angle's size as the digits DDDMM and then `decimals` decimals of a minute. It is rounded as a whole, so that
 * 59.9996 minutes carry into the degrees.
 */
export function degreesMinutes(angle: number, decimals: number): string {
  const unitsPerDegree = 60 * 10 ** decimals;
  // The small addition rounds a half upward even where its binary form lies just below.
  const units = Math.round(Math.abs(angle) * unitsPerDegree + 1e-6);
  return digits(Math.floor(units / unitsPerDegree), 3) + digits(units % unitsPerDegree, 2 + decimals);
}

/** Signed degrees, or undefined if the minutes reach 60 or the whole passes `limit`. */
export function angleOf(degrees: number, minutes: number, positive: boolean, limit: 90 | 180): number | undefined {
  const size = degrees + minutes / 60;
  if (!(minutes < 60 && size <= limit)) return undefined;
  return positive ? size : 0 - size;
}

export function positionOf(lat: number | undefined, lon: number | undefined): Position | undefined {
  return lat === undefined || lon === undefined ? undefined : { lat, lon };
}

/** As NMEA writes it: `ddmm.mm`, N or S, `dddmm.mm`, E or W. */
export function nmeaFields({ lat, lon }: Position, decimals: number): [string, string, string, string] {
  const north = degreesMinutes(lat, decimals);
  const east = degreesMinutes(lon, decimals);
  return [
    `${north.slice(1, 5)}.${north.slice(5)}`,
    lat < 0 ? "S" : "N",
    `${east.slice(0, 5)}.${east.slice(5)}`,
    lon < 0 ? "W" : "E",
  ];
}

/** For a person: `32.0952° S, 115.8006° E`. */
export function showPosition({ lat, lon }: Position): string {
  return `${Math.abs(lat).toFixed(4)}° ${lat < 0 ? "S" : "N"}, ${Math.abs(lon).toFixed(4)}° ${lon < 0 ? "W" : "E"}`;
}
