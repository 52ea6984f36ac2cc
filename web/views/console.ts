/** The raw console. It shows no PIN, and remembers no line that could hold one. */
import { isSecret } from "../box/console-line.js";
import { button, element, followingEnd, paced, textInput } from "../dom.js";
import type { Parts } from "./parts.js";

const MOST_LINES = 500;
const MOST_REMEMBERED = 50;
const REDRAW_MS = 100;

function lineClass(text: string, sent: boolean): string | undefined {
  if (sent) return "sent";
  if (text.startsWith("{")) return "event";
  return /^(ERROR|WARNING):/.test(text) ? "bad" : undefined;
}

function recallWithArrows(input: HTMLInputElement, history: readonly string[]): void {
  let depth = 0;
  input.addEventListener("keydown", (event) => {
    const step = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (event.key === "Enter") depth = 0;
    if (step === undefined) return;
    event.preventDefault();
    depth = Math.max(0, Math.min(history.length, depth + step));
    input.value = history[depth - 1] ?? "";
  });
}

export function consoleView({ bench, notices }: Parts): HTMLElement {
  const output = element("div", { class: "transcript", role: "log", "aria-label": "Console output", tabindex: 0 });
  const input = textInput({ "aria-label": "Console command", placeholder: "help lists the commands" });
  const showEvents = element("input", { type: "checkbox", checked: true });
  const entry = element("form", { class: "bar" }, input, element("button", { class: "primary" }, "Enter"));
  const history: string[] = [];
  const unshown: HTMLElement[] = [];

  const redraw = paced(REDRAW_MS, () =>
    followingEnd(output, () => {
      output.append(...unshown.splice(0));
      while (output.childElementCount > MOST_LINES) output.firstElementChild?.remove();
    }),
  );
  bench.lines.listen(({ text, sent }) => {
    const kind = lineClass(text, sent);
    if (kind === "event" && !showEvents.checked) return;
    if (unshown.push(element("div", { class: kind }, text)) > MOST_LINES) unshown.shift();
    redraw();
  });
  // A hidden tab cannot be scrolled.
  new ResizeObserver(() => output.scrollTo(0, output.scrollHeight)).observe(output);

  recallWithArrows(input, history);
  input.addEventListener("input", () => input.classList.toggle("secret", isSecret(input.value)));
  entry.addEventListener("submit", (event) => {
    event.preventDefault();
    const line = input.value;
    input.value = "";
    input.classList.remove("secret");
    if (line.trim() === "") return;
    if (!isSecret(line) && line !== history[0] && history.unshift(line) > MOST_REMEMBERED) history.pop();
    output.scrollTo(0, output.scrollHeight);
    notices.attempt(bench.type(line));
  });

  const clear = button("Clear", () => output.replaceChildren(), { "aria-label": "Clear the console" });
  const bar = element("div", { class: "bar" }, element("label", { class: "check" }, showEvents, " Show events"), clear);
  return element("div", { class: "console" }, bar, output, entry);
}
