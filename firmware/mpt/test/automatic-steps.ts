/** The steps that need nobody at the radio. */
import { frozen } from "../../../lib/frozen.js";
import { CHANNEL } from "../../../lib/identity/channel-plan.js";
import { ALLI, PSTNGI } from "../../../lib/mpt/idents.js";
import { writeShortText } from "../../../lib/mpt/short-data.js";
import { sendClears } from "../../../lib/mpt/site/call.js";
import {
  callRadio,
  checkPresence,
  demandRegistration,
  readSerialNumber,
  sendMove,
  sendShortData,
  sendStatus,
} from "../../../lib/mpt/site/demands.js";
import { neighbourOf } from "../../../lib/mpt/site/parties.js";
import type { Procedure } from "../../../lib/mpt/site/tasks.js";
import type { Timing } from "../../../lib/mpt/site/timing.js";
import { pause, sent } from "../../../lib/mpt/site/waits.js";
import {
  awaitReturn,
  type Bench,
  bringBack,
  connect,
  enterCall,
  LEAVING_MS,
  optionalVerdictOf,
  type RadioStep,
  showSeconds,
  type Verdict,
  verdictOf,
} from "./step.js";

const TIMED_REPLIES = 5;
/** The first ahoy after a MOVE is answered within this time, by a radio that has not moved. */
const STAYED_MS = 600;

export const AUTOMATIC_STEPS: readonly RadioStep[] = frozen([
  {
    name: "presence",
    title: "Presence check",
    *run({ site, radio }: Bench): Procedure<Verdict> {
      const verdict = verdictOf(yield* checkPresence(site, radio));
      if (verdict.state === "pass") return verdict;
      return {
        ...verdict,
        advice: ["The radio was heard but does not answer: check the level and deviation of the site's transmitter"],
      };
    },
  },
  { name: "timing", title: "Reply timing on the control channel", run: timeReplies },
  {
    name: "demand",
    title: "Demanded registration",
    *run({ site, radio }: Bench): Procedure<Verdict> {
      return verdictOf(yield* demandRegistration(site, radio));
    },
  },
  {
    name: "serial",
    title: "Serial number",
    *run({ site, radio }: Bench): Procedure<Verdict> {
      return optionalVerdictOf(yield* readSerialNumber(site, radio));
    },
  },
  { name: "call-to", title: "Individual call to the radio", onTraffic: true, run: (bench: Bench) => connect(bench) },
  {
    name: "traffic-timing",
    title: "Reply timing on the traffic channel",
    onTraffic: true,
    *run(bench: Bench): Procedure<Verdict> {
      return (yield* enterCall(bench)) ?? (yield* timeReplies(bench));
    },
  },
  { name: "site-clear", title: "Clear-down by the site", onTraffic: true, run: clearFromSite },
  {
    name: "all-call",
    title: "Call to all radios",
    run: (bench: Bench) => connect(bench, { to: { prefix: bench.radio.prefix, ident: ALLI }, group: true }),
  },
  {
    name: "interprefix-to",
    title: "Interprefix call to the radio",
    run: (bench: Bench) => connect(bench, { from: { prefix: bench.radio.prefix ^ 1, ident: bench.radio.ident } }),
  },
  {
    name: "telephone-to",
    title: "Telephone call to the radio",
    run: (bench: Bench) => connect(bench, { from: { prefix: 0, ident: PSTNGI } }),
  },
  {
    name: "emergency-to",
    title: "Emergency call to the radio",
    run: (bench: Bench) => connect(bench, { emergency: true }),
  },
  { name: "cancel-to", title: "Ringing call, cancelled by the caller", run: cancelRinging },
  {
    name: "status-to",
    title: "Status to the radio",
    *run({ site, radio }: Bench): Procedure<Verdict> {
      return optionalVerdictOf(yield* sendStatus(site, radio, neighbourOf(radio), 1));
    },
  },
  {
    name: "data-to",
    title: "Short data to the radio",
    *run({ site, radio }: Bench): Procedure<Verdict> {
      const data = writeShortText("ascii", "SELBOX TEST");
      return optionalVerdictOf(yield* sendShortData(site, radio, neighbourOf(radio), data, false));
    },
  },
  { name: "move", title: "Move to another control channel", run: moveAway },
]);

