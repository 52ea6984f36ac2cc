/** Positions as people type them, and as maps, phones and selbox itself show them. */
import { foldText } from "./fold-text.js";
import { InputError } from "./input-error.js";
import type { Position } from "./position.js";

/** One angle's numbers as typed, degrees first, and its hemisphere if it has one. */
interface Angle {
  readonly numbers: string[];
  side: string;
}

const FORM = "A position is latitude and longitude, such as -32.0952,115.8006 or 32 05.7S 115 48.0E";

function isSide(token: string): boolean {
  return "NSEW".includes(token);
}

/** With no point anywhere, commas between digits are decimal if the two angles are still kept apart without them. */
function withDecimalPoints(text: string): string {
  if (text.includes(".")) return text;
  const pointed = text.replace(/(\d),(\d)/g, "$1.$2");
  const numbers = pointed.match(/[\d.]+/g) ?? [];
  if (/^[+-]?\d+,\d+,[+-]?\d+,\d+$/.test(text)) {
    throw new InputError("Those commas could be decimal or not: put a space between latitude and longitude");
  }
  return numbers.length >= 2 && numbers.every((number) => !Number.isNaN(Number(number))) ? pointed : text;
}

/** Numbers, hemispheres, `D` for a degree sign, and `,` for whatever parts the angles. */
function tokensOf(typed: string): string[] {
  const text = withDecimalPoints(foldText(typed).toUpperCase().trim())
    .replace(/^GEO:|[()[\]]|\b(?:LAT|LATITUDE|LON|LONG|LNG|LONGITUDE)\b[:=]?/g, " ")
    .replace(/(N)ORTH|(S)OUTH|(E)AST|(W)EST/g, "$1$2$3$4")
    .replace(/DEG(?:REES)?/g, "D")
    .replace(/['":]/g, " ")
    .replace(/[;/]/g, ",");
  const tokens = text.match(/[+-]? ?\d+(?:\.\d+)?|\S/g) ?? [];
  if (tokens.some((token) => !/^[NSEWD,]$|\d$/.test(token))) throw new InputError(FORM);
  return tokens.map((token) => token.replace(" ", ""));
}

/** A hemisphere ends an angle if the text has its hemispheres last, and starts one if it has them first. */
function anglesOf(tokens: readonly string[]): Angle[] {
  const sidesFirst = isSide(tokens[0] ?? "?");
  const angles: Angle[] = [];
  let open: Angle | undefined;
  tokens.forEach((token, i) => {
    if (token === "D") return;
    if (token === ",") {
      // NMEA has a comma between a number and its own hemisphere.
      if (open?.numbers.length && (sidesFirst || !isSide(tokens[i + 1] ?? "?"))) open = undefined;
      return;
    }
    const last = open?.numbers[open.numbers.length - 1];
    const startsAngle = isSide(token)
      ? sidesFirst
      : last !== undefined && (last.includes(".") || "+-".includes(token[0]) || tokens[i + 1] === "D");
    if (!open || startsAngle) {
      open = { numbers: [], side: "" };
      angles.push(open);
    }
    if (!isSide(token)) open.numbers.push(token);
    else {
      open.side = token;
      if (!sidesFirst) open = undefined;
    }
  });
  const [{ numbers, side } = { numbers: [], side: "" }] = angles;
  if (angles.length !== 1 || side !== "" || numbers.length % 2 === 1) return angles;
  return [numbers.slice(0, numbers.length / 2), numbers.slice(numbers.length / 2)].map((half) => ({
    numbers: half,
    side,
  }));
}

function degreesOf(name: string, { numbers, side }: Angle, limit: number): number {
  if (numbers.length === 0 || numbers.length > 3) throw new InputError(FORM);
  const negative = numbers[0][0] === "-";
  if (side && negative) throw new InputError(`Give the ${name} a sign or a letter, not both`);
  // NMEA and CICS run degrees and minutes together: 3205.7140 S.
  const packed = side && numbers.length === 1 ? /^(\d{2,3})(\d\d\.\d+)$/.exec(numbers[0]) : null;
  const [degrees, minutes = 0, seconds = 0] = (packed?.slice(1) ?? numbers).map((number) => Math.abs(Number(number)));
  if (minutes >= 60 || seconds >= 60) throw new InputError(`The ${name}'s minutes and seconds must be under 60`);
  const size = degrees + minutes / 60 + seconds / 3600;
  if (size > limit) throw new InputError(`The ${name} must be from -${limit} to ${limit} degrees`);
  return negative || side === "S" || side === "W" ? 0 - size : size;
}

/** Latitude comes first, unless the hemispheres say otherwise. */
export function parsePosition(text: string): Position {
  // CICS's $GPS goes on with the height and the time.
  const angles = anglesOf(tokensOf(text.replace(/ [+-][\d.]+M [\d-]{6} \(A\)$/i, "")));
  if (angles.length !== 2) throw new InputError(FORM);
  const isLongitude = ({ side }: Angle): boolean => side === "E" || side === "W";
  const [lat, lon] = isLongitude(angles[0]) ? [angles[1], angles[0]] : angles;
  if (isLongitude(lat) || (lon.side !== "" && !isLongitude(lon))) {
    throw new InputError("A position has one of N and S, and one of E and W");
  }
  return { lat: degreesOf("latitude", lat, 90), lon: degreesOf("longitude", lon, 180) };
}
