/** The line at the foot of the page: the latest news, and whether the box is sending. */
import { byId } from "../dom.js";
import type { Parts } from "./parts.js";

const BOX_NEWS = /^(CALL (STARTED|SENT)|ANSWER SENT|LINK:|PTT: O)/;
const BOX_PROBLEMS = /^(CALL (CANCELLED|FAILED)|ANSWER (FAILED|SKIPPED)|NO RESPONSE|WARNING:|DROPPED:|ERROR: Internal)/;
/** These come just before CALL FAILED. */
const REASONS = /^(LBT: OCCUPIED|PTT: TIME LIMIT|CALL CANCELLED)/;

export function mountFooter({ bench, notices }: Parts): void {
  const line = byId("notice");
  const lamp = byId("transmitting");
  let previous = "";
  let locked = false;
  notices.listen(({ level, text }) => {
    line.textContent = text;
    line.classList.toggle("bad", level === "problem");
  });
  bench.lines.listen(({ text, sent }) => {
    if (sent) return;
    if (text.startsWith("DROPPED:")) notices.problem(`${text}. Raise console.baud in the settings.`);
    else if (BOX_PROBLEMS.test(text)) notices.problem(REASONS.test(previous) ? `${text} (${previous})` : text);
    else if (BOX_NEWS.test(text)) notices.news(text);
    previous = text;
  });
  bench.sending.watch((sending) => {
    lamp.classList.toggle("lit", sending);
    lamp.title = sending ? "The box is sending" : "The box is not sending";
  });
  bench.status.watch(({ LOCK }) => {
    const text =
      "This box is locked: it will not send, and its calls may show in the console only. Type unlock PIN there.";
    if (LOCK === "LOCKED" && !locked) notices.problem(text);
    locked = LOCK === "LOCKED";
  });
}
