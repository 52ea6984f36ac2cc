/** What a step of `mpt test` is, and the moves that many steps share. */
import type { RadioAddress } from "../../../lib/identity/dialled-number.js";
import { clearDown } from "../../../lib/mpt/site/call.js";
import { type CallOrder, callRadio, checkPresence } from "../../../lib/mpt/site/demands.js";
import { neighbourOf } from "../../../lib/mpt/site/parties.js";
import type { Site } from "../../../lib/mpt/site/site.js";
import type { Procedure } from "../../../lib/mpt/site/tasks.js";
import type { Timing } from "../../../lib/mpt/site/timing.js";
import type { Outcome } from "../../../lib/mpt/site/types.js";
import { until } from "../../../lib/mpt/site/waits.js";

export interface Verdict {
  /** `skip` is for what could not be judged: the radio lacks the feature, or nobody worked it. */
  readonly state: "pass" | "fail" | "skip";
  readonly detail: string;
  readonly timing?: Timing;
  /** What to check next, likeliest first. */
  readonly advice?: readonly string[];
}

export interface Bench {
  readonly site: Site;
  /** The radio under test. */
  readonly radio: RadioAddress;
  /** How long a person has. */
  readonly personMs: number;
  /** Shows the step's prompt. */
  prompt(): void;
  /** The first such procedure that the site has finished during this step. */
  finished(wanted: (outcome: Outcome) => boolean): Outcome | undefined;
  /** Has `finished` look only at what comes from now on. */
  forget(): void;
}

export interface Step {
  readonly name: string;
  readonly title: string;
  /** What a person at the radio must do, if anything. */
  readonly prompt?: string;
}

/** Each starts with the radio idle on the control channel, so any of them can be run alone. */
export interface RadioStep extends Step {
  run(bench: Bench): Procedure<Verdict>;
}

/** Long enough for a radio that missed a CLEAR to leave the call by itself, and hunt. */
export const RECOVERY_MS = 15_000;

export function verdictOf({ ok, detail, timing }: Outcome): Verdict {
  return { state: ok ? "pass" : "fail", detail, timing };
}

/** For a feature that the standard lets a radio refuse. */
export function optionalVerdictOf(outcome: Outcome): Verdict {
  return outcome.declined ? { ...verdictOf(outcome), state: "skip" } : verdictOf(outcome);
}

/** How long to keep ahoying after a change of channel: longer where somebody must retune first. */
export function retuneMs({ site, personMs }: Bench): number {
  const { trafficChannel, channel } = site.config;
  return (trafficChannel ?? channel) === channel ? 0 : personMs;
}

/** Ahoys the radio until it answers, or the time is up. */
export function* reach({ site, radio }: Pick<Bench, "site" | "radio">, limitMs: number): Procedure<Outcome> {
  const deadlineMs = site.nowMs + limitMs;
  for (;;) {
    const outcome = yield* checkPresence(site, radio);
    if (outcome.ok || site.nowMs >= deadlineMs) return outcome;
  }
}

/** Nothing answers a GTC, so the proof that a radio obeyed it is that it is heard on the traffic channel. */
export function* confirmCall(bench: Bench, granted: Outcome): Procedure<Verdict> {
  const { site } = bench;
  if (!granted.ok) return verdictOf(granted);
  yield until(() => site.call === undefined || site.call.startMs !== undefined);
  const deadlineMs = site.nowMs + retuneMs(bench);
  // A radio whose user is talking cannot hear the ahoy, but it has spoken for itself.
  const spoke = (): unknown =>
    bench.finished(({ procedure }) => procedure === "pressel" || procedure === "radio-clear");
  while (site.call && !spoke()) {
    if ((yield* checkPresence(site, bench.radio)).ok) return verdictOf(granted);
    if (site.nowMs >= deadlineMs) break;
  }
  if (spoke()) return verdictOf(granted);
  return {
    state: "fail",
    detail: `${granted.detail}, but the radio was not heard there`,
    timing: granted.timing,
    advice: ["Check that the radio may use this channel for traffic; if it may not, set mpt.traffic"],
  };
}

/** A radio cannot ask for a lost GTC to be repeated, so one that was not heard in the call is called once more. */
export function* connect(bench: Bench, changes?: Partial<CallOrder>): Procedure<Verdict> {
  const order = { to: bench.radio, from: neighbourOf(bench.radio), ...changes };
  const granted = yield* callRadio(bench.site, order);
  const first = yield* confirmCall(bench, granted);
  if (first.state === "pass" || !granted.ok) return first;
  yield* clearDown(bench.site, "mpt test");
  yield* reach(bench, retuneMs(bench));
  bench.forget();
  const second = yield* confirmCall(bench, yield* callRadio(bench.site, order));
  return second.state === "pass" ? { ...second, detail: `${second.detail}, at the second try` } : second;
}

/** For a step that needed a call, and did not get one. */
export function noCall({ detail }: Verdict): Verdict {
  return { state: "skip", detail: `it needs a call, and that failed (${detail})` };
}
