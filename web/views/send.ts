/** The forms for calls, and the box's own state beneath them. */
import { button, element, factList, fill, setText } from "../dom.js";
import { CALL_FORMS } from "../forms/calls.js";
import { Composer } from "../forms/composer.js";
import type { Parts } from "./parts.js";

const ROUTES = {
  "sound-card": "Send plays the call through this computer's speaker.",
  "simulated-radio": "Send plays the call to the simulated MPT radio, and not through the speaker.",
  idle: "Send keys the radio on the connected box.",
};

export function sendView(parts: Parts): HTMLElement {
  const { bench, notices } = parts;
  const title = "Stop sending, stop the alarm and close the mute";
  const hangUp = button("Hang up", () => notices.attempt(bench.run(["hangup"])), { title });
  const composer = new Composer(parts, { label: "Kind of call", forms: CALL_FORMS }, hangUp);
  const route = element("p", { class: "caption" });
  const status = element("div");
  bench.page.wiring.watch(({ kind }) => setText(route, ROUTES[kind]));
  bench.status.watch((lines) =>
    fill(status, factList(Object.entries(lines).map(([name, text]) => [name, text ?? ""]))),
  );
  return element("div", { class: "stack" }, composer.node, route, element("h3", {}, "Box status"), status);
}
