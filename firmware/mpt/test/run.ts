/** `mpt test`: finds a radio, then runs the steps against it one by one. */
import { frozen } from "../../../lib/frozen.js";
import { parseRadioAddress, type RadioAddress } from "../../../lib/identity/dialled-number.js";
import { echoed } from "../../../lib/identity/field.js";
import { InputError } from "../../../lib/input-error.js";
import { clearDown } from "../../../lib/mpt/site/call.js";
import { checkPresence } from "../../../lib/mpt/site/demands.js";
import { addressKey, showRadio } from "../../../lib/mpt/site/parties.js";
import type { Site } from "../../../lib/mpt/site/site.js";
import type { Procedure, Task } from "../../../lib/mpt/site/tasks.js";
import { showTiming } from "../../../lib/mpt/site/timing.js";
import type { Notice, Outcome, Policy } from "../../../lib/mpt/site/types.js";
import { pause, until } from "../../../lib/mpt/site/waits.js";
import type { Services } from "../../services.js";
import type { MptNews } from "../events.js";
import { publish } from "../site/report.js";
import { MPT_WAIT } from "../site/settings.js";
import { AUTOMATIC_STEPS } from "./automatic-steps.js";
import { diagnose, Evidence } from "./diagnosis.js";
import { MANUAL_STEPS } from "./manual-steps.js";
import { type Bench, bringBack, type RadioStep, type Step, type Verdict } from "./step.js";

export interface TestPlan {
  /** Undefined takes whichever radio is heard. */
  readonly radio: RadioAddress | undefined;
  /** These follow the registration. */
  readonly steps: readonly RadioStep[];
}

const REGISTRATION: Step = frozen({
  name: "registration",
  title: "Into service, and registration",
  prompt: "Switch the radio on; if it finds the site but does not register, make any call from it",
});
const RADIO_STEPS: readonly RadioStep[] = frozen([...AUTOMATIC_STEPS, ...MANUAL_STEPS]);
const WILLING: Policy = frozen({ calls: "grant", registrations: "accept" });
/** Between steps. It lets the last answer reach the radio, and the last line leave a slow console. */
const REST_MS = 400;
/** A radio may need this long to find a site. */
const LEAST_WAIT_MS = 5000;
const START_MS = 40;
const MOST_OUTCOMES = 8;

export function parseTestPlan(words: readonly string[]): TestPlan {
  const radio = /^\d/.test(words[0] ?? "") ? parseRadioAddress(words[0]) : undefined;
  const names = words.slice(radio ? 1 : 0).map((word) => word.toLowerCase());
  const known = (name: string): boolean =>
    name === "auto" || name === REGISTRATION.name || RADIO_STEPS.some((step) => step.name === name);
  const unknown = names.find((name) => !known(name));
  if (unknown !== undefined) throw new InputError(`There is no step ${echoed(unknown)}: see mpt test list`);
  const chosen = (step: RadioStep): boolean => names.includes(step.name) || (names.includes("auto") && !step.prompt);
  return { radio, steps: names.length === 0 ? RADIO_STEPS : RADIO_STEPS.filter(chosen) };
}

export function* listSteps(): Generator<string> {
  for (const step of [REGISTRATION, ...RADIO_STEPS])
    yield `${step.name.padEnd(18)}${step.title}${isManual(step) ? " (needs a person)" : ""}`;
}

function isManual(step: Step): boolean {
  return step !== REGISTRATION && step.prompt !== undefined;
}

export class TestRun {
  /** What the return channel has carried, while no radio has been found. */
  evidence: Evidence | undefined;
  readonly #box: Services;
  readonly #site: Site;
  readonly #plan: TestPlan;
  readonly #onEnd: () => void;
  readonly #personMs: number;
  readonly #startMs: number;
  readonly #counts = { pass: 0, fail: 0, skip: 0 };
  #radio: RadioAddress | undefined;
  #outcomes: Outcome[] = [];
  /** The site's count when the radio was last known to be on the control channel. */
  #grantCount: number;
  #stepsBegun = 0;
  /** Undefined between steps. */
  #step: Step | undefined;
  #task: Task | undefined;

