/** `mpt test` as a checklist that fills in. */
import type { BoxEvent } from "../../firmware/events.js";
import { showTiming, type Timing } from "../../lib/mpt/site/timing.js";
import type { Bench } from "../box/bench.js";
import { button, download, element, fill } from "../dom.js";
import { shown } from "../log/summary.js";
import { utcText } from "../log/time.js";
import type { Notices } from "../notices.js";
import { Value } from "../signal.js";

const STATE_WORDS: Readonly<Record<string, string>> = { waiting: "·", running: "…", prompt: "Do" };

interface Step {
  readonly title: string;
  readonly node: HTMLElement;
  state: string;
  lines: string[];
}

function linesOf({ detail, seconds, timing, advice }: BoxEvent): string[] {
  const timed = typeof (timing as Timing | undefined)?.bits === "number" ? `; ${showTiming(timing as Timing)}` : "";
  const first = `${shown(detail)}${timed}${seconds ? ` (within ${shown(seconds)} s)` : ""}`;
  return [first, ...(Array.isArray(advice) ? advice.map(shown) : [])].filter(Boolean);
}

export class Checklist {
  readonly running = new Value(false);
  readonly #saveButton = button("Save report", () => this.#save(), { disabled: true });
  readonly #result = element("output", { class: "verdict" });
  readonly #list = element("ol", { class: "checklist scroller", "aria-label": "Test steps", tabindex: 0 });
  readonly node = element(
    "div",
    { class: "stack", hidden: true },
    this.#result,
    this.#list,
    element("div", {}, this.#saveButton),
  );
  readonly #steps = new Map<string, Step>();
  readonly #notices: Notices;

  constructor(bench: Bench, notices: Notices) {
    this.#notices = notices;
    bench.events.listen((event) => event.mode === "mpt" && this.#take(event));
    bench.siteOn.watch((on) => !on && this.running.get() && this.#end("The test was cut off.", "stopped"));
  }

  #take(event: BoxEvent): void {
    if (event.kind === "test-start") {
      this.#steps.clear();
      this.#list.replaceChildren();
      for (const step of Array.isArray(event.steps) ? event.steps : [])
        this.#step(shown(step?.step), shown(step?.title));
      this.node.scrollIntoView({ block: "nearest" });
    } else if (event.kind === "test-step") {
      const step = this.#step(shown(event.step), shown(event.step));
      this.#show(step, shown(event.state), linesOf(event));
      this.running.set(true);
      this.#saveButton.disabled = true;
      this.#tell(step.state === "prompt" ? step.lines[0] : `${step.title}: ${step.state}`, "");
      this.#list.scrollTop = step.node.offsetTop + step.node.offsetHeight - this.#list.clientHeight * 0.7;
    } else if (event.kind === "test-end") {
      const [result, radio, passed, failed, skipped] = ["result", "radio", "passed", "failed", "skipped"].map((name) =>
        shown(event[name]),
      );
      this.#end(
        `${result.toUpperCase()} for ${radio || "no radio"}: ${passed} passed, ${failed} failed, ${skipped} skipped`,
        result,
      );
    }
  }

  /** A slow console may have dropped the list of steps, so a step can turn up unannounced. */
  #step(name: string, title: string): Step {
    let step = this.#steps.get(name);
    if (!step) {
      step = { title, node: element("li"), state: "", lines: [] };
      this.#show(step, "waiting", []);
      this.#steps.set(name, step);
      this.#list.append(step.node);
      this.node.hidden = false;
    }
    return step;
  }

  #show(step: Step, state: string, lines: string[]): void {
    Object.assign(step, { state, lines });
    step.node.dataset.state = state;
    fill(
      step.node,
      element("span", { class: "state" }, STATE_WORDS[state] ?? state),
      element("span", {}, step.title),
      ...lines.map((line) => element("p", {}, line)),
    );
  }

  #end(text: string, result: string): void {
    this.running.set(false);
    this.#saveButton.disabled = false;
    this.#tell(text, result);
  }

  /** The foot of the page says it too, since a person may have to act while another tab is open. */
  #tell(text: string, result: string): void {
    this.#notices.news(`MPT test: ${text}`);
    this.#result.textContent = text;
    this.#result.classList.toggle("good", result === "pass");
    this.#result.classList.toggle("bad", result === "fail");
  }

  #save(): void {
    const steps = [...this.#steps.values()].flatMap(({ state, title, lines }) => [
      `${(state === "waiting" ? "not run" : state).toUpperCase().padEnd(9)}${title}`,
      ...lines.map((line) => `${" ".repeat(11)}${line}`),
    ]);
    const heading = [`MPT 1327 radio test, saved ${utcText(new Date())}`, this.#result.textContent, ""];
    download("selbox-mpt-test.txt", "text/plain", [...heading, ...steps, ""].join("\n"));
  }
}
