/** The foot of the page: troubles that last, the latest news, and whether the box is sending. */
import type { JSX } from "preact";
import { useParts } from "../parts.js";
import { Button } from "./controls/basic.js";

export function Footer(): JSX.Element {
  const { bench, notices } = useParts();
  const { level, text, offer } = notices.latest.value;
  const sending = bench.sending.value;
  const troubles = Object.entries(notices.standing.value).filter(([, trouble]) => trouble);
  return (
    <footer>
      <div id="troubles" role="alert">
        {troubles.map(([subject, trouble]) => (
          <p key={subject}>
            {trouble}
            <Button onClick={() => notices.dismiss(subject)}>Dismiss</Button>
          </p>
        ))}
      </div>
      <div class="news">
        <span
          id="transmitting"
          class={sending ? "lamp lit" : "lamp"}
          title={`The box is ${sending ? "" : "not "}sending`}
        >
          TX
        </span>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it */}
        <p id="notice" role="status" tabIndex={0} class={level === "problem" ? "bad" : undefined}>
          {text}
        </p>
        {offer && <Button onClick={() => notices.attempt(offer.take())}>{offer.label}</Button>}
      </div>
    </footer>
  );
}
