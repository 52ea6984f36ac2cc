/** The console's last lines. */
import { signal } from "@preact/signals";
import { paced } from "../paced.js";
import type { Bench } from "./bench.js";

const MOST_LINES = 500;
const REDRAW_MS = 100;

interface Line {
  readonly number: number;
  readonly text: string;
  readonly kind: "sent" | "event" | "bad" | undefined;
}

function kindOf(text: string, sent: boolean): Line["kind"] {
  if (sent) return "sent";
  if (text.startsWith("{")) return "event";
  return /^(ERROR|WARNING):/.test(text) ? "bad" : undefined;
}

export class Transcript {
  readonly lines = signal<readonly Line[]>([]);
  readonly withEvents = signal(true);

  constructor(bench: Bench) {
    const unshown: Line[] = [];
    let number = 0;
    const publish = paced(REDRAW_MS, () => {
      this.lines.value = [...this.lines.peek(), ...unshown.splice(0)].slice(-MOST_LINES);
    });
    bench.lines.listen(({ text, sent }) => {
      const kind = kindOf(text, sent);
      if (kind === "event" && !this.withEvents.peek()) return;
      if (unshown.push({ number: number++, text, kind }) > MOST_LINES) unshown.shift();
      publish();
    });
  }
}