/** The verdict shows the reply that was furthest from the middle of its window. */
function* timeReplies({ site, radio }: Bench): Procedure<Verdict> {
  const timings: Timing[] = [];
  while (timings.length < TIMED_REPLIES) {
    const { timing } = yield* checkPresence(site, radio);
    if (!timing) break;
    timings.push(timing);
  }
  if (timings.length === 0) return { state: "skip", detail: "there was no reply to time" };
  timings.sort((a, b) => a.bits - b.bits);
  const first = timings[0];
  const last = timings[timings.length - 1];
  const timing = first.earliest - first.bits > last.bits - last.latest ? first : last;
  const detail = `${timings.length} replies within ${(last.bits - first.bits).toFixed(1)} bits of each other`;
  if (timing.ok) return { state: "pass", detail, timing };
  const advice = [
    `Before blaming the radio, check mpt.delay (${site.config.pathDelayMs} ms) against the audio delay of your transmitter and receiver`,
  ];
  return { state: "fail", detail, timing, advice };
}

/**
 * A radio that ignores CLEAR comes back too, after TN, and a sound one may take as long to verify the control channel.
 * So the time tells nothing, and the call is kept up to see whether the radio still answers in it.
 */
function* clearFromSite(bench: Bench): Procedure<Verdict> {
  const { site, radio } = bench;
  const noCall = yield* enterCall(bench);
  if (noCall || !site.call) return noCall ?? { state: "skip", detail: "the radio ended the call first" };
  yield sent(sendClears(site, site.call));
  yield pause(LEAVING_MS);
  const stayed = (yield* checkPresence(site, radio)).ok;
  if (stayed) return { state: "fail", detail: "the radio still answered in the call after CLEAR" };
  const { ok, timing, afterMs } = yield* bringBack(bench);
  const after = showSeconds(afterMs);
  return ok
    ? { state: "pass", detail: `back on the control channel after ${after}`, timing }
    : { state: "fail", detail: `the radio left the call, but was not back on the control channel after ${after}` };
}

function* cancelRinging({ site, radio }: Bench): Procedure<Verdict> {
  const outcome = yield* callRadio(site, { to: radio, from: neighbourOf(radio), ringMs: 0 });
  if (outcome.ok) return { state: "skip", detail: "the radio takes calls without ringing", timing: outcome.timing };
  if (!outcome.rang) return optionalVerdictOf(outcome);
  return { ...verdictOf(outcome), state: outcome.declined ? "pass" : "fail" };
}

/** The site cannot follow, so the radio must fall silent, and then find its way back. */
function* moveAway(bench: Bench): Procedure<Verdict> {
  const { site, radio } = bench;
  if (!(yield* checkPresence(site, radio)).ok) return { state: "skip", detail: "the radio does not answer ahoys" };
  const { channel, trafficChannel = channel, pathDelayMs } = site.config;
  const elsewhere = trafficChannel !== channel ? trafficChannel : channel < CHANNEL.max ? channel + 1 : channel - 1;
  yield* sendMove(site, elsewhere, radio);
  const { ok, timing, afterMs } = yield* awaitReturn(bench);
  const away = showSeconds(afterMs);
  if (!ok) return { state: "fail", detail: `left for channel ${elsewhere}, but was not back after ${away}` };
  if (afterMs > STAYED_MS + pathDelayMs) {
    return {
      state: "pass",
      detail: `left for channel ${elsewhere}, found no site there and was back after ${away}`,
      timing,
    };
  }
  const advice = [`Check that channel ${elsewhere} is within the radio's range of channels`];
  return { state: "fail", detail: `still here after a MOVE to channel ${elsewhere}`, timing, advice };
}
