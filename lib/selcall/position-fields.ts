/** A position as symbols: the open form with its status byte and parity, and Codan's short form. */
import { frozen } from "../frozen.js";
import { InputError } from "../input-error.js";
import { angleOf, degreesMinutes, type Position, positionOf } from "../position.js";
import type { PositionFault, PositionReport } from "./call.js";
import { fromPairs, parityOf, toPairs, withParity } from "./digit-pairs.js";
import { LOST_SYMBOL } from "./symbol.js";

const NORTH = 1;
const EAST = 2;
const RECEIVER_SILENT = 16;
const FAULT_BITS: readonly (readonly [PositionFault, number])[] = frozen([
  ["no-receiver", 32],
  ["no-fix", RECEIVER_SILENT],
  ["receiver-checksum", 4],
  ["call-checksum", 8],
]);
const STATUS_LIMIT = 64;
export const OPEN_POSITION_SYMBOLS = 10;

function checked(position: Position): Position {
  if (Math.abs(position.lat) <= 90 && Math.abs(position.lon) <= 180) return position;
  throw new InputError("No valid GPS position", "latitude runs to 90 degrees, and longitude to 180");
}

/** SB, D1..D8 and GDP. The UN note's text leaves SB out of the parity, but its example has it in. */
export function writeOpenPosition(report: PositionReport): number[] {
  if (!report.position) {
    const status = (FAULT_BITS.find(([fault]) => fault === report.fault) ?? FAULT_BITS[1])[1];
    return withParity([status, 0, 0, 0, 0, 0, 0, 0, 0]);
  }
  const { lat, lon } = checked(report.position);
  const status = (lat < 0 ? 0 : NORTH) | (lon < 0 ? 0 : EAST) | (report.lastKnown ? RECEIVER_SILENT : 0);
  return withParity([status, ...toPairs(degreesMinutes(lat, 3) + degreesMinutes(lon, 3))]);
}

/** Undefined if the symbols have not this form at all. */
export function readOpenPosition(symbols: readonly number[]): PositionReport | undefined {
  const status = symbols[0];
  if (symbols.length !== OPEN_POSITION_SYMBOLS || status >= STATUS_LIMIT) return undefined;
  if (symbols.includes(LOST_SYMBOL)) return { fault: "damaged" };
  const lastKnown = (status & ~(NORTH | EAST)) === RECEIVER_SILENT && symbols.slice(1, 9).some((pair) => pair !== 0);
  const fault = !lastKnown && FAULT_BITS.find(([, bit]) => status & bit);
  if (fault) return { fault: fault[0] };
  const text = fromPairs(symbols.slice(1, 9));
  const remainder = parityOf(symbols);
  if (text === undefined || (remainder !== 0 && remainder !== status)) return { fault: "damaged" };
  const angle = (at: number, side: number, limit: 90 | 180): number | undefined =>
    angleOf(Number(text.slice(at, at + 3)), Number(text.slice(at + 3, at + 8)) / 1000, (status & side) !== 0, limit);
  const position = positionOf(angle(0, NORTH, 90), angle(8, EAST, 180));
  if (!position) return { fault: "damaged" };
  return lastKnown ? { position, lastKnown } : { position };
}

/** The digits Q DDMM DDDMM hhmm. Quadrants 0 to 3 are NE, NW, SE and SW, as in ITU-R M.493. */
export function writeShortPosition(report: PositionReport, time: string): number[] {
  if (!report.position) throw new InputError("No valid GPS position", "Codan's short form has no status bits");
  if (!/^([01]\d|2[0-3]):[0-5]\d$/.test(time)) throw new InputError("A position's time is HH:MM");
  const { lat, lon } = checked(report.position);
  const quadrant = (lat < 0 ? 2 : 0) + (lon < 0 ? 1 : 0);
  return toPairs(`${quadrant}${degreesMinutes(lat, 0).slice(1)}${degreesMinutes(lon, 0)}${time.replace(":", "")}`);
}

/** Undefined unless every field is in range, since other contents have been heard behind the same symbols. */
export function readShortPosition(symbols: readonly number[]): { position: Position; time: string } | undefined {
  const match = /^([0-3])(\d\d)(\d\d)(\d{3})(\d\d)([01]\d|2[0-3])([0-5]\d)$/.exec(fromPairs(symbols) ?? "");
  if (!match) return undefined;
  const [, quadrant, latDegrees, latMinutes, lonDegrees, lonMinutes] = match.map(Number);
  const position = positionOf(
    angleOf(latDegrees, latMinutes, quadrant < 2, 90),
    angleOf(lonDegrees, lonMinutes, quadrant % 2 === 0, 180),
  );
  return position && { position, time: `${match[6]}:${match[7]}` };
}
