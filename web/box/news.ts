/** Picks out what a person should be told from all that the box says. */
import { effect } from "@preact/signals";
import { shown } from "../log/summary.js";
import type { Notices } from "../notices.js";
import type { Bench } from "./bench.js";

const BOX_NEWS = /^(CALL (STARTED|SENT)|ANSWER SENT|LINK:|PTT: O|CHANTEST: )/;
const BOX_PROBLEMS = /^(CALL (CANCELLED|FAILED)|ANSWER (FAILED|SKIPPED)|NO RESPONSE|WARNING:|ERROR: Internal)/;
/** These come just before CALL FAILED. */
const REASONS = /^(LBT: OCCUPIED|PTT: TIME LIMIT|CALL CANCELLED|RADIO: )/;
const LOCKED = "This box is locked, and will not send. Type unlock and its PIN in the Console tab.";
const OLD =
  "This box has older firmware: HF calls are logged here, and other modes show in the console only. The Firmware tab installs the present one.";

export function followBoxNews({ lines, events, box, card }: Bench, notices: Notices): void {
  let previous = "";
  lines.listen(({ text, sent }) => {
    if (sent || text.startsWith("{")) return;
    if (text.startsWith("DROPPED:")) notices.problem(`${text}. Raise the console speed in the settings.`);
    else if (BOX_PROBLEMS.test(text)) notices.problem(REASONS.test(previous) ? `${text} (${previous})` : text);
    else if (BOX_NEWS.test(text)) notices.news(text);
    previous = text;
  });
  events.listen(({ kind, retune, state, channel }) => {
    if (kind === "site" && retune) notices.news(`Retune the bench to ${shown(state)} channel ${shown(channel)}.`);
  });
  card.unplugged.listen(() => notices.stand("input", "The audio input was unplugged, so the page hears nothing."));
  effect(() => {
    const { LOCK, WARNING } = box.status.value;
    const health = box.radio.value?.health ?? "OK";
    notices.stand("lock", LOCK === "LOCKED" ? LOCKED : undefined);
    notices.stand("warning", WARNING);
    notices.stand("radio", health === "OK" ? undefined : `The radio's control port: ${health.toLowerCase()}.`);
    notices.stand("old", box.old.value && box.settings.value.events !== "json" ? OLD : undefined);
  });
}
