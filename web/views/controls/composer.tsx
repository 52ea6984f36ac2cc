/** Fills in a call, has a scratch box judge it at each key, and sends it or makes a WAV file of it. */
import { useComputed, useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { COMMANDS } from "../../../firmware/tables.js";
import { messageOf } from "../../../lib/input-error.js";
import { lineOf, masked } from "../../box/console-line.js";
import type { Readings } from "../../box/readings.js";
import { copySettings, tryCommands } from "../../box/scratch.js";
import { download } from "../../download.js";
import { type CallForm, type CallForms, TO } from "../../forms/calls.js";
import { type Form, fieldsOf, isComplete, isUntouched, type Typed, withoutPins, wordsOf } from "../../forms/form.js";
import { useParts } from "../../parts.js";
import { runJob } from "../../worker/start.js";
import { Button, submitting, Verdict } from "./basic.js";
import { confirmed } from "./confirm.js";
import { Fields, FormChooser } from "./fields.js";
import { SettingFields } from "./setting.js";

interface ComposerProps {
  /** The name of the list of forms. */
  readonly label: string;
  readonly forms: CallForms;
  /** A command that must have been given before any of these. */
  readonly prelude?: readonly string[];
  /** More buttons. */
  readonly children?: ComponentChildren;
}

interface Judgement {
  readonly text: string;
  readonly tone?: "bad";
  /** Only if the command is whole and good. */
  readonly words?: readonly string[];
}

/** The console's own help, from the first usage that has the form's fixed words and takes something more. */
function helpFor({ parts }: CallForm): string {
  const fixed = parts.filter((part) => typeof part === "string");
  const usages = COMMANDS.flatMap(({ forms }) => forms).filter(([usage]) => {
    const words = usage.split(" ");
    return fixed.every((word) => words.includes(word)) && words.length > 1;
  });
  const help = usages.find(([usage]) => usage.startsWith(`${fixed[0]} `))?.[1] ?? "";
  // What follows a semicolon tells of the console's flags, for which the form has boxes to tick.
  return fieldsOf({ title: "", parts }).some(({ kind }) => kind === "flag") ? help.split(";")[0] : help;
}

function hasPin(form: Form): boolean {
  return fieldsOf(form).some(({ kind }) => kind === "pin");
}

/** A contact's name becomes its address, which shows who will be called. */
export function judge(box: Readings, form: Form, typed: Typed, prelude?: readonly string[]): Judgement {
  if (isUntouched(form, typed)) return { text: "Fill in the form." };
  try {
    const address = box.addressOf(typed.get(TO)?.trim() ?? "");
    const words = wordsOf(form, address ? new Map(typed).set(TO, address) : typed);
    tryCommands(box, prelude ? [prelude, words] : [words]);
    return {
      text: hasPin(form) ? masked(lineOf(words)) : lineOf(words),
      words: isComplete(form, typed) ? words : undefined,
    };
  } catch (error) {
    return { text: messageOf(error), tone: "bad" };
  }
}

export function Composer({ label, forms, prelude, children }: ComposerProps): JSX.Element {
  const { bench, notices } = useParts();
  const chosen = useSignal(Object.values(forms)[0][0]);
  const typed = useSignal<Typed>(new Map());
  const judgement = useComputed(() => judge(bench.box, chosen.value, typed.value, prelude));
  const form = chosen.value;

  async function send(): Promise<void> {
    const { words } = judgement.value;
    if (!words) return;
    typed.value = withoutPins(typed.value);
    if (form.confirmation && !(await confirmed(form.confirmation(words), form.title))) return;
    notices.news(`${form.title}: queued.`);
    await bench.run(words);
  }

  async function save(words: readonly string[]): Promise<void> {
    const name = `${words
      .slice(0, 2)
      .join("-")
      .replace(/[^\w-]/g, "")}.wav`;
    const wav = await runJob({ kind: "encode", words, settings: copySettings(bench.box) });
    if (wav) download(name, "audio/wav", wav);
    notices.news(`Saved ${name}.`);
  }

  function choose(next: CallForm): void {
    chosen.value = next;
    typed.value = withoutPins(typed.value);
  }

  const { text, tone, words } = judgement.value;
  return (
    <form class="composer" noValidate onSubmit={submitting(() => notices.attempt(send()))}>
      <FormChooser label={label} groups={forms} chosen={form} onChoice={choose} />
      <p class="caption">{helpFor(form)}</p>
      <Fields form={form} typed={typed} />
      <SettingFields names={form.settings ?? []} />
      <Verdict text={text} tone={tone} />
      <div class="bar">
        <button type="submit" class="primary" disabled={!words}>
          Send
        </button>
        {/* An order has no audio of its own, and a file would keep a PIN. */}
        {!prelude && !hasPin(form) && (
          <Button disabled={!words} onClick={() => words && notices.attempt(save(words))}>
            Download WAV
          </Button>
        )}
        {children}
      </div>
    </form>
  );
}
