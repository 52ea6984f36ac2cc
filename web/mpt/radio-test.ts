/** `mpt test` as a checklist that fills in, and as a report. */
import { signal } from "@preact/signals";
import type { BoxEvent } from "../../firmware/events.js";
import { showTiming, type Timing } from "../../lib/mpt/site/timing.js";
import { RADIO_FAULT_TABLE } from "../../sim/mpt-radio/faults.js";
import type { Bench } from "../box/bench.js";
import { shown } from "../log/summary.js";
import { utcText } from "../log/time.js";
import type { Notices } from "../notices.js";

export interface Step {
  readonly name: string;
  readonly title: string;
  readonly state: string;
  readonly lines: readonly string[];
}

function linesOf({ detail, seconds, timing, advice }: BoxEvent): string[] {
  const timed = typeof (timing as Timing | undefined)?.bits === "number" ? `; ${showTiming(timing as Timing)}` : "";
  const first = `${shown(detail)}${timed}${seconds ? ` (within ${shown(seconds)} s)` : ""}`;
  return [first, ...(Array.isArray(advice) ? advice.map(shown) : [])].filter(Boolean);
}

export class RadioTest {
  readonly steps = signal<readonly Step[]>([]);
  readonly running = signal(false);
  readonly verdict = signal({ text: "", result: "" });
  readonly #bench: Bench;
  readonly #notices: Notices;
  /** As things stood when the test began, since any of them may change before the report is saved. */
  #conditions: string[] = [];
  #simulated = false;

  constructor(bench: Bench, notices: Notices) {
    this.#bench = bench;
    this.#notices = notices;
    bench.events.listen((event) => event.mode === "mpt" && this.#take(event));
    bench.siteOn.subscribe((on) => !on && this.running.peek() && this.#end("The test was cut off.", "stopped"));
  }

  report(): string {
    const steps = this.steps
      .peek()
      .flatMap(({ state, title, lines }) => [
        `${(state === "waiting" ? "not run" : state).toUpperCase().padEnd(9)}${title}`,
        ...lines.map((line) => `${" ".repeat(11)}${line}`),
      ]);
    const title = `MPT 1327 radio test${this.#simulated ? ": SIMULATED, no real radio was tested" : ""}`;
    return [title, ...this.#conditions, "", this.verdict.peek().text, "", ...steps, ""].join("\n");
  }

  #take(event: BoxEvent): void {
    if (event.kind === "test-start") this.#begin(Array.isArray(event.steps) ? event.steps : []);
    else if (event.kind === "test-step") this.#advance(event);
    else if (event.kind === "test-end") {
      const [result, radio, passed, failed, skipped] = ["result", "radio", "passed", "failed", "skipped"].map((name) =>
        shown(event[name]),
      );
      const counts = `${passed} passed, ${failed} failed, ${skipped} skipped`;
      this.#end(`${result.toUpperCase()} for ${radio || "no radio"}: ${counts}`, result);
    }
  }

  #begin(steps: readonly (Partial<Record<"step" | "title", unknown>> | null)[]): void {
    const { page, box } = this.#bench;
    const wiring = page.wiring.peek();
    const settings = box.settings.peek();
    const simulation =
      wiring.kind === "simulated-radio" && (wiring.fault ? RADIO_FAULT_TABLE[wiring.fault].help : "in good order");
    this.#simulated = simulation !== false;
    this.#conditions = [
      `Date:         ${utcText(Date.now())}`,
      `System code:  ${settings["mpt.sys"]}, control channel ${settings["mpt.channel"]}, sync ${settings["mpt.sync"]}`,
      `Tester:       ${box.status.peek().FIRMWARE}, ${wiring.kind === "idle" ? "on a serial port" : "in the page"}`,
      `Radio:        ${simulation ? `simulated (${simulation})` : "real"}`,
    ];
    this.steps.value = steps.map((step) => ({
      name: shown(step?.step),
      title: shown(step?.title),
      state: "waiting",
      lines: [],
    }));
    this.running.value = true;
  }

  /** A slow console may have dropped the list of steps, so a step can turn up unannounced. */
  #advance(event: BoxEvent): void {
    if (!this.running.peek()) this.#begin([]);
    const name = shown(event.step);
    const steps = this.steps.peek();
    const known = steps.find((each) => each.name === name);
    const step = { name, title: known?.title ?? name, state: shown(event.state), lines: linesOf(event) };
    this.steps.value = known ? steps.map((each) => (each === known ? step : each)) : [...steps, step];
    this.#tell(step.state === "prompt" ? step.lines[0] : `${step.title}: ${step.state}`, "");
  }

  #end(text: string, result: string): void {
    this.running.value = false;
    this.#tell(this.#simulated ? `SIMULATED ${text}` : text, result);
  }

  /** The foot of the page says it too, since a person may have to act while another tab is open. */
  #tell(text: string, result: string): void {
    this.#notices.news(`MPT test: ${text}`);
    this.verdict.value = { text, result };
  }
}
