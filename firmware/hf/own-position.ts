/** This box's position, as each kind of call carries it. */
import { InputError } from "../../lib/input-error.js";
import type { Position } from "../../lib/position.js";
import type { Content, PositionReport } from "../../lib/selcall/call.js";
import type { Services } from "../services.js";
import { GPS_STALE } from "../settings/box-settings.js";
import { DIALECT } from "./settings.js";

export function ownPosition(box: Services): PositionReport {
  const fix = box.gps.fix();
  return fix.position ? { position: fix.position } : { fault: fix.state };
}

/** Codan's short form must hold the time, so a box that does not know it sends the open form. */
export function positionContent(box: Services): Content {
  const report = ownPosition(box);
  if (report.fault) {
    throw new InputError(report.fault === "no-receiver" ? "No GPS unit connected" : "No valid GPS position");
  }
  if (box.settings.get(DIALECT) === "codan") {
    const time = box.utc.timeOfDayAt(box.nowMs() - (box.gps.lastFix()?.ageMs ?? 0));
    if (time) return { kind: "gps", dialect: "codan", report, time: time.slice(0, 5) };
    box.reporter.notice("WARNING: The time is not set, so the position goes in the open dialect");
  }
  return { kind: "gps", dialect: "open", report };
}

/** The last real position, however old: a rolled vehicle has no fix. `stored` is one from before a restart. */
export function emergencyReport(box: Services, stored?: Position): PositionReport | undefined {
  const last = box.gps.lastFix();
  if (last && last.ageMs <= box.settings.get(GPS_STALE) * 1000) return { position: last.position };
  const position = last?.position ?? stored;
  return position && { position, lastKnown: true };
}
