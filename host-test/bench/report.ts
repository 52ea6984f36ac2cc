/** The benchmark's results as curves and tables, and its verdict. */
import { MODE } from "../../firmware/modes.js";
import { markdownTable } from "../../tools/markdown.js";
import { INTERFERENCE } from "./interference.js";
import type { Listening, Result } from "./jobs.js";
import type { Scenario, Score } from "./scenario.js";
import { SCENARIOS } from "./scenarios.js";

export const LISTENINGS: readonly Listening[] = [...MODE.choices, "decode"];
const SHARE_RIGHT = 0.9;
/** Times real time. */
const LEAST_SPEED = 500;
const LEAST_DECODE_SPEED = 300;

export type Point = Score & { readonly snrDb: number };

export interface Curve {
  readonly scenario: Scenario;
  readonly peer: boolean;
  readonly points: readonly Point[];
}

export interface Section {
  readonly table: string;
  /** Each limit that was not kept. */
  readonly failures: readonly string[];
}

function ofKind<Kind extends Result["kind"]>(
  results: readonly Result[],
  kind: Kind,
): Extract<Result, { kind: Kind }>[] {
  return results.filter((result): result is Extract<Result, { kind: Kind }> => result.kind === kind);
}

export function curvesOf(results: readonly Result[]): Curve[] {
  const points = ofKind(results, "point").sort((a, b) => a.snrDb - b.snrDb);
  return SCENARIOS.flatMap((scenario) =>
    [false, true].map((peer) => ({
      scenario,
      peer,
      points: points.filter((point) => point.scenario === scenario.name && point.peer === peer),
    })),
  ).filter((curve) => curve.points.length > 0);
}

/** The SNR from which the curve stays at 90 % or better, by a straight line between two points. */
function ninetyPointDb(points: readonly Point[]): number | undefined {
  const shares = points.map(({ right, sent }) => right / sent);
  const last = shares.map((share) => share < SHARE_RIGHT).lastIndexOf(true);
  if (last === points.length - 1) return undefined;
  if (last < 0) return points[0].snrDb;
  const part = (SHARE_RIGHT - shares[last]) / (shares[last + 1] - shares[last]);
  return points[last].snrDb + part * (points[last + 1].snrDb - points[last].snrDb);
}

export function isTooOftenWrong({ wrongLimit }: Scenario, { wrong, sent }: Score): boolean {
  return wrongLimit !== undefined && wrong / sent > wrongLimit;
}

function percent(share: number): string {
  return `${Number((100 * share).toFixed(2))} %`;
}

export function sensitivity(results: readonly Result[]): Section {
  const failures: string[] = [];
  const rows = curvesOf(results).map(({ scenario, peer, points }) => {
    const { name, title, mustDb, aimDb } = scenario;
    const db = ninetyPointDb(points);
    const top = points[points.length - 1];
    const worst = points.reduce((a, b) => (b.wrong / b.sent > a.wrong / a.sent ? b : a));
    if (!peer && mustDb !== undefined && !(db !== undefined && db <= mustDb))
      failures.push(`${name} does not reach ${mustDb} dB`);
    if (!peer && isTooOftenWrong(scenario, worst)) {
      failures.push(`${name} has ${worst.wrong} wrong of ${worst.sent} at ${worst.snrDb} dB`);
    }
    return [
      peer ? `${title}: ${scenario.peer?.name}` : title,
      db === undefined
        ? `${percent(top.right / top.sent)} at ${top.snrDb} dB`
        : `${db === points[0].snrDb ? "below " : ""}${db.toFixed(1)} dB`,
      peer || mustDb === undefined ? "" : `${[mustDb, aimDb].filter((db) => db !== undefined).join(" / ")} dB`,
      worst.wrong === 0 ? `0 of ${worst.sent}` : `${worst.wrong} of ${worst.sent} at ${worst.snrDb} dB`,
    ];
  });
  return {
    table: markdownTable(["Signal and channel", "90 % right", "Must / aim", "Most wrong at one SNR"], rows),
    failures,
  };
}

/** The README's table: the curves that have a figure to aim for. */
export function headline(results: readonly Result[]): string {
  const curves = curvesOf(results).filter(({ scenario }) => scenario.aimDb !== undefined);
  const figure = (points: readonly Point[]): string => `${ninetyPointDb(points)?.toFixed(1)} dB`;
  const rows = curves
    .filter(({ peer }) => !peer)
    .map(({ scenario, points }) => {
      const peer = curves.find((curve) => curve.peer && curve.scenario === scenario);
      return [scenario.title, figure(points), peer ? `${scenario.peer?.name}, ${figure(peer.points)}` : ""];
    });
  return markdownTable(["Signal", "selbox", "On the same audio"], rows);
}

export function falseReports(results: readonly Result[]): Section {
  const quiet = ofKind(results, "quiet");
  const listenings = LISTENINGS.filter((listening) => quiet.some((result) => result.listening === listening));
  const rows = INTERFERENCE.flatMap(({ name }) => {
    const own = quiet.filter(({ source }) => source === name);
    if (own.length === 0) return [];
    const minutes = Math.min(...own.map(({ seconds }) => seconds)) / 60;
    const counts = listenings.map((listening) =>
      String(own.find((result) => result.listening === listening)?.reports ?? "-"),
    );
    return [[name, minutes >= 60 ? `${minutes / 60} h` : `${minutes} min`, ...counts]];
  });
  return {
    table: markdownTable(["Audio", "Length", ...listenings], rows),
    failures: quiet
      .filter(({ tooMany }) => tooMany)
      .map(({ listening, source, first }) => `${listening} reports ${first} in ${source}`),
  };
}

export function speed(results: readonly Result[]): Section {
  const speeds = LISTENINGS.flatMap((listening) =>
    ofKind(results, "speed").filter((result) => result.listening === listening),
  );
  const times = ({ noiseMs, trafficMs }: (typeof speeds)[number]): number =>
    Math.round(1000 / Math.max(noiseMs, trafficMs));
  const rows = speeds.map((result) => [
    result.listening,
    ...[result.noiseMs, result.trafficMs].map((ms) => `${ms.toFixed(2)} ms`),
    `${times(result)}`,
    result.peerMs === undefined ? "" : `${result.peerMs.toFixed(2)} ms`,
  ]);
  return {
    table: markdownTable(["Mode", "In noise", "In traffic", "Times real time", "multimon-ng"], rows),
    failures: speeds.flatMap((result) => {
      const least = result.listening === "decode" ? LEAST_DECODE_SPEED : LEAST_SPEED;
      return times(result) < least ? [`${result.listening} is slower than ${least} times real time`] : [];
    }),
  };
}
