/** Reads a report line back, as the log holds it. */

import { rounded } from "../../lib/format.js";
import { parsePosition } from "../../lib/typed-position.js";
import type { HeardCallEvent } from "./events.js";
import { LAST_KNOWN, LINE_NAMES } from "./report.js";

export interface LoggedCall {
  readonly mode: "hf";
  readonly kind: HeardCallEvent["kind"];
  readonly to: string;
  readonly from: string;
  readonly channel: string;
  readonly text?: string;
  readonly number?: string;
  readonly checkFailed?: true;
  readonly lost?: number;
  readonly lat?: number;
  readonly lon?: number;
  readonly lastKnown?: true;
}

/** The log may have cut a long text short, and then it has no closing quote. */
function unquoted(content: string): string {
  const inside = /^"((?:[^"\\]|\\u[0-9A-F]{4}|\\["\\])*)/.exec(content)?.[1] ?? "";
  return JSON.parse(`"${inside}"`);
}

function contentOf(kind: LoggedCall["kind"], content: string): Partial<LoggedCall> {
  const remarks = content.slice(content.lastIndexOf('"') + 1);
  const checkFailed = remarks.includes(", CHECK FAILED") || undefined;
  const lost = Number(/, (\d+) LOST$/.exec(remarks)?.[1]) || undefined;
  if (content.startsWith('"')) return { text: unquoted(content), checkFailed, lost };
  if (kind === "telcall") {
    return content === "DISCONNECTED" ? { kind: "hangup" } : { number: content.split(",")[0], checkFailed };
  }
  const place = /^[\d.]+, [NS], [\d.]+, [EW]/.exec(content);
  if (!place) return {};
  const { lat, lon } = parsePosition(place[0]);
  return { lat: rounded(lat, 6), lon: rounded(lon, 6), lastKnown: content.endsWith(LAST_KNOWN) || undefined };
}

/** Undefined if the line is another mode's. */
export function loggedCall(line: string): LoggedCall | undefined {
  const match = /^([A-Z-]+): '?([^,']+)'?, +(\d+), +(\d+), \d\d\/\d\d \d\d:\d\d(?:, (.*))?$/.exec(line);
  if (!match) return undefined;
  const [, name, channel, from, to, content = ""] = match;
  const kind = (Object.keys(LINE_NAMES) as LoggedCall["kind"][]).find((kind) => LINE_NAMES[kind] === name);
  return kind && { mode: "hf", kind, to, from, channel, ...contentOf(kind, content) };
}