  constructor(box: Services, site: Site, plan: TestPlan, onEnd: () => void) {
    this.#box = box;
    this.#site = site;
    this.#plan = plan;
    this.#onEnd = onEnd;
    this.#personMs = box.settings.get(MPT_WAIT) * 1000;
    this.#startMs = box.nowMs();
    this.#grantCount = site.grantCount;
    this.evidence = new Evidence(box.dsp);
    this.#begin(REGISTRATION, this.#findRadio(this.evidence));
  }

  note(notice: Notice): void {
    if (notice.kind !== "outcome") return;
    const { outcome } = notice;
    const wanted = this.#radio ?? this.#plan.radio;
    if (wanted && outcome.radio && addressKey(outcome.radio) !== addressKey(wanted)) return;
    if (this.#outcomes.push(outcome) > MOST_OUTCOMES) this.#outcomes.shift();
  }

  skip(): void {
    if (!this.#step || !this.#task) throw new InputError("The test is between steps; try again in a moment");
    this.#site.tasks.stop(this.#task);
    this.#conclude(this.#step, this.#cutShort("skipped at the console"));
  }

  stop(): void {
    if (this.#task) this.#site.tasks.stop(this.#task);
    if (this.#step) this.#report(this.#step, this.#cutShort("the test was stopped"));
    this.#site.clear("the test was stopped");
    this.#finish(true);
  }

  /** Someone who tires of waiting for a radio still wants to know why it did not come. */
  #cutShort(detail: string): Verdict {
    const waited = this.#box.nowMs() - this.#startMs >= LEAST_WAIT_MS;
    return this.evidence && waited
      ? diagnose(this.#box, this.#site, this.evidence, this.#plan.radio)
      : { state: "skip", detail };
  }

  #announce(): void {
    const steps = [REGISTRATION, ...this.#plan.steps].map((step) => ({
      step: step.name,
      title: step.title,
      manual: isManual(step),
    }));
    const text = `MPT TEST: ${steps.length} step${steps.length === 1 ? "" : "s"}; mpt test skip passes over one, and mpt test stop ends the test`;
    publish(this.#box, { event: { kind: "test-start", steps }, text });
  }

  #begin(step: Step, procedure: Procedure<Verdict>): void {
    this.#step = step;
    this.#task = this.#site.tasks.start(procedure, (verdict) => this.#conclude(step, verdict));
  }

  #enter(step: Step & Pick<RadioStep, "onTraffic">): void {
    this.#site.staysOnControl = !step.onTraffic;
    this.#outcomes = [];
    this.#site.policyOverride = WILLING;
    publish(this.#box, { event: { kind: "test-step", step: step.name, state: "running" } });
  }

  #prompt({ name, prompt = "" }: Step): void {
    const seconds = this.#personMs / 1000;
    const event: MptNews = { kind: "test-step", step: name, state: "prompt", detail: prompt, seconds };
    publish(this.#box, { event, text: `MPT TEST: PROMPT ${name}: ${prompt} (within ${seconds} s)` });
  }

  /** A radio that has been named, or heard before, need not register: the network's rules may not ask it to. */
  *#findRadio(evidence: Evidence): Procedure<Verdict> {
    const site = this.#site;
    // Starting the site and listing the steps are each a long turn for the chip, so they are kept apart.
    yield pause(START_MS);
    this.#announce();
    yield pause(START_MS);
    this.#enter(REGISTRATION);
    yield* clearDown(site, "mpt test");
    this.#outcomes = [];
    const expected = this.#plan.radio ?? [...site.radios.values()].pop()?.address;
    const request = (): Outcome | undefined => this.#outcomes.find(({ timing }) => timing !== undefined);
    let present = expected && (yield* checkPresence(site, expected));
    if (!present?.ok && !request()) this.#prompt(REGISTRATION);
    const deadlineMs = site.nowMs + this.#personMs;
    while (!present?.ok && !request() && site.nowMs < deadlineMs) {
      yield until(() => request() !== undefined, Math.min(3000, deadlineMs - site.nowMs));
      if (expected && !request()) present = yield* checkPresence(site, expected);
    }
    const found = request() ?? (present?.ok ? present : undefined);
    if (!found?.radio) return diagnose(this.#box, site, evidence, this.#plan.radio);
    this.#radio = found.radio;
    const registered = site.radios.get(addressKey(found.radio))?.registered;
    const detail = `${showRadio(found.radio)} ${registered ? "is registered" : "is in service; it did not register, which a network may allow"}`;
    return { state: "pass", detail, timing: found.timing };
  }

  #conclude(step: Step, verdict: Verdict): void {
    this.#report(step, verdict);
    this.#dropEvidence();
    const radio = this.#radio;
    if (!radio) {
      this.#finish(verdict.state === "skip");
      return;
    }
    const bench: Bench = {
      site: this.#site,
      radio,
      personMs: this.#personMs,
      prompt: () => this.#prompt(this.#step ?? step),
      finished: (wanted) => this.#outcomes.find(wanted),
      forget: () => this.#outcomes.splice(0),
    };
    this.#task = this.#site.tasks.start(this.#tidy(bench, verdict), () => this.#advance(bench));
  }

