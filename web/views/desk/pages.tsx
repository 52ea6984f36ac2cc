/** Pages, as a conversation with each station. */
import { useComputed, useSignal, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { reachOf } from "../../../lib/selcall/address.js";
import { TO } from "../../forms/calls.js";
import type { Field } from "../../forms/form.js";
import { type Entry, isOutgoing } from "../../log/entry.js";
import { shown } from "../../log/summary.js";
import { whenText } from "../../log/time.js";
import { useParts } from "../../parts.js";
import { Button, Check, CONTACT_NAMES, Labelled, submitting, TextInput, useFollowedEnd } from "../controls/basic.js";
import { judge } from "../controls/composer.js";
import { outcome } from "./log.js";

/** The log's filter reaches the rest. */
const MOST_PAGES = 200;
const MOST_CONVERSATIONS = 12;
const TEXT: Field = { label: "Text", kind: "text" };

function Thread({
  pages,
  onRetry,
}: {
  readonly pages: readonly Entry[];
  readonly onRetry: (text: string) => void;
}): JSX.Element {
  const own = useParts().bench.box.address.value;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a keyboard must be able to scroll it
    <ol class="thread" aria-label="Pages" tabIndex={0} ref={useFollowedEnd()}>
      {pages.map((entry) => {
        const { event, summary, source } = entry;
        const sent = isOutgoing(entry);
        const notes = [
          source.kind === "recording" && source.fileName,
          whenText(entry),
          !sent && !own?.includes(summary.to) && `to ${summary.to}`,
          (event.checkFailed || event.lost) && "damaged on the way",
        ];
        return (
          <li key={entry.id} class={sent ? "sent" : undefined}>
            <p class="message">{shown(event.text)}</p>
            <p class="caption">
              {notes.filter(Boolean).join(" · ")} {sent && outcome(entry)}{" "}
              {(event.state === "no-response" || event.state === "failed") && (
                <Button onClick={() => onRetry(shown(event.text))}>Try again</Button>
              )}
            </p>
          </li>
        );
      })}
    </ol>
  );
}

export function PagesView(): JSX.Element {
  const { bench, desk, log, notices, tool, writeTo } = useParts();
  const { box } = bench;
  const text = useSignal("");
  const insistent = useSignal(true);
  const address = useComputed(() => box.addressOf(desk.correspondent.value.trim()) ?? desk.correspondent.value.trim());
  const conversation = useComputed(() => desk.conversations.value.find((each) => each.address === address.value));
  const judgeText = (message: string): ReturnType<typeof judge> => {
    const repeat = insistent.value && !box.old.value && reachOf(address.value) !== "everyone";
    const page = { title: "Page", parts: ["pagecall", TO, TEXT, ...(repeat ? ["repeat"] : [])] };
    return judge(
      box,
      page,
      new Map([
        [TO, address.value],
        [TEXT, message],
      ]),
    );
  };
  const judgement = useComputed(() => (text.value === "" ? undefined : judgeText(text.value)));

  useSignalEffect(() => {
    if (tool.value === "Pages" && desk.visible.value) log.markSeen(conversation.value?.unread ?? []);
  });
  useEffect(() => {
    const newest = desk.conversations.peek()[0]?.address;
    desk.correspondent.value ||= (newest && box.nameOf(newest)) ?? newest ?? "";
  }, []);

  async function send(message: string): Promise<void> {
    const { words, text: problem } = judgeText(message);
    if (!words) return notices.problem(problem);
    if (text.value === message) text.value = "";
    await bench.run(words).catch((error: unknown) => {
      text.value ||= message;
      throw error;
    });
  }

  return (
    <form class="pages" noValidate onSubmit={submitting(() => notices.attempt(send(text.value)))}>
      <div class="bar">
        {desk.conversations.value
          .filter(({ unread }, index) => index < MOST_CONVERSATIONS || unread.length > 0)
          .map(({ address: other, unread }) => (
            <Button
              key={other}
              class={other === address.value ? "active" : undefined}
              aria-pressed={other === address.value}
              onClick={() => writeTo(box.nameOf(other) ?? other)}
            >
              {box.nameOf(other) ?? other}
              {unread.length > 0 && <span class="badge">{unread.length}</span>}
            </Button>
          ))}
      </div>
      <Labelled label="Station">
        <TextInput
          list={CONTACT_NAMES}
          placeholder="an address or a name"
          value={desk.correspondent.value}
          onText={(typed) => {
            desk.correspondent.value = typed;
          }}
        />
      </Labelled>
      <Thread
        key={address.value}
        pages={conversation.value?.pages.slice(-MOST_PAGES) ?? []}
        onRetry={(message) => notices.attempt(send(message))}
      />
      <div class="bar">
        <TextInput
          id="page-text"
          aria-label="Text of the page"
          placeholder="Write a page"
          value={text.value}
          onText={(typed) => {
            text.value = typed;
          }}
        />
        <button type="submit" class="primary" disabled={!judgement.value?.words}>
          Send page
        </button>
      </div>
      <p class="problem" aria-live="polite">
        {judgement.value?.tone && judgement.value.text}
      </p>
      {!box.old.value && (
        <Check
          label="Keep trying until it is acknowledged"
          on={insistent.value}
          onChange={(on) => {
            insistent.value = on;
          }}
        />
      )}
    </form>
  );
}
