/** The raw console. It shows no PIN, and remembers no line that could hold one. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { isSecret } from "../../box/console-line.js";
import { useParts } from "../../parts.js";
import { Button, Check, submitting, TextInput, useFollowedEnd } from "../controls/basic.js";

const MOST_REMEMBERED = 50;

function Output(): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <div class="transcript" role="log" aria-label="Console output" tabIndex={0} ref={useFollowedEnd()}>
      {useParts().transcript.lines.value.map(({ number, text, kind }) => (
        <div key={number} class={kind}>
          {text}
        </div>
      ))}
    </div>
  );
}

function Prompt(): JSX.Element {
  const { bench, notices } = useParts();
  const line = useSignal("");
  /** The newest line comes first. `depth` is how far back the arrows have gone. */
  const history = useRef({ lines: [] as string[], depth: 0 }).current;

  function recall(event: KeyboardEvent): void {
    const step = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    history.depth = Math.max(0, Math.min(history.lines.length, history.depth + step));
    line.value = history.lines[history.depth - 1] ?? "";
  }

  function enter(): void {
    const text = line.value;
    line.value = "";
    history.depth = 0;
    if (text.trim() === "") return;
    if (!isSecret(text) && text !== history.lines[0] && history.lines.unshift(text) > MOST_REMEMBERED)
      history.lines.pop();
    notices.attempt(bench.type(text));
  }

  return (
    <form class="bar" onSubmit={submitting(enter)}>
      <TextInput
        aria-label="Console command"
        placeholder="help lists the commands"
        class={isSecret(line.value) ? "secret" : undefined}
        value={line.value}
        onKeyDown={recall}
        onText={(text) => {
          line.value = text;
        }}
      />
      <button type="submit" class="primary">
        Enter
      </button>
    </form>
  );
}

export function ConsoleView(): JSX.Element {
  const { lines, withEvents } = useParts().transcript;
  return (
    <div class="console">
      <div class="bar">
        <Check
          label="Show events"
          on={withEvents.value}
          onChange={(on) => {
            withEvents.value = on;
          }}
        />
        <Button
          aria-label="Clear the console"
          onClick={() => {
            lines.value = [];
          }}
        >
          Clear
        </Button>
      </div>
      <Output />
      <Prompt />
    </div>
  );
}
