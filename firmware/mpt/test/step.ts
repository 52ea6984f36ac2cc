/** What a step of `mpt test` is, and the moves that many steps share. */
import type { RadioAddress } from "../../../lib/identity/dialled-number.js";
import { clearDown } from "../../../lib/mpt/site/call.js";
import { type CallOrder, callRadio, checkPresence } from "../../../lib/mpt/site/demands.js";
import { neighbourOf } from "../../../lib/mpt/site/parties.js";
import type { Site } from "../../../lib/mpt/site/site.js";
import type { Procedure } from "../../../lib/mpt/site/tasks.js";
import type { Timing } from "../../../lib/mpt/site/timing.js";
import type { Outcome } from "../../../lib/mpt/site/types.js";
import { pause, until } from "../../../lib/mpt/site/waits.js";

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

/** Any of them can be run alone, from a radio that is idle on the control channel. */
export interface RadioStep extends Step {
  /**
   * It must hear the radio in a call. Where that takes a retune, the site follows only the calls of such steps, and
   * each hands its call on to the next.
   */
  readonly onTraffic?: boolean;
  run(bench: Bench): Procedure<Verdict>;
}

/** For a radio to leave a silent channel by itself (TN or TS), hunt through a long list, and verify the site. */
const RETURN_MS = 40_000;
/** For a radio to tune to a traffic channel and open its receiver. */
const ARRIVAL_MS = 3000;
/** For a radio to act on the word that sends it away. */
export const LEAVING_MS = 300;

export function verdictOf({ ok, detail, timing }: Outcome): Verdict {
  return { state: ok ? "pass" : "fail", detail, timing };
}

/** For a feature that the standard lets a radio refuse. */
export function optionalVerdictOf(outcome: Outcome): Verdict {
  return outcome.declined ? { ...verdictOf(outcome), state: "skip" } : verdictOf(outcome);
}

/** Ahoys the radio until it answers, or has had all the time that it may need to find the control channel again. */
export function* awaitReturn(bench: Bench, retuneMs = 0): Procedure<Outcome & { readonly afterMs: number }> {
  const { site, radio } = bench;
  const startMs = site.nowMs;
  for (;;) {
    const outcome = yield* checkPresence(site, radio);
    const afterMs = site.nowMs - startMs;
    if (outcome.ok || afterMs >= RETURN_MS + retuneMs) return { ...outcome, afterMs };
  }
}

/** Ends any call, and waits for the radio to be back on the control channel. */
export function* bringBack(bench: Bench): ReturnType<typeof awaitReturn> {
  yield* clearDown(bench.site, "mpt test");
  return yield* awaitReturn(bench, retuneMs(bench));
}

export function showSeconds(ms: number): string {
  return `${(ms / 1000).toFixed(1)} s`;
}

/** The time allowed for somebody to retune. */
function retuneMs({ site, personMs }: Bench): number {
  return site.callsNeedRetune ? personMs : 0;
}

/** Nothing answers a GTC, so the proof that a radio obeyed it is where it is heard afterwards. */
export function* confirmCall(bench: Bench, granted: Outcome): Procedure<Verdict> {
  if (granted.channel === undefined) return verdictOf(granted);
  const fault = yield* bench.site.followsCalls ? faultInArriving(bench) : faultInLeaving(bench);
  if (fault === undefined) return verdictOf(granted);
  return {
    state: "fail",
    detail: `${granted.detail}, but the radio ${fault}`,
    timing: granted.timing,
    advice: ["Check that the radio may use this channel for traffic; if it may not, set mpt.traffic"],
  };
}

function* faultInArriving(bench: Bench): Procedure<string | undefined> {
  const { site } = bench;
  yield until(() => site.call === undefined || site.call.startMs !== undefined);
  const deadlineMs = site.nowMs + ARRIVAL_MS + retuneMs(bench);
  // A radio whose user is talking cannot hear the ahoy, but it has spoken for itself.
  const spoke = (): unknown =>
    bench.finished(({ procedure }) => procedure === "pressel" || procedure === "radio-clear");
  while (site.call && !spoke() && site.nowMs < deadlineMs) {
    if ((yield* checkPresence(site, bench.radio)).ok) return undefined;
  }
  return spoke() ? undefined : "was not heard there";
}

/** The site has stayed on the control channel, where the radio must fall silent and then turn up again. */
function* faultInLeaving(bench: Bench): Procedure<string | undefined> {
  yield pause(LEAVING_MS);
  if ((yield* checkPresence(bench.site, bench.radio)).ok) return "stayed on the control channel";
  const { ok, afterMs } = yield* awaitReturn(bench);
  return ok ? undefined : `was not back after ${showSeconds(afterMs)}`;
}

/** A radio cannot ask for a lost GTC to be repeated, so one that was not heard in the call is called once more. */
export function* connect(bench: Bench, changes?: Partial<CallOrder>): Procedure<Verdict> {
  const order = { to: bench.radio, from: neighbourOf(bench.radio), ...changes };
  const granted = yield* callRadio(bench.site, order);
  const first = yield* confirmCall(bench, granted);
  if (first.state === "pass" || !granted.ok) return first;
  yield* bringBack(bench);
  bench.forget();
  const second = yield* confirmCall(bench, yield* callRadio(bench.site, order));
  return second.state === "pass" ? { ...second, detail: `${second.detail}, at the second try` } : second;
}

/** Has the radio in a call, for a step that needs one. Gives the step's verdict if that fails. */
export function* enterCall(bench: Bench): Procedure<Verdict | undefined> {
  const { site } = bench;
  if (site.call) {
    site.call.renewedMs = site.nowMs;
    return undefined;
  }
  const { state, detail } = yield* connect(bench);
  return state === "pass" ? undefined : { state: "skip", detail: `it needs a call, and that failed (${detail})` };
}
