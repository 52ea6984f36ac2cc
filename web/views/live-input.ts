/** The microphone's controls, and what becomes of the calls that the box on the bench reports. */

import type { BoxEvent } from "../../firmware/events.js";
import { MPT_DIRECTION } from "../../firmware/mpt/settings.js";
import { playAlert } from "../audio/alert.js";
import { copySettings } from "../box/scratch.js";
import { byId, element, fill } from "../dom.js";
import type { Parts } from "./parts.js";

/** One call may be several events, and a broadcast is many. */
const QUIET_BETWEEN_ALERTS_MS = 3000;

function isCall({ mode, kind }: BoxEvent): boolean {
  return mode === "sitor" ? kind === "call" : mode !== "mpt";
}

function mountMicrophone({ bench: { card, page }, notices, scope }: Parts): void {
  const toggle = byId("listen");
  const inputs = byId<HTMLSelectElement>("inputs");

  async function listen(deviceId?: string): Promise<void> {
    await card.listen(deviceId);
    if (page.wiring.get().kind === "simulated-radio") page.wire({ kind: "sound-card" });
    scope.show(scope.live);
    notices.news(`Listening to ${card.input.get()?.label || "the microphone"}.`);
    const devices = (await navigator.mediaDevices.enumerateDevices()).filter(({ kind }) => kind === "audioinput");
    fill(inputs, ...devices.map(({ deviceId: value, label }) => element("option", { value }, label)));
    inputs.value = card.input.get()?.getSettings().deviceId ?? "";
    inputs.hidden = devices.length < 2;
  }

  toggle.addEventListener("click", () => (card.input.get() ? card.stopListening() : notices.attempt(listen())));
  inputs.addEventListener("change", () => notices.attempt(listen(inputs.value)));
  card.unplugged.listen(() => notices.problem("The audio input was unplugged."));
  card.input.watch((track) => {
    toggle.textContent = track ? "Stop listening" : "Listen";
    toggle.classList.toggle("active", track !== undefined);
    inputs.hidden ||= !track;
  });
}

export function mountLiveInput(parts: Parts): void {
  const { bench, log, scope, notices } = parts;
  let quietUntilMs = 0;

  function alert(emergency: boolean): void {
    if (!byId<HTMLInputElement>("alert").checked || (performance.now() < quietUntilMs && !emergency)) return;
    quietUntilMs = performance.now() + QUIET_BETWEEN_ALERTS_MS;
    notices.attempt(bench.card.start().then(({ context }) => playAlert(context, emergency)));
  }

  mountMicrophone(parts);
  bench.sending.watch((sending) => sending && scope.show(scope.live));
  bench.events.listen((event) => {
    // A real box has a clock of its own.
    const seconds = bench.connection.get().kind === "page" ? event.t : scope.live.endSeconds;
    // A site hears radios, whatever its monitor is set to.
    const settings = { ...copySettings(bench), ...(bench.siteOn.get() && { [MPT_DIRECTION.name]: "return" }) };
    const entry = log.add({ event, trace: scope.live, seconds, date: new Date() }, settings);
    if (!entry || !isCall(event)) return;
    notices.emit({ level: event.kind === "emergency" ? "problem" : "news", text: `Heard: ${entry.summary.tag}` });
    alert(event.kind === "emergency");
  });
}
