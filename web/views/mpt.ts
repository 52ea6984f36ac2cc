/** The MPT view: the site that is heard or sent, the radios seen, the radio test, and orders to the site. */
import { findSetting } from "../../firmware/settings/settings.js";
import { SETTINGS } from "../../firmware/tables.js";
import { RADIO_FAULT_TABLE, RADIO_FAULTS } from "../../sim/mpt-radio/faults.js";
import { button, element, labelled, textInput } from "../dom.js";
import { SITE_FORMS } from "../forms/calls.js";
import { Composer } from "../forms/composer.js";
import { settingField } from "../forms/setting-control.js";
import { shown } from "../log/summary.js";
import { Checklist } from "./mpt-checklist.js";
import { Survey } from "./mpt-survey.js";
import type { Parts } from "./parts.js";

const SITE_SETTINGS = ["mpt.sys", "mpt.channel", "mpt.sync"];

/** Chooses what the box in the page is wired to. */
function radioChooser({ bench }: Parts): HTMLElement {
  const faulty = RADIO_FAULTS.map((value) =>
    element("option", { value }, `Simulated: ${RADIO_FAULT_TABLE[value].help}`),
  );
  const select = element(
    "select",
    {},
    element("option", { value: "real" }, "A real one, on the sound card"),
    element("option", { value: "sound" }, "Simulated: in good order"),
    ...faulty,
  );
  const node = labelled("Radio under test", select, "field wide");
  select.addEventListener("change", () => {
    const fault = RADIO_FAULTS.find((name) => name === select.value);
    bench.page.wire(select.value === "real" ? { kind: "sound-card" } : { kind: "simulated-radio", fault });
  });
  bench.page.wiring.watch((wiring) => {
    node.hidden = wiring.kind === "idle";
    select.value = wiring.kind === "simulated-radio" ? (wiring.fault ?? "sound") : "real";
  });
  return node;
}

function testControls(parts: Parts, checklist: Checklist): HTMLElement[] {
  const { bench, notices } = parts;
  const address = textInput({ placeholder: "any" });
  const automatic = element("input", { type: "checkbox" });
  const order = (...words: string[]): void => notices.attempt(bench.run(["mpt", "test", ...words]));

  function begin(): void {
    const wiring = bench.page.wiring.get();
    // The test starts with the radio being switched on.
    if (wiring.kind === "simulated-radio") bench.page.wire(wiring);
    order(...[address.value.trim(), automatic.checked ? "auto" : ""].filter(Boolean));
  }

  const start = button("Start test", begin, { class: "primary" });
  const skip = button("Skip step", () => order("skip"));
  const stop = button("Stop test", () => order("stop"));
  checklist.running.watch((running) => {
    start.disabled = running;
    skip.disabled = stop.disabled = !running;
  });
  const choices = [labelled("Radio's address", address), labelled("Automatic steps only", automatic, "check")];
  return [
    element("div", { class: "fields" }, radioChooser(parts), ...choices),
    element("div", { class: "bar" }, start, skip, stop),
  ];
}

export function mptView(parts: Parts): HTMLElement {
  const { bench, notices, log } = parts;
  const survey = new Survey(bench, log);
  const checklist = new Checklist(bench, notices);
  const order = (...words: string[]): void => notices.attempt(bench.run(["mpt", ...words]));
  const toggle = button("", () => order("site", bench.siteOn.get() ? "off" : "on"));
  const clear = button("Clear down", () => order("clear"));
  const orders = new Composer(parts, { label: "Order", forms: SITE_FORMS, prelude: ["mpt", "site", "on"] }, clear);
  bench.siteOn.watch((on) => {
    toggle.textContent = on ? "Stop the site" : "Start the site";
    toggle.classList.toggle("active", on);
  });
  bench.events.listen(({ kind, retune, state, channel }) => {
    if (kind === "site" && retune) notices.news(`Retune the bench to ${shown(state)} channel ${shown(channel)}.`);
  });
  const settings = SITE_SETTINGS.map((name) => settingField(bench, findSetting(SETTINGS, name)));
  return element(
    "div",
    { class: "stack" },
    element("div", { class: "bar" }, element("h3", {}, "Site"), toggle),
    element("div", { class: "fields" }, ...settings),
    survey.siteNode,
    element("h3", {}, "Radios seen"),
    survey.radiosNode,
    element("h3", {}, "Radio test"),
    ...testControls(parts, checklist),
    checklist.node,
    element("h3", {}, "Orders to the site"),
    orders.node,
  );
}
