/** The two NMEA 0183 sentences that carry a fix, RMC and GGA, from any talker. */
import { angleOf, type Position, positionOf } from "../position.js";

export type SentenceType = "RMC" | "GGA";

export interface Sentence {
  /** Undefined when the receiver has no fix, or leaves the fields empty. */
  readonly position?: Position;
  /** Since midnight UTC. */
  readonly timeOfDayMs?: number;
  /** Midnight UTC of the sentence's day, since 1970. RMC only. */
  readonly dateMs?: number;
  /** GGA only. */
  readonly altitudeM?: number;
}

/** The standard allows 82 characters, but high-precision receivers send more. */
const MAX_SENTENCE_LENGTH = 128;

const ANGLE = /^(\d{0,3})(\d\d(?:\.\d*)?)$/;
const TIME = /^([01]\d|2[0-3])([0-5]\d)((?:[0-5]\d|60)(?:\.\d*)?)$/;
const DATE = /^(0[1-9]|[12]\d|3[01])(0[1-9]|1[0-2])(\d\d)$/;
const CHECKSUM = /\*[0-9a-f]{2}$/i;

/** Cuts RMC and GGA sentences out of a byte stream that may hold anything else between them. */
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
      const type = piece.slice(2, 5).toUpperCase();
      // A talker that starts with P is a maker's own: Garmin's PGRMC is no RMC.
      const proprietary = piece[0] === "P" || piece[0] === "p";
      if ((type === "RMC" || type === "GGA") && !proprietary && end <= MAX_SENTENCE_LENGTH) {
        found(type, piece.slice(0, end));
      }
    }
  }
}

function checksumOf(body: string): number {
  let sum = 0;
  for (let i = body.length - 1; i >= 0; i--) sum ^= body.charCodeAt(i);
  return sum;
}

function readAngle(field: string, side: string, sides: "NS" | "EW"): number | undefined {
  const match = ANGLE.exec(field);
  if (!match || (side !== sides[0] && side !== sides[1])) return undefined;
  return angleOf(Number(match[1]), Number(match[2]), side === sides[0], sides === "NS" ? 90 : 180);
}

function readPosition(fields: readonly string[], first: number): Position | undefined {
  const lat = readAngle(fields[first], fields[first + 1], "NS");
  return positionOf(lat, readAngle(fields[first + 2], fields[first + 3], "EW"));
}

function readTime(field: string): number | undefined {
  const match = TIME.exec(field);
  return match ? ((Number(match[1]) * 60 + Number(match[2])) * 60 + Number(match[3])) * 1000 : undefined;
}

function readDate(field: string): number | undefined {
  const match = DATE.exec(field);
  if (!match) return undefined;
  const year = Number(match[3]);
  // GPS began in 1980.
  return Date.UTC(year + (year < 80 ? 2000 : 1900), Number(match[2]) - 1, Number(match[1]));
}

/** Reads what `SentenceFinder` found. Undefined if the checksum is wrong or fields are missing. */
export function parseSentence(text: string): Sentence | undefined {
  const body = text.slice(0, -3);
  const capitals = body.toUpperCase();
  const given = CHECKSUM.test(text) ? Number.parseInt(text.slice(-2), 16) : -1;
  // A log that was turned to lower case still carries the checksum of its capitals.
  if (given !== checksumOf(capitals) && (body === capitals || given !== checksumOf(body))) return undefined;
  const fields = capitals.split(",");
  if (fields.length < 10) return undefined;
  const timeOfDayMs = readTime(fields[1]);
  if (fields[0].endsWith("RMC")) {
    const valid = fields[2] === "A" && fields[12] !== "N";
    return { position: valid ? readPosition(fields, 3) : undefined, timeOfDayMs, dateMs: readDate(fields[9]) };
  }
  const altitudeM = Number.parseFloat(fields[9]);
  return {
    position: Number(fields[6]) > 0 ? readPosition(fields, 2) : undefined,
    timeOfDayMs,
    altitudeM: Math.abs(altitudeM) < 1e5 ? altitudeM : undefined,
  };
}
