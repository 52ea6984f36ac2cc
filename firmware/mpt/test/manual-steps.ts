/** The steps that need a person at the radio. One that nobody works is skipped, not failed. */
import { frozen } from "../../../lib/frozen.js";
import { isUserIdent, TSCI } from "../../../lib/mpt/idents.js";
import { callRadio, checkPresence } from "../../../lib/mpt/site/demands.js";
import { neighbourOf, showRadio } from "../../../lib/mpt/site/parties.js";
import type { Procedure } from "../../../lib/mpt/site/tasks.js";
import type { Outcome } from "../../../lib/mpt/site/types.js";
import { until } from "../../../lib/mpt/site/waits.js";
import {
  type Bench,
  bringBack,
  confirmCall,
  connect,
  enterCall,
  optionalVerdictOf,
  type RadioStep,
  type Verdict,
  verdictOf,
} from "./step.js";

export const MANUAL_STEPS: readonly RadioStep[] = frozen([
  { name: "ring", title: "Ringing call to the radio", prompt: "Answer the radio when it rings", run: ring },
  {
    name: "pressel",
    title: "PTT messages in a call",
    prompt: "Press the radio's PTT for a second, then release it",
    onTraffic: true,
    run: pressel,
  },
  {
    name: "radio-clear",
    title: "Clear-down by the radio",
    prompt: "End the call at the radio",
    onTraffic: true,
    run: clearFromRadio,
  },
  {
    name: "call-from",
    title: "Individual call from the radio",
    prompt: "Call any other radio of the same fleet",
    run: (bench: Bench) => callFrom(bench, (outcome) => reaches(bench, outcome) === "own-prefix"),
  },
  { name: "group", title: "Group call, each way", prompt: "Call a group that the radio belongs to", run: groupCalls },
  {
    name: "interprefix-from",
    title: "Interprefix call from the radio",
    prompt: "Call a radio with another prefix",
    run: (bench: Bench) => callFrom(bench, (outcome) => reaches(bench, outcome) === "other-prefix"),
  },
  {
    name: "telephone-from",
    title: "Telephone call from the radio",
    prompt: "Call any telephone number or extension",
    run: (bench: Bench) => callFrom(bench, (outcome) => reaches(bench, outcome) === "gateway"),
  },
  {
    name: "emergency-from",
    title: "Emergency call from the radio",
    prompt: "Make an emergency call; many radios take *9 before the number",
    run: (bench: Bench) => callFrom(bench, (outcome) => outcome.emergency === true),
  },
  {
    name: "cancel-from",
    title: "Queued call, cancelled by the radio",
    prompt: "Call any radio, then cancel the call while it is queued",
    run(bench: Bench): Procedure<Verdict> {
      bench.site.policyOverride = { ...bench.site.policy, calls: "queue" };
      return requestFrom(bench, (outcome) => outcome.procedure === "cancel");
    },
  },
  {
    name: "status-from",
    title: "Status from the radio",
    prompt: "Send any status from the radio",
    run: (bench: Bench) =>
      requestFrom(bench, (outcome) => outcome.procedure === "status-from" && !isHookSignal(outcome)),
  },
  {
    name: "data-from",
    title: "Short data from the radio",
    prompt: "Send any short data message from the radio",
    run: (bench: Bench) => requestFrom(bench, (outcome) => outcome.procedure === "data-from"),
  },
  {
    name: "diversion",
    title: "Diversion",
    prompt: "Divert the radio's calls to any number",
    *run(bench: Bench): Procedure<Verdict> {
      const verdict = yield* requestFrom(bench, (outcome) => outcome.procedure === "diversion");
      bench.site.divert(bench.radio, undefined);
      return verdict;
    },
  },
]);

function nobody({ personMs }: Bench): Verdict {
  return { state: "skip", detail: `not done within ${personMs / 1000} s` };
}

function isHookSignal({ party, status }: Outcome): boolean {
  return party?.kind === "address" && party.ident === TSCI && (status === 0 || status === 31);
}

function reaches(
  { radio }: Bench,
  { party, emergency }: Outcome,
): "own-prefix" | "other-prefix" | "gateway" | undefined {
  if (!party || emergency) return undefined;
  if (party.kind !== "address" || !isUserIdent(party.ident)) return "gateway";
  return party.prefix === radio.prefix ? "own-prefix" : "other-prefix";
}

/** Prompts, and waits for the site to finish such a procedure. */
function* prompted(bench: Bench, wanted: (outcome: Outcome) => boolean): Procedure<Outcome | undefined> {
  bench.prompt();
  yield until(() => bench.finished(wanted) !== undefined, bench.personMs);
  return bench.finished(wanted);
}

function* requestFrom(bench: Bench, wanted: (outcome: Outcome) => boolean): Procedure<Verdict> {
  const outcome = yield* prompted(bench, wanted);
  return outcome ? verdictOf(outcome) : nobody(bench);
}

function* callFrom(bench: Bench, wanted: (outcome: Outcome) => boolean): Procedure<Verdict> {
  const outcome = yield* prompted(bench, (call) => call.procedure === "call-from" && (!call.ok || wanted(call)));
  return outcome ? yield* confirmCall(bench, outcome) : nobody(bench);
}

function* ring(bench: Bench): Procedure<Verdict> {
  const { site, radio, personMs } = bench;
  bench.prompt();
  const outcome = yield* callRadio(site, {
    to: radio,
    from: neighbourOf(radio),
    ringMs: personMs,
  });
  if (!outcome.ok) return optionalVerdictOf(outcome);
  if (outcome.rang) return yield* confirmCall(bench, outcome);
  return { state: "skip", detail: "the radio takes calls without ringing", timing: outcome.timing };
}

function* pressel(bench: Bench): Procedure<Verdict> {
  const noCall = yield* enterCall(bench);
  if (noCall) return noCall;
  const released = yield* prompted(bench, (outcome) => outcome.talking === false);
  const pressed = bench.finished((outcome) => outcome.talking === true);
  if (pressed && released) return { state: "pass", detail: "pressel-on and pressel-off messages heard" };
  if (!pressed && !released) return nobody(bench);
  return { state: "fail", detail: `there was no pressel-${pressed ? "off" : "on"} message` };
}

function* clearFromRadio(bench: Bench): Procedure<Verdict> {
  const noCall = yield* enterCall(bench);
  if (noCall) return noCall;
  const cleared = yield* prompted(bench, ({ procedure }) => procedure === "radio-clear" || procedure === "site-clear");
  if (cleared?.procedure === "radio-clear") return verdictOf(cleared);
  if (cleared || (yield* checkPresence(bench.site, bench.radio)).ok) return nobody(bench);
  return { state: "fail", detail: "the radio left the call, but sent no disconnect message" };
}

/** Nothing on air says which groups a radio is in, so the site calls back the one that the radio called. */
function* groupCalls(bench: Bench): Procedure<Verdict> {
  const isWanted = (outcome: Outcome): boolean =>
    outcome.procedure === "call-from" && reaches(bench, outcome) === "own-prefix";
  const outward = yield* callFrom(bench, isWanted);
  const group = bench.finished(isWanted)?.party;
  if (outward.state !== "pass" || group?.kind !== "address") return outward;
  yield* bringBack(bench);
  bench.forget();
  const { state } = yield* connect(bench, { to: group, group: true });
  const detail = `called ${showRadio(group)}, ${state === "pass" ? "and joined" : "but did not join"} a call to it`;
  const advice = state === "pass" ? undefined : [`Check that ${showRadio(group)} is one of the radio's own groups`];
  return { state, detail, timing: outward.timing, advice };
}