  /** Brings the radio back to the control channel, so that one fault does not fail the next step too. */
  *#tidy(bench: Bench, { state }: Verdict): Procedure<undefined> {
    const site = this.#site;
    const next = this.#plan.steps[this.#stepsBegun];
    const handsOn = site.call && site.callsNeedRetune && this.#stepsBegun > 0 && next?.onTraffic;
    if (handsOn && state === "pass") {
      yield pause(REST_MS);
      return;
    }
    // This drops a call that is still queued, too.
    site.clear("mpt test");
    if (site.grantCount === this.#grantCount) yield pause(REST_MS);
    else yield* bringBack(bench);
    this.#grantCount = site.grantCount;
  }

  #advance(bench: Bench): void {
    const step = this.#plan.steps[this.#stepsBegun++];
    if (!step) {
      this.#finish(false);
      return;
    }
    this.#enter(step);
    this.#begin(step, step.run(bench));
  }

  #report({ name }: Step, verdict: Verdict): void {
    const { state, detail, timing, advice } = verdict;
    this.#step = undefined;
    this.#counts[state]++;
    const text = `MPT TEST: ${state.toUpperCase()} ${name}: ${detail}${timing ? `; ${showTiming(timing)}` : ""}`;
    publish(this.#box, { event: { kind: "test-step", step: name, ...verdict }, text });
    for (const line of advice ?? []) this.#box.reporter.report(undefined, `MPT TEST: - ${line}`, true);
  }

  #dropEvidence(): void {
    this.evidence?.meter.close();
    this.evidence = undefined;
  }

  /** Steps that were never reached count as skipped. */
  #finish(stopped: boolean): void {
    this.#dropEvidence();
    this.#site.policyOverride = undefined;
    this.#site.staysOnControl = false;
    const { pass: passed, fail: failed } = this.#counts;
    const skipped = this.#plan.steps.length + 1 - passed - failed;
    const result = stopped ? "stopped" : failed > 0 ? "fail" : "pass";
    const radio = this.#radio && showRadio(this.#radio);
    const text = `MPT TEST: END ${radio ?? "with no radio"}, ${result.toUpperCase()}: ${passed} passed, ${failed} failed, ${skipped} skipped`;
    publish(this.#box, { event: { kind: "test-end", result, radio, passed, failed, skipped }, text });
    this.#onEnd();
  }
}
