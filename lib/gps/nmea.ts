/** The NMEA 0183 sentences that carry a fix, RMC, GGA, GLL and GNS, from any talker. */
import { frozen } from "../frozen.js";
import { angleOf, type Position, positionOf } from "../position.js";

const TYPES = frozen(["RMC", "GGA", "GLL", "GNS"]);

export type SentenceType = (typeof TYPES)[number];

export interface Sentence {
  /** Undefined unless it is a real fix: not simulated, estimated or typed in. */
  readonly position?: Position;
  /** Set if the receiver says that it is in demonstration mode. */
  readonly simulated?: true;
  /** Since midnight UTC. */
  readonly timeOfDayMs?: number;
  /** Midnight UTC of the sentence's day, since 1970. RMC only. */
  readonly dateMs?: number;
  /** GGA and GNS only. */
  readonly altitudeM?: number;
}

/** The standard allows 82 characters, but high-precision receivers send more. */
const MAX_SENTENCE_LENGTH = 128;

/** The mode indicators of a real fix: autonomous, differential, precise, and the two kinds of RTK. */
const REAL_MODES = "ADPRF";
/** GGA's qualities for the same. Some receivers give 9 for a fix with SBAS. */
const REAL_QUALITIES: readonly number[] = frozen([1, 2, 3, 4, 5, 9]);
const SIMULATED_QUALITY = 8;

/** Cuts those sentences out of a byte stream that may hold anything else between them. */
export class SentenceFinder {
  #rest = "";

  /** Calls back with each one's type and its text from after the `$` to the end of the checksum. */
  push(bytes: string, found: (type: SentenceType, text: string) => void): void {
    const pieces = (this.#rest + bytes).split("$");
    this.#rest = "";
    for (let i = 1; i < pieces.length; i++) {
      const piece = pieces[i];
      const end = piece.indexOf("*") + 3;
      if (end < 3 || end > piece.length) {
        if (i === pieces.length - 1 && piece.length < MAX_SENTENCE_LENGTH) this.#rest = `$${piece}`;
        continue;
      }
      const type = piece.slice(2, 5).toUpperCase() as SentenceType;
      // A talker that starts with P is a maker's own: Garmin's PGRMC is no RMC.
      const proprietary = piece[0] === "P" || piece[0] === "p";
      if (TYPES.includes(type) && !proprietary && end <= MAX_SENTENCE_LENGTH) {
        found(type, piece.slice(0, end));
      }
    }
  }
}

export function checksumOf(body: string): number {
  let sum = 0;
  for (let i = body.length - 1; i >= 0; i--) sum ^= body.charCodeAt(i);
  return sum;
}

/** The value of unsigned decimal digits with `least` to `most` of them before any point, or NaN. */
function readNumber(field: string | undefined, least: number, most: number): number {
  if (!field || field[0] < "0" || field[0] > "9" || field.includes("E") || field.includes("X")) return Number.NaN;
  const point = field.indexOf(".");
  const whole = point < 0 ? field.length : point;
  return whole >= least && whole <= most && field[1] !== "B" && field[1] !== "O" ? Number(field) : Number.NaN;
}

function readAngle(field: string, side: string, sides: "NS" | "EW"): number | undefined {
  const degrees = Math.floor(readNumber(field, 2, 5) / 100);
  if (!(degrees >= 0) || (side !== sides[0] && side !== sides[1])) return undefined;
  const minutes = Number(field.slice(`${field}.`.indexOf(".") - 2));
  return angleOf(degrees, minutes, side === sides[0], sides === "NS" ? 90 : 180);
}

function readPosition(fields: readonly string[], first: number): Position | undefined {
  const lat = readAngle(fields[first], fields[first + 1], "NS");
  return positionOf(lat, readAngle(fields[first + 2], fields[first + 3], "EW"));
}

function readTime(field: string | undefined): number | undefined {
  const value = Math.round(1000 * readNumber(field, 6, 6));
  const hours = Math.floor(value / 1e7);
  const minutes = Math.floor(value / 1e5) % 100;
  const ms = value % 1e5;
  // There is a 61st second when one is put in.
  return hours < 24 && minutes < 60 && ms < 61_000 ? (hours * 60 + minutes) * 60_000 + ms : undefined;
}

function readDate(field: string): number | undefined {
  const value = readNumber(field, 6, 6);
  const day = Math.floor(value / 10_000);
  const month = Math.floor(value / 100) % 100;
  const year = value % 100;
  if (!(field.length === 6 && day >= 1 && day <= 31 && month >= 1 && month <= 12)) return undefined;
  // GPS began in 1980.
  return Date.UTC(year + (year < 80 ? 2000 : 1900), month - 1, day);
}

function readAltitude(field: string): number | undefined {
  const altitudeM = Number.parseFloat(field);
  return Math.abs(altitudeM) < 1e5 ? altitudeM : undefined;
}

/** RMC and GLL have a status, and since NMEA 2.3 a mode too. The oldest GLL has neither. */
function isReal(status: string | undefined, mode: string | undefined): boolean {
  return (status ?? "A") === "A" && REAL_MODES.includes(mode?.[0] ?? "A");
}

function readFields(fields: readonly string[]): Sentence | undefined {
  const type = fields[0].slice(2, 5);
  if (fields.length < (type === "GLL" ? 5 : 10)) return undefined;
  const timeOfDayMs = readTime(fields[type === "GLL" ? 5 : 1]);
  if (type === "RMC") {
    const position = isReal(fields[2], fields[12]) ? readPosition(fields, 3) : undefined;
    return { position, simulated: fields[12] === "S" || undefined, timeOfDayMs, dateMs: readDate(fields[9]) };
  }
  if (type === "GLL") {
    const position = isReal(fields[6], fields[7]) ? readPosition(fields, 1) : undefined;
    return { position, simulated: fields[7] === "S" || undefined, timeOfDayMs };
  }
  // GNS has a mode for each constellation.
  const quality = fields[6];
  const simulated = type === "GGA" ? Number(quality) === SIMULATED_QUALITY : quality.includes("S");
  const real =
    type === "GGA" ? REAL_QUALITIES.includes(Number(quality)) : [...quality].some((mode) => REAL_MODES.includes(mode));
  return {
    position: real && !simulated ? readPosition(fields, 2) : undefined,
    simulated: simulated || undefined,
    timeOfDayMs,
    altitudeM: readAltitude(fields[9]),
  };
}

/** Reads what `SentenceFinder` found. Undefined if the checksum is wrong or fields are missing. */
export function parseSentence(text: string): Sentence | undefined {
  const body = text.slice(0, -3);
  const capitals = body.toUpperCase();
  const given = Number(`0x${text.slice(-2)}`);
  // A log that was turned to lower case still carries the checksum of its capitals.
  if (given !== checksumOf(capitals) && (body === capitals || given !== checksumOf(body))) return undefined;
  return readFields(capitals.split(","));
}
